//! Bending a film's colours, so that they pass through given ones without a jump.

use std::collections::BTreeMap;

use crate::paint::{Mapping, short_offset, short_scale};

/// One frame's colours.
#[derive(Debug, Clone, Copy)]
pub struct Grade {
    pub mapping: Mapping,
    /// The position on the palette whose colour matters most.
    pub pivot: f64,
}

impl Grade {
    /// How far along the palette's cycle a mapping puts the pivot.
    fn phase(&self, mapping: Mapping) -> f64 {
        mapping.offset + self.pivot / mapping.scale
    }
}

/// How a frame's colours differ from those that were planned.
#[derive(Clone, Copy)]
struct Bend {
    /// The logarithm of the factor on the scale.
    stretch: f64,
    /// The cycles that are added to the pivot's phase.
    turn: f64,
}

/// Gives the frames in `fixed` their mappings. The bend that this takes is shared out evenly over
/// the frames between two of them, and held before the first and after the last.
pub fn join(colors: &mut [Grade], fixed: &BTreeMap<usize, Mapping>) {
    if fixed
        .iter()
        .all(|(&index, &mapping)| colors[index].mapping == mapping)
    {
        return;
    }
    let bend = |(&index, &mapping): (&usize, &Mapping)| {
        let grade = colors[index];
        let stretch = (mapping.scale / grade.mapping.scale).ln();
        let turn = grade.phase(mapping) - grade.phase(grade.mapping);
        (index, Bend { stretch, turn })
    };
    let bends: BTreeMap<usize, Bend> = fixed.iter().map(bend).collect();
    for (index, grade) in colors.iter_mut().enumerate() {
        grade.mapping = fixed.get(&index).copied().unwrap_or_else(|| {
            let Bend { stretch, turn } = bend_at(&bends, index);
            let scale = short_scale((grade.mapping.scale * stretch.exp()).clamp(1e-9, 1e9), 6);
            let offset = short_offset(grade.phase(grade.mapping) + turn - grade.pivot / scale);
            Mapping { scale, offset }
        });
    }
}

fn bend_at(bends: &BTreeMap<usize, Bend>, index: usize) -> Bend {
    match (
        bends.range(..index).next_back(),
        bends.range(index..).next(),
    ) {
        (Some((&first, before)), Some((&last, after))) => {
            let share = (index - first) as f64 / (last - first) as f64;
            let turns = after.turn - before.turn;
            let shortest_way = turns - turns.round();
            Bend {
                stretch: before.stretch + share * (after.stretch - before.stretch),
                turn: before.turn + share * shortest_way,
            }
        }
        (Some((_, &only)), None) | (None, Some((_, &only))) => only,
        (None, None) => Bend {
            stretch: 0.0,
            turn: 0.0,
        },
    }
}
