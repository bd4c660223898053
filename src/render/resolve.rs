//! Choosing the settings that depend on what a view shows: the stretch, max-iter and the colours.

use super::Renderer;
use super::blank::note_counts;
use crate::engine::number::{Decimal, FloatExp};
use crate::engine::{Stretch, scattered_counts, unsqueezing};
use crate::paint::{Curve, Mapping, Quantiles};
use crate::settings::{Choice, Intent, Scene, Settings};
use crate::support::error::Result;

impl Renderer {
    /// Checks the settings and chooses the missing ones, looking at the view where that helps.
    pub fn resolve(&self, settings: &Settings) -> Result<Scene> {
        let mut scene = settings.outline()?;
        scene.stretch = settings.chosen_stretch(self, &scene)?;
        let intent = settings.open_intent();
        if let Some(least) = intent.least_max_iter {
            scene.max_iter = self.automatic_max_iter(&scene, least)?;
        }
        if !settings.color_curve.is_given() {
            scene.color_curve = self.automatic_curve(&scene)?;
        }
        self.choose_scaling(&mut scene, intent)?;
        Ok(scene)
    }

    /// The max-iter that suits a scene's view, or `least` if that is higher.
    fn automatic_max_iter(&self, scene: &Scene, least: u64) -> Result<u64> {
        let survey = self.survey(scene, None)?;
        let monitor = &self.context.monitor;
        if least > survey.max_iter() {
            return Ok(least);
        }
        if let Some(steps) = survey.iterations_in_vain() {
            monitor.note_iterations_in_vain(steps);
        }
        if survey.stopped_short {
            monitor.note_stopped_short();
        }
        Ok(survey.max_iter())
    }

    /// The curve of a scene that has been given none.
    fn automatic_curve(&self, scene: &Scene) -> Result<Curve> {
        if scene.mapping != Mapping::Fitted {
            return Ok(scene.mapping.usual_curve(scene.max_iter));
        }
        let fitted = self.fitted_curve(scene, scene.max_iter)?;
        Ok(fitted.unwrap_or(Curve::up_to(scene.max_iter as f64)))
    }

    /// The curve that suits the counts of a scene's view. `None` if nothing escapes within `max_iter`.
    pub(crate) fn fitted_curve(&self, scene: &Scene, max_iter: u64) -> Result<Option<Curve>> {
        Ok(Curve::fitted(&self.sample(scene, max_iter)?))
    }

    /// Gives a scene the colour scale and offset that `intent` asks for.
    pub(crate) fn choose_scaling(&self, scene: &mut Scene, intent: Intent) -> Result<()> {
        let mut counts = Quantiles::unsurveyed();
        if scene.scaling_needs_counts(intent) {
            counts = self.quantiles(scene, intent)?;
            // A given scale may be so small that a fraction of a count changes the colour.
            if intent.scale_factor.is_none() && scene.mapping.is_cyclic() {
                counts.exact_median = Some(self.exact_median(scene)?);
            }
        }
        scene.set_scaling(scene.chosen_scaling(intent, &counts));
        Ok(())
    }

    /// The distribution of a scene's counts. If `intent` has an automatic max-iter, the cached survey
    /// that chose it is reused.
    pub(crate) fn quantiles(&self, scene: &Scene, intent: Intent) -> Result<Quantiles> {
        let limit = intent.least_max_iter.is_none().then_some(scene.max_iter);
        Ok(Quantiles::of(&*self.survey(scene, limit)?))
    }

    /// The median of the counts that a scene is painted from, or 0 if no point escapes.
    fn exact_median(&self, scene: &Scene) -> Result<f64> {
        let counts = self.sample(scene, scene.max_iter)?;
        Ok(counts.get(counts.len() / 2).copied().unwrap_or(0.0))
    }
}

impl Settings {
    /// The stretch of `outline`. For `auto`, it is the one that makes circles of the ellipses into which
    /// a ship's folds squeeze the view.
    pub(super) fn chosen_stretch(&self, renderer: &Renderer, outline: &Scene) -> Result<Stretch> {
        if self.stretch != Choice::Auto {
            return Ok(outline.stretch);
        }
        let Stretch { ratio, degrees } = unsqueezing(&renderer.context, &outline.view())?;
        let ratio = Decimal::rounded(FloatExp::from(ratio), 4);
        // The longer the ellipse, the more digits its angle needs.
        let place = -2 - ratio.to_float_exp().log10() as i64;
        let degrees = Decimal::rounded(FloatExp::from(degrees), 15).rounded_at(place);
        Ok(Stretch::new(ratio.to_f64(), degrees.to_f64() % 180.0))
    }
}

/// Counts scattered pixels of a scene and reports them to the monitor, which can then tell whether the
/// scene is blank.
pub fn note_sample(renderer: &Renderer, scene: &Scene) -> Result<()> {
    let context = &renderer.context;
    let counts = scattered_counts(context, &scene.view(), scene.max_iter, scene.coloring)?;
    note_counts(&context.monitor, &counts);
    Ok(())
}
