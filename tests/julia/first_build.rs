//! The first build of `julia` is quick only while the library leaves the kernels of `fractals`
//! to the program that uses them. One missing `#[inline]` would undo that without a warning.

use std::collections::BTreeSet;

use crate::common::{Folder, project, run};

#[test]
#[ignore = "compiles the library again"]
fn the_library_compiles_only_the_kernels_that_it_must() {
    let folder = Folder::new();
    let options = "--edition 2024 --crate-type lib --crate-name julia --cfg feature=\"engine\" \
        --emit llvm-ir -C debug-assertions=off -C symbol-mangling-version=v0 -A warnings";
    run(folder.command("rustc", options).arg(project("src/lib.rs"))).ok();

    // Every kernel is a `Task`, and a comment names each function that is compiled.
    let code = String::from_utf8(folder.read("julia.ll")).unwrap();
    let tasks: BTreeSet<&str> = code
        .lines()
        .filter_map(|line| {
            line.strip_prefix("; <")?
                .split_once(" as julia::engine::simd::backend::Task>::run")
        })
        .filter_map(|(task, _)| task.rsplit("::").next())
        .collect();
    // The last two are the painter's. They are small, and the same for every formula.
    assert_eq!(
        Vec::from_iter(tasks),
        ["AssignmentTask", "Convert", "SurfaceTask"]
    );
}
