//! The library does what the program does.

use std::error::Error as _;
use std::io;

use julia::{Blank, Error, Monitor, Renderer};

use crate::common::Folder;
use crate::common::settings;

#[test]
fn counts_are_those_of_an_npy() {
    let renderer = Renderer::new().unwrap();
    for view in [
        "--zoom 1",
        "--center 0,1 --zoom 1e30 --rows 3:9",
        "--set julia",
    ] {
        let options = format!("{view} --width 31 --height 20");
        let scene = renderer
            .resolve(&settings(&format!("{options} --samples 2")))
            .unwrap();
        let counts = renderer.counts(&scene).unwrap();
        let numbers = counts
            .iter()
            .map(|count| count.map_or(-1, |count| count as i32));
        assert_eq!(numbers.collect::<Vec<_>>(), Folder::new().counts(&options));
        assert_eq!(counts.size(), scene.size());
    }
}

#[test]
fn counts_that_no_memory_holds_are_an_error() {
    let renderer = Renderer::new().unwrap();
    let scene = renderer
        .resolve(&settings("--width 1e6 --height 1e6"))
        .unwrap();
    assert!(matches!(renderer.counts(&scene), Err(Error::Failed(why)) if why.contains("memory")));
}

#[test]
fn rgb_has_the_pixels_of_a_ppm() {
    let renderer = Renderer::new().unwrap();
    for view in ["--samples 2", "--axes yes --rows 20:70"] {
        let options = format!("--width 200 --height 100 --max-iter 50 {view}");
        let rgb = renderer
            .rgb(&renderer.resolve(&settings(&options)).unwrap())
            .unwrap();
        let options = options.replace("--axes yes", "--axes");
        assert!(rgb == Folder::new().picture(&options).pixels.into_flattened());
    }
    let huge = renderer
        .resolve(&settings("--width 1e6 --height 1e6 --max-iter 9"))
        .unwrap();
    assert!(matches!(renderer.rgb(&huge), Err(Error::Failed(why)) if why.contains("memory")));
}

#[test]
fn a_monitor_tells_why_a_picture_is_blank() {
    let blank = |view: &str| {
        let monitor = Monitor::default();
        let renderer = Renderer::new().unwrap().with_monitor(&monitor);
        let scene = renderer.resolve(&settings(&format!("--width 9 --height 9 {view}")));
        renderer.rgb(&scene.unwrap()).unwrap();
        monitor.blank()
    };
    assert_eq!(blank(""), None);
    assert_eq!(blank("--center 99,0"), Some(Blank::FarOutside));
    assert_eq!(blank("--center 0.5,0 --zoom 1e9"), Some(Blank::Uniform));
    assert!(matches!(
        blank("--center 0,0 --zoom 99"),
        Some(Blank::Inside { tried: Some(_), .. })
    ));
}

#[test]
fn a_failed_write_has_its_cause_as_the_source() {
    let renderer = Renderer::new().unwrap();
    let scene = renderer.resolve(&settings("--width 9 --height 9")).unwrap();
    let error = renderer
        .save(&scene, Folder::new().path("missing/a.png"))
        .unwrap_err();
    let cause = error.source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!(cause.kind(), io::ErrorKind::NotFound);
}
