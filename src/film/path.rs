//! Where the camera is at each frame.

use crate::engine::number::{Decimal, FloatExp};
use crate::engine::{Stretch, Transform, View};
use crate::settings::Scene;
use crate::settings::framing::Framing;

/// The camera turns from the middle of the set to the target within this many doublings,
/// so that all deep frames have one centre and share its reference orbit.
const TURN: f64 = 10.0;

/// The target is never further from the middle of a frame than this share of its sides.
const FURTHEST: f64 = 0.45;

/// Where one frame is, compared with the last.
pub struct Camera {
    /// The frame is 2 to this power times as wide.
    pub doublings: f64,
    /// From the target to its centre, in shares of its own width and height.
    pub shares: [f64; 2],
}

#[derive(Debug, Clone)]
pub struct Path {
    pub last: Scene,
    /// The number of the last frame.
    pub steps: usize,
    /// How often the zoom doubles from the first frame to the last.
    pub doublings: f64,
    /// From the target to the first frame's centre, in shares of its width and height.
    detour: [f64; 2],
    /// The share of the film in which it gathers speed, and that in which it comes to rest.
    ease: f64,
}

impl Path {
    pub fn new(last: Scene, frames: usize, start_zoom: Option<Decimal>, ease: f64) -> Path {
        let (middle, whole) = Framing::whole(last.formula(), &last.c);
        let view = Scene {
            stretch: Stretch::NONE,
            ..last.clone()
        }
        .view();
        let doublings = (last.framing().zoom().to_float_exp()
            / start_zoom.as_ref().unwrap_or(&whole).to_float_exp())
        .log2();
        let mut detour = [0, 1].map(|axis| {
            let side = view.pixel_size[axis] * FloatExp::from(view.size[axis] as f64);
            let way = FloatExp::from((&middle[axis] - &view.center[axis]).to_f64());
            if start_zoom.is_some() {
                0.0
            } else {
                (way / side / FloatExp::exp2(doublings)).to_f64()
            }
        });
        detour = in_pixels(detour, &view, Transform::apply)
            .map(|share| share.clamp(-FURTHEST, FURTHEST));
        Path {
            last,
            steps: frames - 1,
            doublings,
            detour,
            ease,
        }
    }

    /// The zoom of a frame.
    pub fn zoom(&self, index: usize) -> FloatExp {
        self.scene(index).framing().zoom().to_float_exp()
    }

    /// The number of the frame with the highest zoom.
    pub fn deepest(&self) -> usize {
        if self.doublings < 0.0 { 0 } else { self.steps }
    }

    /// The top speed, where that of a steady film is 1.
    pub fn top_speed(&self) -> f64 {
        1.0 / (1.0 - self.ease)
    }

    /// The share of the way that lies behind a frame. The speed rises evenly, stays, and falls evenly.
    pub fn progress(&self, index: usize) -> f64 {
        if index == self.steps {
            return 1.0;
        }
        let time = index as f64 / self.steps as f64;
        let from_rest = |time: f64| self.top_speed() * time * time / (2.0 * self.ease);
        if time < self.ease {
            from_rest(time)
        } else if time > 1.0 - self.ease {
            1.0 - from_rest(1.0 - time)
        } else {
            self.top_speed() * (time - self.ease / 2.0)
        }
    }

    /// The share of the film that has passed when so much of the way lies behind.
    pub fn time(&self, progress: f64) -> f64 {
        let from_rest = |way: f64| (2.0 * self.ease * way.max(0.0) / self.top_speed()).sqrt();
        match progress / self.top_speed() + self.ease / 2.0 {
            time if time < self.ease => from_rest(progress),
            time if time > 1.0 - self.ease => 1.0 - from_rest(1.0 - progress),
            time => time,
        }
    }

    pub fn camera(&self, index: usize) -> Camera {
        let progress = self.progress(index);
        let turned = (progress * (self.doublings / TURN).max(1.0)).min(1.0);
        let away = 1.0 - turned * turned * (3.0 - 2.0 * turned);
        Camera {
            doublings: self.doublings * (1.0 - progress),
            shares: self.detour.map(|share| share * away),
        }
    }

    /// It grows from none, by the same factor with each doubling of the zoom.
    fn stretch(&self, index: usize) -> Stretch {
        let Stretch { ratio, degrees } = self.last.stretch;
        let grown = FloatExp::exp2(FloatExp::from(ratio).log2() * self.progress(index));
        Stretch::new(Decimal::rounded(grown, 8).to_f64(), degrees)
    }

    /// A frame in the colours of the last.
    pub fn scene(&self, index: usize) -> Scene {
        let mut scene = self.last.clone();
        if index < self.steps {
            scene.stretch = self.stretch(index);
            let view = scene.view();
            let Camera { doublings, shares } = self.camera(index);
            let widening = FloatExp::exp2(doublings);
            let shares = in_pixels(shares, &view, Transform::undo);
            let center = [0, 1].map(|axis| {
                let side = view.pixel_size[axis] * FloatExp::from(view.size[axis] as f64);
                &view.center[axis]
                    + &Decimal::rounded(FloatExp::from(shares[axis]) * side * widening, 8)
            });
            scene.reframe(scene.framing().moved(center, widening));
        }
        scene
    }
}

/// What `change` makes of an offset that is in shares of a picture's sides.
fn in_pixels(
    shares: [f64; 2],
    view: &View,
    change: fn(&Transform, [f64; 2]) -> [f64; 2],
) -> [f64; 2] {
    if view.transform == Transform::NONE {
        return shares;
    }
    let size = view.size.map(|side| side as f64);
    let pixels = change(
        &view.transform,
        [0, 1].map(|axis| shares[axis] * size[axis]),
    );
    [0, 1].map(|axis| pixels[axis] / size[axis])
}
