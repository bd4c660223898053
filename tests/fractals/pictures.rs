//! Running `fractals render`, and reading what it wrote.

use julia::Settings;

use crate::common::Folder;

pub const SETS: [&str; 4] = ["mandelbrot", "julia", "burning-ship", "burning-ship-julia"];

#[derive(PartialEq)]
pub struct Picture {
    pub size: [usize; 2],
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    pub fn parse(ppm: &[u8]) -> Picture {
        let parts: Vec<&[u8]> = ppm.splitn(5, u8::is_ascii_whitespace).collect();
        assert_eq!([parts[0], parts[3]], [&b"P6"[..], b"255"]);
        let size = [1, 2].map(|i| str::from_utf8(parts[i]).unwrap().parse().unwrap());
        assert_eq!(parts[4].len(), 3 * size[0] * size[1]);
        let pixels = parts[4].as_chunks().0.to_vec();
        Picture { size, pixels }
    }

    /// The mean difference of a channel.
    pub fn distance(&self, other: &Picture) -> f64 {
        assert_eq!(self.size, other.size);
        let pairs = self
            .pixels
            .as_flattened()
            .iter()
            .zip(other.pixels.as_flattened());
        pairs.map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / (3 * self.pixels.len()) as f64
    }
}

pub fn parse_npy(npy: &[u8]) -> Vec<i32> {
    let start = 10 + usize::from(u16::from_le_bytes([npy[8], npy[9]]));
    npy[start..]
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| i32::from_le_bytes(bytes))
        .collect()
}

impl Folder {
    pub fn picture(&self, options: &str) -> Picture {
        Picture::parse(
            &self
                .fractals(&format!("render {options} -o -"))
                .drawn()
                .stdout,
        )
    }

    pub fn counts(&self, options: &str) -> Vec<i32> {
        self.fractals(&format!("render {options} -o counts.npy"))
            .ok();
        parse_npy(&self.read("counts.npy"))
    }

    /// One of the settings in a PNG.
    pub fn stored(&self, file: &str, name: &str) -> String {
        Settings::from_png(self.path(file))
            .unwrap()
            .get(name)
            .unwrap_or_default()
    }
}

/// The plain loop in doubles: the first step, from 0, after which |z|² > `limit`, and |z|² there.
pub fn plain(
    set: &str,
    point: [f64; 2],
    c: [f64; 2],
    max_iter: usize,
    limit: f64,
) -> Option<(usize, f64)> {
    plain_in_power(2, set, point, c, max_iter, limit)
}

pub fn plain_in_power(
    power: usize,
    set: &str,
    point: [f64; 2],
    c: [f64; 2],
    max_iter: usize,
    limit: f64,
) -> Option<(usize, f64)> {
    let ([mut x, mut y], c) = if set.ends_with("julia") {
        (point, c)
    } else {
        ([0.0; 2], point)
    };
    let folds = set.starts_with("burning-ship");
    (0..max_iter).find_map(|step| {
        if folds {
            (x, y) = (x.abs(), y.abs());
        }
        let (re, im) = (1..power).fold((x, y), |(re, im), _| (re * x - im * y, re * y + im * x));
        (x, y) = (re + c[0], im + c[1]);
        Some((step, x * x + y * y)).filter(|&(_, norm)| norm > limit)
    })
}

/// The middles of the pixels, row by row, with the imaginary axis up.
pub fn points(
    center: [f64; 2],
    zoom: f64,
    [width, height]: [usize; 2],
) -> impl Iterator<Item = [f64; 2]> {
    let step = 3.0 / zoom / width.min(height) as f64;
    let offset = move |index: usize, size: usize| (index as f64 + 0.5 - size as f64 / 2.0) * step;
    (0..width * height).map(move |i| {
        [
            center[0] + offset(i % width, width),
            center[1] - offset(i / width, height),
        ]
    })
}
