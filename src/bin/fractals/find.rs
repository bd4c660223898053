//! `fractals find`: the minibrot in a view.

use std::io::{self, Write};

use julia::internal::FIND_PROGRESS;

use crate::options::{Command, Options};
use crate::progress::Progress;
use crate::{Failure, say};

pub const COMMAND: Command = Command {
    name: "find",
    flags: &[],
    help: &[
        include_str!("help/find.txt"),
        include_str!("help/picture.txt"),
    ],
    run,
};

fn run(options: &Options) -> Result<(), Failure> {
    let settings = options.settings()?;
    let progress = Progress::start();
    progress.expect_rows(FIND_PROGRESS as u64);
    let found = options
        .renderer()?
        .with_monitor(&progress.monitor)
        .find_minibrot(&settings)?;
    drop(progress);
    let _ = writeln!(
        io::stderr(),
        "Found a minibrot of period {} and size {}",
        found.period,
        found.size
    );
    let [center, zoom] = ["center", "zoom"].map(|name| found.view.get(name).unwrap_or_default());
    say(&format!("--center {center} --zoom {zoom}"))
}
