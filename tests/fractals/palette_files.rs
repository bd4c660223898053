//! Palettes as people bring them: every word is accounted for, or the file is refused with its line.

use julia::Settings;

use crate::common::{Folder, Random};

const THREE: &str = "#000004,#280b54,#fcffa4";

fn load(bytes: impl AsRef<[u8]>) -> Result<String, String> {
    let folder = Folder::new();
    folder.write("colors", bytes);
    let mut settings = Settings::default();
    let loaded = settings.load_palette(folder.path("colors"));
    loaded
        .map(|settings| settings.get("palette").unwrap())
        .map_err(|error| error.to_string())
}

#[test]
fn files_of_hex_colours_and_of_numbers() {
    for text in [
        "0 0 0 4\n1 40 11 84\n2 252 255 164\n",
        "Index\tRed\tGreen\tBlue\n0\t0\t0\t4\n1\t40\t11\t84\n2\t252\t255\t164\n",
        "0 0 4 0\n40 11 84 1\n252 255 164 2\n",
        "0 0 4 1996 by somebody\n40 11 84 ;12\n252 255 164 (pale)\n",
        "0 0 4  40 11 84\n252 255 164\n",
        "0 0 4 1) first\n40 11 84 2) second\n252 255 164\n",
        "\"V1\",\"V2\",\"V3\"\n0,0,4\n40,11,84\n252,255,164\n",
        "0,0,4;40,11,84;252,255,164",
        "[(0, 0, 4, 255), (40, 11, 84, 255), (252, 255, 164, 255)]",
        "rgb(0, 0, 4)\nrgb(40, 11, 84)\nrgb(252, 255, 164)\n",
        "My colours\n\nr;g;b\n0;0;4\n40;11;84\n252;255;164\n;;\n",
        "Blue,Green,Red\n4,0,0\n84,11,40\n164,255,252\n",
        "JASC-PAL\r\n0100\r\n3\r\n0 0 4\r\n40 11 84\r\n252 255 164\r\n",
        "1.462e-03 4.66e-04 1.3866e-02 1.0e+00\n1.57e-01 4.3e-02 3.29e-01 1.0e+00\n9.88e-01 9.99e-01 6.44e-01 1.0e+00\n",
        "0,0014;0,0004;0,0139\n0,157;0,043;0,329\n0,988;0,999;0,644\n",
        "#000004\n#280b54\n#FCFFA4\n",
        "# inferno, 3 colours\n000004\n280b54\nfcffa4\n",
        "#000004 #280b54 #fcffa4",
        "colors = ['#000004', \"#280b54\",\n    '#fcffa4',\n]\n",
        "name,hex\nblack,#000004\nplum,#280b54\npale,#fcffa4\n",
    ] {
        assert_eq!(load(text).as_deref(), Ok(THREE), "{text}");
    }
    assert_eq!(
        load("264653 287271 123e45").unwrap(),
        "#264653,#287271,#123e45"
    );
}

#[test]
fn a_file_in_doubt_is_refused_with_the_cause() {
    for (text, cause) in [
        ("9 40 11 84\n200 3 7 50\n", "two readings"),
        ("1 0 0\n0 1 0\n", "two readings"),
        ("0 1 2 3 4 5 6 7\n", "three numbers for each colour"),
        ("#264653\n#26465g\n", "line 2"),
        ("#264653\nand so on\n", "line 2"),
        ("#ff264653\n", "opacity"),
        ("1 2 3\n255 2O5 3\n", "line 2"),
        ("r,g,b\nNaN,70,83\n1,2,3\n", "line 2"),
        ("r,g,b\n#DIV/0!,70,83\n1,2,3\n", "line 2"),
        ("1,2,3\n#N/A,70,83\n4,5,6\n", "line 2"),
        ("r,g\n38,70\n233,196\n", "expected three"),
        ("no colours here\n", "line 1"),
    ] {
        assert!(load(text).unwrap_err().contains(cause), "{text}");
    }
}

#[test]
fn lists_in_an_option() {
    let read = |text| {
        Settings::default()
            .set("palette", text)
            .map(|own| own.get("palette").unwrap())
    };
    for text in [
        "000004 280b54 fcffa4",
        "['#000004', '#280b54', '#fcffa4']",
        "0x000004,0x280b54,0xfcffa4",
        "000004-280b54-fcffa4",
        "https://coolors.co/palette/000004-280b54-fcffa4",
        "#000004ff, #280b54FF, #fcffa4ff",
    ] {
        assert_eq!(read(text).unwrap(), THREE);
    }
    for (text, cause) in [
        ("000004-280b5-fcffa4", "colour 2"),
        ("#000004,white,#fcffa4", "colour 2"),
        ("#00000480", "opacity"),
    ] {
        let refusal = read(text).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
    let refusal = read("100,200,255").unwrap_err().to_string();
    assert!(
        refusal.contains("#64c8ff") && refusal.contains("#100,#200,#255"),
        "{refusal}"
    );
}

/// Checks each text, in which ` / ` starts a new line.
#[track_caller]
fn all_read_as(expected: &str, texts: &[&str]) {
    for text in texts {
        let loaded = load(text.replace(" / ", "\n"));
        assert_eq!(loaded.as_deref(), Ok(expected), "{text}");
    }
}

/// Checks each text, in which ` / ` starts a new line, for some words of its message.
#[track_caller]
fn all_are_refused(cases: &[(&str, &str)]) {
    for (text, cause) in cases {
        let message = load(text.replace(" / ", "\n")).expect_err(text);
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn a_colour_of_only_letters_is_not_a_name() {
    all_read_as(
        "#ffffff,#264653",
        &[
            "name,hex / White,FFFFFF / Charcoal,264653",
            "ffffff White / 264653 Charcoal",
            "White ffffff / Facade 264653",
            "#ffffff, 264653",
            "fff / 264653",
        ],
    );
}

#[test]
fn a_heading_explains_its_columns() {
    all_read_as(
        "#264653,#2a9d8f",
        &[
            "r,g,b,h,s,v / 38,70,83,197,54,33 / 42,157,143,173,73,62",
            "h s v r g b / 197 54 33 38 70 83 / 173 73 62 42 157 143",
            "name,r,g,b / Charcoal,38,70,83 / \"Green, Persian 2\",42,157,143",
            "Sea / Name;Red (0-1);Green (0-1);Blue (0-1) / a;0,149;0,275;0,325 / b;0,165;0,616;0,561",
            "scalar,RGB_r,RGB_g,RGB_b / 0.0,0.149,0.275,0.325 / 1.0,0.165,0.616,0.561",
            "\"\",\"r\",\"g\",\"b\" / \"7\",38,70,83 / \"3\",42,157,143",
            "# weight b g r / 9 83 70 38 / 4 143 157 42",
            "name,r,g,b,note / a,38,70,83, / b,42,157,143,x",
            "r,g,b,h,s%,v% / 38,70,83,197,54,33 / 42,157,143,173,73,62",
            "hex,L,a,b / #264653,28,-7,-11 / #2a9d8f,58,-35,-2",
            "Blau;Grün;Rot / 83;70;38 / 143;157;42",
            "# b g r / 83 70 38 / 143 157 42",
            "hex,h,s,l / 264653,197,37,24 / 2a9d8f,173,58,39",
            "name,hex,r,g,b,alpha / a,#264653,38,70,83,255 / b,#2a9d8f,42,157,143,255",
            "| name | rgb | hex | / |---|---|---| / | a | (38, 70, 83) | #264653 | / | b | | #2a9d8f |",
        ],
    );
    all_are_refused(&[
        ("h,s,l / 197,37,24 / 173,58,39", "line 1"),
        ("Y,Cb,Cr / 62,140,111 / 121,140,72", "no other model"),
        ("# L a b / 28 7 11 / 58 35 2", "no other model"),
        ("CMYK values / 54 16 0 / 73 0 9", "no other model"),
        ("r,g,b / 38,70,83,197,54,33", "for each column"),
        ("From blue to green to red / 1 2 3", "line 1"),
        ("name,r,g,b / a,38,70,83 / b,42,,143", "line 3"),
        ("name,r,g,b / a,38,70,83 / b,42,15,7,143", "4 columns"),
        ("name,hex / White,oops / Charcoal,264653", "line 2"),
        (
            "In hex, sorted / #264653, #2a9d8f",
            "one colour in each row",
        ),
        ("hex,r,g,b / #264653,38,70,99", "the same colour"),
        ("x,r,g / 0,38,70 / 1,42,157", "each of red, green and blue"),
        ("r,g,b / n/a,70,83 / 42,157,143", "line 2"),
        ("r,g,b,a / 38,70,83,10", "opaque"),
        ("Red (%),Green (%),Blue (%) / 100,0,50", "percentages"),
        ("name,R%,G%,B% / a,100,0,50", "percentages"),
        ("blue,gren,red / 83,70,38", "each of red, green and blue"),
        ("0,1,2 / 38,70,83", "line 1"),
        ("r,g,b,alpha / 38,70,83,128", "opaque"),
        ("x,r,g,b / 0,1,2,3 / 0.1,4,5,6 / 1,7,8,9", "evenly spaced"),
    ]);
}

#[test]
fn labels_and_comments_beside_hex_colours() {
    all_read_as(
        "#264653,#2a9d8f",
        &[
            "Sea and sand / #264653 teal / #2a9d8f",
            "2 / 264653 / 2a9d8f",
            "#264653 // was #123456 / #comment / #2a9d8f # not #654321",
            "1. #264653 / 2. #2a9d8f",
            "100 264653 / 200 2a9d8f",
            "navy,#264653 / teal,#2a9d8f",
            "#264653 navy, #2a9d8f teal",
            "264653,38,70,83 / 2a9d8f,42,157,143",
            r"\definecolor{a}{HTML}{264653} / \definecolor{b}{HTML}{2A9D8F}",
            "#264653 / /* / #123456 / */ / /* #000 */ #2a9d8f",
            "#264653, /* #123456, */ #2a9d8f",
            "base00: 264653 / base01: 2a9d8f",
            "/* Sea */ / :root { / --charcoal: #264653ff; /* #000 */ / --green: #2a9d8fff; / }",
            r#"{"Charcoal":"264653","Persian green":"2a9d8f"}"#,
            r##"[("navy", "#264653"), ("teal", "#2a9d8f")]"##,
            r##"from_list("sea", ["#264653", "#2a9d8f"], N=256)"##,
            "linear-gradient(90deg, #264653 0%, #2a9d8f 100%)",
            "#264653 rgb(38, 70, 83) / #2a9d8f hsl(173, 58%, 39%)",
        ],
    );
    all_read_as("#e9c46a", &["e9c46a,233,196,106"]);
    all_read_as(
        "#ffffff,#999999,#000000",
        &["fff / 999 / 000", "ffffff, 999, 000000"],
    );
}

#[test]
fn no_word_among_hex_colours_is_skipped() {
    all_are_refused(&[
        ("#264653 / #fffff / #2a9d8f", "line 2: '#fffff'"),
        ("#fffffg / #2a9d8f", "line 1"),
        ("#264653 / #FFOOOO / #2a9d8f", "line 2"),
        ("#264653 / #ffg", "line 2"),
        ("26465g / 2a9d8f", "line 1"),
        ("26465 / 2a9d8f", "line 1"),
        ("264653, 26465", "'26465'"),
        ("black / #264653 / #2a9d8f", "line 1: 'black'"),
        ("black, #264653, #2a9d8f", "'black'"),
        ("#264653, white, #2a9d8f", "'white'"),
        ("#264653, whte, #2a9d8f", "'whte'"),
        ("#264653, #2a9d8f, whte", "'whte'"),
        ("['#264653', 'white', / '#2a9d8f']", "'white'"),
        ("#264653, fff", "'fff'"),
        ("fff white / 264653 Charcoal", "'fff'"),
        ("#add more blue / #264653", "a colour or a comment"),
        ("#264653, rgb(255, 255, 255)", "all colours in hex"),
        ("#264653 / 42 157 143", "line 1"),
        ("3 / 264653 / 2a9d8f", "the number of colours"),
        ("0 #264653 / 0.1 #2a9d8f / 1 #e9c46a", "evenly spaced"),
    ]);
}

#[test]
fn no_number_in_a_row_is_skipped() {
    all_are_refused(&[
        ("black / 38 70 83", "'black'"),
        ("3O 70 83 dark slate / 1 2 3", "line 1"),
        ("1 2 3 / 38 7 0 83", "line 2"),
        ("1,2,3 / 38,,83,255", "line 2"),
        ("0.1 0.2 0.3 / 0.5 1.02 0.5", "line 2"),
        ("1;2;3 / ;70;83", "line 2"),
        ("0,0,4;40,11;252,255,164", "line 1"),
        ("[(1, 2, 3), (4, 5), (6, 7, 8)]", "line 1"),
        ("[(1, 2, 3), 'white', (6, 7, 8)]", "'white'"),
        ("hsl(197, 37, 24) / hsl(173, 58, 39)", "no other model"),
        ("0 0 0 255 / 1 1 1 255 / 2 2 2 255", "two readings"),
        (
            "JASC-PAL / 0100 / 3 / 1 2 3 / 4 5 6",
            "the number of colours",
        ),
    ]);
}

#[test]
fn an_object_that_spells_its_colour_three_ways_is_one_colour() {
    let charcoal = r#"{"name":"Charcoal","hex":"264653","rgb":[38,70,83],"hsb":[197,54,33]}"#;
    let green = r#"{"name":"Green","hex":"2a9d8f","rgb":[42,157,143],"hsb":[173,73,62]}"#;
    all_read_as(
        "#264653,#2a9d8f",
        &[
            &format!("[{charcoal},{green}]"),
            &format!("[ / {charcoal}, / {green} / ]"),
        ],
    );
    let one_key_a_line = format!("[{charcoal},{green}]").replace(",\"", ", / \"");
    all_are_refused(&[(&one_key_a_line, "line 3")]);
}

#[test]
fn gnuplot_is_read_rightly_or_refused() {
    all_read_as(
        "#0f1f40,#f0e0d1",
        &[
            r"set palette defined (\ / 0.0 0.06 0.12 0.25,\ / 1.0 0.94 0.88 0.82)",
            "set palette defined (0 '#0f1f40', 1 '#f0e0d1')",
        ],
    );
    all_are_refused(&[
        (
            "set palette defined (0 0.1 0.1 0.2, 0.5 0.3 0.4 0.5, 1 0.9 0.8 0.7)",
            "two readings",
        ),
        (
            "set style line 1 lc rgb '#0f1f40' / set style line 2 lc rgb '#f0e0d1' / \
             set palette defined (0 '#0f1f40', 1 '#f0e0d1')",
            "line 3: expected one list",
        ),
    ]);
}

#[test]
fn opaque_colours_of_eight_digits() {
    all_read_as(
        "#2646ff,#ff9d8f",
        &[
            ";paint.net Palette File / ;Colors: 2 / FF2646FF / FFff9d8f",
            "#2646ffff / #ff9d8fff",
        ],
    );
    all_are_refused(&[
        (
            "; Paint.NET Palette File / FF264653 / 802a9d8f",
            "not opaque",
        ),
        (
            ";paint.net Palette File / FF264653 / FF2A9D",
            "eight digits",
        ),
        ("#26465380", "opacity"),
        ("FF2646FF", "first or last"),
    ]);
}

#[test]
fn the_names_in_a_gpl_are_never_colours() {
    let heading = "GIMP Palette / Name: 1 2 3 / Columns: 2 / #";
    all_read_as(
        "#264653,#2a9d8f",
        &[&format!(
            "{heading} / 38 70 83 10 20 30 / 42 157 143 (0 0 0) #000000"
        )],
    );
    all_are_refused(&[(&format!("{heading} / 38 70 Slate"), "line 5")]);
}

/// 256 colours whose channels all differ.
fn ramp() -> impl Iterator<Item = [u8; 3]> {
    (0..=255).map(|step| [step, 255 - step, step / 2])
}

fn in_hex(colors: impl Iterator<Item = [u8; 3]>) -> String {
    let hex = |[red, green, blue]: [u8; 3]| format!("#{red:02x}{green:02x}{blue:02x}");
    colors.map(hex).collect::<Vec<_>>().join(",")
}

#[test]
fn a_note_may_follow_the_rows_of_a_full_map() {
    let rows: String = ramp().map(|[r, g, b]| format!("{r} {g} {b}\n")).collect();
    for note in [
        "1996",
        "1996 12 25 by somebody",
        "Version 2 (10, 20, 30 were changed) / 555-0100 / 1 2 3 and so on",
    ] {
        all_read_as(&in_hex(ramp()), &[&format!("{rows}{note}")]);
    }
    let longer = load(format!("{rows}1 2 3 one more")).unwrap();
    assert_eq!(longer, in_hex(ramp().chain([[1, 2, 3]])));
    all_are_refused(&[
        (&format!("{rows}1 2O 3"), "line 257"),
        (&format!("{rows}oops / 1 2 3"), "line 257"),
    ]);
}

#[test]
fn a_lut_has_all_its_reds_first() {
    let mut random = Random(7);
    let scattered: Vec<[u8; 3]> = (0..256)
        .map(|_| [0; 3].map(|_| random.below(256) as u8))
        .collect();
    let pale = ramp().map(|color| color.map(|channel| 128 + channel / 2));
    let red = (0..=255).map(|step| [step, 0, 0]);
    for colors in [ramp().collect(), scattered, pale.collect(), red.collect()] {
        let channel = |index: usize| colors.iter().map(move |color| color[index]);
        let bytes: Vec<u8> = (0..3).flat_map(channel).collect();
        assert_eq!(load(bytes), Ok(in_hex(colors.into_iter())));
    }
    let text_of_that_size = format!("{:768}", "#264653\n#2a9d8f\n");
    assert_eq!(load(text_of_that_size).unwrap(), "#264653,#2a9d8f");
}

#[test]
fn an_act_is_not_taken_for_a_lut() {
    let gray = (0..=255).map(|step| [step; 3]);
    let few = [[38, 70, 83], [233, 196, 106], [42, 157, 143]];
    let padded = few.into_iter().chain([[0; 3]; 253]);
    let files: [Vec<[u8; 3]>; 3] = [ramp().collect(), gray.collect(), padded.collect()];
    for colors in files {
        assert!(load(colors.as_flattened()).unwrap_err().contains(".act"));
    }
}

#[test]
fn another_format_gets_the_list_of_those_that_are_read() {
    let npy = b"\x93NUMPY\x01\x00v\x00{'descr': '<f8', 'shape': (2, 3), }\n\0\0\0\0\0\0\xe0?";
    let files: [&[u8]; 4] = [
        npy,
        b"# COLOR_MODEL = RGB\n0 38 70 83 1 42 157 143\nB 0 0 0\n",
        b"0 38/70/83 1 42/157/143\n",
        b"0 #264653 1 #2a9d8f\n",
    ];
    for file in files {
        let message = load(file).unwrap_err();
        assert!(
            message.contains(".map, .gpl") && message.is_ascii(),
            "{message}"
        );
        assert!(!message.contains("NUMPY"), "{message}");
    }
}

#[test]
fn a_file_with_too_many_words_is_refused() {
    let words = crate::common::quick_or_full(65537, 1 << 21);
    assert!(
        load("#123 ".repeat(words))
            .unwrap_err()
            .contains("65536 colours")
    );
}
