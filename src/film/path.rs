//! The timeline: from a film's keys to the scene of each frame.
//!
//! The part between two keys is a *leg*. A plain dive is a film of one leg.

use std::ops::RangeInclusive;

use super::flight::{Camera, End, Flight, Offset, PAN_WEIGHT, Velocity, unstretched};
use super::keys::{Ending, after_laps};
use crate::engine::number::{Decimal, FloatExp};
use crate::settings::Scene;
use crate::settings::motion::{Around, Moment, cubic, rate_at_key};

/// The most frames on each side of a key over which the camera rounds a corner of its path.
const CORNER_FRAMES: f64 = 30.0;

/// The camera's highest speed at a key, over its leg's mean speed. With more, a [`cubic`] may overshoot.
const MOST_RATE: f64 = 3.0;

/// A film's keys, and the camera's way between them.
#[derive(Debug, Clone)]
pub struct Path {
    /// The scene of each key, in order. In a loop, two neighbours of the seam follow them: the key after
    /// the last one, and then the key before the first.
    pub keys: Vec<Scene>,
    pub legs: Vec<Leg>,
    /// The share of the duration that is spent gathering speed. The same share is spent coming to rest.
    ease: f64,
    ending: Ending,
}

/// The part of a film between two neighbouring keys.
#[derive(Debug, Clone)]
pub struct Leg {
    /// The numbers of the leg's frames, with those of both keys.
    pub frames: RangeInclusive<usize>,
    pub flight: Flight,
    /// The camera's velocity at the leg's first key, and at its second.
    velocities: [KeyVelocity; 2],
}

/// The camera's velocity at a key, as one of the key's two legs sees it.
#[derive(Debug, Clone, Copy)]
struct KeyVelocity {
    /// The speed along the flight, over the leg's mean speed.
    rate: f64,
    /// The rest of the velocity, per frame. It is not 0 where the two flights meet at an angle.
    across: Velocity,
}

impl Leg {
    fn new(frames: RangeInclusive<usize>, flight: Flight) -> Leg {
        let steady = KeyVelocity {
            rate: 1.0,
            across: [0.0; 3],
        };
        Leg {
            frames,
            flight,
            velocities: [steady; 2],
        }
    }

    /// The leg's duration, in frames.
    pub fn duration(&self) -> usize {
        self.frames.end() - self.frames.start()
    }

    /// The mean speed, in doublings a frame.
    pub fn speed(&self) -> f64 {
        self.flight.length() / self.duration().max(1) as f64
    }

    /// The velocity that a steady flight would have at one end.
    fn steady_velocity(&self, end: End) -> Velocity {
        self.flight
            .heading(end.progress())
            .map(|part| part * self.speed())
    }

    /// Sets the velocity with which the camera passes one end of the leg.
    fn set_velocity(&mut self, end: End, velocity: Velocity) {
        let heading = self.flight.heading(end.progress());
        let along: f64 = heading.iter().zip(velocity).map(|(a, b)| a * b).sum();
        let speed = self.speed();
        let along = along.min(MOST_RATE * speed);
        let rate = if along > 0.0 { along / speed } else { 0.0 };
        let across = [0, 1, 2].map(|part| velocity[part] - along * heading[part]);
        self.velocities[end as usize] = KeyVelocity { rate, across };
    }

    /// The share of the way that lies behind the camera when the share `time` of the leg's time has passed.
    pub fn progress(&self, time: f64) -> f64 {
        cubic(time, self.velocities.map(|velocity| velocity.rate))
    }

    /// The camera when the share `time` of the leg's time has passed.
    fn camera(&self, time: f64) -> Camera {
        let [start, end] = self.velocities;
        let mut camera = self.flight.camera(self.progress(time));
        if let Offset::InPlane(offset) = &mut camera.offset {
            // The velocity across the flight is added with the weight t (1 - t / corner)², where t is the
            // number of frames from the key. That has a slope of 1 at the key, and is 0 from `corner` on.
            let duration = self.duration() as f64;
            let corner = duration.min(CORNER_FRAMES);
            let corner_weight = |frames: f64| {
                let rest = (1.0 - frames / corner).max(0.0);
                frames * rest * rest
            };
            let after_start = corner_weight(time * duration);
            let before_end = corner_weight((1.0 - time) * duration);
            let [zoom, re, im] = [0, 1, 2]
                .map(|part| start.across[part] * after_start - end.across[part] * before_end);
            camera.doublings += zoom;
            // The offset is a share of the frame, and must not move because the frame widens.
            let narrowing = FloatExp::exp2(-zoom).to_f64();
            offset[0] = offset[0] * narrowing + re / PAN_WEIGHT;
            offset[1] = offset[1] * narrowing + im / PAN_WEIGHT;
        }
        camera
    }
}

impl Path {
    /// A dive of this number of frames, which ends on `last`.
    pub fn dive(last: Scene, frames: usize, start_zoom: Option<&Decimal>, ease: f64) -> Path {
        let flight = Flight::dive(&last, start_zoom);
        let mut first = unstretched(&last);
        first.reframe(flight.camera(0.0).framing(&first));
        Path {
            keys: vec![first, last],
            legs: vec![Leg::new(0..=frames - 1, flight)],
            ease,
            ending: Ending::Stop,
        }
    }

    /// A path through `keys`, which are at the frames with these rising `numbers`.
    pub fn through(mut keys: Vec<Scene>, numbers: &[usize], ending: Ending) -> Path {
        let legs: Vec<Leg> = keys
            .windows(2)
            .zip(numbers.windows(2))
            .map(|(ends, frames)| {
                Leg::new(frames[0]..=frames[1], Flight::between(&ends[0], &ends[1]))
            })
            .collect();
        if ending == Ending::Loop {
            // Each lap adds the same whole turns and cycles.
            let last = legs.len();
            let degrees = keys[last].rotate - keys[0].rotate;
            let cycles = keys[last].color_offset - keys[0].color_offset;
            keys.push(after_laps(&keys[1], degrees, cycles));
            keys.push(after_laps(&keys[last - 1], -degrees, -cycles));
        }
        let mut path = Path {
            keys,
            legs,
            ease: 0.0,
            ending,
        };
        for leg in 0..path.legs.len() {
            if let Some(next) = path.leg_after(leg) {
                let before = path.legs[leg].steady_velocity(End::To);
                let after = path.legs[next].steady_velocity(End::From);
                let velocity = [0, 1, 2].map(|part| rate_at_key(before[part], after[part]));
                path.legs[leg].set_velocity(End::To, velocity);
                path.legs[next].set_velocity(End::From, velocity);
            }
        }
        path
    }

    /// The number of the leg that precedes a leg. In a loop, the last one precedes the first.
    fn leg_before(&self, leg: usize) -> Option<usize> {
        match self.ending {
            Ending::Stop => leg.checked_sub(1),
            Ending::Loop => Some((leg + self.legs.len() - 1) % self.legs.len()),
        }
    }

    /// The number of the leg that follows a leg. In a loop, the first one follows the last.
    fn leg_after(&self, leg: usize) -> Option<usize> {
        match self.ending {
            Ending::Stop => (leg + 1 < self.legs.len()).then_some(leg + 1),
            Ending::Loop => Some((leg + 1) % self.legs.len()),
        }
    }

    /// The number of frames in the film.
    pub fn frames(&self) -> usize {
        self.ending.frames(self.last_index())
    }

    /// The last key's scene. All frames have its size and its set, and its max-iter unless they are a
    /// ship's.
    pub fn last(&self) -> &Scene {
        &self.keys[self.legs.len()]
    }

    /// The number of the last key's frame, which a loop leaves out.
    pub fn last_index(&self) -> usize {
        *self.legs[self.legs.len() - 1].frames.end()
    }

    pub fn set_max_iter(&mut self, max_iter: u64) {
        for key in &mut self.keys {
            key.max_iter = max_iter;
        }
    }

    /// The number of the leg that a frame is in. A key belongs to the leg that it ends.
    pub fn leg_of(&self, index: usize) -> usize {
        self.legs.partition_point(|leg| *leg.frames.end() < index)
    }

    /// An eased dive's top speed, over the speed of a steady dive of the same length.
    pub fn top_speed(&self) -> f64 {
        1.0 / (1.0 - self.ease)
    }

    /// The share of its leg's time that has passed at a frame. With easing, that time gathers speed
    /// evenly, runs steadily, and slows evenly.
    pub fn time(&self, index: usize) -> f64 {
        let leg = &self.legs[self.leg_of(index)];
        if index == *leg.frames.end() {
            return 1.0;
        }
        let time = (index - leg.frames.start()) as f64 / leg.duration() as f64;
        let from_rest = |time: f64| self.top_speed() * time * time / (2.0 * self.ease);
        if time < self.ease {
            from_rest(time)
        } else if time > 1.0 - self.ease {
            1.0 - from_rest(1.0 - time)
        } else {
            self.top_speed() * (time - self.ease / 2.0)
        }
    }

    /// A frame's camera, and the number of its *anchor*: the key from whose view the camera is measured.
    pub fn camera(&self, index: usize) -> (Camera, usize) {
        let leg = self.leg_of(index);
        let camera = self.legs[leg].camera(self.time(index));
        (camera, leg + camera.anchor as usize)
    }

    /// The key whose reference orbit a frame uses: its anchor, or the first key of a dive that zooms out.
    pub fn deepest_key(&self, index: usize) -> &Scene {
        let leg = self.leg_of(index);
        match self.legs[leg].flight {
            // A dive's anchor is its last key, even if it zooms out.
            Flight::Dive { doublings, .. } if doublings < 0.0 => &self.keys[leg],
            _ => &self.keys[self.camera(index).1],
        }
    }

    /// The numbers of the keys around a frame, and the frame's moment between them.
    pub fn moment(&self, index: usize) -> (Around<usize>, Moment) {
        let leg = self.leg_of(index);
        let relative_duration =
            |other: usize| self.legs[other].duration() as f64 / self.legs[leg].duration() as f64;
        // In a loop, the last slot holds the key that precedes the first.
        let last_slot = self.keys.len() - 1;
        let keys = Around {
            earlier: match (leg, self.ending) {
                (0, Ending::Loop) => last_slot,
                _ => leg.saturating_sub(1),
            },
            from: leg,
            to: leg + 1,
            later: (leg + 2).min(last_slot),
        };
        let moment = Moment {
            time: self.time(index),
            earlier: self.leg_before(leg).map(relative_duration),
            later: self.leg_after(leg).map(relative_duration),
        };
        (keys, moment)
    }

    /// A frame's scene, before its colours are graded.
    pub fn scene(&self, index: usize) -> Scene {
        let (keys, moment) = self.moment(index);
        if index == *self.legs[keys.from].frames.end() {
            return self.keys[keys.to].clone();
        } else if index == 0 {
            return self.keys[0].clone();
        }
        // The film was refused if any of its settings could not move.
        let mut scene = Scene::between(keys.map(|key| &self.keys[key]), moment)
            .unwrap_or_else(|_| self.keys[keys.from].clone());
        let (camera, anchor) = self.camera(index);
        scene.reframe(self.keys[anchor].framing());
        if self.legs[keys.from].flight.moves() {
            scene.reframe(camera.framing(&scene));
        }
        scene
    }
}
