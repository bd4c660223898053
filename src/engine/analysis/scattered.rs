//! Counting a few pixels that are spread evenly over a view.

use std::collections::{HashMap, HashSet};

use crate::engine::batch::{Channel, Channels, Work};
use crate::engine::sampler::{Context, Sampler, Workspace};
use crate::engine::view::{View, spread_evenly};
use crate::support::error::Result;
use crate::support::parallel;

/// The number of pixels that a survey samples from a view.
pub const POINTS: usize = 4096;

/// The number of *probes*: the first pixels, which a survey follows alone while nothing escapes.
pub const PROBES: usize = 256;

/// The counts of pixels that are spread evenly over a view.
pub fn scattered_counts(
    context: &Context,
    view: &View,
    max_iter: u64,
    channel: Channel,
) -> Result<Vec<f64>> {
    let counter = PixelCounter::new(context, view, max_iter)?;
    let counted = counter.count(channel, &scattered_pixels(view.size));
    context.monitor.check()?;
    Ok(counted.counts)
}

/// The row-by-row indices of [`POINTS`] pixels. However many are taken from the start of the list,
/// they are spread evenly over the picture.
pub fn scattered_pixels([width, height]: [usize; 2]) -> Vec<usize> {
    (0..POINTS)
        .map(spread_evenly)
        .map(|[x, y]| (x * width as f64) as usize + width * (y * height as f64) as usize)
        .collect()
}

/// The counts of some pixels, and the work that they took.
pub struct Counted {
    pub counts: Vec<f64>,
    /// The smooth counts of the same pixels, if they were asked for as well. Otherwise it is empty.
    pub smooth_counts: Vec<f64>,
    /// The work done. For more than [`PROBES`] pixels, it depends on the number of threads.
    pub work: Work,
}

/// Counts pixels of a view, which are given by their row-by-row indices.
pub struct PixelCounter<'a> {
    pub view: &'a View,
    pub sampler: Sampler,
    threads: usize,
}

impl<'a> PixelCounter<'a> {
    pub fn new(context: &Context, view: &'a View, max_iter: u64) -> Result<Self> {
        Ok(PixelCounter {
            view,
            sampler: context.sampler(view, max_iter)?,
            threads: context.hardware.threads,
        })
    }

    /// Counts the `pixels` with these indices. A pixel that is listed several times is computed
    /// once.
    pub fn count(&self, channel: Channel, pixels: &[usize]) -> Counted {
        self.count_channels(channel, false, pixels)
    }

    /// Like [`count`](Self::count) for whole counts, but the same pass gives the smooth counts too.
    pub fn count_whole_and_smooth(&self, pixels: &[usize]) -> Counted {
        self.count_channels(Channel::Whole, true, pixels)
    }

    fn count_channels(&self, channel: Channel, with_smooth: bool, pixels: &[usize]) -> Counted {
        let mut channels = Channels::of(&[channel]);
        channels[Channel::Smooth] |= with_smooth;
        let PixelCounter { view, sampler, .. } = self;
        let distinct = distinct(pixels);
        let count = |workspace: &mut Workspace, pixels: &[usize]| {
            let batch = &mut workspace.batch;
            batch.clear();
            for &pixel in pixels {
                batch.push_pixels(pixel..pixel + 1, view.size[0], view.origin());
            }
            let mut counts = Vec::new();
            sampler.count(workspace, channels, &mut |taken, values| {
                if taken == channel {
                    counts = values.to_vec();
                }
            });
            // The batch is left with the last of the channels, which is the smooth one if that was wanted.
            let last = workspace.batch.counts().iter().copied();
            let pairs: Vec<(f64, f64)> = counts.into_iter().zip(last).collect();
            (pairs, workspace.batch.work)
        };
        let pixels_per_thread = distinct.len().div_ceil(self.threads).max(PROBES);
        let shares = distinct.chunks(pixels_per_thread);
        let (pairs, works): (Vec<_>, Vec<Work>) =
            parallel::ordered(shares.len(), shares, count, |parts| parts.unzip());
        let pair_of: HashMap<usize, (f64, f64)> =
            distinct.into_iter().zip(pairs.concat()).collect();
        let (counts, mut smooth_counts): (Vec<f64>, Vec<f64>) =
            pixels.iter().map(|pixel| pair_of[pixel]).unzip();
        if !with_smooth {
            smooth_counts.clear();
        }
        let mut work = Work::default();
        for part in works {
            work += part;
        }
        Counted {
            counts,
            smooth_counts,
            work,
        }
    }
}

/// The `pixels` without duplicates. In a small picture, many of the scattered pixels coincide.
pub fn distinct(pixels: &[usize]) -> Vec<usize> {
    let mut seen = HashSet::new();
    pixels
        .iter()
        .copied()
        .filter(|&pixel| seen.insert(pixel))
        .collect()
}
