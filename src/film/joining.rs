//! Bending a film's colours, so that they pass through given ones without a jump.

use crate::paint::{Curve, Mapping, Scaling, short_scale};
use crate::settings::{Intent, Scene};

/// One frame's colours.
#[derive(Debug, Clone)]
pub struct Grade {
    pub scaling: Scaling,
    /// The frame's own curve, where that follows the counts.
    pub curve: Option<Curve>,
    /// The frame's own intent, where its scale follows the counts.
    pub intent: Option<Intent>,
    /// The position on the palette whose colour matters most.
    pub pivot: f64,
    /// The scale that suits the frame's counts. The frame's own scale may lag behind it.
    pub fitted_scale: f64,
    /// The distance from the pivot to the furthest of the frame's positions, in cycles.
    pub reach: f64,
}

impl Grade {
    /// Gives these colours to a `scene` whose other settings have moved between the keys.
    pub fn apply_to(&self, scene: &mut Scene) {
        scene.set_scaling(self.scaling);
        scene.intent = self.intent.unwrap_or(scene.intent);
        if let Some(curve) = &self.curve {
            scene.color_curve = curve.clone();
        } else if scene.color_curve == Curve::default() {
            scene.color_curve = scene.mapping.usual_curve(scene.max_iter);
        }
    }
}

/// Pairs of a frame number and a value, in rising order of the frames.
pub type Marks<T> = [(usize, T)];

/// Gives the frames in `fixed` their scalings. Between two fixed frames, the correction changes evenly.
/// Before the first and after the last, it stays constant.
pub fn join(colors: &mut [Grade], fixed: &Marks<Scaling>, mapping: Mapping) {
    if fixed
        .iter()
        .all(|&(index, scaling)| colors[index].scaling == scaling)
    {
        return;
    }
    let scales = bent_scales(colors, fixed);
    // A mapping that is not cyclic must start at each frame's pivot, so it has no phase to carry on.
    let carried = if mapping.is_cyclic() {
        carried_phases(colors, &scales)
    } else {
        vec![0.0; colors.len()]
    };

    let mut shifts: Vec<(usize, f64)> = Vec::new();
    for &(index, scaling) in fixed {
        let grade = &colors[index];
        let shift = scaling.phase(grade.pivot) - grade.scaling.phase(grade.pivot) - carried[index];
        // Whole cycles are dropped, so that the palette shifts by the shortest way.
        let cycles = shifts.last().map(|(_, earlier)| (shift - earlier).round());
        shifts.push((index, shift - cycles.unwrap_or(0.0)));
    }
    for (index, grade) in colors.iter_mut().enumerate() {
        let phase =
            grade.scaling.phase(grade.pivot) + carried[index] + interpolated(&shifts, index);
        grade.scaling = Scaling::through(scales[index], grade.pivot, phase);
    }
    for &(index, scaling) in fixed {
        colors[index].scaling = scaling;
    }
}

/// A scale for each frame, which is the fixed one where there is one.
fn bent_scales(colors: &[Grade], fixed: &Marks<Scaling>) -> Vec<f64> {
    // A colour moves in proportion to the change of 1 / scale, so that is what is shared out evenly.
    let gain_factors: Vec<_> = fixed
        .iter()
        .map(|&(index, scaling)| (index, colors[index].scaling.scale / scaling.scale))
        .collect();
    let bent = |(index, grade): (usize, &Grade)| {
        let factor = interpolated(&gain_factors, index);
        if factor == 1.0 {
            grade.scaling.scale
        } else {
            short_scale(grade.scaling.scale / factor, 6)
        }
    };
    colors.iter().enumerate().map(bent).collect()
}

/// For each frame, the cycles by which the new `scales` move its pivot's colour. The pivot moves from
/// frame to frame, and at another scale that move is more or fewer cycles, which add up.
fn carried_phases(colors: &[Grade], scales: &[f64]) -> Vec<f64> {
    let mut phases = vec![0.0];
    for (index, pair) in colors.windows(2).enumerate() {
        let rate = 1.0 / scales[index] - 1.0 / pair[0].scaling.scale;
        phases.push(phases[index] + rate * (pair[1].pivot - pair[0].pivot));
    }
    phases
}

/// The value at the frame `index`, interpolated linearly between the marked frames on either side of it.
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
