//! The camera's way from one view to another.

use std::f64::consts::LN_2;

use crate::engine::number::{Decimal, FloatExp, norm};
use crate::engine::{Stretch, Transform, View};
use crate::settings::Scene;
use crate::settings::framing::Framing;

/// A dive moves from the middle of the set to the target within this many doublings,
/// so that all deep frames have one centre and share its reference orbit.
const CENTERING_DOUBLINGS: f64 = 10.0;

/// The furthest that a dive's target lies from the middle of a frame, as a share of the frame's sides.
const FURTHEST: f64 = 0.45;

/// One of the two views between which a flight goes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum End {
    From,
    To,
}

impl End {
    /// The share of a flight that lies behind the camera at this end.
    pub fn progress(self) -> f64 {
        match self {
            End::From => 0.0,
            End::To => 1.0,
        }
    }
}

/// Where a frame is, compared with one end of its flight: its *anchor*.
#[derive(Debug, Clone, Copy)]
pub struct Camera {
    pub anchor: End,
    /// The base-2 logarithm of the frame's width over the anchor's.
    pub doublings: f64,
    pub offset: Offset,
}

/// The way from the anchor's centre to the frame's.
#[derive(Debug, Clone, Copy)]
pub enum Offset {
    /// Across and down the picture, in shares of the frame's width and height.
    InPicture([f64; 2]),
    /// The real and the imaginary part, in shares of the frame's shorter side.
    InPlane([f64; 2]),
}

/// A rate of change of the camera: doublings of its width, and then its [`Offset::InPlane`] times
/// [`PAN_WEIGHT`]. In these units, a flight at a steady speed has a velocity of constant length.
pub type Velocity = [f64; 3];

/// A pan by one shorter side counts as this number of doublings.
pub const PAN_WEIGHT: f64 = 2.0 / LN_2;

/// The camera's way between the two keys of a leg.
#[derive(Debug, Clone)]
pub enum Flight {
    /// A flight from the whole set, which starts in the middle of the picture.
    Dive {
        /// How often the zoom doubles.
        doublings: f64,
        /// The first frame's [`Offset::InPicture`].
        detour: [f64; 2],
    },
    /// A zoom between two views with one centre.
    Straight { doublings: f64 },
    /// A flight that zooms out just far enough, crosses, and zooms in again.
    HalfCircle(HalfCircle),
}

impl Flight {
    /// A flight to `last`: from the whole set, or from `start_zoom` on the same centre.
    pub fn dive(last: &Scene, start_zoom: Option<&Decimal>) -> Flight {
        let (middle, whole) = Framing::whole(last.formula(), &last.c);
        let view = unstretched(last).view();
        let doublings = (last.magnification() / start_zoom.unwrap_or(&whole).to_float_exp()).log2();
        let detour = [0, 1].map(|axis| {
            let way = FloatExp::from((&middle[axis] - &view.center[axis]).to_f64());
            match start_zoom {
                Some(_) => 0.0,
                None => (way / side_of(&view, axis) / FloatExp::exp2(doublings)).to_f64(),
            }
        });
        let detour = in_pixels(detour, &view, Transform::apply)
            .map(|share| share.clamp(-FURTHEST, FURTHEST));
        Flight::Dive { doublings, detour }
    }

    /// The flight from one key's view to the next one's.
    pub fn between(from: &Scene, to: &Scene) -> Flight {
        if from.center == to.center {
            let doublings = (to.magnification() / from.magnification()).log2();
            Flight::Straight { doublings }
        } else {
            Flight::HalfCircle(HalfCircle::new(from, to))
        }
    }

    /// The length of the way, in doublings. A pan counts by [`PAN_WEIGHT`].
    pub fn length(&self) -> f64 {
        match self {
            Flight::Dive { doublings, .. } | Flight::Straight { doublings } => doublings.abs(),
            Flight::HalfCircle(circle) => circle.end - circle.start,
        }
    }

    /// Whether the view changes on the way.
    pub fn moves(&self) -> bool {
        let pans = matches!(self, Flight::Dive { detour, .. } if *detour != [0.0; 2]);
        pans || self.length() > 0.0
    }

    /// The camera when this share of the way lies behind it.
    pub fn camera(&self, progress: f64) -> Camera {
        match *self {
            Flight::Dive { doublings, detour } => {
                let centered = (progress * (doublings / CENTERING_DOUBLINGS).max(1.0)).min(1.0);
                let away = 1.0 - centered * centered * (3.0 - 2.0 * centered);
                Camera {
                    anchor: End::To,
                    doublings: doublings * (1.0 - progress),
                    offset: Offset::InPicture(detour.map(|share| share * away)),
                }
            }
            // The deeper end is the anchor, since its reference orbit serves all the frames.
            Flight::Straight { doublings } => {
                let (anchor, doublings) = if doublings < 0.0 {
                    (End::From, -doublings * progress)
                } else {
                    (End::To, doublings * (1.0 - progress))
                };
                Camera {
                    anchor,
                    doublings,
                    offset: Offset::InPlane([0.0; 2]),
                }
            }
            Flight::HalfCircle(ref circle) => circle.camera(progress),
        }
    }

    /// The camera's direction when the share `progress` of the way lies behind it: a [`Velocity`] of
    /// length 1, or 0 in a hold.
    pub fn heading(&self, progress: f64) -> Velocity {
        match self {
            Flight::HalfCircle(circle) => circle.heading(progress),
            _ if self.length() == 0.0 => [0.0; 3],
            Flight::Dive { doublings, .. } | Flight::Straight { doublings } => {
                [-doublings.signum(), 0.0, 0.0]
            }
        }
    }
}

/// The path of van Wijk and Nuij, "Smooth and efficient zooming and panning" (2003).
///
/// It is a half circle in the plane of position and width. At a way of r doublings from its top, a
/// frame's shorter side is `top / cosh r`, and its centre is `(top / 2) tanh r` from the top's. Here
/// cosh and its kin have the base 2. Between two deep views, the top just holds both centres, and
/// nearly all of the way is a straight dive on one of them.
#[derive(Debug, Clone)]
pub struct HalfCircle {
    /// r at the first view.
    start: f64,
    /// r at the second view.
    end: f64,
    /// The direction from the first centre to the second, of length 1.
    direction: [f64; 2],
}

impl HalfCircle {
    fn new(from: &Scene, to: &Scene) -> HalfCircle {
        let way = [0, 1].map(|axis| (&to.center[axis] - &from.center[axis]).to_float_exp());
        let distance = norm(way).sqrt();
        let [first, second] = [from, to].map(|scene| Framing::shorter_side(scene.magnification()));
        let two = FloatExp::from(2.0);
        let span = two * distance;
        let narrowing = first * first - second * second;
        HalfCircle {
            start: asinh((narrowing - span * span) / (two * first * span)),
            end: asinh((narrowing + span * span) / (two * second * span)),
            direction: way.map(|part| (part / distance).to_f64()),
        }
    }

    fn r_at(&self, end: End) -> f64 {
        match end {
            End::From => self.start,
            End::To => self.end,
        }
    }

    fn camera(&self, progress: f64) -> Camera {
        let r = self.start + (self.end - self.start) * progress;
        // The anchor is the end that lies below the frame, on its side of the top.
        let anchor = if r < 0.0 { End::From } else { End::To };
        let at_anchor = self.r_at(anchor);
        let distance = 0.5 * (sinh(r - at_anchor) / cosh(at_anchor)).to_f64();
        Camera {
            anchor,
            doublings: (cosh(at_anchor) / cosh(r)).log2(),
            offset: Offset::InPlane(self.direction.map(|part| part * distance)),
        }
    }

    fn heading(&self, progress: f64) -> Velocity {
        let r = self.start * (1.0 - progress) + self.end * progress;
        let [re, im] = self
            .direction
            .map(|part| (FloatExp::from(part) / cosh(r)).to_f64());
        [-(sinh(r) / cosh(r)).to_f64(), re, im]
    }
}

/// The hyperbolic cosine with the base 2.
fn cosh(r: f64) -> FloatExp {
    FloatExp::exp2(r - 1.0) + FloatExp::exp2(-r - 1.0)
}

/// The hyperbolic sine with the base 2.
fn sinh(r: f64) -> FloatExp {
    FloatExp::exp2(r - 1.0) - FloatExp::exp2(-r - 1.0)
}

/// The inverse of [`sinh`].
fn asinh(x: FloatExp) -> f64 {
    let root = (x * x + FloatExp::from(1.0)).sqrt();
    if x < FloatExp::from(0.0) {
        -(root - x).log2()
    } else {
        (root + x).log2()
    }
}

impl Camera {
    /// The frame's framing. `anchor` is the anchor's scene, but turned and stretched as the frame is.
    pub fn framing(&self, anchor: &Scene) -> Framing {
        let view = anchor.view();
        let widening = FloatExp::exp2(self.doublings);
        let way = match self.offset {
            Offset::InPicture(shares) => {
                let shares = in_pixels(shares, &view, Transform::undo);
                [0, 1].map(|axis| FloatExp::from(shares[axis]) * side_of(&view, axis) * widening)
            }
            Offset::InPlane(shares) => shares.map(|share| {
                // An offset that no pixel would show is dropped, so that deep frames have one
                // centre, and share its reference orbit.
                const UNSEEN: f64 = 1e-6;
                let share = if share.abs() < UNSEEN { 0.0 } else { share };
                FloatExp::from(share) * Framing::shorter_side(anchor.magnification()) * widening
            }),
        };
        let center = [0, 1].map(|axis| &view.center[axis] + &Decimal::rounded(way[axis], 8));
        anchor.framing().moved(center, widening)
    }
}

/// A scene without its stretch. A dive starts that way, and takes on the stretch as it goes.
pub fn unstretched(scene: &Scene) -> Scene {
    let mut scene = scene.clone();
    scene.stretch = Stretch::NONE;
    scene
}

/// The width or the height of a view in the plane. It is negative if its axis runs backward.
fn side_of(view: &View, axis: usize) -> FloatExp {
    view.pixel_size[axis] * FloatExp::from(view.size[axis] as f64)
}

/// [`Transform::apply`] or [`Transform::undo`].
type Change = fn(&Transform, [f64; 2]) -> [f64; 2];

/// Applies `change` to an offset that is given in shares of the picture's sides. The change is made in
/// pixels, where it keeps its angles.
fn in_pixels(shares: [f64; 2], view: &View, change: Change) -> [f64; 2] {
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
