//! The solver's settings. Its methods for each kind of problem are in `solve/`.

use std::sync::Arc;
use std::time::{Duration, Instant};

use edgecsp_core::Stop;
use edgecsp_core::engine::Start;

use crate::Progress;

/// The algorithm for edge CSPs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The engine: one search through all its blossoms, contracted in place.
    #[default]
    Fast,
    /// The algorithm as the paper prints it, for small instances. It serves neither planar
    /// instances nor objectives.
    Reference,
}

/// Solves problems of every kind. It holds only settings, so threads can share one.
///
/// By default an answer is explained and certified, and a problem outside the theory goes to the
/// SAT solver. Work is spread over the current `rayon` pool.
#[derive(Clone, Debug)]
pub struct Solver {
    pub(crate) algorithm: Algorithm,
    pub(crate) start: Start,
    pub(crate) fallback: bool,
    pub(crate) fallback_alone: bool,
    #[cfg(feature = "fallback")]
    pub(crate) sat_solver: crate::SatSolver,
    pub(crate) certify: bool,
    pub(crate) explain: bool,
    pub(crate) steps: bool,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) clock_start: Option<Instant>,
    pub(crate) stop: Stop,
    pub(crate) progress: Option<Arc<Progress>>,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// A solver with the default settings.
    pub fn new() -> Self {
        Self {
            algorithm: Algorithm::Fast,
            start: Start::Greedy,
            fallback: true,
            fallback_alone: false,
            #[cfg(feature = "fallback")]
            sat_solver: crate::SatSolver::Embedded,
            certify: true,
            explain: true,
            steps: false,
            time_limit: None,
            clock_start: None,
            stop: Stop::default(),
            progress: None,
        }
    }

    /// Sets the algorithm for edge CSPs.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = algorithm;
        self
    }

    /// Sets the labeling that the engine starts from.
    pub fn start(mut self, start: Start) -> Self {
        self.start = start;
        self
    }

    /// Whether a problem outside the theory goes to the SAT solver. If not, or without the feature
    /// `fallback`, its answer is "unknown" unless relaxing, or a bounded amount of splitting, finds it.
    pub fn fallback(mut self, allowed: bool) -> Self {
        self.fallback = allowed;
        self
    }

    /// Leaves a formula to the SAT solver alone. This serves the benchmark.
    #[doc(hidden)]
    pub fn fallback_alone(mut self, alone: bool) -> Self {
        self.fallback_alone = alone;
        self
    }

    /// Sets the SAT solver. A model from an installed one is checked, and its "no" has no proof.
    #[cfg(feature = "fallback")]
    pub fn sat_solver(mut self, solver: crate::SatSolver) -> Self {
        self.sat_solver = solver;
        self
    }

    /// Whether answers get a certificate, on which the independent checker has been run.
    /// A solution is checked against the input either way.
    pub fn certify(mut self, wanted: bool) -> Self {
        self.certify = wanted;
        self
    }

    /// Whether answers get an [`Explanation`](crate::Explanation).
    pub fn explain(mut self, wanted: bool) -> Self {
        self.explain = wanted;
        self
    }

    /// Whether answers keep every step of the engine, for a trace of a small instance.
    pub fn steps(mut self, wanted: bool) -> Self {
        self.steps = wanted;
        self
    }

    /// Gives each call this long to search. After that its answer is "unknown", or the best
    /// solution so far. Checking an answer that was found in time is not cut short.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Counts the time limit from `start`, and not from the start of each call.
    pub fn clock_start(mut self, start: Instant) -> Self {
        self.clock_start = Some(start);
        self
    }

    /// Lets a clone of `stop` cancel the search from any thread, with the effect of a time limit.
    pub fn stop(mut self, stop: Stop) -> Self {
        self.stop = stop;
        self
    }

    /// Reports to `progress` during each call.
    pub fn progress(mut self, progress: Arc<Progress>) -> Self {
        self.progress = Some(progress);
        self
    }
}
