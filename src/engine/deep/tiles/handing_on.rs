//! From tiles to samples: each sample takes its head start from the polynomial of its tile.

use super::layout::{Layout, TileId};
use super::polynomial::DEGREE;
use super::tile::{LastPolynomial, Outcome};
use crate::engine::batch::{Batch, INSIDE};
use crate::engine::deep::delta::times_plus;
use crate::engine::deep::pixels::HeadStarts;
use crate::engine::number::{minus, plus, scaled};
use crate::engine::simd::{Mask, Task, Vector, vectorized};

/// Finds what became of the smallest tiles.
pub trait Outcomes {
    fn of(&mut self, id: TileId) -> &Outcome;
}

/// Gives the points of a batch their head starts.
pub struct HandingOn<'a> {
    pub layout: &'a Layout,
    pub outcomes: &'a mut dyn Outcomes,
    pub batch: &'a Batch,
    pub head_starts: &'a mut HeadStarts,
}

impl Task for HandingOn<'_> {
    const FUSES: bool = true;

    fn run<V: Vector, S: Vector>(self) {
        let HandingOn {
            layout,
            outcomes,
            batch,
            head_starts,
        } = self;
        let [across, down] = &batch.offsets;
        vectorized!(S, {
            // A vector is filled as if all its points were in the tile of its first. The next vector starts at
            // the first point that is not.
            let mut row = 0;
            while row < batch.counts().len() {
                let id = layout.tile_at([across[row], down[row]]);
                let offset = [S::load(&across[row..]), S::load(&down[row..])];
                match outcomes.of(id) {
                    Outcome::HandsOn(last) => last.hand_on(offset, row, head_starts),
                    Outcome::Inside => S::splat(INSIDE).store(&mut head_starts.iterations[row..]),
                    Outcome::NoHeadStart | Outcome::Splits(_) => {
                        S::splat(0.0).store(&mut head_starts.iterations[row..])
                    }
                }
                let is_in_column = layout.cell(offset[0]).equals(S::splat(id.cell[0] as f64));
                let is_in_row = layout.cell(offset[1]).equals(S::splat(id.cell[1] as f64));
                row += is_in_column.and(is_in_row).lanes().leading().max(1);
            }
        });
    }
}

impl LastPolynomial {
    /// Writes the head starts of a vector of points, from `row` on.
    #[inline(always)]
    fn hand_on<V: Vector>(&self, offset: [V; 2], row: usize, head_starts: &mut HeadStarts) {
        let [x, y] = minus(offset, V::splat_pair(self.middle));
        let t = plus(
            scaled(V::splat_pair(self.across), x),
            scaled(V::splat_pair(self.down), y),
        );
        let mut z = V::splat_pair(self.polynomial[DEGREE]);
        for k in (0..DEGREE).rev() {
            z = times_plus(z, t, V::splat_pair(self.polynomial[k]));
        }
        z[0].store(&mut head_starts.z[0][row..]);
        z[1].store(&mut head_starts.z[1][row..]);
        V::splat(self.exponent).store(&mut head_starts.exponent[row..]);
        V::splat(self.iterations).store(&mut head_starts.iterations[row..]);
        V::splat(self.allowance_share).store(&mut head_starts.allowance_share[row..]);
    }
}
