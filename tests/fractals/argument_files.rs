//! `@FILE`: options in a text file.

use std::fs;

use crate::common::Folder;

const TYPED: &str = "--width 12 --height 9 --center -0.75,0.1 --zoom 4 --palette #264653,#2a9d8f";

const FILE: &str = "# Seahorse valley, as it's called\n\
    --width 12 \\\n  --height=9   #scene1\n\
    \n\
    #--zoom 99\n\
    --center \"-0.75 + 0.1i\" '--zoom=4'\n\
    --palette #264653,#2a9d8f # sea\n";

#[test]
fn a_file_means_what_the_typed_options_do_on_any_system() {
    let folder = Folder::new();
    let expected = folder.picture(TYPED);
    let windows = format!("\u{feff}{}", FILE.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [Vec<u8>; 5] = [
        FILE.into(),
        utf16,
        windows.into(),
        FILE.replace("\"-0.75 + 0.1i\"", "“-0.75 + 0.1i”").into(),
        [b"# caf\xe9\n", FILE.replace('\\', "^").as_bytes()].concat(),
    ];
    for file in files {
        folder.write("view.txt", &file);
        assert!(folder.picture("@view.txt") == expected, "{file:?}");
    }
}

#[test]
fn a_files_options_stand_where_it_is_named() {
    let folder = Folder::new();
    folder.write("2.txt", "--width 7 --height 7");
    let size = |options: &str| folder.picture(options).size;
    assert_eq!(size("--width 5 --center 0,1 @2.txt --height 3"), [7, 3]);

    // After a flag, or as the size beside a point, an @ names no file.
    folder
        .fractals("render @2.txt --center 0,1 @0.5 -o @a.png")
        .ok();
    assert_eq!(folder.stored("@a.png", "zoom"), "6");
}

#[test]
fn a_picture_and_a_palette_are_found_beside_the_file() {
    let folder = Folder::new();
    fs::create_dir(folder.path("tour")).unwrap();
    folder
        .fractals(&format!("render {TYPED} -o tour/a.png"))
        .ok();
    folder.write("tour/my sea", "#001f3f\n#ff851b\n");
    folder.write("tour/options", "--from a.png --palette 'my sea' -o b.png");
    folder.fractals("render @tour/options").ok();
    assert_eq!(folder.stored("b.png", "zoom"), "4");
    assert_eq!(folder.stored("b.png", "palette"), "#001f3f,#ff851b");
}

#[test]
fn a_mistake_gives_the_file_and_the_line() {
    let folder = Folder::new();
    for (third_line, code, cause) in [
        ("--widht 5", 2, "did you mean --width?"),
        ("--zoom x", 2, "invalid --zoom 'x'"),
        ("--rows 0:5000", 2, "invalid --rows"),
        ("--zoom", 2, "needs a value"),
        ("--center '0, 1", 2, "never closed"),
        ("--palette #264653, #2a9d8g", 2, "in quotes"),
        ("--from lost.png", 1, "lost.png"),
        ("--palette lost.map", 1, "lost.map"),
        ("@a.txt", 2, "cannot name another"),
    ] {
        folder.write(
            "a.txt",
            format!("--c \"0,\n1\" --set julia --zoom 2\n{third_line}\n"),
        );
        folder
            .fractals("render @a.txt")
            .fails(code, &["a.txt, line 3: ", cause]);
    }
    folder.write("a.txt", b"-o caf\xe9.png");
    folder
        .fractals("find @a.txt")
        .fails(2, &["line 1", "UTF-8"]);

    folder.write("a.txt", "--zoom 2");
    let typed = folder.fractals("explore @a.txt --zoom x");
    assert!(
        typed.stderr.starts_with("fractals: invalid --zoom"),
        "{typed:?}"
    );
}

#[test]
fn a_file_without_options_is_refused() {
    let folder = Folder::new();
    folder.fractals(&format!("render {TYPED} -o a.png")).ok();
    folder.write("empty", "# nothing yet\n");
    let large = fs::File::create(folder.path("large")).unwrap();
    large.set_len(17 << 20).unwrap();
    for (line, code, cause) in [
        ("render @lost", 1, "cannot read @lost"),
        ("render @a.png", 1, "not a text file"),
        ("render @empty", 1, "no options"),
        ("render @large", 1, "16 MB"),
        ("render @ empty", 2, "directly after"),
        ("@empty", 2, "a command is missing"),
    ] {
        folder.fractals(line).fails(code, &[cause]);
    }
}

#[test]
fn a_key_in_a_file_ends_with_that_file() {
    let folder = Folder::new();
    folder.write(
        "tour",
        "--width 480 --height 9 --fps 1 --at 0 --at 1 --zoom 2",
    );
    folder.write("view", "--zoom 3");
    folder
        .fractals("zoom @tour --width 12 --palette moss --after 2 @view -o f")
        .ok();
    let first = ["width", "palette"].map(|name| folder.stored("f/00000.png", name));
    assert_eq!(first, ["12", "moss"]);
    assert_eq!(folder.track("f", "zoom").concat(), [1.0, 2.0, 3.0]);
}
