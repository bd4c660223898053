//! The settings inside a PNG.

use julia::{Renderer, Settings};

use crate::common::{Folder, Random, quick_or_full};

#[test]
fn from_gives_the_same_file_again() {
    let folder = Folder::new();
    let digits = format!("1.{}1", "0".repeat(1200));
    for options in [
        "--set burning-ship-julia --samples 2 --palette a.map --color-offset 0.123456789012345",
        "--bounds -2,1,-1,0.5 --coloring bands --im-axis down --axes --rows 30:70",
        &format!("--center 0,{digits} --zoom 1.5e1000"),
    ] {
        folder.write("a.map", "1 2 3\n200 100 0\n");
        folder
            .fractals(&format!(
                "render --width 210 --height 120 {options} -o a.png"
            ))
            .ok();
        std::fs::remove_file(folder.path("a.map")).unwrap();
        folder
            .fractals("render --from a.png --threads 1 -o b.png")
            .ok();
        assert!(folder.read("a.png") == folder.read("b.png"), "{options}");
    }
    assert_eq!(folder.stored("b.png", "center"), format!("0,{digits}"));
}

#[test]
fn other_options_override_the_stored_ones() {
    let folder = Folder::new();
    let bounds = "--bounds -2,2,-1,1 --width 60 --max-iter 70";
    folder
        .fractals(&format!("render {bounds} --set julia --rows 5:9 -o a.png"))
        .ok();
    for (options, meaning) in [
        (
            "--palette gray",
            format!("{bounds} --set julia --rows 5:9 --palette gray"),
        ),
        ("--set mandelbrot", format!("{bounds} --rows 5:9")),
        ("--width 100", format!("{bounds} --set julia --width 100")),
        (
            "--zoom 3 --max-iter auto",
            "--set julia --center 0,0 --zoom 3 --width 60 --height 30 --rows 5:9".into(),
        ),
    ] {
        assert!(
            folder.picture(&format!("{options} --from a.png")) == folder.picture(&meaning),
            "{options}"
        );
    }
}

#[test]
fn a_damaged_or_foreign_png_gets_a_clear_message() {
    let folder = Folder::new();
    folder
        .fractals("render --width 40 --height 30 -o a.png")
        .ok();
    let png = folder.read("a.png");
    let changed = |at: usize| [&png[..at], b"x", &png[at + 1..]].concat();
    for (bytes, cause) in [
        (png[..73].to_vec(), "cut off"),
        (png[..png.len() - 20].to_vec(), "cut off"),
        (b"GIF89a and so on".to_vec(), "not a PNG"),
        (changed(55), "no settings"),
        (changed(83), "damaged"),
    ] {
        folder.write("bad.png", bytes);
        folder
            .fractals("render --from bad.png")
            .fails(1, &["bad.png", cause]);
    }
}

#[test]
fn whatever_is_stored_is_read_back() {
    let folder = Folder::new();
    let renderer = Renderer::new().unwrap();
    let mut random = Random(23);
    let sizes = ["1e-9", "3e-9", "1e-8", "0.7", "1", "360", "1e9", "1e20"];
    let mut stored = 0;
    let tries = quick_or_full(100, 400);
    for _ in 0..tries {
        let mut pick = |choices: &[&str]| random.pick(choices).to_string();
        let location = format!(
            "Re: {}\nIm: 0.5\nZoom: {}\nRatio: {}\nStretchAmount: {}\nRotateAngle: {}\nIterations: 9\n",
            pick(&["0", "-1e9", "0.1e-30"]),
            pick(&sizes),
            pick(&["0.36", "1e-5", "90", "360", "360", "1e7"]),
            pick(&["0", "0", "-3", "14"]),
            pick(&["0", "33.3", "-1e6"]),
        );
        folder.write("a.kfr", &location);
        let Ok(mut settings) = Settings::open(folder.path("a.kfr")) else {
            continue;
        };
        settings.set("width", pick(&["1", "7", "30"])).unwrap();
        settings.set("height", pick(&["1", "7", "30"])).unwrap();
        settings
            .set("color-scale", pick(&["auto", "1e-9", "1e9"]))
            .unwrap();
        let Ok(scene) = renderer.resolve(&settings) else {
            continue;
        };
        renderer.save(&scene, folder.path("a.png")).unwrap();
        let again = Settings::from_png(folder.path("a.png")).expect(&location);
        assert_eq!(renderer.resolve(&again).unwrap(), scene, "{location}");
        stored += 1;
    }
    assert!(stored > tries / 4, "{stored}");
}

#[test]
fn version_1_is_written_and_read() {
    let text = "version=1\nset=julia\nc=-0.8,0.156\nwidth=300\nheight=200\nbounds=-2,2,-1.5,1.5\nim-axis=down\n\
        max-iter=500\ncoloring=bands\npalette=#001f3f,#ffffff\ncolor-scale=0.5\ncolor-offset=0.25\nsamples=2\naxes=yes\nrows=1:9\n";
    assert_eq!(text.parse::<Settings>().unwrap().to_string(), text);
    let newer = text.replace("version=1", "version=2").parse::<Settings>();
    assert!(
        newer
            .unwrap_err()
            .to_string()
            .contains("needs a newer fractals")
    );
}

#[test]
fn stored_axes_and_rows_can_be_undone() {
    let folder = Folder::new();
    let view = "--bounds -2,1,-1,1 --width 600 --max-iter 50";
    folder
        .fractals(&format!("render {view} --axes -o plot.png"))
        .ok();
    folder
        .fractals(&format!("render {view} --rows 3:9 -o strip.png"))
        .ok();
    let plain = folder.picture(view);
    assert!(folder.picture("--from plot.png --axes=no") == plain);
    assert!(folder.picture("--from strip.png --rows all") == plain);
    assert!(folder.picture("--from strip.png --axes") == folder.picture("--from plot.png"));
    assert!(folder.counts("--from plot.png") == folder.counts(view));
}

#[test]
fn a_default_name_spares_the_source() {
    let folder = Folder::new();
    folder.fractals("render --width 40 --height 30").ok();
    let source = folder.read("mandelbrot.png");
    for _ in 0..2 {
        folder
            .fractals("render --from ./mandelbrot.png --zoom 5")
            .ok();
    }
    assert_eq!(
        folder.list("."),
        ["mandelbrot-2.png", "mandelbrot-3.png", "mandelbrot.png"]
    );
    assert!(folder.read("mandelbrot.png") == source);
}

/// Writes copies of a.png with its text after the pixels, in each kind of chunk and of zlib block.
const REPACK: &str = r#"
import struct, zlib
png = open('a.png', 'rb').read()
size, = struct.unpack('>I', png[46:50])
text = png[63:54 + size]
def pack(data, level, strategy=0):
    packer = zlib.compressobj(level, strategy=strategy)
    return packer.compress(data[:99]) + packer.flush(zlib.Z_SYNC_FLUSH) + packer.compress(data[99:]) + packer.flush()
chunks = dict(stored=b'zTXt%s\0' + pack(text, 0), fixed=b'zTXt%s\0' + pack(text, 9, zlib.Z_FIXED),
    dynamic=b'iTXt%s\1\0en\0x\0' + pack(text, 9), plain=b'iTXt%s\0\0\0\0' + text,
    bomb=b'zTXt%s\0' + pack(bytes(50 << 20), 9), cut=b'zTXt%s\0' + pack(text, 9)[:-9])
for name, chunk in chunks.items():
    chunk = chunk.replace(b'%s', b'fractals\0', 1)
    chunk = struct.pack('>I', len(chunk) - 4) + chunk + struct.pack('>I', zlib.crc32(chunk))
    open(name, 'wb').write(png[:46] + png[58 + size:-12] + chunk + png[-12:])
"#;

#[test]
#[ignore = "needs python3"]
fn the_text_is_found_however_an_editor_packs_it() {
    let folder = Folder::new();
    let mut random = crate::common::Random(3);
    let colors: Vec<_> = (0..3000)
        .map(|i| format!("{:06x}", random.below(1 << (i % 24))))
        .collect();
    let zeros = "0".repeat(900);
    folder
        .fractals(&format!(
            "render --width 9 --height 9 --zoom 1.{zeros}1 --palette {} -o a.png",
            colors.join(",")
        ))
        .ok();
    crate::common::run(folder.command("python3", "-c").arg(REPACK)).ok();
    let stored = |name| Settings::from_png(folder.path(name)).map_err(|error| error.to_string());
    for name in ["stored", "fixed", "dynamic", "plain"] {
        assert!(
            stored(name) == stored("a.png"),
            "{name}: {:?}",
            stored(name).err()
        );
    }
    assert!(stored("bomb").unwrap_err().contains("4 MB"));
    assert!(stored("cut").unwrap_err().contains("damaged"));
}
