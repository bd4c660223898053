//! What a scene means to the engine and to the painter.

use std::ops::Range;

use super::framing::Framing;
use super::{ImAxis, Scene};
use crate::engine::number::FloatExp;
use crate::engine::{Channel, Formula, Survey, Transform, View};
use crate::paint::{
    Colors, Fit, LEAST_SCALE, Margins, Palette, Scaling, Shading, Texture, short_scale,
};

impl Scene {
    /// The width and height of what is written: with `rows`, those of the strip.
    pub fn size(&self) -> [usize; 2] {
        [self.width, self.rows.len()]
    }

    /// The width and height of the whole picture.
    pub fn whole_size(&self) -> [usize; 2] {
        [self.width, self.height]
    }

    /// The steps after which a point counts as inside the set.
    ///
    /// ```
    /// let mut settings = julia::Settings::default();
    /// settings.set("max-iter", "2e3")?.set("rows", "0:100")?;
    /// let scene = julia::Renderer::new()?.resolve(&settings)?;
    /// assert_eq!(scene.max_iter(), 2000);
    /// assert_eq!(scene.samples(), 1);
    /// assert_eq!(scene.rows(), 0..100);
    /// assert_eq!(scene.whole_size(), [1920, 1080]);
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn max_iter(&self) -> u64 {
        self.max_iter
    }

    /// The samples along each side of a pixel.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// The rows of the whole picture that are written.
    pub fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    /// The same view with one count of this `channel` for each pixel, and nothing else.
    pub(crate) fn for_counts(&self, channel: Channel) -> Scene {
        Scene {
            coloring: channel,
            samples: 1,
            axes: false,
            shading: Shading::None,
            texture: Texture::None,
            ..self.clone()
        }
    }

    pub(crate) fn formula(&self) -> Formula {
        self.set.in_power(self.power)
    }

    pub(crate) fn scaling(&self) -> Scaling {
        let (scale, offset) = (self.color_scale, self.color_offset);
        Scaling { scale, offset }
    }

    /// The scale and the pivot that suit the counts of a `survey`, of a view with this `zoom`.
    pub(crate) fn fit(&self, survey: &Survey, zoom: FloatExp) -> Fit {
        if self.palette.is_gray() {
            Palette::fit_gray(survey, self.max_iter)
        } else {
            self.palette.fit(survey, zoom)
        }
    }

    /// Takes another max-iter. `gray`'s positions are shares of that, so its scale follows.
    pub(crate) fn keep_colors_at(&mut self, max_iter: u64) {
        if self.palette.is_gray() && max_iter != self.max_iter {
            let scale = self.color_scale * self.max_iter as f64 / max_iter as f64;
            self.color_scale = short_scale(scale.max(LEAST_SCALE), 6);
        }
        self.max_iter = max_iter;
    }

    pub(crate) fn framing(&self) -> Framing {
        match &self.bounds {
            Some(bounds) => Framing::Bounds(bounds.clone()),
            None => Framing::Centered {
                center: self.center.clone(),
                zoom: self.zoom.clone(),
            },
        }
    }

    /// Moves the view. A scene with bounds must be given bounds again.
    pub(crate) fn reframe(&mut self, framing: Framing) {
        match framing {
            Framing::Centered { center, zoom } => (self.center, self.zoom) = (center, zoom),
            Framing::Bounds(bounds) => self.bounds = Some(bounds),
        }
    }

    pub(crate) fn colors(&self) -> Colors {
        Colors {
            palette: self.palette.clone(),
            scaling: self.scaling(),
            channel: self.coloring,
            shading: self.shading,
            texture: self.texture,
            samples: self.samples,
            power: self.power,
        }
    }

    /// The part of the picture that shows the plane.
    pub(crate) fn view(&self) -> View {
        let size = self.plot_size(self.whole_size());
        let framing = self.framing();
        let [across, down] = framing.pixel(size);
        let is_up = self.im_axis == ImAxis::Up;
        View {
            formula: self.formula(),
            c: self.c.clone(),
            center: framing.center(),
            pixel_size: [across, if is_up { -down } else { down }],
            size,
            transform: Transform::new(self.rotate, self.stretch),
        }
    }

    /// The pixels across and down that do not show the plane.
    pub(super) fn margins(&self, size: [usize; 2]) -> [usize; 2] {
        if self.axes {
            Margins::of(size).total
        } else {
            [0, 0]
        }
    }

    /// What is left of a picture for the plane.
    pub(super) fn plot_size(&self, size: [usize; 2]) -> [usize; 2] {
        let margins = self.margins(size);
        [0, 1].map(|axis| size[axis].saturating_sub(margins[axis]))
    }
}
