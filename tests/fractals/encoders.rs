//! What ffmpeg makes of our frames, and what is said when it cannot.

#![cfg(unix)]

use crate::common::{Folder, Run};
use crate::pictures::Picture;

const FILM: &str = "fractals zoom --center 0,1 --zoom 2 --width 63 --height 41 --seconds 0.2";

/// Makes a film with a shell script in place of ffmpeg.
fn with_mock(folder: &Folder, script: &str, output: &str) -> Run {
    folder.write("ffmpeg", format!("#!/bin/sh\n{script}"));
    folder.shell(&format!(
        "chmod +x ffmpeg; PATH=$PWD:$PATH {FILM} -o {output}"
    ))
}

fn first_frame(folder: &Folder, video: &str) -> Picture {
    let decode =
        format!("ffmpeg -v error -i {video} -frames 1 -pix_fmt rgb24 -c ppm -f image2pipe -");
    Picture::parse(&folder.shell(&decode).ok().stdout)
}

#[test]
fn an_ffmpeg_without_the_encoder_is_named_with_what_would_work() {
    let script = r#"case "$*" in
        *-encoders) printf 'Encoders:\n V..... gif GIF\n V..... libx264rgb libx264\n V..... libvpx-vp9 VP9\n';;
        *) echo "Unrecognized option 'mbtree'." >&2; exit 1;;
    esac"#;
    let folder = Folder::new();
    with_mock(&folder, script, "a.mp4")
        .fails(1, &["without libx264", "a .webm or a .gif or a folder"]);
    with_mock(&folder, script, "a.webm").fails(1, &["ffmpeg failed", "Unrecognized"]);
}

#[test]
fn an_old_ffmpeg_gets_the_colour_tags_as_options() {
    let folder = Folder::new();
    let keeps_arguments = r#"for last; do :; done; cat > /dev/null; echo "$*" > ${last#file:}"#;
    for name in ["a.mp4", "a.webm"] {
        with_mock(&folder, keeps_arguments, name).ok();
        let arguments = String::from_utf8(folder.read(name)).unwrap();
        for tag in [
            " -colorspace bt709",
            " -color_primaries bt709",
            " -color_trc iec61966-2-1",
            " -color_range tv",
        ] {
            assert!(arguments.contains(tag), "{arguments}");
        }
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn the_helps_line_for_piping_keeps_the_colours_at_an_odd_size() {
    let folder = Folder::new();
    let help = folder.fractals("zoom --help").ok().text();
    let line = help
        .lines()
        .find(|line| line.starts_with("  ffmpeg "))
        .unwrap();
    folder
        .shell("ffmpeg -v error -f lavfi -i sine=duration=1 song.mp3")
        .ok();
    folder
        .shell(&format!("{FILM} --palette '#2a9d8f' -o - | {line} 2> log"))
        .ok();

    // Browsers take a video without this tag for BT.709 too, but ffmpeg's decoder does not.
    let probe =
        "ffprobe -v error -select_streams v -show_entries stream=color_space -of csv=p=0 film.mkv";
    assert_eq!(folder.shell(probe).ok().text().trim(), "bt709");
    let corner = first_frame(&folder, "film.mkv").pixels[0];
    let is_close = |(shown, meant): (&u8, u8)| shown.abs_diff(meant) <= 3;
    assert!(
        corner.iter().zip([0x2a, 0x9d, 0x8f]).all(is_close),
        "{corner:?}"
    );
}

#[test]
#[ignore = "needs ffmpeg"]
fn the_set_is_black_in_a_gif() {
    let folder = Folder::new();
    let film = format!("{FILM} --width 320 --height 180 --frames 0:1");
    folder.shell(&format!("{film} -o a.gif")).ok();
    let exact = Picture::parse(&folder.shell(&format!("{film} -o -")).ok().stdout);
    let shown = first_frame(&folder, "a.gif");
    let is_black = |pixel: &[u8; 3]| *pixel == [0; 3];
    let inside: Vec<_> = exact
        .pixels
        .iter()
        .zip(&shown.pixels)
        .filter(|(exact, _)| is_black(exact))
        .collect();
    assert!(inside.len() > 1000);
    assert!(inside.iter().all(|(_, shown)| is_black(shown)));
}
