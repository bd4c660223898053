//! Where the camera is at each frame.

use crate::engine::Turn;
use crate::engine::number::{Decimal, Wide};
use crate::engine::simd::Real;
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
}

impl Path {
    pub fn new(last: Scene, frames: usize, start_zoom: Option<Decimal>) -> Path {
        let (middle, whole) = Framing::whole(last.formula(), &last.c);
        let view = last.view();
        let doublings = (last.framing().zoom().to_wide()
            / start_zoom.as_ref().unwrap_or(&whole).to_wide())
        .log2();
        let mut detour = [0, 1].map(|axis| {
            let side = view.step[axis] * Wide::splat(view.size[axis] as f64);
            let way = Wide::splat((&middle[axis] - &view.center[axis]).to_f64());
            if start_zoom.is_some() {
                0.0
            } else {
                (way / side / Wide::exp2(doublings)).narrow()
            }
        });
        detour = turned(detour, view.size, view.turn.inverse())
            .map(|share| share.clamp(-FURTHEST, FURTHEST));
        Path {
            last,
            steps: frames - 1,
            doublings,
            detour,
        }
    }

    /// The zoom of a frame.
    pub fn zoom(&self, index: usize) -> Wide {
        self.scene(index).framing().zoom().to_wide()
    }

    /// The number of the frame with the highest zoom.
    pub fn deepest(&self) -> usize {
        if self.doublings < 0.0 { 0 } else { self.steps }
    }

    pub fn camera(&self, index: usize) -> Camera {
        let time = if index == self.steps {
            1.0
        } else {
            index as f64 / self.steps as f64
        };
        let turned = (time * (self.doublings / TURN).max(1.0)).min(1.0);
        let away = 1.0 - turned * turned * (3.0 - 2.0 * turned);
        Camera {
            doublings: self.doublings * (1.0 - time),
            shares: self.detour.map(|share| share * away),
        }
    }

    /// A frame in the colours of the last.
    pub fn scene(&self, index: usize) -> Scene {
        let mut scene = self.last.clone();
        let view = self.last.view();
        if index < self.steps {
            let Camera { doublings, shares } = self.camera(index);
            let widening = Wide::exp2(doublings);
            let shares = turned(shares, view.size, view.turn);
            let center = [0, 1].map(|axis| {
                let side = view.step[axis] * Wide::splat(view.size[axis] as f64);
                &view.center[axis]
                    + &Decimal::rounded(Wide::splat(shares[axis]) * side * widening, 8)
            });
            scene.reframe(scene.framing().moved(center, widening));
        }
        scene
    }
}

/// Undoes `turn` on an offset in shares of a picture's sides.
fn turned(shares: [f64; 2], size: [usize; 2], turn: Turn) -> [f64; 2] {
    if turn == Turn::NONE {
        return shares;
    }
    let pixels = turn.undo([0, 1].map(|axis| shares[axis] * size[axis] as f64));
    [0, 1].map(|axis| pixels[axis] / size[axis] as f64)
}
