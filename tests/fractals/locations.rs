//! `--from` with the files of Kalles Fraktaler and Fraktaler 3.

use crate::common::Folder;

const KFR: &str = "Re: -1.76\r\nIm: -0.03\r\nZoom: 4.00e001\r\nIterations: 300\r\nreal: 1\r\nimag: 1\r\nColors: 0,0,0,\r\n";
const TOML: &str = "program = \"fraktaler-3\" # a comment\nlocation.real = \"\"\"\\\n-1.\\\n  76\\\n\"\"\"\nlocation.imag = '-0.03'\nlocation.zoom = \"4e1\"\nbailout.iterations = 3_00\n";
const VIEW: &str = "--center -1.76,-0.03 --zoom 30 --max-iter 300";
const SIZE: &str = "--width 40 --height 30";

#[test]
fn we_show_what_they_show() {
    let folder = Folder::new();
    let hybrid = "UseHybridFormula: 1\nPower: 3\nHybridFormula: 0/1|1,1,0,0,2,1,0;0,0,0,0,0,0,0;0";
    for (start, more, meaning) in [
        (KFR, "Ratio: 360.000000", "--im-axis down"),
        (KFR, "FractalType: 1\nPower: 2", "--set burning-ship"),
        (KFR, hybrid, "--set burning-ship"),
        (
            KFR,
            "ImagPointsUp: 1\nRotateAngle: 30\nStretchAngle: 9\nStretchAmount: 0",
            "--rotate -30",
        ),
        (
            KFR,
            "Rotate: 1.5707963267948966",
            "--im-axis down --rotate 90",
        ),
        (TOML, "[[formula]]\npower = 2\nabs_x = false", ""),
        (
            TOML,
            "[transform]\nreflect = true\nrotate = 30.0",
            "--im-axis down --rotate 30",
        ),
        (
            TOML,
            "\n[[formula]]\nabs_x = true\nabs_y = true",
            "--set burning-ship --im-axis up",
        ),
        (
            TOML,
            "formula = [\n {opcodes = \"absx absy sqr add\"},\n]",
            "--set burning-ship --im-axis up",
        ),
    ] {
        folder.write("place", [start, more].concat());
        folder
            .fractals(&format!("render --from place {SIZE} -o theirs.png"))
            .ok();
        folder
            .fractals(&format!("render {VIEW} {meaning} {SIZE} -o ours.png"))
            .ok();
        assert!(
            folder.read("theirs.png") == folder.read("ours.png"),
            "{more}"
        );
    }
}

#[test]
fn their_pngs_hold_the_same_text() {
    let folder = Folder::new();
    for text in [KFR, TOML] {
        let chunk = [b"tEXtComment\0", text.as_bytes()].concat();
        let bit = |crc: u32, _| (crc >> 1) ^ (0xEDB8_8320 * (crc & 1));
        let crc = !chunk
            .iter()
            .fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), bit));
        let length = (chunk.len() as u32 - 4).to_be_bytes();
        folder.write(
            "a.png",
            [
                &b"\x89PNG\r\n\x1a\n"[..],
                &length,
                &chunk,
                &crc.to_be_bytes(),
                b"\0\0\0\0IEND\xaeB`\x82",
            ]
            .concat(),
        );
        folder.write("a", text);
        assert!(
            folder.picture(&format!("--from a.png {SIZE}"))
                == folder.picture(&format!("--from a {SIZE}"))
        );
    }
}

#[test]
fn what_we_cannot_draw_is_refused_by_name() {
    let folder = Folder::new();
    let nested = format!("a = {}", "[".repeat(100_000));
    for (start, more, name) in [
        (KFR, "Power: 3", "Power is '3'"),
        (KFR, "FractalType: 2", "FractalType"),
        (
            KFR,
            "UseHybridFormula: 1\nHybridFormula: 0/2|0,0,0,0,2,1,0;0,0,0,0,0,0,0;0",
            "hybrid",
        ),
        (KFR, "StretchAmount: 0.5", "skewed"),
        (KFR, "Ratio: 90", "Ratio"),
        (KFR, "SeedR: 0.1", "SeedR"),
        (KFR, "Zoom: 5", "two values for Zoom"),
        ("Re: 0\nIm: 0\n", "Zoom: 1E200000", "Zoom"),
        (
            "Re: 0\nIm: 0\nZoom: 1\n",
            "Iterations: 2000000000000",
            "Iterations",
        ),
        ("Re: 0\nZoom: 1\n", "Im: x", "Im is 'x'"),
        ("Re: 0\n", "", "Im is missing"),
        (TOML, "[[formula]]\npower = 3", "power"),
        (TOML, "[[formula]]\nabs_x = true", "abs_x"),
        (TOML, "[[formula]]\n[[formula]]", "hybrid"),
        (TOML, "[[formula]]\nopcodes = 'negy sqr add'", "opcodes"),
        (TOML, "transform.stretch_amount = 2", "stretch_amount"),
        (
            TOML,
            "transform = { exponential_map = true }",
            "exponential_map",
        ),
        (TOML, "image.width = \"open", "line 9"),
        (TOML, &nested, "line 9"),
        ("", "", "not a PNG"),
    ] {
        folder.write("place", [start, more].concat());
        folder
            .fractals("render --from place")
            .fails(1, &["place", name]);
    }
    folder.write("place", [KFR, "Ratio: 380"].concat());
    let run = folder.fractals(&format!("render --from place {SIZE}"));
    assert!(
        run.code == Some(0) && run.stderr.contains("skew of 6%"),
        "{run:?}"
    );
}
