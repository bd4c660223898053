//! The stopwatch.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::common::Folder;

/// A command, and the file that it writes.
pub struct Racer {
    pub name: String,
    pub command: Command,
    pub output: String,
    /// Whether the file is what the command prints.
    pub to_stdout: bool,
}

impl Racer {
    pub fn new(name: &str, command: Command, output: &str) -> Racer {
        Racer {
            name: name.into(),
            command,
            output: output.into(),
            to_stdout: false,
        }
    }

    fn lap(&mut self, folder: &Folder) -> Duration {
        let path = folder.path(&self.output);
        let _ = std::fs::remove_file(&path);
        let stdout = if self.to_stdout {
            std::fs::File::create(&path).unwrap().into()
        } else {
            Stdio::null()
        };
        let start = Instant::now();
        let status = self.command.stdout(stdout).status();
        let time = start.elapsed();
        assert!(
            status.unwrap().success() && path.exists(),
            "{:?}",
            self.command
        );
        time
    }
}

/// Each racer's median seconds. They take turns, three each, and a quick one runs many laps a turn.
fn medians(folder: &Folder, racers: &mut [Racer]) -> Vec<f64> {
    let mut times = vec![Vec::new(); racers.len()];
    for _ in 0..3 {
        for (racer, times) in racers.iter_mut().zip(&mut times) {
            let turn = Instant::now();
            while turn.elapsed() < Duration::from_millis(400) {
                times.push(racer.lap(folder).as_secs_f64());
            }
        }
    }
    times.into_iter().map(median).collect()
}

pub fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// Runs a race, prints how many times faster than the first racer each one is, and returns the times.
pub fn report(title: &str, folder: &Folder, racers: &mut [Racer]) -> Vec<f64> {
    println!("\n{title}");
    let times = medians(folder, racers);
    for (racer, time) in racers.iter().zip(&times) {
        println!(
            "  {:<20}{:>10.1} ms{:>9.2} x",
            racer.name,
            time * 1e3,
            times[0] / time
        );
    }
    times
}
