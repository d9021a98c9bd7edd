//! `--explain`: why there is no solution, or no larger matching, in the user's own names.

mod barrier;
mod conflicts;
mod describe;

pub use barrier::Barrier;
pub use conflicts::Conflict;
use edgecsp_core::Instance;
use edgecsp_core::engine::Obstruction;
use edgecsp_formats::certify;

use crate::certificate;
use crate::error::{Error, Result};
use crate::problem::{Origin, Problem};
use crate::report::Report;
use crate::solver::Outcome;

/// The options of this module.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ExplainOptions {
    /// Say why there is no solution, or no larger matching
    #[arg(long)]
    explain: bool,
}

impl ExplainOptions {
    /// Whether the solver must return its obstruction.
    pub fn wants_obstruction(&self) -> bool {
        self.explain
    }

    /// Adds the explanation to `report`, if it was asked for.
    pub fn run(&self, problem: &Problem, outcome: &Outcome, report: &mut Report) -> Result<()> {
        if !self.explain {
            return Ok(());
        }
        let _span = tracing::info_span!("explain").entered();
        match (find(problem, outcome)?, outcome) {
            (Some(Explanation::Barrier(barrier)), _) => {
                describe::barrier(&barrier, problem, report)
            }
            (Some(Explanation::Conflicts(found)), _) => {
                describe::conflicts(&found, problem, report)
            }
            (None, &Outcome::NoTuple { constraint, .. }) => {
                describe::empty_constraint(constraint, problem, report);
            }
            (None, Outcome::Fallback { model: None, .. }) => {
                report.comment("no explanation: the SAT solver gives none");
            }
            (None, _) => {}
        }
        Ok(())
    }
}

/// Why a labeling cannot be improved.
pub enum Explanation {
    /// A count on a graph, in the manner of Tutte and Berge.
    Barrier(Barrier),
    /// Groups of constraints that cannot agree; none if the obstruction proves nothing.
    Conflicts(Vec<Conflict>),
}

/// The explanation of an optimum that is a largest subgraph or is no solution. It has been
/// verified: a barrier by counting on the graph, conflicts by the checker.
pub fn find(problem: &Problem, outcome: &Outcome) -> Result<Option<Explanation>> {
    let Some(optimum) = outcome.optimum() else {
        return Ok(None);
    };
    let is_matching = matches!(problem.origin, Origin::Matching { .. });
    if optimum.inconsistent == 0 && !is_matching {
        return Ok(None);
    }
    let missing = || Error::internal("the solver returned no obstruction");
    let obstruction = optimum.obstruction.as_ref().ok_or_else(missing)?;
    if let Some(barrier) = Barrier::find(problem, &optimum.labeling, obstruction) {
        return Ok(Some(Explanation::Barrier(barrier)));
    }
    let claim = certificate::claim(problem.instance, outcome);
    let verdict = claim.check(&certify::problem(problem.instance));
    verdict.map_err(certificate::refused)?;
    let found = conflicts::find(problem.instance, obstruction);
    Ok(Some(Explanation::Conflicts(found)))
}

/// Disjoint sets of indices, each known by its least member.
struct Partition(Vec<u32>);

impl Partition {
    fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    fn leader(&mut self, mut index: usize) -> usize {
        while self.0[index] as usize != index {
            self.0[index] = self.0[self.0[index] as usize];
            index = self.0[index] as usize;
        }
        index
    }

    fn join(&mut self, a: usize, b: usize) {
        let [a, b] = [a, b].map(|index| self.leader(index));
        self.0[a.max(b)] = a.min(b) as u32;
    }
}

/// For each variable, the index of its set in `obstruction`.
fn set_of_each_variable(instance: &Instance, obstruction: &Obstruction) -> Vec<Option<u32>> {
    let mut set_of = vec![None; instance.variable_count()];
    for (set, index) in obstruction.sets().zip(0..) {
        for variable in set.variables {
            set_of[variable.index()] = Some(index);
        }
    }
    set_of
}
