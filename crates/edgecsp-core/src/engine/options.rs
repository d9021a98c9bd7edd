//! What a caller can ask of the engine.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use dmatroid::Covering;
use hashbrown::HashMap;

use crate::{Labeling, RelationId, Stop};

/// The labeling that the searches start from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Start {
    /// Propagate forced values, then choose greedily.
    #[default]
    Greedy,
    /// Each constraint takes a tuple without regard to its neighbours, so the searches do all the work.
    Plain,
    /// A valid labeling of the caller's.
    Given(Labeling),
}

/// How far a run has come. Another thread may read it while the engine works.
#[derive(Debug, Default)]
pub struct Progress {
    initial: AtomicUsize,
    repaired: AtomicUsize,
}

impl Progress {
    /// The number of variables that were inconsistent at the start; 0 until that is known.
    pub fn initial(&self) -> usize {
        self.initial.load(Ordering::Relaxed)
    }

    /// How many of those have been made consistent.
    pub fn repaired(&self) -> usize {
        self.repaired.load(Ordering::Relaxed)
    }

    /// Public only so that `edgecsp-weighted` can report here too.
    #[doc(hidden)]
    #[inline]
    pub fn add_initial(&self, count: usize) {
        self.initial.fetch_add(count, Ordering::Relaxed);
    }

    #[doc(hidden)]
    #[inline]
    pub fn add_repaired(&self, count: usize) {
        self.repaired.fetch_add(count, Ordering::Relaxed);
    }
}

/// Settings for [`solve`](super::solve). Start from `Options::default()` and chain the setters.
#[derive(Clone, Default)]
pub struct Options {
    pub(super) start: Start,
    pub(super) coverings: HashMap<RelationId, Arc<dyn Covering>>,
    pub(super) obstruction: bool,
    pub(super) steps: bool,
    pub(super) progress: Option<Arc<Progress>>,
    pub(super) stop: Stop,
    pub(super) single_root: bool,
    pub(super) always_reroute: bool,
}

impl Options {
    /// Sets the starting labeling.
    pub fn start(mut self, start: Start) -> Self {
        self.start = start;
        self
    }

    /// Supplies the covering of a table with interference, in place of the search for one. Each
    /// cover is checked against the definition before it is used.
    pub fn covering(mut self, relation: RelationId, covering: Arc<dyn Covering>) -> Self {
        self.coverings.insert(relation, covering);
        self
    }

    /// Also returns the [`Obstruction`](super::Obstruction) that bounds the optimum from below.
    pub fn obstruction(mut self, wanted: bool) -> Self {
        self.obstruction = wanted;
        self
    }

    /// Also returns every [`Step`](super::Step) of the run. Meant for small instances.
    pub fn steps(mut self, wanted: bool) -> Self {
        self.steps = wanted;
        self
    }

    /// Reports to `progress` during the run.
    pub fn progress(mut self, progress: Arc<Progress>) -> Self {
        self.progress = Some(progress);
        self
    }

    /// Gives up with [`SolveError::Stopped`](crate::SolveError::Stopped) once `stop` says so.
    pub fn stop(mut self, stop: Stop) -> Self {
        self.stop = stop;
        self
    }

    /// The [`Stop`] that the run obeys, for work that is done around the engine.
    pub fn stop_token(&self) -> &Stop {
        &self.stop
    }

    /// Skips the search from many roots at once, leaving everything to the searches from one root.
    /// The optimum is the same; tests use this to reach the rare cases of contraction and lifting.
    pub fn single_root(mut self, only: bool) -> Self {
        self.single_root = only;
        self
    }

    /// Lifts through every blossom of a single-root search by the paper's slower method, which is
    /// otherwise a rare fallback. The optimum is the same.
    pub fn always_reroute(mut self, always: bool) -> Self {
        self.always_reroute = always;
        self
    }
}
