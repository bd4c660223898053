//! A table from counts to a palette's colours, for the mapping `fitted`.
//!
//! A spline is too slow to evaluate for each sample, and a video has another one in each frame. So counts
//! are sorted into *bins*, each with one colour. The bin of a count is the leading bits of
//! `count - origin` as an `f32`. Those bits rise about as the logarithm does, so bins widen as knots do.

use super::curve::Spline;
use super::light::{larger, smaller};
use super::palette::RETURN_SHARE;
use super::{Curve, Scaling};

/// The resolution to aim for: no bin spans more than about one part in this number of the palette.
const BINS_PER_PASS: f64 = 2048.0;

/// The most bins. Each frame of a video fills them anew.
const MOST_BINS: f64 = 32768.0;

/// The bits of an `f32` after its leading 1.
const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;

/// For each count, the *slot* of its colour: the index into a painter's table.
pub struct Lookup {
    origin: f64,
    /// `count - origin` at the first knot.
    least: f32,
    /// `count - origin` at the last knot.
    most: f32,
    /// The low bits of an `f32` that do not change its bin.
    dropped_bits: u32,
    /// The slot of each bin, and then that of points inside.
    slots: Vec<u16>,
}

impl Lookup {
    /// The lookup into a table that has this number of equal `parts` of a cycle, and then the colour
    /// inside.
    ///
    /// A scale of 1 / n makes n passes of the palette. Those take n cycles, less the last
    /// [`RETURN_SHARE`].
    pub fn new(curve: &Curve, scaling: Scaling, parts: usize) -> Lookup {
        let spline = Spline::new(curve);
        let passes = 1.0 / scaling.scale;
        let mut lookup = Lookup {
            origin: spline.origin,
            least: (spline.first - spline.origin) as f32,
            most: (spline.last - spline.origin) as f32,
            dropped_bits: FRACTION_BITS - bits_per_octave(&spline, passes),
            slots: Vec::new(),
        };
        // The last pass ends on the last colour, and does not return to the first.
        let cycles = passes - RETURN_SHARE * passes.min(1.0);
        for bin in lookup.leading_bits(lookup.least)..=lookup.leading_bits(lookup.most) {
            let [start, end] = [bin, bin + 1].map(|bin| f32::from_bits(bin << lookup.dropped_bits));
            let share = spline.share_at(spline.origin + f64::from(start + end) / 2.0);
            let phase = share * cycles + scaling.offset;
            let slot = ((phase - phase.floor()) * parts as f64) as usize;
            lookup.slots.push(slot.min(parts - 1) as u16);
        }
        lookup.slots.push(parts as u16);
        lookup
    }

    #[inline(always)]
    fn leading_bits(&self, above_origin: f32) -> u32 {
        above_origin.to_bits() >> self.dropped_bits
    }

    /// `count - origin`, which [`bin`](Self::bin) takes.
    #[inline(always)]
    pub fn above_origin(&self, count: f64) -> f32 {
        (count - self.origin) as f32
    }

    /// The bin of a count that is this far above the origin. A point inside is infinitely far.
    #[inline(always)]
    pub fn bin(&self, above_origin: f32) -> u32 {
        let on_curve = smaller(self.most, larger(self.least, above_origin));
        let bin = self.leading_bits(on_curve) - self.leading_bits(self.least);
        if above_origin < f32::MAX {
            bin
        } else {
            self.slots.len() as u32 - 1
        }
    }

    #[inline(always)]
    pub fn slot(&self, bin: u32) -> u16 {
        self.slots[bin as usize]
    }
}

/// The log₂ of the bins in each doubling of `count - origin`, for this number of `passes` of the palette.
fn bits_per_octave(spline: &Spline, passes: f64) -> u32 {
    let logarithms = &spline.logarithms;
    let steps = logarithms.len() - 1;
    let narrowest_step = logarithms
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .fold(f64::INFINITY, f64::min);
    let wanted = BINS_PER_PASS * passes.max(1.0) / (steps as f64 * narrowest_step);
    let affordable = MOST_BINS / (logarithms[steps] - logarithms[0]);
    // Doubling before the logarithm is rounded down gives at least the wanted number.
    (2.0 * wanted).min(affordable).max(1.0).log2().floor() as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bins_follow_the_spline() {
        const PARTS: usize = 4096;
        let plateau = (0..1000)
            .map(|i| 5e6 + f64::from(i.min(900)) / 100.0 + f64::from((i - 900).max(0)).powi(3));
        let whole_set = (0..1000).map(|i| 1000.0 / f64::from(1000 - i) - 2.0);
        for counts in [plateau.collect::<Vec<f64>>(), whole_set.collect()] {
            let curve = Curve::fitted(&counts).unwrap();
            let spline = Spline::new(&curve);
            let lookup = Lookup::new(&curve, Scaling::PLAIN, PARTS);
            let slot = |count| usize::from(lookup.slot(lookup.bin(lookup.above_origin(count))));
            for &count in &counts {
                let share = slot(count) as f64 / PARTS as f64 / (1.0 - RETURN_SHARE);
                assert!((share - spline.share_at(count)).abs() < 2e-3, "{count}");
            }
            assert_eq!(slot(f64::INFINITY), PARTS);
        }
    }
}
