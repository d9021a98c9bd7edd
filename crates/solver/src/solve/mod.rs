//! A file for each kind of problem. Each makes a [`Job`], finds an answer, checks its solution
//! against the input, and then adds the evidence.

mod cut;
mod edge_csp;
mod evidence;
mod factor;
mod formula;
mod instance;
mod matching;
mod outside;
mod planar;
mod weighted;

use std::sync::Arc;
use std::time::Instant;

pub(crate) use cut::crossing_edges;
use edgecsp_core::{Stop, Stopped, engine};
pub use matching::MatchingGoal;

use crate::answer::Kind;
use crate::progress::Counters;
use crate::{Answer, Outcome, Phase, Reason, Solver};

/// One call to a solver.
struct Job<'a> {
    solver: &'a Solver,
    /// The solver's stop, with its time limit.
    stop: Stop,
    started: Instant,
}

impl<'a> Job<'a> {
    fn new(solver: &'a Solver) -> Self {
        let started = Instant::now();
        let spent = started.saturating_duration_since(solver.clock_start.unwrap_or(started));
        let stop = match solver.time_limit {
            Some(limit) => solver.stop.after(limit.saturating_sub(spent)),
            None => solver.stop.clone(),
        };
        Self {
            solver,
            stop,
            started,
        }
    }

    fn enter(&self, phase: Phase) {
        self.enter_counted(phase, Counters::None);
    }

    fn enter_counted(&self, phase: Phase, counters: Counters) {
        if let Some(progress) = &self.solver.progress {
            progress.enter(phase, counters);
        }
    }

    /// Whether the engine must return its obstruction.
    fn wants_evidence(&self) -> bool {
        self.solver.certify || self.solver.explain
    }

    /// The options for a run of the engine that starts now.
    fn engine_options(&self) -> engine::Options {
        let options = engine::Options::default()
            .start(self.solver.start.clone())
            .obstruction(self.wants_evidence())
            .steps(self.solver.steps)
            .stop(self.stop.clone());
        if self.solver.progress.is_none() {
            return options;
        }
        let counters = Arc::default();
        self.enter_counted(Phase::Repairing, Counters::Engine(Arc::clone(&counters)));
        options.progress(counters)
    }

    fn reason_for(&self, stopped: Stopped) -> Reason {
        // The caller's own stop may have a deadline, whose length is not known here.
        let is_own_limit = self.solver.stop.check().is_ok();
        Reason::Stopped(stopped, self.solver.time_limit.filter(|_| is_own_limit))
    }

    /// The answer of a search that was given up.
    fn stopped<T>(&self, stopped: Stopped) -> Answer<T> {
        Answer::unknown(self.reason_for(stopped))
    }

    /// Records that `outcome` answers a question of this `kind`, and stops the clock.
    fn solved(&self, outcome: &mut Outcome, kind: Kind) {
        outcome.kind = kind;
        outcome.solving_time = self.started.elapsed();
    }
}
