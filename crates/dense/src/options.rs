//! What a caller can ask for, and watch.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use edgecsp_core::Stop;

use crate::Statistics;

/// Settings for [`solve`](crate::solve). Start from `Options::default()` and chain the setters.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) stop: Stop,
    pub(crate) certificate: bool,
    pub(crate) progress: Arc<Progress>,
}

impl Options {
    /// Gives up when `stop` says so, with the best pairs among the candidates so far.
    pub fn stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    /// Also returns the [`certificate`](crate::Outcome::certificate).
    pub fn certificate(self, certificate: bool) -> Self {
        Self {
            certificate,
            ..self
        }
    }

    /// Lets another thread watch the run.
    pub fn progress(self, progress: Arc<Progress>) -> Self {
        Self { progress, ..self }
    }
}

/// How far a run has come.
#[derive(Debug, Default)]
pub struct Progress {
    rounds: AtomicU64,
    candidates: AtomicU64,
}

impl Progress {
    /// The rounds of pricing that have been started.
    pub fn rounds(&self) -> u64 {
        self.rounds.load(Ordering::Relaxed)
    }

    /// The pairs that the current round chooses from.
    pub fn candidates(&self) -> u64 {
        self.candidates.load(Ordering::Relaxed)
    }

    pub(crate) fn publish(&self, statistics: &Statistics) {
        self.rounds.store(statistics.rounds, Ordering::Relaxed);
        self.candidates
            .store(statistics.candidates, Ordering::Relaxed);
    }
}
