//! `julia` against the plain loop and against FractalNow.

use std::path::Path;
use std::time::Instant;

use julia::complex::Complex;
use julia::fractal::Fractal;
use julia::testing::bare_recurrence;

use crate::common::{Folder, JULIA, backends, parsed, project, run};
use crate::timing::{Racer, median, report};

const SCENES: [&str; 4] = [
    "--width 600 --height 600 --max-iter 1024",
    "--width 4000 --height 4000 --max-iter 1024",
    "--width 1920 --height 1080 --max-iter 2000 --c -0.8,0.156 --center -0.5,0.3 --zoom 30",
    "--width 1920 --height 1080 --max-iter 5000 --c -0.123,0.745 --center 0.1,0.1 --zoom 1.5",
];

/// `rival` is the folder of another build of our programs.
pub fn race(rival: Option<&Path>) {
    let folder = Folder::new();
    let source = project("tests/race/plain_loop.rs");
    // Left alone, the compiler packs x and y into one register, which slows the loop by a third.
    run(folder
        .command("rustc", "-O -C no-vectorize-slp --edition 2021")
        .arg(source))
    .ok();

    for scene in SCENES {
        let f = parsed(scene);
        let size = [f.width, f.height, f.max_iter];
        let c = f.c;
        let center = f.center;
        let numbers = size
            .map(|n| n as f64)
            .into_iter()
            .chain([c.re, c.im, center.re, center.im, f.zoom]);
        let mut plain = folder.command(folder.path("plain_loop"), "");
        plain.args(numbers.map(|n| n.to_string()));
        let mut racers = vec![Racer::new("plain loop", plain, "plain")];
        racers.extend(fractalnow(&folder, &f));
        let other =
            rival.map(|build| folder.command(build.join("julia"), &format!("{scene} --o other")));
        racers.extend(other.map(|command| Racer::new("other build", command, "other")));
        let best = racers.len();
        for backend in backends() {
            let mut command = folder.command(JULIA, &format!("{scene} --o {backend}"));
            command.env("JULIA_SIMD", backend);
            racers.push(Racer::new(backend, command, backend));
        }
        let times = report(&format!("julia {scene}"), &folder, &mut racers);
        let rate = iterations(&f) / times[best] / 1e9;
        let limit = limit() / 1e9;
        println!(
            "  {rate:.1} G of the plain loop's iterations a second: {:.0}% of the limit, {limit:.1} G",
            100.0 * rate / limit
        );
        if rival.is_some() {
            println!(
                "  {:.2} times as fast as the other build",
                times[best - 1] / times[best]
            );
        }
        for backend in backends().into_iter().chain(rival.map(|_| "other")) {
            assert!(
                folder.read(backend) == folder.read("plain"),
                "{backend} differs"
            );
        }
    }
}

/// The steps that the plain loop takes.
fn iterations(f: &Fractal) -> f64 {
    let offset = |i: usize, size: usize| (i as f64 / size as f64 - 0.5) * 3.0 / f.zoom;
    let steps = |i: usize| {
        let z =
            f.center + Complex::new(offset(i % f.width, f.width), offset(i / f.width, f.height));
        f.check_pixel(z).map_or(f.max_iter, |last| last + 1)
    };
    (0..f.width * f.height).map(steps).sum::<usize>() as f64
}

/// Iterations a second of the bare recurrence, on all cores.
fn limit() -> f64 {
    let lap = |_| {
        let start = Instant::now();
        bare_recurrence(10_000_000) as f64 / start.elapsed().as_secs_f64()
    };
    median((0..9).map(lap).collect())
}

/// The same view in doubles on all cores, with every pixel computed. `None` if it is not installed.
fn fractalnow(folder: &Folder, f: &Fractal) -> Option<Racer> {
    folder.command("fractalnow", "-h").output().ok()?;
    let span = 3.0 / f.zoom;
    let threads = std::thread::available_parallelism().unwrap();
    let config = format!(
        "c075 julia {} {} {} {} {span} {span} 2 {}\n\
         1 0x0 iterationcount discrete identity {} 0 0 0xffffff 1 0x0\n",
        f.c.re,
        f.c.im,
        f.center.re,
        f.center.im,
        f.max_iter,
        1.0 / f.max_iter as f64
    );
    folder.write("scene.config", config);
    let line = format!(
        "-j {threads} -l double -i 1 -c scene.config -x {} -y {} -o peer",
        f.width, f.height
    );
    Some(Racer::new(
        "FractalNow",
        folder.command("fractalnow", &line),
        "peer",
    ))
}
