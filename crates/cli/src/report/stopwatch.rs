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

    /// The two phases of a run that spent this long on `solving`.
    pub(super) fn seconds(&self, solving: Duration) -> Seconds {
        let read = self
            .read
            .get()
            .copied()
            .unwrap_or_else(|| self.start.elapsed());
        Seconds {
            read: read.as_secs_f64(),
            solve: solving.as_secs_f64(),
        }
    }

    /// The two phases of a run that is still going on.
    pub(super) fn seconds_so_far(&self) -> Seconds {
        let since = |&read| self.start.elapsed().saturating_sub(read);
        self.seconds(self.read.get().map_or(Duration::ZERO, since))
    }
}

#[derive(Clone, Copy, serde::Serialize)]
pub(super) struct Seconds {
    read: f64,
    solve: f64,
}
