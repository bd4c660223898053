//! Bending a film's colours, so that they pass through given ones without a jump.

use crate::paint::{Mapping, Palette, short_offset, short_scale};

/// One frame's colours.
#[derive(Debug, Clone, Copy)]
pub struct Grade {
    pub mapping: Mapping,
    /// The position on the palette whose colour matters most.
    pub pivot: f64,
    /// The scale that suits the frame's counts. The mapping's may lag behind it.
    pub fitted_scale: f64,
}

impl Grade {
    pub fn of(mapping: Mapping, pivot: f64) -> Grade {
        Grade {
            mapping,
            pivot,
            fitted_scale: mapping.scale,
        }
    }

    /// How far along the palette's cycle a mapping puts the pivot.
    fn phase(&self, mapping: Mapping) -> f64 {
        mapping.offset + self.pivot / mapping.scale
    }
}

/// Values for some frames, with their numbers, in rising order of those.
pub type Marks<T> = [(usize, T)];

/// Gives the frames in `fixed` their mappings. The change that this takes is shared out evenly over
/// the frames between two of them, and held before the first and after the last.
pub fn join(colors: &mut [Grade], fixed: &Marks<Mapping>, palette: &Palette) {
    let is_met = |&(index, mapping): &(usize, Mapping)| colors[index].mapping == mapping;
    if fixed.iter().all(is_met) {
        return;
    }
    let scales = bent_scales(colors, fixed);
    // `gray` must stay white at each frame's pivot, so it has no phase to carry on.
    let carried = if palette.is_gray() {
        vec![0.0; colors.len()]
    } else {
        carried_phases(colors, &scales)
    };

    let mut turns: Vec<(usize, f64)> = Vec::new();
    for &(index, mapping) in fixed {
        let grade = colors[index];
        let turn = grade.phase(mapping) - grade.phase(grade.mapping) - carried[index];
        // Whole cycles are dropped, so that the palette turns the shortest way.
        let cycles = turns.last().map(|(_, earlier)| (turn - earlier).round());
        turns.push((index, turn - cycles.unwrap_or(0.0)));
    }
    for (index, grade) in colors.iter_mut().enumerate() {
        let scale = scales[index];
        let phase = grade.phase(grade.mapping) + carried[index] + interpolated(&turns, index);
        let offset = short_offset(phase - grade.pivot / scale);
        grade.mapping = Mapping { scale, offset };
    }
    for &(index, mapping) in fixed {
        colors[index].mapping = mapping;
    }
}

/// A scale for each frame, which is the fixed one where there is one.
fn bent_scales(colors: &[Grade], fixed: &Marks<Mapping>) -> Vec<f64> {
    let logarithm = |&(index, mapping): &(usize, Mapping)| {
        (index, (mapping.scale / colors[index].mapping.scale).ln())
    };
    let logarithms: Vec<_> = fixed.iter().map(logarithm).collect();
    let bent = |(index, grade): (usize, &Grade)| {
        let scale = grade.mapping.scale * interpolated(&logarithms, index).exp();
        short_scale(scale.clamp(1e-9, 1e9), 6)
    };
    colors.iter().enumerate().map(bent).collect()
}

/// The pivot moves along the palette from frame to frame, and other scales make more or fewer
/// cycles of that. These are the cycles that have been gained since the first frame.
fn carried_phases(colors: &[Grade], scales: &[f64]) -> Vec<f64> {
    let mut phases = vec![0.0];
    for (index, pair) in colors.windows(2).enumerate() {
        let rate = 1.0 / scales[index] - 1.0 / pair[0].mapping.scale;
        phases.push(phases[index] + rate * (pair[1].pivot - pair[0].pivot));
    }
    phases
}

/// A frame's value, on a straight line between those of the frames on either side of it.
fn interpolated(values: &Marks<f64>, index: usize) -> f64 {
    let (earlier, later) = values.split_at(values.partition_point(|&(own, _)| own < index));
    match (earlier.last(), later.first()) {
        (Some(&(first, before)), Some(&(last, after))) => {
            let share = (index - first) as f64 / (last - first) as f64;
            before + share * (after - before)
        }
        (Some(&(_, only)), None) | (None, Some(&(_, only))) => only,
        (None, None) => 0.0,
    }
}
