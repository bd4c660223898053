//! Rows that are copied from their mirror images, against the same rows drawn.

use crate::common::{Folder, Random};

/// Each kind of symmetry, and views that just miss it.
const VIEWS: [&str; 12] = [
    "--set mandelbrot --shading distance",
    "--set mandelbrot --texture lines",
    "--set julia --c -1,0 --rotate 20",
    "--set mandelbrot",
    "--set mandelbrot --center -0.75,0.001",
    "--set mandelbrot --center -1.401155,0 --zoom 1e5",
    "--set julia",
    "--set julia --center 0.1,0",
    "--set julia --center 0.1,0 --c -1,0",
    "--set burning-ship --center -0.5,0",
    "--set burning-ship-julia --center 0.3,0",
    "--set mandelbrot --axes",
];

/// Checks `rows` against two strips that meet in the middle, and so have nothing to copy.
fn check(options: &str, height: usize, rows: [usize; 2]) {
    let folder = Folder::new();
    let strip = |[start, end]: [usize; 2]| {
        let options = format!("{options} --height {height} --rows {start}:{end}");
        folder.picture(&options).pixels
    };
    let drawn = [strip([rows[0], height / 2]), strip([height / 2, rows[1]])].concat();
    assert!(strip(rows) == drawn, "{options}, {rows:?} of {height}");
}

#[test]
fn copied_rows_equal_drawn_ones() {
    let mut random = Random(7);
    for view in VIEWS.iter().cycle().take(45) {
        let width = 200 + random.below(9);
        let height = 100 + random.below(9);
        let samples = random.pick(&[1, 2, 3, 5]);
        let threads = random.pick(&[1, 2, 7]);
        let some = [random.below(height / 2), height - random.below(height / 2)];
        let options = format!(
            "{view} --max-iter 2000 --width {width} --samples {samples} --threads {threads}"
        );
        check(&options, height, random.pick(&[[0, height], some]));
    }
}

#[test]
fn shaded_samples_add_up_alike_from_either_side() {
    check(
        "--width 1000 --max-iter 200 --samples 2 --shading distance --color-scale 0.1 --color-offset 0.5",
        600,
        [0, 600],
    );
}

#[test]
fn a_picture_can_have_more_pairs_of_rows_than_are_kept() {
    check(
        "--width 4000 --max-iter 9 --coloring bands",
        5700,
        [0, 5700],
    );
}
