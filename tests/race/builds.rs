//! `fractals` against another build of itself: stills, minibrots, references and videos.

use std::path::{Path, PathBuf};

use crate::common::{FRACTALS, Folder, MINIBROTS, SLOW_VIEWS, TIP, long_reference, run};
use crate::timing::{Racer, report};

const STILLS: [&str; 4] = [
    "--width 3840 --height 2160 --max-iter 1024 --coloring bands",
    "--max-iter 2000 --bounds -0.7533,-0.7373,0.1082,0.1172 --coloring bands",
    "--width 3840 --height 2160 --zoom 1.125 --max-iter 255 --samples 3",
    "--width 1280 --height 720 --center 0,1 --zoom 1e1000 --max-iter 4000",
];

/// Each is five doublings in five seconds.
const FLIGHTS: [&str; 2] = [
    "--center -0.743643887037151,0.13182590420533 --start-zoom 1000 --zoom 32000 --max-iter 3000",
    "--center -0.7418829388811423032764916351571,0.1235141353503072228217759227485 --start-zoom 1e20 --zoom 3.2e21 --max-iter 10000",
];
const FILM: &str = "--width 640 --height 360 --seconds 5";

/// The frames whose error is measured, at different places in their doublings.
const JUDGED: [usize; 6] = [4, 37, 72, 107, 111, 145];

/// The other build's program, if there is one, and then ours.
fn programs(rival: Option<&Path>) -> Vec<(&'static str, PathBuf)> {
    let other = rival.map(|build| ("other build", build.join("fractals")));
    other
        .into_iter()
        .chain([("fractals", FRACTALS.into())])
        .collect()
}

/// Each build writes `0.EXTENSION`, `1.EXTENSION` and so on.
fn race(folder: &Folder, rival: Option<&Path>, title: &str, line: &str, extension: &str) {
    let racer = |(index, (name, program)): (usize, (&str, PathBuf))| {
        let output = format!("{index}.{extension}");
        Racer::new(
            name,
            folder.command(program, &format!("{line} -o {output}")),
            &output,
        )
    };
    let mut racers: Vec<Racer> = programs(rival).into_iter().enumerate().map(racer).collect();
    report(title, folder, &mut racers);
}

pub fn stills(rival: Option<&Path>) {
    let minibrots = MINIBROTS.map(|(_, view)| view);
    let views = minibrots
        .into_iter()
        .chain(SLOW_VIEWS.map(|(_, view)| view))
        .chain([TIP]);
    let small: Vec<String> = views
        .map(|view| format!("--width 640 --height 360 {view}"))
        .collect();
    for options in STILLS.into_iter().chain(small.iter().map(String::as_str)) {
        let line = format!("render {options}");
        race(&Folder::new(), rival, &line, &line, "ppm");
    }
}

/// Pictures of four pixels, which cost what their references do.
pub fn references(rival: Option<&Path>) {
    for (depth, steps) in [
        (300, 1_000_000),
        (900, 100_000),
        (3000, 20_000),
        (9000, 10_000),
        (30_000, 2000),
    ] {
        let view = long_reference(depth);
        let title = format!("{steps} steps of a reference at 1e{depth}");
        let line = format!("render --width 2 --height 2 --color-scale 1 --max-iter {steps} {view}");
        race(&Folder::new(), rival, &title, &line, "npy");
    }
}

/// Also prints how far the decoded frames are from the same frames with 8 x 8 samples.
pub fn films(rival: Option<&Path>) {
    for flight in FLIGHTS {
        let folder = Folder::new();
        let line = format!("zoom {flight} {FILM} --samples 2");
        race(&folder, rival, &line, &line, "mp4");
        for (index, (name, program)) in programs(rival).into_iter().enumerate() {
            let error = |frame: usize| {
                let own = |line: String| run(&mut folder.command(&program, &line)).ok().stdout;
                own(format!(
                    "zoom {flight} {FILM} --frames {frame}:{} -o {index}",
                    frame + 1
                ));
                let ideal = own(format!(
                    "render --from {index}/{frame:05}.png --samples 8 -o -"
                ));
                let decode = format!(
                    r"-v error -i {index}.mp4 -vf select=eq(n\,{frame}) -frames 1 -c ppm -f image2pipe -"
                );
                let shown = run(&mut folder.command("ffmpeg", &decode)).ok().stdout;
                assert_eq!(shown.len(), ideal.len());
                let squares = shown
                    .iter()
                    .zip(&ideal)
                    .map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2));
                squares.sum::<f64>() / ideal.len() as f64
            };
            let error = JUDGED.map(error).iter().sum::<f64>() / JUDGED.len() as f64;
            let megabytes = folder.read(&format!("{index}.mp4")).len() as f64 / 1e6;
            println!("  {name:<20}mean squared error {error:.1}, {megabytes:.1} MB");
        }
    }
}
