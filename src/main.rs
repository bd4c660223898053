//! `julia` draws a Julia set and saves it as a PPM file.

mod client;
mod complex;
mod fractal;
mod image;
mod pixel;

use std::env;
use std::io::{self, Write};
use std::process::ExitCode;

const USAGE: &str = "\
Usage: julia [OPTION]...
Generate a Julia set fractal image.

Options:
  --width=INT         width of the image in pixels (required)
  --height=INT        height of the image in pixels (required)
  --o=FILE            filename where the image will be saved (PPM P6 format, required)
  --max-iter=INT      maximum number of iterations used to determine escape (default: 300)
  --c=REAL,REAL       Julia set constant c as comma-separated pair (default: -0.7,0.27015)
  --center=REAL,REAL  coordinates of the center point in the complex plane (default: 0.0,0.0)
  --zoom=FLOAT        magnification factor for the fractal view (default: 1.0)";

const MAX_PIXELS: usize = 1_000_000_000;

/// The bytes that the program may need besides the image.
const WORKING_MEMORY: usize = 8 << 20;

fn main() -> ExitCode {
    run().unwrap_or_else(|message| {
        let _ = writeln!(io::stderr(), "{message}");
        ExitCode::FAILURE
    })
}

fn run() -> Result<ExitCode, String> {
    let args = arguments()?;
    if args.len() < 3 {
        print(USAGE);
        let asked = args.len() == 2 && (args[1] == "--help" || args[1] == "-h");
        return Ok(ExitCode::from(if asked { 0 } else { 1 }));
    }

    let (fractal, filename) = client::parse_args(args)?;
    check_size(fractal.width, fractal.height)?;

    let image = fractal.render();
    let black = image.get_black_pixel_count();
    client::save_ppm(&image, &filename, "P6")
        .map_err(|cause| format!("Cannot write {filename}: {cause}"))?;
    print(&format!(
        "Julia set saved to {filename} (pixel check: {black})"
    ));
    Ok(ExitCode::SUCCESS)
}

/// Like `env::args()`, but an argument that is not UTF-8 is an error and not a panic.
fn arguments() -> Result<Vec<String>, String> {
    env::args_os()
        .map(|arg| arg.into_string())
        .collect::<Result<_, _>>()
        .map_err(|arg| format!("Argument is not valid UTF-8: {}", arg.to_string_lossy()))
}

/// Refuses an image that is too large, before `Image::new` would abort on it.
fn check_size(width: usize, height: usize) -> Result<(), String> {
    let pixels = width.saturating_mul(height);
    if pixels > MAX_PIXELS {
        return Err(format!(
            "Image too large: {width} x {height} is more than {MAX_PIXELS} pixels"
        ));
    }
    Vec::<u8>::new()
        .try_reserve_exact(3 * pixels + WORKING_MEMORY)
        .map_err(|_| format!("Not enough memory for an image of {width} x {height} pixels"))
}

/// Like `println!`, but it does not panic when nobody is reading.
fn print(text: &str) {
    let _ = writeln!(io::stdout(), "{text}");
}
