//! Checking settings against each other, and choosing those that were left out.

use super::framing::{Bounds, Framing, spans};

use super::table::MAX_SIDE;
use super::{Choice, ImAxis, Scene, Settings, parse};
use crate::engine::number::{Decimal, FloatExp};
use crate::engine::simd::Real;
use crate::engine::{Formula, MAX_PIXEL_RATIO, MAX_POWER, Set, Stretch};
use crate::paint::{Mapping, Margins, Palette};
use crate::support::error::{Error, Result};

impl Settings {
    /// The scene as far as it can be known without looking at the view.
    pub(crate) fn outline(&self) -> Result<Scene> {
        let mut scene = self.with_defaults();
        if !self.c.is_given() {
            scene.c = default_constant(scene.formula());
        } else if !scene.set.is_julia() {
            let reason = "only the sets julia and burning-ship-julia have a constant";
            return Err(self.refuse("c", reason));
        }
        if !self.im_axis.is_given() && scene.set.folds() {
            scene.im_axis = ImAxis::Down;
        }
        self.outline_colors(&mut scene)?;
        self.frame(&mut scene)?;
        if scene.axes || scene.bounds.is_some() {
            let other = if scene.axes { "--axes" } else { "--bounds" };
            let needs = |how| format!("{other} needs a picture that is not {how}");
            if scene.rotate % 360.0 != 0.0 {
                return Err(self.refuse("rotate", &needs("turned")));
            } else if scene.stretch != Stretch::NONE {
                return Err(self.refuse("stretch", &needs("stretched")));
            } else if self.stretch == Choice::Auto {
                return Err(Error::setting("stretch", "auto", needs("stretched")));
            }
        }

        for (axis, name) in ["width", "height"].into_iter().enumerate() {
            let pixels = scene.whole_size()[axis];
            let least = Margins::MIN_SIZE[axis];
            if scene.axes && pixels < least {
                let reason = format!("--axes needs at least {least} pixels");
                return Err(Error::setting(name, pixels, reason));
            }
        }
        if !self.rows.is_given() {
            scene.rows = 0..scene.height;
        } else if scene.rows.end > scene.height {
            return Err(self.refuse("rows", &format!("the picture has {} rows", scene.height)));
        }
        Ok(scene)
    }

    /// The mapping that is given, or else the palette's own.
    pub(crate) fn mapping(&self) -> Mapping {
        let palette = self.palette.given().unwrap_or(&Palette::Classic);
        *self.mapping.given().unwrap_or(&palette.own_mapping())
    }

    /// Completes the colours, as far as they do not depend on the view.
    fn outline_colors(&self, scene: &mut Scene) -> Result<()> {
        scene.mapping = self.mapping();
        scene.palette = scene.palette.clone().without_mapping();
        scene.intent = self.scene_intent();
        if !self.color_scale.is_given() {
            scene.color_scale = self.stated_intent().scale_factor.unwrap_or(1.0);
        }
        let reason = match (scene.mapping, scene.color_curve.knots()) {
            (_, []) | (Mapping::Fitted, _) | (Mapping::Gray, [0.0, _]) => return Ok(()),
            (Mapping::Gray, _) => "with --mapping gray, expected 0 and one more count",
            _ => "it applies only to --mapping fitted or gray",
        };
        Err(self.refuse("color-curve", reason))
    }

    /// Completes the scene's centre, zoom and size.
    fn frame(&self, scene: &mut Scene) -> Result<()> {
        let Some(bounds) = &scene.bounds else {
            let (center, zoom) = Framing::whole(scene.formula(), &scene.c);
            scene.center = self.center.given().cloned().unwrap_or(center);
            let size = scene.plot_size(scene.whole_size());
            scene.zoom = self.zoom_for(size).unwrap_or(zoom);
            // Another program's zoom rises in a picture that is higher than wide.
            let zoom = scene.zoom.to_string();
            parse::zoom(&zoom).map_err(|why| Error::setting("zoom", &zoom, why))?;
            return Ok(());
        };
        if self.center.is_given() || self.zoom.is_given() {
            return Err(self.refuse("bounds", "give either bounds, or --center and --zoom"));
        }
        let size = |sides| scene.size_for(bounds, sides);
        [scene.width, scene.height] =
            match [&self.width, &self.height].map(|side| side.given().copied()) {
                // With neither side given, the default size is the limit.
                [None, None] => match size([Some(scene.width), None]) {
                    wide if wide[1] <= scene.height => wide,
                    _ => size([None, Some(scene.height)]),
                },
                sides => size(sides),
            };
        if scene.width.max(scene.height) > MAX_SIDE {
            let reason = format!("square pixels would need a side over the limit of {MAX_SIDE}");
            return Err(self.refuse("bounds", &reason));
        }
        let [across, down] = scene.framing().pixel(scene.whole_size());
        let ratio = (across / down).max(down / across);
        if ratio > FloatExp::from(MAX_PIXEL_RATIO) {
            let limit = format!("{MAX_PIXEL_RATIO:e} times as long as wide");
            let reason = format!("the limit for a pixel's shape is {limit}");
            return Err(self.refuse("bounds", &reason));
        }
        Ok(())
    }

    /// The given zoom, measured on the shorter side of a picture of this size.
    pub(crate) fn zoom_for(&self, [width, height]: [usize; 2]) -> Option<Decimal> {
        let zoom = self.zoom.given()?;
        if !self.zoom_sets_height || width >= height || width == 0 {
            return Some(zoom.clone());
        }
        let ratio = FloatExp::from(height as f64 / width as f64);
        Some(zoom * &Decimal::rounded(ratio, 15))
    }

    /// An error in the value that the setting `name` has been given.
    pub(super) fn refuse(&self, name: &str, reason: &str) -> Error {
        Error::setting(name, self.get(name).unwrap_or_default(), reason)
    }
}

/// The constant c of a Julia set that has been given none. Each was chosen for a set that is full of
/// detail.
fn default_constant(formula: Formula) -> [Decimal; 2] {
    // These constants are in thousandths, for each power from 2 on.
    const JULIA: [[i64; 2]; MAX_POWER as usize - 1] = [
        [-800, 156],
        [570, 360],
        [620, 80],
        [-700, 150],
        [-810, 140],
        [780, 300],
        [350, 740],
        [470, 810],
        [-760, 350],
    ];
    const SHIP: [[i64; 2]; MAX_POWER as usize - 1] = [
        [-300, -1100],
        [670, -840],
        [30, 820],
        [680, 450],
        [110, -1000],
        [-720, 550],
        [-460, -780],
        [-200, 830],
        [420, 900],
    ];
    let thousandths = match formula.set {
        Set::Julia => JULIA[formula.power as usize - 2],
        Set::BurningShipJulia => SHIP[formula.power as usize - 2],
        Set::Mandelbrot | Set::BurningShip => [0, 0],
    };
    thousandths.map(|n| Decimal::scaled(n, -3))
}

impl Scene {
    /// The size with these sides, where one that is missing keeps pixels square.
    pub(super) fn size_for(&self, bounds: &Bounds, sides: [Option<usize>; 2]) -> [usize; 2] {
        let (given, pixels) = match sides {
            [Some(width), Some(height)] => return [width, height],
            [Some(width), None] => (0, width),
            [None, height] => (1, height.unwrap_or(1)),
        };
        let other = 1 - given;
        let mut size = [pixels; 2];
        let spans = spans(bounds);
        let ratio = (spans[other] / spans[given]).to_f64();
        // Margins depend a little on the size, so this settles in a few rounds.
        for _ in 0..8 {
            let plot = self.plot_size(size);
            let wanted = (plot[given] as f64 * ratio).round().clamp(1.0, 1e15) as usize;
            size[other] = wanted + self.margins(size)[other];
        }
        size
    }
}
