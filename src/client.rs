//! The program's dealings with the outside: arguments in, a PPM file out.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::{process, thread};

use crate::complex::Complex;
use crate::fractal::Fractal;
use crate::image::Image;

/// Turns a command line, the program's name first, into a fractal and the name of its file.
///
/// Both `--width 600` and `--width=600` work, and the last repeat wins.
/// The error is the message for the first mistake from the left.
pub fn parse_args(args: Vec<String>) -> Result<(Fractal, String), String> {
    let (mut width, mut height) = (None, None);
    let mut max_iter = 300;
    let mut c = Complex::new(-0.7, 0.27015);
    let mut center = Complex::new(0.0, 0.0);
    let mut zoom = 1.0;
    let mut filename = String::from("julia.ppm");

    let mut args = args.iter().skip(1).map(String::as_str);
    while let Some(arg) = args.next() {
        // A missing value becomes an empty one, which no option accepts.
        let (name, value) = match arg.split_once('=') {
            Some(pair) if arg.starts_with('-') => pair,
            _ => (arg, args.next().unwrap_or("")),
        };
        match name {
            "--width" => width = Some(parse_size(value).ok_or("Invalid width")?),
            "--height" => height = Some(parse_size(value).ok_or("Invalid height")?),
            "--max-iter" => max_iter = value.parse().map_err(|_| "Invalid max-iter")?,
            "--c" => c = parse_complex(name, value)?,
            "--center" => center = parse_complex(name, value)?,
            "--zoom" => zoom = parse_zoom(value).ok_or("Invalid zoom")?,
            "--o" if value.is_empty() => return Err("Missing value for --o".to_string()),
            "--o" => filename = value.to_string(),
            _ => return Err(format!("Unknown argument: {name}")),
        }
    }

    let fractal = Fractal {
        width: width.ok_or("Missing required argument: --width")?,
        height: height.ok_or("Missing required argument: --height")?,
        max_iter,
        c,
        zoom,
        center,
        color_fn: None,
    };
    Ok((fractal, filename))
}

fn parse_size(text: &str) -> Option<usize> {
    text.parse().ok().filter(|&size| size > 0)
}

fn parse_zoom(text: &str) -> Option<f64> {
    parse_finite(text).filter(|&zoom| zoom > 0.0)
}

fn parse_finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|x: &f64| x.is_finite())
}

/// Reads `re,im` as the value of the option `name`.
fn parse_complex(name: &str, text: &str) -> Result<Complex, String> {
    let parts: Vec<&str> = text.split(',').map(str::trim).collect();
    match parts[..] {
        [re, im] => Ok(Complex::new(
            parse_finite(re).ok_or(format!("Invalid real part for {name}"))?,
            parse_finite(im).ok_or(format!("Invalid imaginary part for {name}"))?,
        )),
        _ => Err(format!("Invalid format for {name}. Use {name} re,im")),
    }
}

/// Saves the image in the given format, `"P3"` or `"P6"`.
pub fn save_ppm(image: &Image, filename: &str, format: &str) -> io::Result<()> {
    match format {
        "P3" | "p3" => save_ppm_p3(image, filename),
        "P6" | "p6" => save_ppm_p6(image, filename),
        _ => {
            let message = format!("Unknown PPM format: {format}");
            Err(io::Error::new(ErrorKind::InvalidInput, message))
        }
    }
}

/// Saves the image as text, one pixel a line.
pub fn save_ppm_p3(image: &Image, filename: &str) -> io::Result<()> {
    write_file(filename, |file| {
        let mut out = BufWriter::new(file);
        writeln!(out, "P3\n{} {}\n255", image.width, image.height)?;
        for pixel in &image.data {
            writeln!(out, "{pixel}")?;
        }
        out.flush()
    })
}

/// Saves the image as raw bytes, three a pixel.
pub fn save_ppm_p6(image: &Image, filename: &str) -> io::Result<()> {
    write_file(filename, |mut file| {
        let header = format!("P6\n{} {}\n255\n", image.width, image.height);
        file.write_all(header.as_bytes())?;
        // Every write is a call to the operating system, so we hand over many pixels at once.
        let mut bytes = Vec::new();
        for pixels in image.data.chunks(1 << 16) {
            bytes.clear();
            bytes.extend(pixels.iter().flat_map(|p| [p.r, p.g, p.b]));
            file.write_all(&bytes)?;
        }
        Ok(())
    })
}

/// Lets `write` fill a draft, which takes the file's place only once it is complete.
/// That way a failure cannot damage an older picture.
fn write_file(filename: &str, write: impl Fn(File) -> io::Result<()>) -> io::Result<()> {
    let target = fs::canonicalize(filename).unwrap_or_else(|_| filename.into()); // follows links
    let old = fs::symlink_metadata(&target);
    match &old {
        Ok(old) if !old.is_file() => return write(File::create(filename)?), // a device or a pipe
        Ok(_) => drop(File::options().write(true).open(&target)?), // fails if write-protected
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        // A device such as NUL, on Windows. It can be opened, but not created or emptied.
        Err(_) => return write(File::options().write(true).open(filename)?),
    }

    let name = format!("julia-{}-{:?}.part", process::id(), thread::current().id());
    let draft = target.with_file_name(name);
    let save = || {
        let file = File::options().write(true).create_new(true).open(&draft)?;
        if let Ok(old) = &old {
            let _ = file.set_permissions(old.permissions()); // some file systems have none
        }
        write(file)?;
        fs::rename(&draft, &target)
    };
    save().or_else(|error| {
        let _ = fs::remove_file(&draft);
        match error.kind() {
            // The folder is not ours to change, but the file may be.
            ErrorKind::PermissionDenied => write(File::create(filename)?),
            _ => Err(error),
        }
    })
}
