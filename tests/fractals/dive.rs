//! Dives that zoom in by tens, and the checks of one view on the way.

use std::collections::HashSet;

use julia::testing::{
    Precision, Shortcut, bla_counter, plain_counter, smooth_counts_at, without_shortcuts,
};
use julia::{Counts, Renderer, Scene};

use crate::common::Random;
use crate::common::settings;
use crate::exact::Exact;

/// With this side, a pixel at a zoom of 1eN is 1e-(N+1) wide.
pub const SIDE: usize = 30;

/// The pixels of a view that are compared.
const COMPARED: usize = 24;

/// The digits of a centre.
const DIGITS: usize = 1100;

const DIRECTIONS: [[f64; 2]; 4] = [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]];

fn resolve(renderer: &Renderer, options: &str) -> Scene {
    let fixed = format!("--width {SIDE} --height {SIDE} --im-axis up --color-scale 1");
    renderer
        .resolve(&settings(&format!("{fixed} {options}")))
        .unwrap()
}

pub fn draw(options: &str) -> (Scene, Counts) {
    let renderer = Renderer::new().unwrap();
    let scene = resolve(&renderer, options);
    let counts = renderer.counts(&scene).unwrap();
    (scene, counts)
}

/// A renderer that uses tiles on every deep view, however small it is and however little they gain.
pub fn always_tiling() -> Renderer {
    without_shortcuts(Renderer::new().unwrap(), &[Shortcut::TileTrial])
}

/// Whether a pixel's count survives a move of a thousandth of its width. Where it does not, no renderer can
/// be held to one answer.
fn is_steady(plain: &impl Fn([f64; 2]) -> Option<u64>, [x, y]: [f64; 2]) -> bool {
    let count = plain([x, y]);
    DIRECTIONS
        .iter()
        .all(|[across, down]| plain([x + 1e-3 * across, y + 1e-3 * down]) == count)
}

/// Holds the engine without tiles and with them, and the loop for one pixel with BLA, to plain perturbation on
/// some pixels.
/// Returns how many different counts were confirmed.
pub fn check(options: &str) -> usize {
    let (scene, counts) = draw(options);
    let tiled = always_tiling().counts(&scene).unwrap();
    let plain = plain_counter(&scene);
    let with_bla = bla_counter(&Renderer::new().unwrap(), &scene).unwrap();
    let mut random = Random(22);
    let mut confirmed = HashSet::new();
    for _ in 0..COMPARED {
        let [x, y] = counts.size().map(|side| random.below(side));
        let place = [x as f64, y as f64];
        let count = plain(place);
        if count == counts.at(x, y) {
            confirmed.insert(count);
        }
        let found = [counts.at(x, y), tiled.at(x, y), with_bla(place)];
        assert!(
            found == [count; 3] || !is_steady(&plain, place),
            "{options}: pixel {x}, {y} gets {found:?}, not {count:?}"
        );
    }
    confirmed.len()
}

/// The smooth count of each point, and then those at this `distance` in the four directions.
pub fn counts_around(
    renderer: &Renderer,
    scene: &Scene,
    points: &[[f64; 2]],
    distance: f64,
) -> Vec<[f64; 5]> {
    let around = |&[x, y]: &[f64; 2]| {
        let ways = [[0.0; 2]].into_iter().chain(DIRECTIONS);
        ways.map(move |[across, down]| [x + distance * across, y + distance * down])
    };
    let stars: Vec<_> = points.iter().flat_map(around).collect();
    smooth_counts_at(renderer, scene, Precision::Exact, &stars)
        .unwrap()
        .as_chunks()
        .0
        .to_vec()
}

/// Measures how far the shortcuts move points, with tiles and without, as a share of the error budget. It checks
/// that share against 1.
///
/// A point's move is the change in its smooth count over the gradient of that count. Both are taken from the
/// engine with every shortcut off, and only where the count is nearly linear across the budget.
/// Returns the largest share, or `None` if no point could be measured.
pub fn check_moves(options: &str, sizes: &[[usize; 2]], points: usize) -> Option<f64> {
    /// The smooth count's own rounding.
    const NOISE: f64 = 1e-8;
    let fast = always_tiling();
    let untiled = without_shortcuts(fast.clone(), &[Shortcut::Tiles]);
    let plain = without_shortcuts(fast.clone(), Shortcut::ALL);
    let mut random = Random(29);
    let mut largest = None;
    for [width, height] in sizes {
        let scene = resolve(
            &fast,
            &format!("{options} --width {width} --height {height}"),
        );
        for (precision, budget) in [(Precision::Exact, 1e-3), (Precision::Rough, 1e-2)] {
            let points: Vec<_> = (0..points)
                .map(|_| [width, height].map(|&side| random.between(0.0, side as f64)))
                .collect();

            let found = [&fast, &untiled].into_iter().flat_map(|renderer| {
                smooth_counts_at(renderer, &scene, precision, &points).unwrap()
            });
            let truth = counts_around(&plain, &scene, &points, budget);
            for (found, &[middle, right, left, below, above]) in found.zip(truth.iter().cycle()) {
                let change = f64::hypot(right - left, below - above) / 2.0;
                let bend = f64::hypot(right + left - 2.0 * middle, below + above - 2.0 * middle);
                if change.is_finite() && bend < change / 10.0 && change < 0.1 {
                    let share = ((found - middle).abs() - NOISE).max(0.0) / change;
                    assert!(
                        share < 1.0,
                        "{options} at {width} x {height}: a point moves by {share} times the {precision:?} budget"
                    );
                    largest = Some(share.max(largest.unwrap_or(0.0)));
                }
            }
        }
    }
    largest
}

/// A view that zooms in by tens, towards random pixels that are slow to escape.
#[derive(Clone)]
pub struct Dive {
    pub options: String,
    pub center: [Exact; 2],
    /// The zoom's power of ten.
    pub depth: usize,
    /// It goes towards pixels that take up to so many steps more than the quickest.
    pub reach: u64,
}

impl Dive {
    pub fn new(options: String, center: [&str; 2], depth: usize) -> Dive {
        let center = center.map(|part| Exact::parse(part, DIGITS));
        Dive {
            options,
            center,
            depth,
            reach: 60,
        }
    }

    /// One that starts on the minibrot in a view, with a max-iter of so many `laps`. Also returns the period.
    pub fn from_minibrot(power: usize, view: &str, laps: usize) -> Option<(Dive, usize)> {
        let view = settings(&format!("--power {power} {view}"));
        let found = Renderer::new().unwrap().find_minibrot(&view).ok()?;
        let [center, zoom] = ["center", "zoom"].map(|name| found.view.get(name).unwrap());
        let (re, im) = center.split_once(',').unwrap();
        let depth = zoom.parse::<f64>().unwrap().log10() as usize;
        let options = format!("--power {power} --max-iter {}", laps * found.period);
        Some((Dive::new(options, [re, im], depth), found.period))
    }

    pub fn view(&self) -> String {
        let Dive {
            options,
            center: [re, im],
            depth,
            ..
        } = self;
        format!("{options} --center {re},{im} --zoom 1e{depth}")
    }

    /// The middle of a pixel, moved by `nudge` thousandths of it.
    pub fn point(&self, pixel: usize, nudge: i64, digits: usize) -> [Exact; 2] {
        let place = [pixel % SIDE, SIDE - 1 - pixel / SIDE];
        [0, 1].map(|axis| {
            let thousandths = 1000 * place[axis] as i64 + 500 - 500 * SIDE as i64 + nudge;
            self.center[axis].plus(1, &Exact::new(thousandths, self.depth + 4, digits))
        })
    }

    /// The pixels that escape, each after its count, the quickest first.
    fn escaping(&self) -> Vec<(u64, usize)> {
        let (_, counts) = draw(&self.view());
        let pixels = counts.iter().enumerate();
        let mut escaping: Vec<_> = pixels
            .filter_map(|(pixel, count)| Some((count?, pixel)))
            .collect();
        escaping.sort();
        escaping
    }

    fn zoom_to(&mut self, pixel: usize) {
        self.center = self.point(pixel, 0, DIGITS);
        self.depth += 1;
    }

    pub fn go_on(&mut self, random: &mut Random) {
        let mut escaping = self.escaping();
        // The very slowest lie in regions of chaos, or use up the steps.
        let quickest = escaping[0].0;
        escaping.retain(|&(count, _)| count < quickest + self.reach);
        let (_, pixel) = random.pick(&escaping[escaping.len().saturating_sub(3)..]);
        self.zoom_to(pixel);
    }

    /// Views that are a hundred times as deep, each on one pixel. Those whose count is nearest to `wanted` come first.
    pub fn views_by_count(&self, wanted: u64) -> impl Iterator<Item = String> {
        let mut escaping = self.escaping();
        escaping.sort_by_key(|(count, _)| count.abs_diff(wanted));
        escaping.into_iter().map(|(_, pixel)| {
            let mut closer = self.clone();
            closer.zoom_to(pixel);
            closer.depth += 1;
            closer.view()
        })
    }

    /// Checks each of these depths on the way. Returns how many of them had detail.
    pub fn check_at(&mut self, depths: &[usize], random: &mut Random) -> usize {
        let mut detailed = 0;
        for &depth in depths {
            while self.depth < depth {
                self.go_on(random);
            }
            detailed += usize::from(check(&self.view()) > 2);
        }
        detailed
    }
}
