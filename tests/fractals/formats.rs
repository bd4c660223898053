//! Our files, read by other people's programs.

use crate::common::Folder;

const SCENES: [&str; 8] = [
    "",
    "--width 1 --height 1",
    "--width 200000 --height 3",
    "--width 3 --height 70000 --center 0,0",
    "--center 0,0 --zoom 100",
    "--coloring bands --axes",
    "--set burning-ship-julia --zoom 4 --width 800 --height 600",
    "--set burning-ship-julia --zoom 4 --width 800 --height 600 --palette #000,#fff",
];

/// Prints the size of the pixel data, and what zlib makes of the same filtered rows.
const ZLIB_SIZES: &str = "
import zlib
png, at, data = open('a.png', 'rb').read(), 8, b''
while at < len(png):
    size = int.from_bytes(png[at:at + 4], 'big')
    data += png[at + 8:at + 8 + size] if png[at + 4:at + 8] == b'IDAT' else b''
    at += size + 12
print(len(data), len(zlib.compress(zlib.decompress(data), 6)), end='')
";

#[test]
#[ignore = "needs pngcheck, netpbm and python3"]
fn pngs_are_valid_small_and_decode_to_our_ppm() {
    let folder = Folder::new();
    folder.write("sizes.py", ZLIB_SIZES);
    for scene in SCENES {
        for name in ["a.png", "a.ppm"] {
            folder
                .fractals(&format!("render {scene} -o {name}"))
                .drawn();
        }
        folder
            .shell("pngcheck -v a.png | grep -c sRGB && pngtopam a.png | cmp - a.ppm")
            .ok();
        let sizes = folder.shell("python3 sizes.py").ok().text();
        let sizes: Vec<f64> = sizes.split(' ').map(|size| size.parse().unwrap()).collect();
        assert!(
            sizes[0] <= (1.15 * sizes[1]).max(100.0),
            "{scene}: {sizes:?}"
        );
    }
}

#[test]
#[ignore = "needs NumPy for /usr/bin/python3"]
fn numpy_loads_the_counts() {
    let folder = Folder::new();
    let script = r#"/usr/bin/python3 -c 'import numpy; a = numpy.load("a.npy"); print(a.dtype.str, a.tolist())'"#;
    for (max_iter, kind) in [("2147483647", "<i4"), ("2147483648", "<i8")] {
        let view = "--bounds -1.5,1.5,-0.5,1.5 --width 3";
        folder
            .fractals(&format!("render {view} --max-iter {max_iter} -o a.npy"))
            .ok();
        assert_eq!(
            folder.shell(script).ok().text(),
            format!("{kind} [[2, -1, 1], [-1, -1, 2]]\n")
        );
    }
}

#[test]
#[ignore = "needs netpbm"]
fn the_readmes_strips_join_to_the_whole() {
    // This runs each task of the array as Slurm does: in sh, with its number in the environment.
    const SBATCH: &str = r#"sbatch() {
        for task in $(seq $(tr - ' ' <<< "${2#--array=}")); do SLURM_ARRAY_TASK_ID=$task sh -c "$4"; done
    }"#;
    let readme = include_str!("../../README.md");
    let lines = readme
        .lines()
        .filter(|line| line.starts_with("sbatch ") || line.starts_with("pamcat "));
    let folder = Folder::new();
    folder
        .fractals("render --width 300 --height 4000 --set julia -o view.png")
        .ok();
    let lines: Vec<&str> = lines.collect();
    folder
        .shell(&format!("set -e; {SBATCH}\n{}", lines.join("\n")))
        .ok();
    assert!(folder.read("whole.ppm") == folder.fractals("render --from view.png -o -").ok().stdout);
}
