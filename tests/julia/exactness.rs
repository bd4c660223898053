//! The engine against the plain loop.

use julia::complex::Complex;
use julia::fractal::{Fractal, default_color_fn};
use julia::image::Pixel;

use crate::common::{Folder, JULIA, Random, backends, parsed, quick_or_full, run};

fn plain(f: &Fractal) -> Vec<Pixel> {
    let color = f.color_fn.unwrap_or(default_color_fn);
    let offset =
        |i: usize, size: usize| (i as f64 - size as f64 / 2.0) * (3.0 / f.zoom / size as f64);
    let pixels = (0..f.width * f.height).map(|i| {
        let z =
            f.center + Complex::new(offset(i % f.width, f.width), offset(i / f.width, f.height));
        f.check_pixel(z)
            .map_or(Pixel::BLACK, |iter| color(iter, f.max_iter))
    });
    pixels.collect()
}

fn random_fractal(random: &mut Random) -> Fractal {
    let mut point = |radius: f64| {
        Complex::new(
            random.between(-radius, radius),
            random.between(-radius, radius),
        )
    };
    let near = point(1.0);
    let far = point(4.0);
    let off_center = point(1.0);
    let c = [
        (-0.7, 0.27015),
        (-0.123, 0.745),
        (0.25, 0.0),
        (0.0, 0.0),
        (-1.0, 0.0),
        (-2.0, 0.0),
        (-2.1, 0.0),
        (-6.0, 0.0),
        (0.0, 1.0),
        (-1e308, 1e308),
    ];
    let c = random.pick(&c);
    let centers = [
        (0.0, 0.0),
        (0.0, 0.0),
        (-0.0, 0.0),
        (0.0, 0.3),
        (1e-17, 0.0),
        (2.0, 0.0),
        (1e160, -1e160),
    ];
    let center = random.pick(&centers);
    let c = Complex::new(c.0, c.1);
    let center = Complex::new(center.0, center.1);
    let zoom = random.pick(&[0.1, 0.5, 40.0, 1e15, 1e308, 1e-154, 1e-300, 5e-324]);
    Fractal {
        width: random.pick(&[1, 2, 3, 4, 31, 64, 97, 130]),
        height: random.pick(&[1, 2, 3, 4, 33, 50, 101]),
        max_iter: random.pick(&[0, 1, 2, 7, 8, 9, 25, 200, 255, 255, 1000]),
        c: random.pick(&[c, c, near, far]),
        center: random.pick(&[center, center, off_center]),
        zoom: random.pick(&[1.0, 0.75, zoom]),
        color_fn: None,
    }
}

#[test]
fn every_back_end_and_thread_count_writes_the_plain_loops_bytes() {
    let folder = Folder::new();
    let mut random = Random(1);
    for _ in 0..quick_or_full(100, 400) {
        let f = random_fractal(&mut random);
        let mut expected = format!("P6\n{} {}\n255\n", f.width, f.height).into_bytes();
        expected.extend(plain(&f).iter().flat_map(|p| [p.r, p.g, p.b]));
        let line = format!(
            "--width {} --height {} --max-iter {} --c {:e},{:e} --center {:e},{:e} --zoom {:e}",
            f.width, f.height, f.max_iter, f.c.re, f.c.im, f.center.re, f.center.im, f.zoom
        );
        for backend in backends() {
            let mut command = folder.command(JULIA, &line);
            command
                .env("JULIA_SIMD", backend)
                .env("JULIA_THREADS", random.pick(&["1", "2", "3", "16"]));
            run(&mut command).ok();
            assert!(folder.read("julia.ppm") == expected, "{command:?}");
        }
    }
}

fn whole_count(iter: usize, _: usize) -> Pixel {
    Pixel::new(iter as u8, (iter >> 8) as u8, 1 + (iter >> 16) as u8)
}

#[test]
fn any_color_function_sees_the_exact_count() {
    let mut random = Random(2);
    for _ in 0..1000 {
        let mut f = random_fractal(&mut random);
        f.color_fn = Some(whole_count);
        assert!(f.render().data == plain(&f), "{f:?}");
    }
}

#[test]
fn counts_beyond_the_colour_table() {
    let mut f = parsed("--width 9 --height 9 --c 0.2500000001,0 --max-iter 400000");
    f.color_fn = Some(whole_count);
    let image = f.render();
    assert!(image.data.iter().any(|pixel| pixel.b > 1));
    assert_eq!(image.data, plain(&f));
}

#[test]
fn a_color_function_is_not_asked_about_counts_that_do_not_occur() {
    let mut f = parsed("--width 9 --height 9 --center 9,9");
    f.color_fn = Some(|iter, _| [Pixel::new(1, 2, 3)][iter]);
    assert_eq!(f.render().data, [Pixel::new(1, 2, 3); 81]);
}

#[test]
fn cycles_end_the_longest_loop() {
    let view = "--width 50 --height 50 --c -0.123,0.745 --max-iter";
    let black = |max_iter: usize| {
        parsed(&format!("{view} {max_iter}"))
            .render()
            .get_black_pixel_count()
    };
    assert_eq!(black(usize::MAX), black(1000));
}

#[test]
fn values_that_only_a_struct_literal_can_hold() {
    let base = parsed("--width 9 --height 9");
    let nan = Complex::new(f64::NAN, 0.0);
    for f in [
        Fractal { width: 0, ..base },
        Fractal { height: 0, ..base },
        Fractal { zoom: 0.0, ..base },
        Fractal { zoom: -1.0, ..base },
        Fractal {
            zoom: f64::INFINITY,
            ..base
        },
        Fractal { c: nan, ..base },
        Fractal {
            center: nan,
            ..base
        },
    ] {
        assert_eq!(f.render().data, plain(&f), "{f:?}");
    }
}
