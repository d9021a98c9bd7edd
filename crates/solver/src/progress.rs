//! How far a run has come, for another thread to read.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use edgecsp_core::engine;

/// What a [`Solver`](crate::Solver) is doing. It prints as a short phrase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// No search has begun.
    #[default]
    Preparing,
    /// Looking for the edge CSP of a formula.
    Recovering,
    /// The engine is making inconsistent variables consistent.
    Repairing,
    /// The reference algorithm is running.
    Reference,
    /// The SAT solver is running.
    Fallback,
    /// The independent checker is running.
    Checking,
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Preparing => "preparing",
            Self::Recovering => "recovering constraints",
            Self::Repairing => "repairing variables",
            Self::Reference => "running the reference algorithm",
            Self::Fallback => "outside the theory; running the SAT solver",
            Self::Checking => "checking the answer",
        })
    }
}

/// The state of a run. Give a clone of its `Arc` to [`Solver::progress`](crate::Solver::progress).
#[derive(Debug, Default)]
pub struct Progress(Mutex<(Phase, Counters)>);

/// The counters of the library that is working.
#[derive(Debug, Default)]
pub(crate) enum Counters {
    #[default]
    None,
    Engine(Arc<engine::Progress>),
}

impl Progress {
    /// What the solver is doing.
    pub fn phase(&self) -> Phase {
        self.state().0
    }

    /// The steps of this phase that are done, and their total, if the phase counts any.
    pub fn position(&self) -> Option<(usize, usize)> {
        let position = match &self.state().1 {
            Counters::None => None,
            Counters::Engine(counters) => Some((counters.repaired(), counters.initial())),
        };
        position.filter(|&(_, total)| total > 0)
    }

    pub(crate) fn enter(&self, phase: Phase, counters: Counters) {
        *self.state() = (phase, counters);
    }

    fn state(&self) -> MutexGuard<'_, (Phase, Counters)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Prints what the solver is doing.
impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.phase().fmt(f)
    }
}
