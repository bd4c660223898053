//! Finishing a film of which some frames exist.
//!
//! Another release may have chosen another max-iter and other colours for the same settings. So
//! what was left to us is taken from the frames, and the rest of the film joins on to them.

use super::Film;
use super::grading::keeping_given;
use super::joining::{Marks, join};
use crate::paint::Scaling;
use crate::settings::Settings;

/// A frame that belongs to another film.
pub struct Stranger {
    /// Its number.
    pub index: usize,
    /// A setting in which it differs, or `None` if its film is longer.
    pub setting: Option<&'static str>,
}

/// Makes `film`, which was planned from `settings`, agree with the `stored` settings of some frames.
pub fn resume(
    film: &mut Film,
    settings: &Settings,
    stored: &Marks<Settings>,
) -> Result<(), Stranger> {
    let first_max_iter = stored.first().and_then(|(_, frame)| frame.max_iter.given());
    if let Some(&max_iter) = first_max_iter.filter(|_| !settings.max_iter.is_given()) {
        adopt_max_iter(film, max_iter);
    }

    let mut fixed = Vec::new();
    for &(index, ref frame) in stored {
        let stranger = |setting| Stranger { index, setting };
        let mut wanted = film.frame(index).ok_or(stranger(None))?;
        let scaling = keeping_given(wanted.scaling(), frame);
        if could_have_chosen(film, settings, index, scaling) {
            wanted.color_scale = scaling.scale;
            wanted.color_offset = scaling.offset;
        }
        let wanted = wanted.settings();
        let differs = |name: &&str| frame.get(name) != wanted.get(name);
        if let Some(name) = Settings::NAMES.iter().copied().find(differs) {
            return Err(stranger(Some(name)));
        }
        fixed.push((index, scaling));
    }

    if !film.path.is_dive() {
        return Ok(()); // the frames have the very colours of the film
    }
    let last = film.path.last_index();
    let palette = &film.path.last().palette;
    if settings.color_scale.is_given() || settings.color_offset.is_given() {
        // The film must still end on the colours that were asked for.
        let mut joined = film.grades.colors.clone();
        join(&mut joined, &fixed, palette);
        fixed.retain(|&(index, _)| index != last);
        fixed.push((last, keeping_given(joined[last].scaling, settings)));
    }
    join(&mut film.grades.colors, &fixed, palette);
    Ok(())
}

fn adopt_max_iter(film: &mut Film, max_iter: u64) {
    let last = film.path.last();
    if last.palette.is_gray() && last.color_scale < 1.0 {
        // Its positions are shares of max-iter.
        let factor = last.max_iter as f64 / max_iter as f64;
        for grade in &mut film.grades.colors {
            grade.pivot *= factor;
            grade.scaling.scale *= factor;
        }
    }
    film.path.set_max_iter(max_iter);
}

/// Whether these colours may have been chosen for a frame, from the same settings.
fn could_have_chosen(film: &Film, settings: &Settings, index: usize, scaling: Scaling) -> bool {
    if !film.grades.is_fitted || !film.path.is_dive() {
        return false;
    }
    if index == film.path.last_index() {
        return scaling == keeping_given(scaling, settings);
    }
    // On the way to a given scale, a film starts at 1 and stays near the fitted ones.
    settings.color_scale.given().is_none_or(|&given| {
        let grade = film.grades.colors[index];
        let least = given.min(grade.scaling.scale).min(grade.fitted_scale) / 2.0;
        let is_gray = film.path.last().palette.is_gray();
        is_gray || (least..=given.max(1.0)).contains(&scaling.scale)
    })
}
