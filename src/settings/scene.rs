//! What a scene means to the engine and to the painter.

use std::ops::Range;

use super::framing::Framing;
use super::motion::{Around, Moment};
use super::{ImAxis, Scene};
use crate::engine::number::FloatExp;
use crate::engine::{Channel, Formula, Transform, View};
use crate::paint::{Colors, CountMap, Margins, Quantiles, ScaleFit, Scaling, Shading, Texture};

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

    pub(crate) fn count_map(&self) -> CountMap {
        CountMap {
            mapping: self.mapping,
            curve: self.color_curve.clone(),
            max_iter: self.max_iter,
        }
    }

    pub(crate) fn scaling(&self) -> Scaling {
        Scaling {
            scale: self.color_scale,
            offset: self.color_offset,
        }
    }

    pub(crate) fn set_scaling(&mut self, scaling: Scaling) {
        self.color_scale = scaling.scale;
        self.color_offset = scaling.offset;
    }

    /// The scale and the pivot that suit the scene, if its view has these `counts`.
    pub(crate) fn fit(&self, counts: &Quantiles) -> ScaleFit {
        self.count_map().fit(counts, self.magnification())
    }

    /// How far an automatic scale follows the counts of the scene's view, from 0 to 1.
    pub(crate) fn auto_scale_weight(&self) -> f64 {
        self.mapping.auto_scale_weight(self.magnification())
    }

    /// The zoom, also where the view is given by bounds.
    pub(crate) fn magnification(&self) -> FloatExp {
        self.framing().zoom().to_float_exp()
    }

    /// The scene at a moment between two keys, or the name of a setting that cannot move.
    pub(crate) fn between(keys: Around<&Scene>, moment: Moment) -> Result<Scene, &'static str> {
        let mut scene = Scene::moved(keys, moment)?;
        if keys.from.palette != keys.to.palette {
            let share = moment.blend_share(keys.map(|key| &key.palette));
            scene.palette = scene
                .palette
                .blended(&keys.to.palette, share, scene.mapping);
        }
        Ok(scene)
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
            Framing::Centered { center, zoom } => {
                self.center = center;
                self.zoom = zoom;
            }
            Framing::Bounds(bounds) => self.bounds = Some(bounds),
        }
    }

    pub(crate) fn colors(&self) -> Colors {
        Colors {
            count_map: self.count_map(),
            scaling: self.scaling(),
            palette: self.palette.clone(),
            inside: self.inside,
            channel: self.coloring,
            shading: self.shading,
            texture: self.texture,
            samples: self.samples,
            power: self.power,
        }
    }

    /// The engine's view of the plot: the part of the picture that shows the plane.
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

    /// The width and height of the plot, in a picture of this `size`: all that its margins leave.
    pub(super) fn plot_size(&self, size: [usize; 2]) -> [usize; 2] {
        let margins = self.margins(size);
        [0, 1].map(|axis| size[axis].saturating_sub(margins[axis]))
    }
}
