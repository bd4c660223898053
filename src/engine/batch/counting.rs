//! What an escape count is.

use std::ops::{Index, IndexMut};

use crate::engine::shortcuts::Shortcuts;
use crate::engine::simd::Backend;
use crate::support::Monitor;

/// The count of a point that does not escape.
pub const INSIDE: f64 = f64::INFINITY;

/// The highest max-iter that is accepted. Doubles hold such counts exactly, with room for a
/// fraction.
pub const MAX_ITER: u64 = 1_000_000_000_000;

/// The `|z|²` above which an orbit has escaped: the square of radius 2.
pub const ESCAPE_NORM: f64 = 4.0;

/// A number that tells how a point escapes. Each channel is [`INSIDE`] for a point that does not.
///
/// A new channel needs an entry here and in [`Channel::ALL`], and its formula in the module
/// `escaped`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Channel {
    /// The escape count: the index, from 0, of the first iteration that ends outside radius 2.
    Whole,
    /// The smooth count: an escape count with a fraction, which changes continuously from point to
    /// point.
    Smooth,
    /// Where the point lies between two field lines: from about -1 to 1.
    Lines,
}

impl Channel {
    /// Every channel, in the order in which they are computed.
    pub const ALL: [Channel; 3] = [Channel::Whole, Channel::Smooth, Channel::Lines];
}

/// A value for each channel.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct ByChannel<T>([T; Channel::ALL.len()]);

impl<T> ByChannel<T> {
    pub fn new(value_of: impl FnMut(Channel) -> T) -> Self {
        ByChannel(Channel::ALL.map(value_of))
    }
}

impl<T> Index<Channel> for ByChannel<T> {
    type Output = T;

    fn index(&self, channel: Channel) -> &T {
        &self.0[channel as usize]
    }
}

impl<T> IndexMut<Channel> for ByChannel<T> {
    fn index_mut(&mut self, channel: Channel) -> &mut T {
        &mut self.0[channel as usize]
    }
}

/// A set of channels: whether each one is wanted.
pub type Channels = ByChannel<bool>;

impl Channels {
    pub fn of(channels: &[Channel]) -> Channels {
        ByChannel::new(|channel| channels.contains(&channel))
    }

    pub fn iter(self) -> impl Iterator<Item = Channel> {
        Channel::ALL
            .into_iter()
            .filter(move |&channel| self[channel])
    }

    /// Whether any wanted channel needs an orbit to be followed further after it has escaped.
    pub fn go_past_the_escape(self) -> bool {
        self.iter().any(|channel| channel != Channel::Whole)
    }
}

/// How a batch is to be counted.
#[derive(Clone, Copy)]
pub struct Counting<'a> {
    /// The limit on iterations. A point that stays within radius 2 for all of them is [`INSIDE`].
    pub max_iter: u64,
    pub channels: Channels,
    pub backend: Backend,
    pub shortcuts: Shortcuts,
    /// The monitor that can cancel the counting. The counts then mean nothing.
    pub monitor: &'a Monitor,
}
