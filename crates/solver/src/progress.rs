//! How far a run has come, for another thread to read.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use edgecsp_core::engine;
use edgecsp_core::objective::Decimal;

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
    /// The weighted solver is running.
    Optimising,
    /// Recovery, relaxation, splitting and the SAT solver are taking turns.
    TakingTurns,
    /// The SAT solver is running alone. No solver reports this, as it always takes turns.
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
            Self::Optimising => "optimising",
            Self::TakingTurns => "looking for an edge CSP, in turns with other methods",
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
    /// With whether its totals are those of the user's objective.
    Weighted(Arc<edgecsp_weighted::Progress>, bool),
    Pricing(Arc<edgecsp_dense::Progress>),
}

impl Progress {
    /// What the solver is doing.
    pub fn phase(&self) -> Phase {
        self.state().0
    }

    /// The steps of this phase that are done, and their total, if the phase counts any.
    pub fn position(&self) -> Option<(usize, usize)> {
        let position = match &self.state().1 {
            Counters::None | Counters::Pricing(_) => None,
            Counters::Engine(counters) => Some((counters.repaired(), counters.initial())),
            // Only the first relaxation is counted, and nobody knows how many will follow.
            Counters::Weighted(counters, _) => (counters.relaxations() <= 1)
                .then(|| (counters.blossom().repaired(), counters.blossom().initial())),
        };
        position.filter(|&(_, total)| total > 0)
    }

    /// The value of the best solution so far, and the best value that is not ruled out.
    pub fn best_and_bound(&self) -> (Option<Decimal>, Option<Decimal>) {
        match &self.state().1 {
            Counters::Weighted(counters, true) => (counters.best(), counters.bound()),
            _ => (None, None),
        }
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
        if let (_, Counters::Pricing(counters)) = &*self.state() {
            let (round, candidates) = (counters.rounds(), counters.candidates());
            return write!(f, "optimising: round {round}, {candidates} candidate pairs");
        }
        match self.best_and_bound() {
            (None, None) => self.phase().fmt(f),
            (best, bound) => {
                let known =
                    |value: Option<Decimal>| value.map_or("none".to_owned(), |v| v.to_string());
                let (best, bound) = (known(best), known(bound));
                write!(
                    f,
                    "splitting, which can take exponential time: best {best}, bound {bound}"
                )
            }
        }
    }
}
