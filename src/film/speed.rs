//! How fast the camera moves on each leg of a film.

use super::Film;
use super::flight::PAN_WEIGHT;
use super::path::Path;

/// The length of the camera's path between two keys, and its highest speeds there.
#[derive(Debug, Clone, Copy)]
pub struct LegSpeed {
    /// The length of the path, in doublings of the zoom. A pan by the picture's shorter side counts as
    /// about 3 doublings.
    pub doublings: f64,
    /// The highest speed of the zoom, in doublings a frame.
    pub peak_zoom: f64,
    /// The highest speed of the pan, in shorter sides of the picture a frame.
    pub peak_pan: f64,
}

/// The speeds of a film's legs, in their order.
pub fn leg_speeds(film: &Film) -> Vec<LegSpeed> {
    (0..film.path.legs.len())
        .map(|number| leg_speed(&film.path, number))
        .collect()
}

fn leg_speed(path: &Path, number: usize) -> LegSpeed {
    let leg = &path.legs[number];
    let mut speed = LegSpeed {
        doublings: leg.flight.length(),
        peak_zoom: 0.0,
        peak_pan: 0.0,
    };
    let mut before = 0.0;
    for frame in leg.frames.clone().skip(1) {
        let progress = leg.progress(path.time(frame));
        let step = (progress - before) * speed.doublings;
        let [zoom, re, im] = leg.flight.heading((before + progress) / 2.0);
        speed.peak_zoom = speed.peak_zoom.max(step * zoom.abs());
        speed.peak_pan = speed.peak_pan.max(step * re.hypot(im) / PAN_WEIGHT);
        before = progress;
    }
    speed
}
