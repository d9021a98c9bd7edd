//! What a caller can ask for, and watch.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use edgecsp_core::objective::Decimal;
use edgecsp_core::{Stop, engine};

use crate::blossom;

/// Settings for every function of this crate. Start from `Options::default()` and chain the setters.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) stop: Stop,
    pub(crate) certificate: bool,
    pub(crate) budget: Option<u64>,
    pub(crate) patience: Option<u64>,
    pub(crate) start: Option<Arc<[bool]>>,
    pub(crate) progress: Option<Arc<Progress>>,
}

impl Options {
    /// Gives up when `stop` says so, with the best solution and bound so far.
    pub fn stop(mut self, stop: Stop) -> Self {
        self.stop = stop;
        self
    }

    /// What [`stop`](Self::stop) was given.
    pub fn stop_token(&self) -> &Stop {
        &self.stop
    }

    /// Also returns the [`claim`](crate::Outcome::claim) that proves the answer.
    pub fn certificate(mut self, wanted: bool) -> Self {
        self.certificate = wanted;
        self
    }

    /// Solves no further relaxation once `steps` are spent. A relaxation costs a step for each of
    /// its ports and constraints, so a budget ends a search at the same point on every machine.
    /// Building the certificate of a finished search is not counted.
    pub fn budget(mut self, steps: u64) -> Self {
        self.budget = Some(steps);
        self
    }

    /// As long as no solution is known, also gives up once `steps` are spent as for a
    /// [`budget`](Self::budget).
    pub fn patience(mut self, steps: u64) -> Self {
        self.patience = Some(steps);
        self
    }

    /// Lets splitting improve on these `values`, if they are a solution. By default it first looks
    /// briefly for one, without the objective.
    pub fn start(mut self, values: &[bool]) -> Self {
        self.start = Some(values.into());
        self
    }

    /// What [`start`](Self::start) was given.
    pub fn start_values(&self) -> Option<&[bool]> {
        self.start.as_deref()
    }

    /// Reports to `progress` during the run.
    pub fn progress(mut self, progress: Arc<Progress>) -> Self {
        self.progress = Some(progress);
        self
    }

    /// The settings for one relaxation. Only the `first` of a run reports its own progress.
    pub(crate) fn for_blossom(&self, duals: bool, first: bool) -> blossom::Options {
        let options = blossom::Options::default();
        let options = options.stop(self.stop.clone()).duals(duals);
        match &self.progress {
            Some(progress) if first => options.progress(Arc::clone(&progress.blossom)),
            _ => options,
        }
    }
}

/// How far a run has come. Another thread may read it while the solver works.
#[derive(Debug, Default)]
pub struct Progress {
    blossom: Arc<engine::Progress>,
    relaxations: AtomicU64,
    best_and_bound: Mutex<[Option<Decimal>; 2]>,
}

impl Progress {
    /// The progress of the first relaxation, which is the whole run unless something is split.
    pub fn blossom(&self) -> &engine::Progress {
        &self.blossom
    }

    /// The number of relaxations that have been started.
    pub fn relaxations(&self) -> u64 {
        self.relaxations.load(Ordering::Relaxed)
    }

    /// The value of the best solution that splitting has found so far.
    pub fn best(&self) -> Option<Decimal> {
        self.best_and_bound()[0]
    }

    /// The best value that splitting has not ruled out so far.
    pub fn bound(&self) -> Option<Decimal> {
        self.best_and_bound()[1]
    }

    pub(crate) fn count_relaxation(&self) {
        self.relaxations.fetch_add(1, Ordering::Relaxed);
    }

    pub(crate) fn publish(&self, best: Option<Decimal>, bound: Option<Decimal>) {
        *self.best_and_bound() = [best, bound];
    }

    fn best_and_bound(&self) -> MutexGuard<'_, [Option<Decimal>; 2]> {
        let locked = self.best_and_bound.lock();
        locked.unwrap_or_else(PoisonError::into_inner)
    }
}
