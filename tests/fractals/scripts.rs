//! What scripts take away: smooth counts and JSON. And values with labels and units, as people paste them.

use julia::{Monitor, Renderer, Settings};

use crate::common::{Folder, settings};

#[test]
fn smooth_counts_follow_their_definition_in_the_library_and_in_a_npy() {
    let folder = Folder::new();
    let view = "--center -0.5,0 --zoom 1 --width 30 --height 30 --max-iter 50";
    folder
        .fractals(&format!("render {view} --counts smooth -o a.npy"))
        .ok();
    let npy = folder.read("a.npy");
    assert!(String::from_utf8_lossy(&npy[..128]).contains("'<f8'"));
    let stored = npy[128..]
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| f64::from_le_bytes(bytes));

    let renderer = Renderer::new().unwrap();
    let scene = renderer.resolve(&settings(view)).unwrap();
    let smooth = renderer.smooth_counts(&scene).unwrap();
    assert!(
        stored
            .map(|count| (!count.is_nan()).then_some(count))
            .eq(smooth.iter())
    );
    let whole = renderer.counts(&scene).unwrap();
    assert!(
        whole
            .iter()
            .map(|count| count.is_some())
            .eq(smooth.iter().map(|count| count.is_some()))
    );

    let [cx, cy] = [-0.5 + 0.1 * (10.0 - 14.5), 0.1 * (14.5 - 9.0)];
    let (mut x, mut y, mut n) = (0.0f64, 0.0f64, 0.0);
    while x.hypot(y) <= 256.0 {
        (x, y, n) = (x * x - y * y + cx, 2.0 * x * y + cy, n + 1.0);
    }
    assert!((smooth.at(10, 9).unwrap() - (n - x.hypot(y).ln().log2())).abs() < 1e-6);

    let hint = folder.fractals(&format!("render {view} --coloring smooth -o b.npy"));
    assert!(hint.stderr.contains("--counts smooth"));
    assert!(String::from_utf8_lossy(&folder.read("b.npy")[..128]).contains("'<i4'"));
    folder
        .fractals("render --counts smooth -o a.png")
        .fails(2, &["--counts", ".npy"]);
}

#[test]
fn find_prints_json_and_draws_no_rows() {
    let text = Folder::new().fractals("find --json").text();
    assert!(
        text.starts_with(r#"{"period": 3, "center": "-1.754877666246692"#),
        "{text}"
    );
    assert!(
        text.ends_with(",0\", \"zoom\": \"39.4\", \"size\": \"0.01903552\"}\n"),
        "{text}"
    );

    let monitor = Monitor::default();
    let renderer = Renderer::new().unwrap().with_monitor(&monitor);
    renderer
        .find_minibrot(&settings("--center 0,1 --zoom 1e20"))
        .unwrap();
    assert_eq!(monitor.rows_done(), 0);
}

#[test]
fn labels_and_units_are_read() {
    for (name, text, value) in [
        ("c", "c = -0.75 + 0.1i", "-0.75,0.1"),
        ("c", "-0.75 + 0.1im", "-0.75,0.1"),
        ("center", "Re = -0.74, Im = 0.12", "-0.74,0.12"),
        ("center", "Re: -0.74\nIm: 1.2e-1", "-0.74,0.12"),
        ("center", "y = 0.12, x = -0.74", "-0.74,0.12"),
        ("center", "Re(c) = -0,74; Im(c) = 0,12", "-0.74,0.12"),
        ("center", "center-mag=-0.74/0.12/20/1/0/0", "-0.74,0.12"),
        ("bounds", "corners=-2/1/-1.5/1.5", "-2,1,-1.5,1.5"),
        ("zoom", "400x", "400"),
        ("zoom", "×500", "500"),
        ("rotate", "45°", "45"),
        ("max-iter", "10k", "10000"),
        ("max-iter", "2.5M", "2500000"),
    ] {
        assert_eq!(
            Settings::default()
                .set(name, text)
                .unwrap()
                .get(name)
                .unwrap(),
            value,
            "{text}"
        );
    }
    for (name, text, cause) in [
        ("max-iter", "5.000", "5000 or 5"),
        ("width", "4k", "whole number"),
        ("center", "x = 1, x = 2", "labels"),
        ("center", "center-mag=-0.74/0.12/20/1/30/0", "--rotate"),
    ] {
        let refusal = Settings::default().set(name, text).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn only_close_options_are_suggested_and_a_video_is_called_one() {
    let folder = Folder::new();
    for flag in ["--crf", "--period"] {
        folder
            .fractals(&format!("zoom {flag} 3"))
            .fails(2, &["see fractals zoom --help"]);
    }
    folder
        .fractals("render --widht 3")
        .fails(2, &["did you mean --width?"]);
    folder.write("dive.mp4", b"\0\0\0\x20ftypisom");
    folder
        .fractals("render --from dive.mp4")
        .fails(1, &["dive.mp4", "is a video"]);
}
