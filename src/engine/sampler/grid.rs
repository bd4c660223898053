//! A grid of escape counts: the costly thing, which can be kept and painted again.

use std::ops::Range;

use super::counter::{Sampler, Workspace};
use crate::engine::batch::{ByChannel, Channel, Channels};
use crate::support::budget::set_apart;

/// A rectangle of pixels or of samples. It may reach past the edges of its view.
#[derive(Debug, Clone, PartialEq)]
pub struct Area {
    pub columns: Range<i64>,
    pub rows: Range<i64>,
}

impl Area {
    pub fn new(columns: Range<i64>, rows: Range<i64>) -> Area {
        Area { columns, rows }
    }

    /// Applies `change` to the columns and to the rows.
    pub fn map(&self, change: impl Fn(&Range<i64>) -> Range<i64>) -> Area {
        Area::new(change(&self.columns), change(&self.rows))
    }

    pub fn size(&self) -> [usize; 2] {
        [&self.columns, &self.rows].map(|span| (span.end - span.start).max(0) as usize)
    }

    /// The samples of these pixels, with `side` along each side of one.
    pub fn samples(&self, side: usize) -> Area {
        self.map(|span| span.start * side as i64..span.end * side as i64)
    }

    /// This area and one more row or column on each side.
    pub fn bordered(&self) -> Area {
        self.map(|span| span.start - 1..span.end + 1)
    }

    /// The smallest area that holds both this one and `other`.
    pub fn enclosing(&self, other: &Area) -> Area {
        let both = |a: &Range<i64>, b: &Range<i64>| a.start.min(b.start)..a.end.max(b.end);
        Area {
            columns: both(&self.columns, &other.columns),
            rows: both(&self.rows, &other.rows),
        }
    }

    pub fn overlap(&self, other: &Area) -> Option<Area> {
        let common = |a: &Range<i64>, b: &Range<i64>| a.start.max(b.start)..a.end.min(b.end);
        let area = Area {
            columns: common(&self.columns, &other.columns),
            rows: common(&self.rows, &other.rows),
        };
        (!area.is_empty()).then_some(area)
    }

    fn is_empty(&self) -> bool {
        self.columns.is_empty() || self.rows.is_empty()
    }

    /// The parts of this area that are outside `hole`: up to four rectangles.
    pub fn without(&self, hole: &Area) -> Vec<Area> {
        let Some(Area { columns, rows }) = self.overlap(hole) else {
            return vec![self.clone()];
        };
        let parts = [
            Area::new(self.columns.clone(), self.rows.start..rows.start),
            Area::new(self.columns.clone(), rows.end..self.rows.end),
            Area::new(self.columns.start..columns.start, rows.clone()),
            Area::new(columns.end..self.columns.end, rows),
        ];
        parts.into_iter().filter(|part| !part.is_empty()).collect()
    }

    /// The indices of these `columns` of a `row`, in a list that holds the area row by row.
    pub fn indices(&self, columns: &Range<i64>, row: i64) -> Range<usize> {
        let start = (row - self.rows.start) as usize * self.size()[0];
        let index = |column: i64| start + (column - self.columns.start) as usize;
        index(columns.start)..index(columns.end)
    }
}

/// Where the samples of a view lie.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lattice {
    /// The column and row of pixels whose offset is 0.
    pub origin: [f64; 2],
    /// The number of samples along a pixel's side. The samples lie at the centres of the pixel's
    /// `side` x `side` equal squares.
    pub side: usize,
}

impl Lattice {
    /// A sample's offset from the centre along one `axis`, in pixels. Opposite offsets are exact
    /// negatives.
    fn offset(&self, axis: usize, sample: i64) -> f64 {
        let side = self.side as i64;
        let n = self.side as f64;
        let part = (sample.rem_euclid(side) as f64 - (n - 1.0) / 2.0) / n;
        sample.div_euclid(side) as f64 - self.origin[axis] + part
    }
}

/// The counts of an area of samples.
pub struct CountGrid {
    pub area: Area,
    channels: Channels,
    /// One grid for each channel, row by row. A channel that was not wanted is empty.
    grids: ByChannel<Vec<f64>>,
    /// Whether any count was computed for this grid, and not copied from a known one.
    pub is_fresh: bool,
}

impl CountGrid {
    /// A grid of zeros.
    fn blank(area: Area, channels: Channels) -> CountGrid {
        let [width, height] = area.size();
        let grids = ByChannel::new(|channel| {
            if channels[channel] {
                vec![0.0; width * height]
            } else {
                Vec::new()
            }
        });
        CountGrid {
            area,
            channels,
            grids,
            is_fresh: false,
        }
    }

    /// Counts the wanted `channels` over `area`. Samples that the `known` grids already have are
    /// copied. The counts mean nothing once the sampler's monitor is cancelled.
    pub fn new(
        sampler: &Sampler,
        lattice: Lattice,
        area: Area,
        channels: Channels,
        known: &[&CountGrid],
        workspace: &mut Workspace,
    ) -> CountGrid {
        let width = area.size()[0];
        let mut counts = CountGrid::blank(area, channels);
        let gaps = counts.copy(known);
        let missing: usize = gaps.iter().map(ExactSizeIterator::len).sum();
        if missing == 0 {
            return counts;
        }
        counts.is_fresh = true;

        let across: Vec<f64> = counts
            .area
            .columns
            .clone()
            .map(|x| lattice.offset(0, x))
            .collect();
        // The gaps are cut into batches of equal size.
        let size = missing.div_ceil(missing.div_ceil(sampler.batch_size()));
        let mut runs = Vec::new();
        let mut room = size;
        workspace.batch.clear();
        for mut gap in gaps {
            let down = lattice.offset(1, counts.area.rows.start + (gap.start / width) as i64);
            while !gap.is_empty() {
                let run = gap.start..gap.end.min(gap.start + room);
                let offsets = &across[run.start % width..][..run.len()];
                workspace.batch.push_row(offsets, down);
                gap.start = run.end;
                room -= run.len();
                runs.push(run);
                if room == 0 {
                    counts.fill(sampler, &mut runs, workspace);
                    room = size;
                }
            }
        }
        counts.fill(sampler, &mut runs, workspace);
        counts
    }

    /// Copies the counts that the `known` grids have of this grid's area. Returns the ranges of
    /// indices that are still missing, each within one row.
    fn copy(&mut self, known: &[&CountGrid]) -> Vec<Range<usize>> {
        let mut parts: Vec<_> = known
            .iter()
            .filter_map(|&other| Some((other.area.overlap(&self.area)?, other)))
            .collect();
        parts.sort_unstable_by_key(|(part, _)| part.columns.start);
        let mut gaps = Vec::new();
        for row in self.area.rows.clone() {
            let mut next = self.area.columns.start;
            for (part, other) in parts.iter().filter(|(part, _)| part.rows.contains(&row)) {
                gaps.push(self.area.indices(&(next..part.columns.start), row));
                next = next.max(part.columns.end);
                let place = self.area.indices(&part.columns, row);
                for channel in self.channels.iter() {
                    let counts = other.row(channel, &part.columns, row);
                    self.grids[channel][place.clone()].copy_from_slice(counts);
                }
            }
            gaps.push(self.area.indices(&(next..self.area.columns.end), row));
        }
        gaps.retain(|gap| !gap.is_empty());
        gaps
    }

    /// Counts the workspace's batch, and stores the counts at the ranges of indices in `runs`. Then
    /// empties the batch and `runs`.
    fn fill(&mut self, sampler: &Sampler, runs: &mut Vec<Range<usize>>, workspace: &mut Workspace) {
        if runs.is_empty() {
            return;
        }
        sampler.count(workspace, self.channels, &mut |channel, mut counts| {
            for run in runs.iter() {
                let (now, later) = counts.split_at(run.len());
                self.grids[channel][run.clone()].copy_from_slice(now);
                counts = later;
            }
        });
        runs.clear();
        workspace.batch.clear();
    }

    /// The counts of one channel in these `columns` of a `row`.
    pub fn row(&self, channel: Channel, columns: &Range<i64>, row: i64) -> &[f64] {
        &self.all(channel)[self.area.indices(columns, row)]
    }

    /// All the counts of one channel, row by row.
    pub fn all(&self, channel: Channel) -> &[f64] {
        &self.grids[channel]
    }

    /// Consumes the grid, and returns the counts of one channel, row by row.
    pub fn into_all(mut self, channel: Channel) -> Vec<f64> {
        std::mem::take(&mut self.grids[channel])
    }

    /// The same grid, with each channel copied by [`set_apart`] to memory that suits a long-lived
    /// cache.
    pub fn set_apart(self) -> CountGrid {
        CountGrid {
            grids: ByChannel::new(|channel| set_apart(self.all(channel))),
            ..self
        }
    }

    /// The memory that the grid takes, in bytes. Each channel may leave most of a page unused.
    pub fn bytes(&self) -> usize {
        const PAGE: usize = 4096;
        self.channels
            .iter()
            .map(|channel| PAGE + size_of_val(self.all(channel)))
            .sum()
    }
}
