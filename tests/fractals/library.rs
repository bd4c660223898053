//! The library does what the program does.

use julia::{Error, Renderer};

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
