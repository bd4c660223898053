//! `fractals zoom`.

use std::fs;

use crate::common::Folder;

const TARGET: &str = "--center 0,1 --zoom 1e30 --width 63 --height 41";
const SHORT: &str = "zoom --center 0,1 --zoom 1e30 --width 63 --height 41 --seconds 1 --fps 8";

impl Folder {
    /// A setting of each frame in a folder, as numbers.
    pub fn track(&self, frames: &str, name: &str) -> Vec<Vec<f64>> {
        let stored = |file: &String| self.stored(&format!("{frames}/{file}"), name);
        self.list(frames)
            .iter()
            .map(|file| {
                stored(file)
                    .split(',')
                    .map(|x| x.parse().unwrap())
                    .collect()
            })
            .collect()
    }

    pub fn frames(&self, frames: &str) -> Vec<Vec<u8>> {
        self.list(frames)
            .iter()
            .map(|file| self.read(&format!("{frames}/{file}")))
            .collect()
    }
}

#[test]
fn it_flies_steadily_from_the_whole_set_to_the_picture_of_render() {
    let folder = Folder::new();
    folder
        .fractals(&format!("render {TARGET} -o last.png"))
        .ok();
    folder
        .fractals("zoom --from last.png --seconds 4 -o f")
        .ok();
    assert!(folder.read("f/00119.png") == folder.read("last.png"));
    assert_eq!(folder.stored("f/00000.png", "center"), "-0.75,0");

    let [zooms, centers, max_iters] =
        ["zoom", "center", "max-iter"].map(|name| folder.track("f", name));
    assert_eq!(zooms.len(), 120);
    for frame in 0..120 {
        let zoom = zooms[frame][0];
        let center = &centers[frame];
        assert!((zoom.log10() - 30.0 * frame as f64 / 119.0).abs() < 1e-6);
        assert!(
            center[0].abs().max((center[1] - 1.0).abs()) < 1.5 / zoom,
            "the target leaves frame {frame}"
        );
        assert_eq!(max_iters[frame], max_iters[0]);
    }
    folder
        .fractals("render --from f/00077.png -o again.png")
        .ok();
    assert!(folder.read("f/00077.png") == folder.read("again.png"));
}

#[test]
fn colours_do_not_flicker() {
    let folder = Folder::new();
    folder
        .fractals(&format!("zoom {TARGET} --start-zoom 1e28 --seconds 3 -o f"))
        .ok();
    assert_eq!(folder.stored("f/00000.png", "zoom"), "1e28");
    let pictures: Vec<_> = folder
        .list("f")
        .iter()
        .map(|file| folder.picture(&format!("--from f/{file}")))
        .collect();
    let changes: Vec<f64> = pictures
        .windows(2)
        .map(|pair| pair[0].distance(&pair[1]))
        .collect();
    assert!(
        changes
            .windows(2)
            .all(|pair| pair[0] < 20.0 && (0.8..1.25).contains(&(pair[0] / pair[1]))),
        "{changes:?}"
    );
}

#[test]
fn bounds_and_zooming_out_work_too() {
    let folder = Folder::new();
    let view = "--bounds -0.8,-0.7,0.1,0.3 --width 40 --height 40 --max-iter 200";
    folder
        .fractals(&format!("zoom {view} --start-zoom 3000 --seconds 0.1 -o f"))
        .ok();
    assert_eq!(
        folder.stored("f/00000.png", "bounds"),
        "-0.7505,-0.7495,0.199,0.201"
    );
    assert!(folder.picture("--from f/00002.png") == folder.picture(view));
}

#[test]
fn shares_and_second_runs_make_the_same_film() {
    let folder = Folder::new();
    folder.fractals(&format!("{SHORT} -o whole")).ok();
    folder
        .fractals(&format!("{SHORT} -o parts --frames 5:8"))
        .ok();
    assert_eq!(
        folder.list("parts"),
        ["00005.png", "00006.png", "00007.png"]
    );
    folder.write("parts/00006.png", &folder.read("parts/00006.png")[..300]);
    let modified = || {
        fs::metadata(folder.path("parts/00005.png"))
            .unwrap()
            .modified()
            .unwrap()
    };
    let before = modified();
    assert!(
        folder
            .fractals(&format!("{SHORT} -o parts"))
            .ok()
            .text()
            .contains("8 frames, 2 of them already there")
    );
    assert_eq!(modified(), before);
    assert!(folder.frames("parts") == folder.frames("whole"));
}

#[test]
fn frames_of_another_film_are_an_error() {
    let folder = Folder::new();
    folder.fractals(&format!("{SHORT} -o f --frames 4:8")).ok();
    let before = folder.frames("f");
    for change in [
        "--palette gray",
        "--seconds 2",
        "--seconds 0.5",
        "--samples 2 --frames 0:2",
    ] {
        folder
            .fractals(&format!("{SHORT} -o f {change}"))
            .fails(1, &[".png", "other settings"]);
    }
    assert!(folder.frames("f") == before);
}

#[test]
#[cfg(unix)]
fn a_missing_or_failing_ffmpeg_leaves_the_old_video_whole() {
    let folder = Folder::new();
    folder.write("a.mp4", "old");
    let with_own_path = || {
        folder.shell(&format!(
            "program=$(command -v fractals); PATH=$PWD $program {SHORT} -o a.mp4"
        ))
    };
    with_own_path().fails(1, &["cannot run ffmpeg"]);
    folder
        .shell(r"printf '#!/bin/sh\necho no such encoder >&2; exit 3' > ffmpeg; chmod +x ffmpeg")
        .ok();
    with_own_path().fails(1, &["ffmpeg failed", "no such encoder"]);
    assert_eq!(
        (folder.list(".").len(), folder.read("a.mp4")),
        (2, b"old".to_vec())
    );
}

#[test]
#[ignore = "needs ffmpeg"]
fn videos_are_what_browsers_play() {
    let folder = Folder::new();
    let last = folder.picture(TARGET);
    for (name, stream) in [
        ("-y.mp4", "h264,64,42,yuv420p,8"),
        ("a:b%d.WEBM", "vp9,64,42,yuv420p,8"),
        ("a.gif", "gif,63,41,bgra,8"),
    ] {
        folder.fractals(&format!("{SHORT} -o {name}")).ok();
        let entries = "stream=codec_name,width,height,pix_fmt,nb_read_frames";
        let probe = format!(
            "ffprobe -v error -count_frames -show_entries {entries} -of csv=p=0 file:{name}"
        );
        assert_eq!(folder.shell(&probe).ok().text().trim(), stream);
        let tag =
            format!("ffprobe -v error -show_entries stream=color_transfer -of csv=p=0 file:{name}");
        if !name.ends_with("gif") {
            assert_eq!(folder.shell(&tag).ok().text().trim(), "iec61966-2-1");
        }
        let decode = format!(
            r"ffmpeg -v error -i file:{name} -vf 'select=eq(n\,7),format=rgb24,crop=63:41:0:0' -frames 1 -c ppm -f image2pipe -"
        );
        assert!(
            crate::pictures::Picture::parse(&folder.shell(&decode).ok().stdout).distance(&last)
                < 10.0,
            "{name}"
        );
    }
}

#[test]
fn a_film_to_a_thin_strip_knows_its_own_frames() {
    let folder = Folder::new();
    let line = "zoom --width 64 --height 48 --bounds -2,1,0,1e-12 --seconds 0.2 -o f";
    folder.fractals(line).ok();
    assert!(
        folder
            .fractals(line)
            .ok()
            .text()
            .contains("6 of them already there")
    );
    assert_eq!(
        folder
            .fractals("render --from f/00000.png -o again.png")
            .code,
        Some(0)
    );
    assert!(folder.read("again.png") == folder.read("f/00000.png"));
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_gif_is_no_faster_than_browsers_play_it() {
    let folder = Folder::new();
    let printed = folder
        .fractals(&format!("{SHORT} --fps 60 -o a.gif"))
        .ok()
        .text();
    assert!(printed.contains("50 frames at 50 a second"), "{printed}");
    let delays = folder
        .shell("ffprobe -v error -show_entries packet=duration -of csv=p=0 a.gif")
        .ok()
        .text();
    assert_eq!(delays, "2\n".repeat(50));
}

#[test]
fn an_eased_film_gathers_speed_and_comes_to_rest() {
    let folder = Folder::new();
    folder
        .fractals(&format!("render {TARGET} -o last.png"))
        .ok();
    let film = "zoom --from last.png --seconds 4 --fps 10";
    folder.fractals(&format!("{film} --ease 1 -o f")).ok();
    assert!(folder.read("f/00039.png") == folder.read("last.png"));
    let zooms = folder.track("f", "zoom");
    let speeds: Vec<f64> = zooms
        .windows(2)
        .map(|pair| (pair[1][0] / pair[0][0]).log10())
        .collect();
    let top = 30.0 / 39.0 / 0.75;
    assert!(speeds[0] < top / 10.0);
    assert!(speeds[..10].is_sorted());
    assert!(
        speeds[10..29]
            .iter()
            .all(|speed| (speed - top).abs() < 1e-6)
    );
    assert!(
        speeds
            .iter()
            .zip(speeds.iter().rev())
            .all(|(a, b)| (a - b).abs() < 1e-6)
    );

    folder
        .fractals(&format!("{film} -o f"))
        .fails(1, &["other settings"]);
    for ease in ["2.1", "-1", "x"] {
        folder
            .fractals(&format!("{film} --ease {ease} -o g"))
            .fails(2, &["--ease", "from 0 to 2"]);
    }
}

#[test]
fn a_size_that_the_format_cannot_hold_is_refused_at_once() {
    let folder = Folder::new();
    for (name, most) in [("a.mp4", "16384"), ("a.webm", "16384"), ("a.gif", "65535")] {
        folder
            .fractals(&format!("zoom --width 100 --height 70000 -o {name}"))
            .fails(2, &["--height", most]);
    }
    assert!(folder.list(".").is_empty());
}

#[test]
#[cfg(unix)]
#[ignore = "needs ffmpeg"]
fn a_video_that_is_cut_short_leaves_the_old_one_whole() {
    let folder = Folder::new();
    for name in ["a.mp4", "a.webm", "a.gif"] {
        folder.write(name, "old");
        let film = format!(
            "fractals zoom --width 128 --height 72 --center 0,1 --zoom 1e4 --seconds 4 -o {name}"
        );
        folder
            .shell(&format!("trap '' XFSZ; ulimit -f 8; {film}"))
            .fails(1, &["ffmpeg", "File too large"]);
        assert_eq!(folder.read(name), b"old");
    }
    assert_eq!(folder.list(".").len(), 3);
}

#[test]
#[cfg(unix)]
fn the_encoders_own_file_gets_the_name_and_is_not_copied() {
    let folder = Folder::new();
    folder.write(
        "ffmpeg",
        "#!/bin/sh\nfor last; do :; done\ncat > ${last#file:}; ln ${last#file:} link",
    );
    folder
        .shell(&format!(
            "chmod +x ffmpeg; PATH=$PWD:$PATH fractals {SHORT} -o a.mp4 && [ a.mp4 -ef link ]"
        ))
        .ok();
}
