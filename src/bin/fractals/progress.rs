//! Progress on stderr, once the work has taken a while: a bar on a terminal, and plain lines in a log.

use std::collections::VecDeque;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use julia::Monitor;
use julia::internal::progress_of;

/// The time before the bar appears on a terminal.
const DELAY: Duration = Duration::from_secs(1);
/// The time between two updates of the bar.
const TICK: Duration = Duration::from_millis(200);

/// The time between two lines in a log.
const LOG_INTERVAL: Duration = Duration::from_secs(30);

/// The time left is estimated from the rate in the recent past, which is this share of the time so far.
const RECENT_SHARE: f64 = 0.2;
/// The shortest time over which the rate is measured.
const LEAST_RECENT: Duration = Duration::from_secs(2);

/// The width of the bar on a wide terminal.
const BAR_COLUMNS: usize = 30;
/// The most columns that the bar and its text take.
const LINE_COLUMNS: usize = 60;

/// The columns that are kept for the text beside the bar.
const TEXT_COLUMNS: usize = 24;

/// Shows how many rows have been drawn under `monitor`, until it is dropped.
pub struct Progress {
    pub monitor: Monitor,
    /// The thread that prints, and the channel that tells it the total of rows.
    display: Option<(Sender<u64>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start() -> Progress {
        let monitor = Monitor::default();
        let (sender, totals) = mpsc::channel();
        let watched = monitor.clone();
        let display = thread::Builder::new()
            .spawn(move || show(&watched, &totals))
            .ok()
            .map(|thread| (sender, thread));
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

/// The recent rate of drawing, from which the time left is estimated.
#[derive(Default)]
struct Pace {
    /// Times since drawing began at which the count of rows rose, each with that count. The latest is last.
    marks: VecDeque<(Duration, u64)>,
}

impl Pace {
    /// Records that `done` of `total` rows are drawn at the time `now`. Returns the seconds left, or `None`
    /// before the first row.
    fn seconds_left(&mut self, now: Duration, done: u64, total: u64) -> Option<f64> {
        if self.marks.is_empty() {
            self.marks.push_back((Duration::ZERO, 0));
        }
        if self.marks.back().is_some_and(|&(_, rows)| rows < done) {
            self.marks.push_back((now, done));
        }
        // One mark from before the recent time stays, so that a wait for slow rows counts in full.
        let recent = now.saturating_sub(now.mul_f64(RECENT_SHARE).max(LEAST_RECENT));
        while self.marks.len() > 2 && self.marks[1].0 <= recent {
            self.marks.pop_front();
        }
        let (since, rows_then) = self.marks[0];
        let rate = (done - rows_then) as f64 / (now - since).as_secs_f64();
        (done > 0 && total > 0).then(|| total.saturating_sub(done) as f64 / rate)
    }
}

/// Prints the progress until the sender of `totals` is dropped.
fn show(monitor: &Monitor, totals: &Receiver<u64>) {
    let is_terminal = io::stderr().is_terminal();
    let mut next_line = Instant::now() + if is_terminal { DELAY } else { LOG_INTERVAL };
    let mut total = 0;
    let mut drawing_since = Instant::now();
    let mut pace = Pace::default();
    let mut room = None;
    let print = |text: &str, room: usize| drop(write!(io::stderr(), "\r{text:room$.room$}\r"));
    loop {
        match totals.recv_timeout(TICK) {
            Ok(rows) => {
                total = rows;
                drawing_since = Instant::now();
                pace = Pace::default();
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        let elapsed = drawing_since.elapsed();
        let done = progress_of(monitor);
        let left = pace.seconds_left(elapsed, done, total);
        if Instant::now() < next_line {
            continue;
        }
        let share = (done as f64 / total.max(1) as f64).min(1.0);
        let words = words(share, left, monitor.reference_steps(), elapsed);
        if is_terminal {
            // A line that fills the last column makes some terminals scroll.
            let room = *room.get_or_insert_with(|| {
                columns().map_or(LINE_COLUMNS, |columns| LINE_COLUMNS.min(columns - 1))
            });
            print(&with_bar(share, words, room), room);
        } else {
            let _ = writeln!(io::stderr(), "Progress: {}", words.trim_start());
            next_line += LOG_INTERVAL;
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

/// The text beside the bar: the percentage and the time left, or what is being prepared.
fn words(share: f64, seconds_left: Option<f64>, reference_steps: u64, elapsed: Duration) -> String {
    let so_far = clock(elapsed.as_secs());
    let percent = (100.0 * share) as u8;
    match seconds_left {
        Some(left) => format!("{percent:3}%  {} left", clock(left.ceil() as u64)),
        None if reference_steps > 0 => {
            format!("{:.1}e6 steps, {so_far}", reference_steps as f64 / 1e6)
        }
        None => format!("preparing, {so_far}"),
    }
}

/// Puts a bar that is filled to `share` before `words`, if `room` columns are enough for one.
fn with_bar(share: f64, words: String, room: usize) -> String {
    let bar = BAR_COLUMNS.min(room.saturating_sub(TEXT_COLUMNS));
    let filled = "#".repeat((share * bar as f64) as usize);
    match bar {
        ..5 => words,
        _ => format!("[{filled:bar$}] {words}"),
    }
}

/// A duration as M:SS or H:MM:SS.
fn clock(seconds: u64) -> String {
    let hours = seconds / 3600;
    let minutes = seconds / 60 % 60;
    let seconds = seconds % 60;
    match hours {
        0 => format!("{minutes}:{seconds:02}"),
        _ => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_tells_the_share_and_the_time() {
        let time = Duration::from_secs(2);
        let line = with_bar(0.25, words(0.25, Some(75.0), 0, time), LINE_COLUMNS);
        assert_eq!(line, "[#######                       ]  25%  1:15 left");
        assert_eq!(words(0.5, Some(3725.0), 0, time), " 50%  1:02:05 left");
        assert_eq!(words(0.0, None, 0, time), "preparing, 0:02");
        assert_eq!(words(0.0, None, 12_340_000, time), "12.3e6 steps, 0:02");
    }

    #[test]
    fn the_time_left_follows_the_recent_rate() {
        let mut pace = Pace::default();
        let mut left = |seconds, done| pace.seconds_left(Duration::from_secs(seconds), done, 1000);
        assert_eq!(left(1, 0), None);
        assert_eq!(left(2, 800), Some(0.5));
        // From here on, it draws one row a second.
        let estimates: Vec<_> = (3..20).map(|time| left(time, 798 + time)).collect();
        assert_eq!(estimates[16], Some(183.0));
        // While no row comes, the estimate grows.
        assert!(left(60, 817) > Some(1000.0));
    }
}
