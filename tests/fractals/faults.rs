//! Outputs that fail, runs that are stopped, memory and the terminal.

use std::io::Write;

use julia::internal::OutputFile;

use crate::common::Folder;

/// Hours of work.
const ENDLESS: &str = "--set burning-ship --width 1000000 --height 1000000";

#[test]
fn an_unwritable_output_is_found_before_rendering() {
    let folder = Folder::new();
    folder.shell("mkdir folder.png; touch file").ok();
    // About as large as a video can be.
    let huge = "--set burning-ship --width 16000 --height 16000 --samples 16";
    for (line, cause) in [
        ("render -o lost/a.png", "No such file"),
        ("render -o folder.png", "directory"),
        ("zoom -o file", "exists"),
        ("zoom -o lost/a.gif", "No such file"),
    ] {
        let name = line.rsplit(' ').next().unwrap();
        folder
            .shell(&format!("timeout 20 fractals {line} {huge}"))
            .fails(1, &[name, cause]);
    }
}

#[test]
fn a_failed_or_killed_run_leaves_the_old_file_whole() {
    let folder = Folder::new();
    folder.write("a.png", "old");
    folder
        .shell("trap '' XFSZ; ulimit -f 8; fractals render -o a.png")
        .fails(1, &["a.png", "too large"]);
    assert_eq!(
        (folder.list("."), folder.read("a.png")),
        (vec!["a.png".into()], b"old".to_vec())
    );

    let started = "until [ -s a.png.fractals-part ]; do sleep 0.01; done";
    let second_run = format!(
        "fractals render {ENDLESS} -o a.png & {started}; fractals render -o a.png; code=$?; kill $!; wait; exit $code"
    );
    folder
        .shell(&second_run)
        .fails(1, &["another run is writing it"]);
    assert_eq!(folder.read("a.png"), b"old");
    folder.fractals("render --width 9 --height 9 -o a.png").ok();
    assert_eq!(folder.list("."), ["a.png"]);
}

#[test]
fn a_closed_pipe_ends_quietly_and_a_full_one_does_not() {
    let folder = Folder::new();
    // A run that `timeout` has to end has the status 124.
    let script = format!(
        "timeout 20 fractals render {ENDLESS} -o - | head -c 2; echo \" ${{PIPESTATUS[0]}}\""
    );
    assert_eq!(folder.shell(&script).ok().text(), "P6 0\n");
    folder
        .shell("fractals render -o - > /dev/full")
        .fails(1, &["stdout", "No space"]);
}

#[test]
fn arguments_that_are_not_utf8() {
    let folder = Folder::new();
    folder
        .shell(r"fractals render --width 9 --height 9 -o $'\xff.png' && test -s $'\xff.png'")
        .ok();
    folder
        .shell(r"fractals render --zoom $'\xff'")
        .fails(2, &["--zoom"]);
}

#[test]
fn memory_does_not_grow_with_the_picture() {
    let script = "ulimit -d 60000; fractals render --width 30000 --height 30000 --rows 0:2000 --threads 2 -o a.png";
    Folder::new().shell(script).ok(); // 180 MB of pixels
}

#[test]
fn rows_that_wait_to_be_mirrored_are_limited_too() {
    let view = "--width 30000 --height 30000 --max-iter 9 --rows 13500:16500";
    let script = format!("ulimit -d 95000; fractals render {view} --threads 2 -o a.png");
    Folder::new().shell(&script).ok(); // 135 MB on each side of the middle
}

#[test]
#[ignore = "needs script, from util-linux"]
fn a_terminal_gets_a_progress_bar_for_long_work_only() {
    let folder = Folder::new();
    let shown = |command: &str| {
        folder
            .shell(&format!("script -qc '{command}' /dev/null"))
            .text()
    };
    assert!(
        shown(&format!(
            "timeout 4 fractals render {ENDLESS} --max-iter 100 -o a.ppm --rows 500000:600000"
        ))
        .contains(" left")
    );
    let narrow = shown(&format!(
        "stty cols 32; timeout 2 fractals render {ENDLESS} -o a.ppm"
    ));
    assert_eq!(narrow.split('\r').map(str::len).max(), Some(31));
    assert!(shown("fractals render --width 9 --height 9").starts_with("Saved"));
}

#[test]
fn a_writable_file_in_a_folder_that_is_not() {
    let folder = Folder::new();
    let render = "fractals render --width 40 --height 30 -o";
    let script = format!(
        "{render} a.png; mkdir shut; echo old > shut/short.png; seq 9999 > shut/long.png; chmod 555 shut"
    );
    folder.shell(&script).ok();
    for name in ["shut/short.png", "shut/long.png"] {
        folder
            .shell_without_privileges(&format!("{render} {name}"))
            .ok();
        assert!(folder.read(name) == folder.read("a.png"));
    }
    folder
        .shell_without_privileges(&format!("{render} shut/new.png"))
        .fails(1, &["Permission denied"]);
    folder.shell("chmod 755 shut").ok();
}

#[test]
fn whoever_saves_a_file_saves_its_own_and_all_of_it() {
    let folder = Folder::new();
    let path = folder.path("a");
    let write = |byte: u8| {
        for _ in 0..2000 {
            let result = OutputFile::fill(&path, |file| {
                (0..4).try_for_each(|_| Ok(file.write_all(&[byte])?))
            });
            match result {
                Ok(()) => {
                    assert!(matches!(folder.read("a")[..], [a, b, c, d] if [a, a, a] == [b, c, d]))
                }
                Err(error) => assert!(error.to_string().contains("another run"), "{error}"),
            }
        }
    };
    std::thread::scope(|scope| (0..4).for_each(|byte| drop(scope.spawn(move || write(byte)))));
    assert_eq!(folder.list("."), ["a"]);
}
