//! Numbers as they are copied from elsewhere, and the hint when they lead nowhere.

use julia::Settings;

use crate::common::Folder;

fn read(name: &str, text: &str) -> Result<String, String> {
    let mut settings = Settings::default();
    settings
        .set(name, text)
        .map_err(|error| error.to_string())?;
    Ok(settings.get(name).unwrap())
}

#[test]
fn spellings_and_what_they_mean() {
    let cases = [
        (
            "center",
            "-0.75,0.1",
            "-0.75 0.1|-0.75\t+0.1|-0.75,0.1i|-0.75+i0.1|[-0.75, 0.1]|{-0.75, .1}|-0.75 + 0.1 I|-0.75 + i*0.1|0.1i - 0.75|-0.75 0.1i|complex(-0.75, 0.1)|Complex[-0.75`20., 1.`20.*^-1]|[-0.75  0.1 ]|-0.75\n0.1|−7.5×10⁻¹ + 1×10^-1 i|-7.5e-1 1e-1",
        ),
        ("c", "-0.75,0", "-0.75|-0.75 0|(-0.75)|-0.750 0|-0.75-0j"),
        ("c", "0,-1", "0 -1|-i|0+-1i|0, -i|0\n-1"),
        ("c", "1,2", "1 2|1. 2.|1+2i|1;2"),
        (
            "center",
            "-1.749,0.00001",
            "-1.749 1e-5|-1.749 1e-5i|-1.749\n1e-5|-1.749 1*10^-5|-1.7490 10e-6",
        ),
        ("c", "0.2851,1", "0.2851 1|0.2851 1i"),
        ("center", "1.5e-100,0", "1.5e-100 0|1.5e-100 000"),
        (
            "center",
            "-0.7463,0.1102",
            "-0.7463; 0.1102|-0.7463/0.1102|(-0,7463; 0,1102)|-0.7463 / +0.1102",
        ),
        ("bounds", "-1.749,1,0.125,2", "-1.749 1 0.125 2"),
        (
            "center",
            "-0.743643887037158,0.131825904205",
            "-0.743 643 887 037 158 0.131 825 904 205|-0.74364 38870 37158, 0.13182 59042 05|-0.7436438\n87037158 +\r\n 0.13182\\\n5904205 I|-0.743\u{202f}643\u{a0}887\u{2009}037158…, 0.131_825_904_205...",
        ),
        (
            "zoom",
            "1e50",
            "10^50|10**50|10^{50}|10⁵⁰|1*^50|1 x 10^(+50)",
        ),
        ("zoom", "1.267650600228229401496703205376e30", "2^100|4^50"),
        (
            "zoom",
            "1.54e10",
            "1.54*10^10|1,54e10|15,400,000,000|15 400 000 000|1.54 · 10^10",
        ),
        ("zoom", "0.125", "2^-3|0,125|64^-0.5"),
        ("max-iter", "1000000", "1,000,000|10^6|1_000_000|1 000 000"),
        ("width", "1500", "1,500|1.5e3"),
        ("bounds", "-2,1,-1.5,1", "[-2, 1, -1.5, 1]|-2 1 -1.5 1"),
    ];
    for (name, standard, spellings) in cases {
        for text in spellings.split_terminator('|') {
            assert_eq!(read(name, text).as_deref(), Ok(standard), "{text}");
        }
    }
}

#[test]
fn what_has_no_single_reading_is_refused() {
    for (name, text, cause) in [
        ("zoom", "1,500", "comma"),
        ("color-scale", "2,000e-1", "comma"),
        ("zoom", "1 5", "expected"),
        ("zoom", "1,00,000", "expected"),
        ("zoom", "2^999999999", "limit"),
        ("zoom", "10^10^10", "expected"),
        ("zoom", "0^0", "expected"),
        ("width", "1,5", "whole"),
        ("center", "-0,75 0,1", "comma"),
        ("center", "-0,75+0.1i", "imaginary part"),
        ("center", "-0.743 1", "last digit"),
        (
            "center",
            "1.234 567e-5",
            "write 1.234567e-5 or 1.234,567e-5",
        ),
        (
            "center",
            "-0.743 643 1e-5",
            "write -0.7436431e-5 or -0.743643,1e-5",
        ),
        ("center", "-3/4", "write -3,4 or -0.75,0"),
        ("center", "-0.75/0.1/20/1/45", "--rotate"),
        ("center", "-0.75 +0.1i @ 0", "size"),
        ("c", "-0.75 +0.1i @ 0.005", "--zoom 600"),
        ("zoom", "1.5e10 100", "expected"),
        ("center", "1 2 3", "RE,IM"),
        ("center", "i i", "expected"),
        ("center", "0.1i,0.2", "RE,IM"),
        ("center", "", "expected"),
    ] {
        let message = read(name, text).expect_err(text);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_size_beside_a_point_is_its_zoom() {
    let folder = Folder::new();
    for (words, zoom) in [
        ("--center -0.7463 +0.1102i @ 0.005", "600"),
        ("--center -0.7463/0.1102/200", "300"),
        ("--center center-mag=-0.7463/+0.1102/2e2", "300"),
        ("--zoom 50 --center -0.7463/0.1102/200", "50"),
    ] {
        folder
            .fractals(&format!("render {words} --width 9 --height 9 -o a.png"))
            .ok();
        assert_eq!(folder.stored("a.png", "center"), "-0.7463,0.1102");
        assert_eq!(folder.stored("a.png", "zoom"), zoom);
    }
}

#[test]
fn a_point_needs_no_quotes() {
    let folder = Folder::new();
    for words in [
        "-0.75 -0.1",
        "-0.75, -0.1",
        "-0.75 - 0.1 i",
        "[-0.75, -0.1]",
    ] {
        folder
            .fractals(&format!(
                "render --center {words} --width 9 --height 9 -o a.png"
            ))
            .ok();
        assert_eq!(folder.stored("a.png", "center"), "-0.75,-0.1");
    }
}

#[test]
fn a_blank_picture_gets_one_line_of_advice() {
    for (view, words) in [
        ("--center -0,75", ["at once", "comma"]),
        ("--center -0.1,0 --zoom 100", ["inside", "--center"]),
        ("--center 0.3,0 --zoom 1e20", ["same step", "--zoom"]),
    ] {
        let run = Folder::new().fractals(&format!("render {view} --width 60 --height 40"));
        assert_eq!(
            (run.code, run.stderr.lines().count()),
            (Some(0), 1),
            "{run:?}"
        );
        assert!(
            words.iter().all(|word| run.stderr.contains(word)),
            "{run:?}"
        );
    }
}

#[test]
fn a_coordinate_is_exact_or_refused() {
    assert_eq!(read("center", "2^-20,1").unwrap(), "9.5367431640625e-7,1");
    assert!(read("center", "3^-20,1").unwrap_err().contains("exact"));
}
