//! Choosing the settings that depend on what a view shows: max-iter and the colours' scale.

use std::sync::Arc;

use crate::engine::{Survey, View};
use crate::paint::{Mapping, Palette};
use crate::settings::{Scene, Settings};
use crate::support::error::Result;

impl Settings {
    pub(super) fn resolve(
        &self,
        survey: impl FnOnce(&View, Option<u64>) -> Result<Arc<Survey>>,
    ) -> Result<Scene> {
        let mut scene = self.outline()?;
        let max_iter = self.max_iter.given().copied();
        let zoom = scene.framing().zoom().to_wide();
        let fit_colors = !self.color_scale.is_given() && scene.palette.fitting(zoom) > 0.0;
        if max_iter.is_some() && !fit_colors {
            return Ok(scene);
        }
        let survey = survey(&scene.view(), max_iter)?;
        scene.max_iter = max_iter.unwrap_or_else(|| survey.max_iter());
        let Mapping { scale, offset } = if fit_colors {
            Mapping::PLAIN.rescaled(scene.palette.fit(&survey, zoom))
        } else if scene.palette == Palette::Gray && !self.color_scale.is_given() {
            Palette::fit_gray(&survey, scene.max_iter).starting_at_pivot()
        } else {
            return Ok(scene);
        };
        scene.color_scale = scale;
        if !self.color_offset.is_given() {
            scene.color_offset = offset;
        }
        Ok(scene)
    }
}
