//! What a scene means to the engine and to the painter.

use super::Scene;
use super::framing::Framing;
use crate::engine::{Turn, View};
use crate::paint::{Colors, Margins};

impl Scene {
    /// The width and height of what is written: with `rows`, those of the strip.
    pub fn size(&self) -> [usize; 2] {
        [self.width, self.rows.len()]
    }

    /// The width and height of the whole picture.
    pub(crate) fn whole_size(&self) -> [usize; 2] {
        [self.width, self.height]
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

    /// Takes a framing of the kind that the scene has.
    pub(crate) fn reframe(&mut self, framing: Framing) {
        match framing {
            Framing::Centered { center, zoom } => (self.center, self.zoom) = (center, zoom),
            Framing::Bounds(bounds) => self.bounds = Some(bounds),
        }
    }

    pub(crate) fn colors(&self) -> Colors {
        Colors {
            palette: self.palette.clone(),
            scale: self.color_scale,
            offset: self.color_offset,
            smooth: self.smooth,
            shading: self.shading,
        }
    }

    /// The part of the picture that shows the plane.
    pub(crate) fn view(&self) -> View {
        let size = plot_size(self.whole_size(), self.axes);
        let framing = self.framing();
        let [across, down] = framing.pixel(size);
        View {
            set: self.set,
            c: self.c.clone(),
            center: framing.center(),
            step: [across, if self.im_axis_up { -down } else { down }],
            size,
            turn: Turn::degrees(self.rotate),
        }
    }
}

/// The pixels across and down that do not show the plane.
pub(super) fn margins(size: [usize; 2], axes: bool) -> [usize; 2] {
    if axes {
        Margins::of(size).total
    } else {
        [0, 0]
    }
}

/// What is left of a picture for the plane.
pub(super) fn plot_size(size: [usize; 2], axes: bool) -> [usize; 2] {
    let margins = margins(size, axes);
    [0, 1].map(|axis| size[axis].saturating_sub(margins[axis]))
}
