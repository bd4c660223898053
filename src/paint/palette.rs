//! The third step of colouring: the colour at each place of a cycle.

use std::f64::consts::TAU;
use std::fmt;

use super::{Mapping, Rgb};

/// The most colours in a list or a `.map` file.
pub const MAX_COLORS: usize = 65536;

const CLASSIC: [u32; 5] = [0x000764, 0x206BCB, 0xEDFFFF, 0xFFAA00, 0x310230];

/// Where `classic`'s colours lie on a cycle of 400. The last stop is the first colour again.
const CLASSIC_STOPS: [f64; 6] = [0.0, 63.0, 167.0, 256.0, 342.0, 400.0];

/// Under the mapping `fitted`, the share of the cycle that leads from the last colour back to the first.
/// It shows only with an offset or with several passes, which would otherwise have a hard edge.
pub(super) const RETURN_SHARE: f64 = 0.1;

/// The evenly spaced colours that stand for the gradients of `classic` and `cosine` in a blend.
const BLENDED_STEPS: usize = 120;

/// A blend of two lists keeps all their stops, unless that would take more steps than this.
const MOST_BLENDED_STEPS: usize = 1024;

const EMBER: [u32; 6] = [0x1A0610, 0x7A1420, 0xE2531B, 0xFFC24B, 0xFFF6DC, 0x9C5A3C];
const LAGOON: [u32; 6] = [0x04202F, 0x0B6078, 0x2FC4B2, 0xF4F7DF, 0xF0A35E, 0x5B3A57];
const ORCHID: [u32; 6] = [0x1B1140, 0x6430A3, 0xE255A1, 0xFFE3D3, 0x6FC3E8, 0x274690];
const MOSS: [u32; 6] = [0x0C1F1A, 0x2F5D3A, 0x9DB944, 0xF7F1C8, 0xC07F33, 0x4A2A1C];
const PORCELAIN: [u32; 6] = [0xFAF7F0, 0xB5CDE6, 0x3866B0, 0x14245C, 0xC9A24B, 0xF1E4C3];

/// Colours on a cycle. A mapping that is not cyclic passes them once, from the first to the last.
#[derive(Debug, Clone, PartialEq)]
pub enum Palette {
    Classic,
    /// Inigo Quilez's cosine gradient.
    Cosine,
    /// The assignment's gradient, from white to nearly black.
    Gray,
    /// Evenly spaced colours.
    List(Vec<Rgb>),
    /// A list that has a name, as `0xRRGGBB`s.
    Preset(&'static [u32]),
    /// A list in an old spelling, which names its default mapping too. A scene has a plain list instead.
    ListWithMapping(Mapping, Vec<Rgb>),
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

    /// A list of colours. An old spelling may have named a `mapping` for it.
    pub fn from_colors(mapping: Option<Mapping>, colors: Vec<Rgb>) -> Result<Palette, String> {
        match (colors.len(), mapping) {
            (0, _) => Err("it has no colours".into()),
            (1..=MAX_COLORS, Some(mapping)) => Ok(Palette::ListWithMapping(mapping, colors)),
            (1..=MAX_COLORS, None) => Ok(Palette::List(colors)),
            _ => Err(format!("the limit is {MAX_COLORS} colours")),
        }
    }

    /// The mapping that the palette has unless another is given.
    pub fn own_mapping(&self) -> Mapping {
        match self {
            Palette::Classic => Mapping::Classic,
            Palette::Cosine => Mapping::Cosine,
            Palette::Gray => Mapping::Gray,
            Palette::ListWithMapping(mapping, _) => *mapping,
            Palette::List(_) | Palette::Preset(_) => Mapping::Log,
        }
    }

    /// The same colours, without the mapping that an old spelling has named.
    pub fn without_mapping(self) -> Palette {
        match self {
            Palette::ListWithMapping(_, colors) => Palette::List(colors),
            other => other,
        }
    }

    /// The list of colours that looks like the palette, under the palette's own mapping.
    pub fn swatches(&self) -> Vec<Rgb> {
        const COSINE_SWATCHES: usize = 16;
        let channels = |word: &u32| [16, 8, 0].map(|shift| (word >> shift) as u8);
        match self {
            Palette::List(colors) | Palette::ListWithMapping(_, colors) => colors.clone(),
            Palette::Preset(words) => words.iter().map(channels).collect(),
            Palette::Classic => CLASSIC.iter().map(channels).collect(),
            Palette::Cosine => every_nth(self.table(Mapping::Cosine), COSINE_SWATCHES),
            Palette::Gray => vec![[255; 3], [1; 3]],
        }
    }

    /// Whether the colours lie at [`CLASSIC_STOPS`]. Five colours do so under the mapping `classic`,
    /// so that `classic` keeps its look when one of its colours is edited.
    fn has_classic_stops(&self, mapping: Mapping) -> bool {
        match mapping {
            Mapping::Classic => self.swatches().len() == CLASSIC.len(),
            _ => mapping.is_cyclic() && *self == Palette::Classic,
        }
    }

    /// Evenly spaced colours that look like the palette under this mapping.
    fn even_colors(&self, mapping: Mapping) -> Vec<Rgb> {
        if self.has_classic_stops(mapping) || mapping.is_cyclic() && *self == Palette::Cosine {
            every_nth(self.table(mapping), BLENDED_STEPS)
        } else {
            self.swatches()
        }
    }

    /// The list of colours that looks a `share` of the way from this palette to `other`, under a mapping.
    pub fn blended(&self, other: &Palette, share: f64, mapping: Mapping) -> Palette {
        let from = self.even_colors(mapping);
        let to = other.even_colors(mapping);
        // A single pass has no step from the last colour back to the first.
        let missing_step = usize::from(!mapping.is_cyclic());
        let [from_steps, to_steps] = [&from, &to].map(|list| (list.len() - missing_step).max(1));
        let steps = (from_steps..=MOST_BLENDED_STEPS)
            .step_by(from_steps)
            .find(|multiple| multiple % to_steps == 0)
            .unwrap_or(MOST_BLENDED_STEPS.max(from_steps).max(to_steps));
        let gradient = if mapping.is_cyclic() {
            on_cycle
        } else {
            on_pass
        };
        let color = |step: usize| {
            let [from, to] = [&from, &to].map(|list| gradient(list, step as f64 / steps as f64));
            [0, 1, 2].map(|i| (from[i] + (to[i] - from[i]) * share).round() as u8)
        };
        Palette::List((0..steps + missing_step).map(color).collect())
    }

    /// The colours of equal parts of the cycle under a mapping, enough of them to leave no visible steps.
    pub(super) fn table(&self, mapping: Mapping) -> Vec<Rgb> {
        if mapping.is_cyclic() && *self == Palette::Cosine {
            return sampled(2048, cosine_color);
        }
        let colors = self.swatches();
        if mapping == Mapping::Fitted {
            sampled(4096, |t| on_pass_and_return(&colors, t))
        } else if mapping == Mapping::Gray {
            gray_steps(&colors)
        } else if self.has_classic_stops(mapping) {
            sampled(4000, |t| on_classic_stops(&colors, t))
        } else {
            let parts = (colors.len() * 512).min(4 * MAX_COLORS);
            sampled(parts, |t| on_cycle(&colors, t))
        }
    }
}

/// The colours in the middles of this number of equal `parts` of a cycle.
fn sampled(parts: usize, color: impl Fn(f64) -> [f64; 3]) -> Vec<Rgb> {
    (0..parts)
        .map(|part| color((part as f64 + 0.5) / parts as f64))
        .map(|color| color.map(|channel| (channel + 0.5) as u8))
        .collect()
}

/// `count` evenly spaced colours of a table, from its first on.
fn every_nth(table: Vec<Rgb>, count: usize) -> Vec<Rgb> {
    (0..count).map(|i| table[i * table.len() / count]).collect()
}

/// One pass from the first colour to the last, in the 255 steps of the assignment's gradient.
fn gray_steps(colors: &[Rgb]) -> Vec<Rgb> {
    let span = 1.0 - 1.0 / colors.len() as f64;
    (0..=254)
        .map(|step| on_cycle(colors, span * f64::from(step) / 254.0))
        .map(|color| color.map(|channel| channel.round() as u8))
        .collect()
}

/// The colour at a share `t` of the cycle of `cosine`.
fn cosine_color(t: f64) -> [f64; 3] {
    [0.0, 0.1, 0.2].map(|phase| 127.5 + 127.5 * (TAU * (t + phase)).cos())
}

/// The colour at a share `t` of a cycle on which five `colors` lie at [`CLASSIC_STOPS`].
fn on_classic_stops(colors: &[Rgb], t: f64) -> [f64; 3] {
    let place = 400.0 * t;
    let next = CLASSIC_STOPS.partition_point(|&stop| stop <= place);
    let share = (place - CLASSIC_STOPS[next - 1]) / (CLASSIC_STOPS[next] - CLASSIC_STOPS[next - 1]);
    mix(colors[next - 1], colors[next % colors.len()], share)
}

/// The colour at a share `t` of the way from the first of some evenly spaced `colors` to the last.
fn on_pass(colors: &[Rgb], t: f64) -> [f64; 3] {
    on_cycle(colors, t * (1.0 - 1.0 / colors.len() as f64))
}

/// The colour at a share `t` of a cycle that is one pass of `colors`, and then a short way back.
fn on_pass_and_return(colors: &[Rgb], t: f64) -> [f64; 3] {
    const PASS_SHARE: f64 = 1.0 - RETURN_SHARE;
    if t < PASS_SHARE {
        on_pass(colors, t / PASS_SHARE)
    } else {
        mix(
            colors[colors.len() - 1],
            colors[0],
            (t - PASS_SHARE) / RETURN_SHARE,
        )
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
        if let Palette::List(colors) | Palette::ListWithMapping(_, colors) = self {
            let hex = |[r, g, b]: &Rgb| format!("#{r:02x}{g:02x}{b:02x}");
            return f.write_str(&colors.iter().map(hex).collect::<Vec<_>>().join(","));
        }
        let name = Palette::NAMES
            .into_iter()
            .find(|(_, own)| own == self)
            .map_or("", |(name, _)| name);
        f.write_str(name)
    }
}
