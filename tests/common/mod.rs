//! What the tests and the benchmark share.

#![allow(dead_code)] // each of them uses a part

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs};

use julia::Settings;
use julia::testing::Shortcut;

pub const JULIA: &str = env!("CARGO_BIN_EXE_julia");
pub const FRACTALS: &str = env!("CARGO_BIN_EXE_fractals");

/// Periods, and views that frame their minibrots.
pub const MINIBROTS: [(usize, &str); 3] = [
    (
        998,
        "--center -0.7436438870371588707780645434936425750476,0.131825904205312292821097354874767265263 --zoom 1.2e15 --max-iter 1000000",
    ),
    (
        2799,
        "--center -0.7418829388811423032764908557051445544207004754855872904,0.1235141353503072228217765969623683363878802545978859849 --zoom 2e46 --max-iter 3000000",
    ),
    (
        8007,
        "--center -0.7436438870371587047521915061147797782153,0.131825904205311970493132056385140678973 --zoom 1e32 --max-iter 4000000",
    ),
];

/// Views beside deep minibrots, and in the valleys of shallow ones. A name ends in the period.
pub const SLOW_VIEWS: [(&str, &str); 5] = [
    (
        "nested-161",
        "--center 2.796331509787573447746648831895956502605878699114268940611332026826204556598e-61,0.9999999999999999999999999999999999999999999999999999999999991633597904027058011390210479477314433918838960913382403006720242983461756743 --zoom 8.52e128 --max-iter 805000",
    ),
    (
        "nested-285",
        "--center -0.101096363845622161025785445738622563269698343754897447143998709490177919451591854,0.956286510809141500771096057729977436808895716281735375699293479025420560281783098 --zoom 3.54e73 --max-iter 570000",
    ),
    (
        "nested-2876",
        "--center -0.741882938881142303276491450698250452634742955865635750058987,0.123514135350307222821775837013300306349606412807748580406493 --zoom 5.0e52 --max-iter 4314000",
    ),
    (
        "valley-39",
        "--center -0.743643887037158704752191506114774,0.131825904205311970493132056385139 --zoom 3e7 --max-iter 700000",
    ),
    (
        "nested-321",
        "--center 1.7401613707372582280166165965636259664301503467022390443010827366566670322169580243085798828002870819755932959958972364135815625072e-121,0.99999999999999999999999999999999999999999999999999999999999999999999999999999999999999999999999999999999999999999999999947935751936030904042666704930649023909789333326494319490522100636316914661618327639094752423186866407456554199953540631430726211187 --zoom 4.4e243 --max-iter 642000",
    ),
];

/// The minibrot of period 70 on the real axis. The Burning Ship has a small copy of itself there.
pub const ON_THE_AXIS: &str = "--center -1.99999999000000000000000004742453647376283581964861594523978240095204,0 --zoom 2.6e49";

/// The README's deep view, in which neighbours share nine tenths of their iterations.
pub const SPIRAL: &str = "--center -0.7418829388811423032764916351571,0.1235141353503072228217759227485 --zoom 1e25 --max-iter 1e4";

/// A deep view in a valley. Its reference is inside the set, but settles so slowly that it is one long pass.
pub const LONG_PASS: &str =
    "--center -1.26187842171682,0.037763864318167 --zoom 3e10 --max-iter 1e5";

/// The tip of the set, whose orbit runs along the escape circle.
pub const TIP: &str = "--center -2,0 --zoom 1e300 --max-iter 10000";

/// A view at a zoom of `1eDEPTH` whose reference sheds no bits: its centre has all its digits, and
/// lingers beside a parabolic point.
pub fn long_reference(depth: usize) -> String {
    let digits = "142857".repeat(depth / 6);
    format!("--center -0.750000001{digits},0.000000001{digits} --zoom 1e{depth}")
}

/// Views on which a shortcut pays. Every shortcut of a still has at least one.
pub fn shortcut_views() -> Vec<(Shortcut, String)> {
    use Shortcut::*;
    let minibrot = format!("{} --max-iter 2e5", MINIBROTS[0].1);
    let nested = SLOW_VIEWS[0].1;
    let deep_in_a_copy = nested.replace("8.52e128", "8.52e131");
    let cubic_minibrot = "--power 3 --center 0.3682656408924576186127038890033068186,0.6378671399295912349498476131428941591 --zoom 9.652e17 --max-iter 1e5";
    let mini_ship = format!("--set burning-ship {ON_THE_AXIS} --max-iter 1e5");
    let two_periods = "--center -1.768678721126523523444594113866536637752877051567079675205718952158494413045593209132,-0.0017711960190498349500389907187858417341708313481088266497454052106162475051676158 --zoom 3.557e80 --max-iter 2e6";
    let views = [
        (Mirroring, "--max-iter 1000"),
        (Cardioid, "--center -0.3,0.01 --zoom 2 --max-iter 5000"),
        (Strides, "--center -0.75,0.1 --zoom 100 --max-iter 5000"),
        (ExactCycles, "--set julia --c -0.123,0.745 --max-iter 1e4"),
        (AttractingCycles, SLOW_VIEWS[3].1),
        (
            AttractingCycles,
            "--power 3 --center 0.0001,0.7698 --zoom 1e5 --max-iter 1e6",
        ),
        // These two are deep. Points are proved between short passes in the first, and within a long one in the second.
        (
            AttractingCycles,
            "--center -0.74186565254624676,0.12352312983534441 --zoom 2.9e9 --max-iter 1e5 --width 480 --height 270 --rows 0:1",
        ),
        (AttractingCycles, LONG_PASS),
        (FastSquares, "--center 1e-50,1 --zoom 1e100 --max-iter 1000"),
        (
            FastSquares,
            "--center 1e-2500,1 --zoom 1e5000 --max-iter 14000",
        ),
        (FewerBits, "--center 0,1 --zoom 1e2000 --max-iter 1e4"),
        (FewerBits, "--center 1e-1000,1 --zoom 1e2000 --max-iter 1e4"),
        (EarlyEnd, &minibrot),
        (EarlyEnd, cubic_minibrot),
        (EarlyEnd, &mini_ship),
        (EarlyEnd, "--center -2,0 --zoom 1e30 --max-iter 1e5"),
        (
            EarlyEnd,
            "--set burning-ship --center -2,0 --zoom 1e30 --max-iter 1e5",
        ),
        (Renormalization, nested),
        (Renormalization, &deep_in_a_copy),
        (Renormalization, SLOW_VIEWS[1].1),
        (DiscProof, cubic_minibrot),
        (Tiles, &format!("{SPIRAL} --width 160 --height 96")),
        (
            Tiles,
            "--set julia --c -0.7804,0.204 --center -0.52,0.1 --zoom 1e30 --max-iter 3000 --width 160 --height 96",
        ),
        (TileTrial, &format!("{two_periods} --width 128 --height 96")),
        (Bla, "--center 0,1 --zoom 1e200 --max-iter 1000"),
        (Bla, TIP),
        (Bla, &format!("--set burning-ship {TIP}")),
        (Bla, &format!("--set julia --c -2,0 {TIP}")),
        (Bla, cubic_minibrot),
        (Bla, &mini_ship),
        (Bla, &mini_ship.replace(",0 ", ",1e-50 ")),
        (QuickRejection, &minibrot),
        (Gathering, two_periods),
        // The edge of this set is at its fixed point, (1 - √4.84) / 2.
        (
            Traps,
            "--set julia --c -0.96,0 --center -0.6,0 --zoom 1e20 --max-iter 1e5",
        ),
        (RepeatedPasses, &mini_ship),
    ];
    views.map(|(shortcut, view)| (shortcut, view.into())).into()
}

/// Whether `THOROUGH=1` asks the long tests for all their cases, as CI does.
pub fn is_thorough() -> bool {
    env::var_os("THOROUGH").is_some_and(|value| value == "1")
}

/// A test's size: `quick` in a plain `cargo test`, and `full` in a thorough run.
pub fn quick_or_full<T>(quick: T, full: T) -> T {
    if is_thorough() { full } else { quick }
}

/// Every `step`th of a test's cases, or all of them in a thorough run.
pub fn one_in<T>(step: usize, cases: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    cases.into_iter().step_by(quick_or_full(step, 1))
}

/// The settings of a line of `--name value` pairs.
pub fn settings(options: &str) -> Settings {
    let mut settings = Settings::default();
    let words: Vec<&str> = options.split_whitespace().collect();
    for pair in words.chunks(2) {
        settings.set(&pair[0][2..], pair[1]).unwrap();
    }
    settings
}

/// The fractal of a `julia` command line.
pub fn parsed(line: &str) -> julia::fractal::Fractal {
    let args = ["julia"]
        .into_iter()
        .chain(line.split(' '))
        .map(String::from);
    julia::client::parse_args(args.collect()).unwrap().0
}

/// A file of the project.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The back ends that this CPU has.
pub fn backends() -> Vec<&'static str> {
    let mut names = Vec::new();
    #[cfg(target_arch = "x86_64")]
    {
        if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq") {
            names.push("avx512");
        }
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            names.push("avx2");
        }
    }
    if cfg!(target_arch = "aarch64") {
        names.push("neon");
    }
    names.push("portable");
    names
}

/// An empty folder that is removed afterwards.
pub struct Folder(PathBuf);

impl Folder {
    pub fn new() -> Folder {
        static FOLDERS: AtomicUsize = AtomicUsize::new(0);
        let number = FOLDERS.fetch_add(1, Ordering::Relaxed);
        let path = env::temp_dir().join(format!("julia-{}-{number}", std::process::id()));
        fs::create_dir_all(&path).unwrap();
        Folder(path)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    /// The sorted names in a subfolder.
    pub fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(name)).unwrap();
        let mut names: Vec<_> = entries
            .map(|e| e.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// A command that runs in this folder. `line` is split at white space.
    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>, line: &str) -> Command {
        // Programs for another CPU cannot be started directly.
        let is_ours = [JULIA, FRACTALS]
            .iter()
            .any(|ours| program.as_ref() == *ours);
        let emulator = env::var_os("TEST_EMULATOR").filter(|_| is_ours);
        let mut command = Command::new(emulator.as_deref().unwrap_or(program.as_ref()));
        command.args(emulator.map(|_| program.as_ref()));
        command.args(line.split_whitespace()).current_dir(&self.0);
        command.env_remove("JULIA_SIMD").env_remove("JULIA_THREADS");
        command
    }

    /// A shell script that runs in this folder, with our programs on its path.
    pub fn shell(&self, script: &str) -> Run {
        let programs = Path::new(JULIA).parent().unwrap().display();
        let path = format!("{programs}:{}", env::var("PATH").unwrap());
        run(self
            .command("bash", "-o pipefail -c")
            .arg(script)
            .env("PATH", path))
    }

    /// The same for one command, which must obey the files' permissions even if we are root.
    pub fn shell_without_privileges(&self, command: &str) -> Run {
        let humble = "setpriv --bounding-set=-all --inh-caps=-all";
        self.shell(&format!(
            "if ((EUID)); then {command}; else {humble} {command}; fi"
        ))
    }

    pub fn julia(&self, line: &str) -> Run {
        run(&mut self.command(JULIA, line))
    }

    pub fn fractals(&self, line: &str) -> Run {
        run(&mut self.command(FRACTALS, line))
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

/// How a command ended.
#[derive(Debug)]
pub struct Run {
    pub command: String,
    pub code: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

pub fn run(command: &mut Command) -> Run {
    let Output {
        status,
        stdout,
        stderr,
    } = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    Run {
        command: format!("{command:?}"),
        code: status.code(),
        stdout,
        // A slow machine may take long enough for these.
        stderr: String::from_utf8_lossy(&stderr)
            .split_inclusive('\n')
            .filter(|line| !line.starts_with("Progress: "))
            .collect(),
    }
}

impl Run {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    /// Checks for exit code 0 and silence on stderr.
    #[track_caller]
    pub fn ok(mut self) -> Run {
        // Most films here are far too fast, to keep them short.
        let lines = self.stderr.split_inclusive('\n');
        self.stderr = lines
            .filter(|line| !line.contains("too fast to watch"))
            .collect();
        assert_eq!(
            (self.code, self.stderr.as_str()),
            (Some(0), ""),
            "{}",
            self.command
        );
        self
    }

    /// Like [`ok`](Self::ok), but the picture may be blank.
    #[track_caller]
    pub fn drawn(mut self) -> Run {
        if self.stderr.starts_with("fractals: the picture is blank")
            && self.stderr.lines().count() == 1
        {
            self.stderr.clear();
        }
        self.ok()
    }

    /// Checks for the exit code, silence on stdout and each of `words` in the message.
    #[track_caller]
    pub fn fails(self, code: i32, words: &[&str]) {
        let context = format!("{}: {}", self.command, self.stderr);
        assert_eq!(
            (self.code, self.text().as_str()),
            (Some(code), ""),
            "{context}"
        );
        for word in words {
            assert!(self.stderr.contains(word), "no {word:?} from {context}");
        }
    }
}

/// Seeded random numbers: a linear congruential generator's high bits.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        low + (high - low) * (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.between(0.0, limit as f64) as usize
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}
