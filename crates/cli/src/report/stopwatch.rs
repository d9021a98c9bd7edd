//! The `seconds` of a report.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// Splits the time since its start into reading and solving. Clones share the split.
#[derive(Clone)]
pub struct Stopwatch {
    start: Instant,
    read: Arc<OnceLock<Duration>>,
}

impl Stopwatch {
    /// Starts timing the reading.
    pub fn start() -> Self {
        Self {
            start: Instant::now(),
            read: Arc::default(),
        }
    }

    /// The input is parsed: everything from here counts as solving.
    pub fn finish_reading(&self) {
        self.read.get_or_init(|| self.start.elapsed());
    }

    /// The two phases so far.
    pub(super) fn seconds(&self) -> Vec<(&'static str, f64)> {
        let total = self.start.elapsed();
        let read = self.read.get().map_or(total, |&read| read.min(total));
        vec![
            ("read", read.as_secs_f64()),
            ("solve", (total - read).as_secs_f64()),
        ]
    }
}
