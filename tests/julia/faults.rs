//! Hostile surroundings: bad files, closed pipes, little memory.

use crate::common::Folder;

const SMALL: &str = "--width 40 --height 30";

#[test]
fn an_unwritable_file_is_named_with_the_cause() {
    let folder = Folder::new();
    folder.shell("mkdir folder; ln -s loop loop").ok();
    for (file, cause) in [
        ("nowhere/a.ppm", "No such file"),
        ("folder", "Is a directory"),
        ("/dev/full", "No space left"),
        ("loop", "symbolic links"),
    ] {
        folder
            .julia(&format!("{SMALL} --o {file}"))
            .fails(1, &[file, cause]);
    }
    assert_eq!(folder.list("."), ["folder", "loop"]);
}

#[test]
fn a_failed_write_leaves_the_old_picture_whole() {
    let folder = Folder::new();
    folder.write("old.ppm", "old");
    folder.shell("ln -s old.ppm link.ppm").ok();
    for file in ["old.ppm", "link.ppm"] {
        let script = format!("trap '' XFSZ; ulimit -f 1; julia {SMALL} --o {file}");
        folder.shell(&script).fails(1, &[file, "too large"]);
        assert_eq!(folder.read("old.ppm"), b"old");
    }
    assert_eq!(folder.list("."), ["link.ppm", "old.ppm"]);
}

#[test]
fn links_pipes_and_devices_are_written_through() {
    let folder = Folder::new();
    let script = format!(
        "set -e; julia {SMALL}; mkdir in; echo old > old; chmod 640 old
         ln -s ../old in/link; ln -s new in/dangling; mkfifo pipe; cat pipe > piped &
         for file in in/link in/dangling pipe /dev/null; do julia {SMALL} --o $file; done; wait
         test -L in/link -a -L in/dangling -a -p pipe -a -c /dev/null -a $(stat -c %a old) = 640"
    );
    folder.shell(&script).ok();
    for copy in ["old", "in/new", "piped"] {
        assert_eq!(folder.read(copy), folder.read("julia.ppm"), "{copy}");
    }
    let printed = folder
        .julia(&format!("{SMALL} --o /dev/stdout"))
        .ok()
        .stdout;
    assert!(printed.starts_with(&folder.read("julia.ppm")));
}

#[test]
fn an_argument_that_is_not_utf8() {
    Folder::new()
        .shell(&format!("julia {SMALL} --o $'\\xff'"))
        .fails(1, &["UTF-8"]);
}

#[test]
fn a_closed_or_full_stdout_is_no_panic() {
    let folder = Folder::new();
    for redirection in [">&-", "> /dev/full", "| true"] {
        folder.shell(&format!("julia {SMALL} {redirection}")).ok();
        folder.shell(&format!("julia --help {redirection}")).ok();
    }
}

#[test]
fn too_little_memory_is_a_message() {
    let run = Folder::new().shell("ulimit -v 200000; julia --width 20000 --height 20000");
    run.fails(1, &["Not enough memory"]);
}

#[test]
fn three_bytes_a_pixel_and_16_mb_are_enough() {
    let kilobytes = (3 * 3_000_000 + 16_000_000) / 1024;
    for size in [
        "2000 --height 1500",
        "3000000 --height 1",
        "1 --height 3000000",
    ] {
        let script = format!(
            "ulimit -v {kilobytes}
             JULIA_THREADS=64 julia --width {size} --c -1,0 --max-iter 99999999999 --o /dev/null"
        );
        // Off centre, because the real axis holds points of the Julia set itself.
        Folder::new()
            .shell(&format!("{script} --center 0.01,0.01"))
            .ok();
    }
}

#[test]
fn a_writable_file_in_a_folder_that_is_not() {
    let folder = Folder::new();
    folder.julia(SMALL).ok();
    folder
        .shell("mkdir shut; echo old > shut/a; cp shut/a kept; chmod 555 shut kept")
        .ok();
    folder
        .shell_without_privileges(&format!("julia {SMALL} --o shut/a"))
        .ok();
    assert_eq!(folder.read("shut/a"), folder.read("julia.ppm"));
    for file in ["shut/b", "kept"] {
        let script = format!("julia {SMALL} --o {file}");
        folder
            .shell_without_privileges(&script)
            .fails(1, &[file, "Permission denied"]);
    }
    folder.shell("chmod 755 shut").ok();
}
