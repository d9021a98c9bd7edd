//! From a question to its answer: find a draft, check its solution against the input, and then add
//! the score and the evidence.

mod decide;
mod edge_csp;
mod evidence;
mod optimize;
mod outside;
mod pairs;
mod plane;
mod shortcuts;
mod sparse;

use std::sync::Arc;
use std::time::Instant;

use edgecsp_core::{Stop, Stopped, engine};
pub use shortcuts::MatchingGoal;

use crate::error::Result;
use crate::progress::Counters;
use crate::question::Input;
use crate::{Answer, Found, Phase, Question, Reason, Solver};

/// An answer whose solution, a value for each variable, edge or vertex, is not yet checked.
type Draft = Answer<Vec<bool>>;

impl Solver {
    /// Answers `question`. The methods for each kind of problem are shortcuts for this one.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error) if the parts of the question do not fit each other or the
    /// solver's settings.
    pub fn answer(&self, question: &Question) -> Result<Answer<Found>> {
        let job = Job::new(self, question);
        let goal = question.goal()?;
        if let Input::Pairs(costs, rules) = &question.input {
            return job.pairs(costs, rules);
        }
        let Answer {
            solution,
            mut outcome,
        } = match &goal {
            Some(goal) => job.optimize(goal)?,
            None => job.decide()?,
        };
        let values = solution.as_deref();
        let found = values.map(|values| question.checked(values)).transpose()?;
        outcome.kind = question.kind();
        if let Some(goal) = &goal {
            let (counted, paid) = values
                .map(|values| question.tally(&goal.objective, values))
                .unzip();
            outcome.paid = paid.unwrap_or_default();
            outcome.finish_score(goal, counted.as_deref())?;
        }
        outcome.solving_time = job.started.elapsed();
        job.certify(&mut outcome, values, goal.as_ref())?;
        job.explain(&mut outcome)?;
        Ok(Answer::new(found, outcome))
    }
}

/// One call to a solver.
struct Job<'a> {
    solver: &'a Solver,
    question: &'a Question<'a>,
    /// The solver's stop, with its time limit.
    stop: Stop,
    started: Instant,
}

impl<'a> Job<'a> {
    fn new(solver: &'a Solver, question: &'a Question<'a>) -> Self {
        let started = Instant::now();
        let spent = started.saturating_duration_since(solver.clock_start.unwrap_or(started));
        let stop = match solver.time_limit {
            Some(limit) => solver.stop.after(limit.saturating_sub(spent)),
            None => solver.stop.clone(),
        };
        Self {
            solver,
            question,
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

    /// Whether the answer needs a proof.
    fn wants_evidence(&self) -> bool {
        self.solver.certify || self.solver.explain
    }

    /// Whether the engine must return its obstruction. It is the reason why no matching is perfect.
    fn wants_obstruction(&self) -> bool {
        self.wants_evidence() || self.question.perfect
    }

    /// The options for a run of the engine that starts now.
    fn engine_options(&self) -> engine::Options {
        let options = engine::Options::default()
            .start(self.solver.start.clone())
            .obstruction(self.wants_obstruction())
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
    fn stopped(&self, stopped: Stopped) -> Draft {
        Answer::unknown(self.reason_for(stopped))
    }
}
