//! The pictures that are being drawn, under the names that their clients gave them.

use std::sync::{Mutex, MutexGuard, PoisonError};

use julia::Monitor;

#[derive(Default)]
pub struct Jobs(Mutex<Vec<(String, Monitor)>>);

impl Jobs {
    fn all(&self) -> MutexGuard<'_, Vec<(String, Monitor)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Lists the monitor while `work` runs, if it has a name.
    pub fn listing<T>(&self, name: Option<&str>, monitor: &Monitor, work: impl FnOnce() -> T) -> T {
        self.all()
            .extend(name.map(|name| (name.into(), monitor.clone())));
        let result = work();
        self.all().retain(|(own, _)| Some(own.as_str()) != name);
        result
    }

    /// The rows that a job has drawn: none, if it has not begun or is over.
    pub fn rows_done(&self, name: &str) -> u64 {
        let all = self.all();
        let job = all.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
        job.map_or(0, |(_, monitor)| monitor.rows_done())
    }
}
