//! The trials that follow a round which changed nothing.
//!
//! Any augmenting walk then stays among the variables of the round's sets, and ends inside a
//! constraint with a tuple that violates them. So only those endings are tried, and only there.

use fixedbitset::FixedBitSet;

use super::Rounds;
use crate::engine::cut;
use crate::engine::graph::{ConstraintGraph, HalfEdge};
use crate::engine::obstruction::{Patch, PatchEnding};
use crate::engine::sets::{Blossoms, Sets};
use crate::engine::trial::{Ending, Trial, Verdict};
use crate::engine::words;
use crate::{ConstraintId, Port, SolveError};

/// The visits that a tree may spend in one pass on trials that give up, for each of its candidates.
const BUDGET_PER_CANDIDATE: u64 = 64;

/// The result of trying every violation once.
pub(super) enum Pass {
    /// The labeling is optimal. The patches are there if an obstruction is wanted.
    AllRefuted(Vec<Patch>),
    /// A trial improved the labeling or gave up.
    Unfinished,
}

pub(super) struct Trials<'s> {
    sets: &'s Sets,
    blossoms: Blossoms,
    /// The closed trees of the last trial, if patches are wanted.
    patch_sets: Option<Sets>,
    patches: Vec<Patch>,
}

impl<'s> Trials<'s> {
    pub fn new(graph: ConstraintGraph, sets: &'s Sets, wants_patches: bool) -> Self {
        Self {
            sets,
            blossoms: Blossoms::default(),
            patch_sets: wants_patches.then(|| Sets::new(graph)),
            patches: Vec::new(),
        }
    }

    /// Runs the trials with searches of up to `visits` visits.
    ///
    /// After an improvement the sets are out of date. The pass goes on, because a trial that
    /// succeeds is right whatever suggested it. But the improvement may have used the root that
    /// other trials needed, and each of those would search all the sets in vain. The limit on visits
    /// cuts them short, and the next round no longer suggests them.
    pub fn pass(&mut self, rounds: &mut Rounds, visits: u32) -> Result<Pass, SolveError> {
        let _span = tracing::debug_span!("trials", visits).entered();
        let (graph, sets) = (rounds.graph, self.sets);
        let mut tried = FixedBitSet::with_capacity(graph.constraint_count());
        let mut all_refuted = true;
        for (root, candidates) in sets.candidates() {
            let mut budget = BUDGET_PER_CANDIDATE * candidates.len() as u64;
            for constraint in candidates {
                if budget == 0 || !rounds.labeling.is_inconsistent(root) {
                    break;
                }
                rounds.journal.poll()?;
                if !graph.relation(constraint).has_interference() || tried.put(constraint.index()) {
                    continue;
                }
                for ending in sets.violations(graph, rounds.labeling, constraint) {
                    match self.try_ending(rounds, constraint, ending, visits)? {
                        Verdict::Refuted(_) | Verdict::OutOfScope => {}
                        Verdict::GaveUp => {
                            budget = budget.saturating_sub(visits.into());
                            all_refuted = false;
                        }
                        Verdict::Better(flips) => {
                            rounds.journal.statistics.successful_trials += 1;
                            cut::improve(graph, rounds.labeling, flips, rounds.journal)?;
                            all_refuted = false;
                            break;
                        }
                    }
                }
            }
        }
        let patches = std::mem::take(&mut self.patches);
        Ok(if all_refuted {
            Pass::AllRefuted(patches)
        } else {
            Pass::Unfinished
        })
    }

    /// Tries one ending inside its blossom, if it has one, since that is where most trials fail.
    /// A walk that exists there still needs its way to a root, which the trial in all sets finds.
    fn try_ending(
        &mut self,
        rounds: &mut Rounds,
        constraint: ConstraintId,
        ending: Ending,
        visits: u32,
    ) -> Result<Verdict, SolveError> {
        let sets = self.sets;
        let in_all_sets = Trial {
            constraint,
            ending,
            scope: &|port| sets.set_of(port).is_some(),
            stem: None,
            visit_limit: Some(visits),
        };
        if let Some(blossom) = self.blossoms.around(rounds.graph, sets, constraint) {
            let in_blossom = Trial {
                scope: &|port| sets.set_of(port) == Some(blossom.set),
                stem: blossom.stem,
                ..in_all_sets
            };
            match self.run(rounds, &in_blossom, Some(blossom.port))? {
                Verdict::Better(_) => {}
                verdict => return Ok(verdict),
            }
        }
        self.run(rounds, &in_all_sets, None)
    }

    /// Runs `trial`, and keeps its patch if it is refuted. `within` is a port of its blossom.
    fn run(
        &mut self,
        rounds: &mut Rounds,
        trial: &Trial,
        within: Option<Port>,
    ) -> Result<Verdict, SolveError> {
        let Rounds {
            graph,
            labeling,
            journal,
            searcher,
            ..
        } = rounds;
        let verdict = trial.run(searcher, labeling, self.patch_sets.as_mut(), journal)?;
        if let Some(sets) = &mut self.patch_sets {
            if let Verdict::Refuted(flips) = &verdict {
                self.patches.push(patch(*graph, trial, within, flips, sets));
            }
            sets.clear(*graph);
        }
        Ok(verdict)
    }
}

fn patch(
    graph: ConstraintGraph,
    trial: &Trial,
    within: Option<Port>,
    flips: &[HalfEdge],
    sets: &Sets,
) -> Patch {
    let arity = graph.ports(trial.constraint).len();
    let flips = flips.iter().map(|half| half.port);
    Patch {
        constraint: trial.constraint,
        ending: match trial.ending {
            Ending::Count(count) => PatchEnding::Count(count),
            Ending::Tuple(tuple) => PatchEnding::Tuple(words::to_tuple(tuple, arity)),
        },
        within,
        // No other flip changes whether a set is odd.
        flips: flips.filter(|&port| sets.set_of(port).is_some()).collect(),
        sets: sets.to_list(),
    }
}
