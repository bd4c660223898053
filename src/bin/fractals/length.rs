//! The limits on a film's length.

use julia::Film;

/// The longest film, in seconds.
pub const MAX_SECONDS: f64 = 1e6;

/// The number of frames in a film of this length.
pub fn frames_in(seconds: f64, fps: f64) -> Result<usize, String> {
    let frames = (seconds * fps).round() as usize;
    if frames > Film::MAX_FRAMES {
        return Err(format!(
            "at --fps {fps} that is {frames} frames, and the limit is {}",
            Film::MAX_FRAMES
        ));
    }
    Ok(frames)
}
