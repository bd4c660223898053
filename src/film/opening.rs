//! The colours of a dive's first key, which nobody has given.
//!
//! That key starts as a copy of the last one in another view. It keeps the last key's numbers if those
//! suit any view, and otherwise gets automatic colours of its own.

use super::grading::has_view_specific_scale;
use super::path::Path;
use crate::paint::{Curve, Mapping, Scaling, short_scale};
use crate::render::Renderer;
use crate::settings::{Intent, Scene, Settings};
use crate::support::error::Result;

/// Gives the first key of a dive its colours. The last key was resolved from `settings`.
pub fn color_opening(renderer: &Renderer, path: &mut Path, settings: &Settings) -> Result<()> {
    let open = settings.open_intent();
    let [first, last] = &mut path.keys[..] else {
        unreachable!("a dive has two keys");
    };
    if last.mapping == Mapping::Fitted {
        let max_iter = match open.least_max_iter {
            Some(_) => renderer.survey(first, None)?.max_iter(),
            None => last.max_iter,
        };
        if let Some(curve) = renderer.fitted_curve(first, max_iter)? {
            first.color_curve = curve;
        }
    } else if settings.color_scale.is_given() && !settings.color_curve.is_given() {
        // A given scale of `gray` is a share of the film's max-iter, which is not known yet.
        first.color_curve = Curve::default();
        last.color_curve = Curve::default();
    }

    if let Some(factor) = opening_factor(renderer, first, last, open)? {
        first.intent.scale_factor = Some(factor);
        first.intent.offset_shift = last.intent.offset_shift.or(Some(0.0));
        let intent = Intent {
            least_max_iter: open.least_max_iter,
            ..first.intent
        };
        renderer.choose_scaling(first, intent)?;
    }
    Ok(())
}

/// The factor on the first key's automatic scale, or `None` if that key keeps the numbers of the last.
fn opening_factor(
    renderer: &Renderer,
    first: &Scene,
    last: &Scene,
    open: Intent,
) -> Result<Option<f64>> {
    if !has_view_specific_scale(last) {
        // On the way out of the deep, colours that somebody has chosen are left alone.
        let is_plain = last.scaling() == Scaling::PLAIN;
        let factor = last.intent.scale_factor.or(is_plain.then_some(1.0));
        return Ok(factor.filter(|_| has_view_specific_scale(first)));
    }
    let factor = match last.intent.scale_factor {
        Some(factor) => factor,
        None => match last.fit(&renderer.quantiles(last, open)?) {
            fit if fit.is_near(last.color_scale) => 1.0,
            fit if last.mapping.is_cyclic() => last.color_scale / fit.scale,
            _ => return Ok(None),
        },
    };
    // An adjustment fades out with the fit, so that the whole set opens in its usual colours.
    let share = (first.auto_scale_weight() / last.auto_scale_weight()).min(1.0);
    Ok(Some(short_scale(factor.powf(share), 3)))
}
