//! A progress bar on stderr: only on a terminal, and only once the work has taken a while.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use julia::Monitor;

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(200);
const BAR: usize = 30;
const LINE: usize = 60;

/// The room beside the bar.
const WORDS: usize = 24;

/// Shows the rows that `monitor` has seen, until it is dropped.
pub struct Progress {
    pub monitor: Monitor,
    display: Option<(Sender<u64>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start() -> Progress {
        let monitor = Monitor::default();
        let spawn = || {
            let (sender, totals) = mpsc::channel();
            let monitor = monitor.clone();
            Some((
                sender,
                thread::Builder::new()
                    .spawn(move || show(&monitor, &totals))
                    .ok()?,
            ))
        };
        let display = if io::stderr().is_terminal() {
            spawn()
        } else {
            None
        };
        Progress { monitor, display }
    }

    /// Says how many rows there are to draw from now on.
    pub fn expect_rows(&self, total: u64) {
        if let Some((sender, _)) = &self.display {
            let _ = sender.send(total);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.display.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

fn show(monitor: &Monitor, totals: &Receiver<u64>) {
    let started = Instant::now();
    let mut total = 0;
    let mut drawing_since = started;
    let mut room = None;
    let print = |text: &str, room: usize| drop(write!(io::stderr(), "\r{text:room$.room$}\r"));
    loop {
        match totals.recv_timeout(TICK) {
            Ok(rows) => (total, drawing_since) = (rows, Instant::now()),
            Err(RecvTimeoutError::Timeout) if started.elapsed() < DELAY => {}
            Err(RecvTimeoutError::Timeout) => {
                // A line that fills the last column makes some terminals scroll.
                let room = *room
                    .get_or_insert_with(|| columns().map_or(LINE, |columns| LINE.min(columns - 1)));
                print(
                    &line(
                        monitor.rows_done(),
                        total,
                        monitor.reference_steps(),
                        drawing_since.elapsed(),
                        room,
                    ),
                    room,
                );
            }
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    if let Some(room) = room {
        print("", room);
    }
}

/// The terminal's width. The standard library cannot tell it, but `stty` can.
fn columns() -> Option<usize> {
    let number = |text: &str| {
        text.split_whitespace()
            .last()?
            .parse()
            .ok()
            .filter(|&n| n > 0)
    };
    #[cfg(unix)]
    if let Ok(terminal) = std::os::fd::AsFd::as_fd(&io::stderr()).try_clone_to_owned()
        && let Ok(stty) = std::process::Command::new("stty")
            .arg("size")
            .stdin(terminal)
            .output()
        && let Some(columns) = number(&String::from_utf8_lossy(&stty.stdout))
    {
        return Some(columns);
    }
    number(&std::env::var("COLUMNS").ok()?)
}

fn line(done: u64, total: u64, reference_steps: u64, elapsed: Duration, room: usize) -> String {
    let so_far = clock(elapsed.as_secs());
    let (share, words) = if done > 0 && total > 0 {
        let share = (done as f64 / total as f64).min(1.0);
        let left = elapsed.as_secs_f64() * (1.0 - share) / share;
        let percent = (100.0 * share) as u8;
        (
            share,
            format!("{percent:3}%  {} left", clock(left.ceil() as u64)),
        )
    } else if reference_steps > 0 {
        let millions = reference_steps as f64 / 1e6;
        (0.0, format!("{millions:.1}e6 steps, {so_far}"))
    } else {
        (0.0, format!("preparing, {so_far}"))
    };
    match BAR.min(room.saturating_sub(WORDS)) {
        ..5 => words,
        bar => format!(
            "[{:bar$}] {words}",
            "#".repeat((share * bar as f64) as usize)
        ),
    }
}

fn clock(seconds: u64) -> String {
    match seconds {
        ..3600 => format!("{}:{:02}", seconds / 60, seconds % 60),
        _ => format!(
            "{}:{:02}:{:02}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_follows_the_pace_so_far() {
        let line = |done, seconds| line(done, 1000, 0, Duration::from_secs(seconds), LINE);
        assert_eq!(
            line(250, 25),
            "[#######                       ]  25%  1:15 left"
        );
        assert!(line(500, 3725).ends_with("50%  1:02:05 left"));
        assert!(line(0, 2).ends_with("preparing, 0:02"));
        let preparing = super::line(0, 0, 12_340_000, Duration::from_secs(2), LINE);
        assert!(preparing.ends_with("12.3e6 steps, 0:02"));
    }
}
