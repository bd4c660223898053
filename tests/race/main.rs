//! `cargo bench`: whole processes, file written, side by side.
//!
//!     cargo bench -- [julia] [stills] [references] [films] [powers] [shortcuts] [tiles] [render] [deep] [explore]
//!         [--build FOLDER] [--mandel-simd PROGRAM] [--mandelrust PROGRAM] [--rust-fractal CHECKOUT]
//!
//! With no name, all races run. `--build` names the `target/release` of another build of our own
//! programs, which then joins the first four. Peers are built outside this repository, and a race
//! whose peer is not given is skipped. rust-fractal-core's checkout also supplies its locations.

#[path = "../common/mod.rs"]
mod common;

mod assignment;
mod builds;
mod explorer;
mod peers;
mod powers;
mod shortcuts;
mod timing;

const RACES: [&str; 10] = [
    "julia",
    "stills",
    "references",
    "films",
    "powers",
    "shortcuts",
    "tiles",
    "render",
    "deep",
    "explore",
];

fn main() {
    let args: Vec<String> = std::env::args().collect();
    let is_named = |race: &str| args.iter().any(|arg| arg == race);
    let runs = |race| is_named(race) || !RACES.into_iter().any(is_named);
    let peer = |flag: &str| {
        let path = args.iter().skip_while(|arg| *arg != flag).nth(1);
        if path.is_none() {
            println!("\nskipped: {flag} is not given");
        }
        path.map(|path| {
            std::fs::canonicalize(path).unwrap_or_else(|error| panic!("{flag} {path}: {error}"))
        })
    };

    let rival = peer("--build");
    if runs("julia") {
        assignment::race(rival.as_deref());
    }
    if runs("stills") {
        builds::stills(rival.as_deref());
    }
    if runs("references") {
        builds::references(rival.as_deref());
    }
    if runs("films") {
        builds::films(rival.as_deref());
    }
    if runs("shortcuts") {
        shortcuts::race();
    }
    if runs("tiles") {
        shortcuts::tiles();
    }
    if runs("powers") {
        powers::race();
    }
    if runs("render")
        && let Some(program) = peer("--mandel-simd")
    {
        peers::mandel_simd(&program);
    }
    if runs("render")
        && let Some(program) = peer("--mandelrust")
    {
        peers::mandelrust(&program);
    }
    if runs("deep")
        && let Some(checkout) = peer("--rust-fractal")
    {
        peers::rust_fractal(&checkout);
    }
    if runs("explore") {
        explorer::race();
    }
}
