//! The pictures that are being drawn, under the names that their clients gave them.

use std::sync::Mutex;

use julia::Monitor;
use julia::internal::lock;

#[derive(Default)]
pub struct Jobs(Mutex<Vec<(String, Monitor)>>);

impl Jobs {
    /// Runs `work`, and meanwhile lists its `monitor` under `name`, if there is one.
    pub fn listing<T>(&self, name: Option<&str>, monitor: &Monitor, work: impl FnOnce() -> T) -> T {
        lock(&self.0).extend(name.map(|name| (name.into(), monitor.clone())));
        let result = work();
        lock(&self.0).retain(|(own, _)| Some(own.as_str()) != name);
        result
    }

    /// The rows that a job has drawn: none, if it has not begun or is over.
    pub fn rows_done(&self, name: &str) -> u64 {
        lock(&self.0)
            .iter()
            .find(|(own, _)| own.eq_ignore_ascii_case(name))
            .map_or(0, |(_, monitor)| monitor.rows_done())
    }
}
