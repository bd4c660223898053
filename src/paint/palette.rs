//! Palettes: where a count lies on a cycle of colours, and the colour there.

use std::f64::consts::{LN_2, TAU};
use std::fmt;

use super::Rgb;
use crate::engine::simd::Vector;

/// The most colours in a list or a `.map` file.
pub const MAX_COLORS: usize = 65536;

/// Where `classic`'s colours lie, on a cycle of 400.
const CLASSIC: [(f64, Rgb); 6] = [
    (0.0, [0x00, 0x07, 0x64]),
    (63.0, [0x20, 0x6B, 0xCB]),
    (167.0, [0xED, 0xFF, 0xFF]),
    (256.0, [0xFF, 0xAA, 0x00]),
    (342.0, [0x31, 0x02, 0x30]),
    (400.0, [0x00, 0x07, 0x64]),
];

const EMBER: [u32; 6] = [0x1A0610, 0x7A1420, 0xE2531B, 0xFFC24B, 0xFFF6DC, 0x9C5A3C];
const LAGOON: [u32; 6] = [0x04202F, 0x0B6078, 0x2FC4B2, 0xF4F7DF, 0xF0A35E, 0x5B3A57];
const ORCHID: [u32; 6] = [0x1B1140, 0x6430A3, 0xE255A1, 0xFFE3D3, 0x6FC3E8, 0x274690];
const MOSS: [u32; 6] = [0x0C1F1A, 0x2F5D3A, 0x9DB944, 0xF7F1C8, 0xC07F33, 0x4A2A1C];
const PORCELAIN: [u32; 6] = [0xFAF7F0, 0xB5CDE6, 0x3866B0, 0x14245C, 0xC9A24B, 0xF1E4C3];

#[derive(Debug, Clone, PartialEq)]
pub enum Palette {
    Classic,
    /// Inigo Quilez's cosine gradient.
    Cosine,
    /// The assignment's gradient.
    Gray,
    /// Colours evenly spaced on `classic`'s cycle, the first at a count of 0.
    List(Vec<Rgb>),
    /// A list that has a name, as `0xRRGGBB`s.
    Preset(&'static [u32]),
    /// `classic`, `cosine` or `gray` in other colours, as the explorer's editor makes them.
    Recolored(Spacing, Vec<Rgb>),
}

/// The palettes that lay counts on their cycle in a way of their own.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Spacing {
    Classic,
    Cosine,
    Gray,
}

impl Spacing {
    const NAMES: [&str; 3] = ["classic", "cosine", "gray"];

    pub fn named(name: &str) -> Option<Spacing> {
        let (_, palette) = Palette::NAMES.into_iter().find(|(own, _)| *own == name)?;
        palette.spacing()
    }
}

impl Palette {
    pub const NAMES: [(&str, Palette); 8] = [
        ("classic", Palette::Classic),
        ("cosine", Palette::Cosine),
        ("gray", Palette::Gray),
        ("ember", Palette::Preset(&EMBER)),
        ("lagoon", Palette::Preset(&LAGOON)),
        ("orchid", Palette::Preset(&ORCHID)),
        ("moss", Palette::Preset(&MOSS)),
        ("porcelain", Palette::Preset(&PORCELAIN)),
    ];

    pub fn from_colors(spacing: Option<Spacing>, colors: Vec<Rgb>) -> Result<Palette, String> {
        match colors.len() {
            0 => Err("it has no colours".into()),
            1..=MAX_COLORS => Ok(match spacing {
                Some(spacing) => Palette::Recolored(spacing, colors),
                None => Palette::List(colors),
            }),
            _ => Err(format!("the limit is {MAX_COLORS} colours")),
        }
    }

    /// `None` for a list, which has the usual spacing.
    #[inline(always)]
    fn spacing(&self) -> Option<Spacing> {
        match self {
            Palette::Classic => Some(Spacing::Classic),
            Palette::Cosine => Some(Spacing::Cosine),
            Palette::Gray => Some(Spacing::Gray),
            Palette::Recolored(spacing, _) => Some(*spacing),
            Palette::List(_) | Palette::Preset(_) => None,
        }
    }

    /// Whether it is spaced like `gray`: once from its first colour to its last, over all of max-iter.
    pub fn is_gray(&self) -> bool {
        self.spacing() == Some(Spacing::Gray)
    }

    /// The colours that look like the palette, when they have its spacing.
    pub fn swatches(&self) -> Vec<Rgb> {
        let channels = |word: &u32| [16, 8, 0].map(|shift| (word >> shift) as u8);
        match self {
            Palette::List(colors) | Palette::Recolored(_, colors) => colors.clone(),
            Palette::Preset(words) => words.iter().map(channels).collect(),
            Palette::Classic => CLASSIC[..5].iter().map(|&(_, color)| color).collect(),
            Palette::Cosine => self.table().into_iter().step_by(128).collect(),
            Palette::Gray => vec![[255; 3], [1; 3]],
        }
    }

    /// The list of colours that is a `share` of the way from this palette to another, if both are lists.
    pub fn blended(&self, other: &Palette, share: f64) -> Option<Palette> {
        /// Lists whose common multiple is longer than this are sampled, and change a little.
        const MOST_BLENDED: usize = 1024;
        let is_list = |palette: &&Palette| matches!(palette, Palette::List(_) | Palette::Preset(_));
        let from = Some(self).filter(is_list)?.swatches();
        let to = Some(other).filter(is_list)?.swatches();
        let mut multiples = (from.len()..=MOST_BLENDED).step_by(from.len());
        let common = multiples.find(|multiple| multiple % to.len() == 0);
        let len = common.unwrap_or(MOST_BLENDED.max(from.len()).max(to.len()));
        let color = |index: usize| {
            let [from, to] = [&from, &to].map(|list| on_cycle(list, index as f64 / len as f64));
            [0, 1, 2].map(|i| (from[i] + (to[i] - from[i]) * share).round() as u8)
        };
        Some(Palette::List((0..len).map(color).collect()))
    }

    /// How many cycles along the palette these counts are.
    #[inline(always)]
    pub fn position<V: Vector>(&self, count: V, max_iter: f64) -> V {
        /// log2(ln 128) - 1
        const CLASSIC_SHIFT: f64 = 1.278588549113;
        let (shift, start) = match self.spacing() {
            Some(Spacing::Cosine) => return count * V::splat(1.0 / 128.0) + V::splat(0.5),
            Some(Spacing::Gray) => {
                // A smooth count can be a little outside the range, and must not wrap round.
                let count = count.max(V::splat(0.0));
                let last = V::splat(max_iter - 0.01);
                // The small lead keeps rounding from falling short of a step of the gradient.
                return (V::select(count.le(last), count, last) + V::splat(1e-4))
                    / V::splat(max_iter);
            }
            Some(Spacing::Classic) => (CLASSIC_SHIFT, -29.0 / 400.0),
            None => (0.0, 0.0),
        };
        let growth = V::splat(1.0) + V::splat(0.021) * (count + V::splat(shift));
        growth.log2() * V::splat(LN_2) + V::splat(start)
    }

    /// The colours of equal parts of the cycle, enough of them to leave no visible steps.
    pub(super) fn table(&self) -> Vec<Rgb> {
        let sampled = |parts: usize, color: &dyn Fn(f64) -> [f64; 3]| {
            let middles = (0..parts).map(|part| (part as f64 + 0.5) / parts as f64);
            let rounded = |t| color(t).map(|channel| (channel + 0.5) as u8);
            middles.map(rounded).collect()
        };
        match self {
            Palette::Gray => (1..=255).rev().map(|value| [value; 3]).collect(),
            Palette::Cosine => sampled(2048, &|t| {
                [0.0, 0.1, 0.2].map(|p| 127.5 + 127.5 * (TAU * (t + p)).cos())
            }),
            Palette::Classic => Palette::Recolored(Spacing::Classic, self.swatches()).table(),
            Palette::Recolored(Spacing::Classic, colors) if colors.len() + 1 == CLASSIC.len() => {
                sampled(4000, &|t| {
                    let next = CLASSIC.partition_point(|&(place, _)| place <= 400.0 * t);
                    let [start, end] = [next - 1, next].map(|index| CLASSIC[index].0);
                    let share = (400.0 * t - start) / (end - start);
                    mix(colors[next - 1], colors[next % colors.len()], share)
                })
            }
            Palette::Recolored(Spacing::Gray, colors) => {
                // The gradient ends on its last colour, and does not come round to the first.
                let span = 1.0 - 1.0 / colors.len() as f64;
                let color = |step: u8| on_cycle(colors, span * f64::from(step) / 254.0);
                let rounded = |step| color(step).map(|channel| channel.round() as u8);
                (0..=254).map(rounded).collect()
            }
            Palette::Recolored(_, colors) => Palette::List(colors.clone()).table(),
            Palette::Preset(_) => Palette::List(self.swatches()).table(),
            Palette::List(colors) => sampled((colors.len() * 512).min(4 * MAX_COLORS), &|t| {
                on_cycle(colors, t)
            }),
        }
    }
}

/// The colour that is a share `t` of the way from one to another.
fn mix(from: Rgb, to: Rgb, t: f64) -> [f64; 3] {
    [0, 1, 2].map(|i| f64::from(from[i]) * (1.0 - t) + f64::from(to[i]) * t)
}

/// The colour at a share `t` of a cycle on which `colors` are evenly spaced.
fn on_cycle(colors: &[Rgb], t: f64) -> [f64; 3] {
    let place = t * colors.len() as f64;
    let index = place as usize;
    let next = colors[(index + 1) % colors.len()];
    mix(colors[index], next, place.fract())
}

impl fmt::Display for Palette {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Palette::Recolored(spacing, _) = self {
            write!(f, "{}:", Spacing::NAMES[*spacing as usize])?;
        }
        if let Palette::List(colors) | Palette::Recolored(_, colors) = self {
            let hex = |[r, g, b]: &Rgb| format!("#{r:02x}{g:02x}{b:02x}");
            return f.write_str(&colors.iter().map(hex).collect::<Vec<_>>().join(","));
        }
        let named = Palette::NAMES.into_iter().find(|(_, own)| own == self);
        f.write_str(named.map_or("", |(name, _)| name))
    }
}
