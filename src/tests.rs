//! The assignment's examples. Run them with `rustc --crate-name tests tests.rs --test`.

mod client;
mod complex;
mod fractal;
mod image;
mod pixel;

use crate::client::{parse_args, save_ppm};
use crate::complex::Complex;
use crate::fractal::{Fractal, default_color_fn};
use crate::image::{Image, Pixel};

fn parse(line: &str) -> Result<(Fractal, String), String> {
    let words = format!("julia {line}");
    parse_args(words.split(' ').map(String::from).collect())
}

fn fractal(line: &str) -> Fractal {
    parse(line).unwrap().0
}

#[test]
fn a_pixel_is_copied_and_printed() {
    let p1 = Pixel { r: 255, g: 0, b: 7 };
    let p2 = p1;
    assert_eq!(p1, p2);
    assert_eq!(p1.to_string(), "255 0 7");
}

#[test]
fn a_new_image_is_black() {
    let image = Image::new(100, 200);
    assert_eq!((image.width, image.height), (100, 200));
    assert_eq!(image.data, vec![Pixel::new(0, 0, 0); 20_000]);
    assert_eq!(image.get_black_pixel_count(), 20_000);
}

#[test]
fn pixels_are_stored_row_by_row() {
    let mut image = Image::new(3, 2);
    *image.get_mut(1, 1).unwrap() = Pixel::new(0, 0, 1);
    assert_eq!(image.data[4], Pixel::new(0, 0, 1));
    assert_eq!(image.get(1, 1), Some(&Pixel::new(0, 0, 1)));
    assert_eq!(image.get_black_pixel_count(), 5);
}

#[test]
fn there_are_no_pixels_outside_the_image() {
    let mut image = Image::new(3, 2);
    for &(x, y) in &[(3, 0), (0, 2), (usize::MAX, usize::MAX)] {
        assert_eq!(image.get(x, y), None);
        assert_eq!(image.get_mut(x, y), None);
    }
}

#[test]
fn complex_arithmetic() {
    let (c1, c2) = (Complex { re: 5.0, im: 3.0 }, Complex::new(2.0, 4.0));
    assert_eq!(c1 + c2, Complex::new(7.0, 7.0));
    assert_eq!(c1 * c2, Complex::new(-2.0, 26.0));
    assert_eq!(c1.mag_squared(), 34.0);
}

#[test]
fn a_complex_number_is_printed() {
    assert_eq!(Complex::new(5.0, 3.0).to_string(), "5 + 3i");
    assert_eq!(Complex::new(5.0, -2.0).to_string(), "5 + -2i");
}

#[test]
fn escape_is_tested_after_each_step_and_counted_from_zero() {
    let disc = fractal("--width 1 --height 1 --c 0,0");
    assert_eq!(disc.check_pixel(Complex::new(1.0, 0.0)), None);
    assert_eq!(disc.check_pixel(Complex::new(1.5, 0.0)), Some(0));
    assert_eq!(disc.check_pixel(Complex::new(1.2, 0.0)), Some(1));
    assert_eq!(disc.check_pixel(Complex::new(1e200, 1e200)), Some(0));

    let far = fractal("--width 1 --height 1 --c -9,0");
    assert_eq!(far.check_pixel(Complex::new(3.0, 0.0)), Some(1));
}

#[test]
fn the_gradient_runs_from_white_to_dark() {
    assert_eq!(default_color_fn(0, 1024), Pixel::new(255, 255, 255));
    assert_eq!(default_color_fn(512, 1024), Pixel::new(128, 128, 128));
    assert_eq!(default_color_fn(1023, 1024), Pixel::new(1, 1, 1));
}

#[test]
fn both_pixel_checks() {
    let black = |line| fractal(line).render().get_black_pixel_count();
    assert_eq!(black("--width 600 --height 600 --max-iter 1024"), 826);
    assert_eq!(black("--width 400 --height 400 --max-iter 300"), 9984);
}

#[test]
fn the_courses_own_figures() {
    let black = |line: &str| {
        let line = format!("--c -0.8,0.156 {line}");
        fractal(&line).render().get_black_pixel_count()
    };
    let upright = "--width 200 --height 300 --max-iter 200 --zoom 2";
    let reference = "--width 400 --height 400 --max-iter 600 --zoom 10 --center -0.5,0.3";
    assert_eq!(black(upright), 7132);
    assert_eq!(black(reference), 1950);
}

#[test]
fn a_color_function_paints_only_escaped_points() {
    let mut disc = fractal("--width 4 --height 4 --c 0,0 --max-iter 9");
    disc.color_fn = Some(|iter, max_iter| Pixel::new(iter as u8, max_iter as u8, 1));
    let image = disc.render();
    assert_eq!(image.get(0, 0), Some(&Pixel::new(0, 9, 1)));
    assert_eq!(image.get(2, 2), Some(&Pixel::BLACK));
}

#[test]
fn defaults() {
    let (f, filename) = parse("--width 8 --height 6").unwrap();
    assert_eq!((f.width, f.height, f.max_iter, f.zoom), (8, 6, 300, 1.0));
    assert_eq!(f.c, Complex::new(-0.7, 0.27015));
    assert_eq!(f.center, Complex::new(0.0, 0.0));
    assert!(f.color_fn.is_none());
    assert_eq!(filename, "julia.ppm");
}

#[test]
fn every_option_in_either_spelling() {
    let line = "--width=1 --width 8 --height=6 --max-iter 0 --c -0.8,0.156 --center=-0.5,\t0.3 \
                --zoom 30.0 --o=a=b.ppm";
    let (f, filename) = parse(line).unwrap();
    assert_eq!((f.width, f.height, f.max_iter, f.zoom), (8, 6, 0, 30.0));
    assert_eq!(f.c, Complex::new(-0.8, 0.156));
    assert_eq!(f.center, Complex::new(-0.5, 0.3));
    assert_eq!(filename, "a=b.ppm");
}

#[test]
fn the_first_mistake_is_reported() {
    let error = parse("--width 800 --constant -0.8,0.156 --output julia.ppm").unwrap_err();
    assert_eq!(error, "Unknown argument: --constant");
}

#[test]
fn both_file_formats() {
    let mut image = Image::new(2, 1);
    image.data[0] = Pixel::new(65, 66, 67);
    let path = std::env::temp_dir().join(format!("julia-test-{}.ppm", std::process::id()));
    let saved = |format| {
        save_ppm(&image, path.to_str().unwrap(), format)?;
        std::fs::read_to_string(&path)
    };
    assert_eq!(saved("P3").unwrap(), "P3\n2 1\n255\n65 66 67\n0 0 0\n");
    assert_eq!(saved("P6").unwrap(), "P6\n2 1\n255\nABC\0\0\0");
    assert!(saved("P7").is_err());
    std::fs::remove_file(&path).unwrap();
}
