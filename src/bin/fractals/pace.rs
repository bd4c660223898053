//! The warning about a film that is too fast to watch.

use julia::internal::LegSpeed;

/// The highest speed of a zoom that the eye can follow, in doublings a second.
const WATCHABLE_ZOOM: f64 = 10.0;

/// The highest speed of a pan that the eye can follow, in shorter sides of the picture a second.
const WATCHABLE_PAN: f64 = 2.0;

/// The mean speed that is advised, in doublings a second. A leg's peak then stays watchable.
const ADVISED_SPEED: f64 = 3.0;

/// A shorter film than this, in seconds, is a trial that nobody means to watch.
pub const MIN_SECONDS_TO_WARN: f64 = 2.0;

/// The option that gives a dive its length.
#[derive(Clone, Copy)]
pub enum TimedBy {
    Seconds,
    Speed,
}

/// How many times faster than watchable a leg is at its peak: in its zoom, and in its pan.
fn excess(leg: &LegSpeed, fps: f64) -> [f64; 2] {
    [
        leg.peak_zoom * fps / WATCHABLE_ZOOM,
        leg.peak_pan * fps / WATCHABLE_PAN,
    ]
}

/// What the camera does too fast on a leg, or `None` if the leg can be watched.
fn complaint(leg: &LegSpeed, fps: f64) -> Option<String> {
    let motion = match excess(leg, fps) {
        [zoom, pan] if zoom.max(pan) <= 1.0 => return None,
        [zoom, pan] if zoom >= pan => {
            format!(
                "zooms at up to {:.0} doublings",
                (leg.peak_zoom * fps).ceil()
            )
        }
        _ => format!("pans by up to {:.1} screens", leg.peak_pan * fps),
    };
    Some(format!("{motion} a second, which is too fast to watch"))
}

/// The whole seconds in which a leg has the advised speed.
fn advised_seconds(leg: &LegSpeed) -> f64 {
    (leg.doublings / ADVISED_SPEED).ceil()
}

/// The warning for a dive, which has one `leg`.
pub fn of_dive(leg: &LegSpeed, fps: f64, timed_by: TimedBy) -> Option<String> {
    let advice = match timed_by {
        TimedBy::Speed => format!("Try --speed {ADVISED_SPEED}"),
        TimedBy::Seconds => format!(
            "Try --seconds {}, or --speed in place of --seconds, such as --speed {ADVISED_SPEED}",
            advised_seconds(leg)
        ),
    };
    Some(format!("the film {}. {advice}", complaint(leg, fps)?))
}

/// The warning for a tour, which names its fastest leg. `times` are those of its keys, in seconds.
pub fn of_tour(legs: &[LegSpeed], times: &[f64], fps: f64) -> Option<String> {
    let peak = |leg: &LegSpeed| excess(leg, fps).into_iter().fold(0.0, f64::max);
    let (index, fastest) = legs
        .iter()
        .enumerate()
        .max_by(|(_, one), (_, other)| peak(one).total_cmp(&peak(other)))?;
    let complaint = complaint(fastest, fps)?;
    let others = match legs.iter().filter(|leg| peak(leg) > 1.0).count() - 1 {
        0 => String::new(),
        1 => ". One other leg is too fast as well".into(),
        count => format!(". {count} other legs are too fast as well"),
    };
    Some(format!(
        "from the key at {} s to that at {} s, the camera {complaint}. Start the later key with --after {}{others}",
        times[index],
        times[index + 1],
        advised_seconds(fastest)
    ))
}
