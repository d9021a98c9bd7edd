//! Finishing with searches from one root at a time.
//!
//! A *round* searches from every inconsistent variable. If it changes nothing, the labeling is
//! optimal for the covers, and only [`trials`] can improve it.

#[cfg(test)]
mod tests;
mod trials;

use hashbrown::HashSet;

use self::trials::{Pass, Trials};
use super::graph::ConstraintGraph;
use super::journal::Journal;
use super::labeling::WorkingLabeling;
use super::obstruction::Patch;
use super::sets::Sets;
use super::tree::{Request, Searcher};
use super::{Plan, cut, forest};
use crate::SolveError;

/// The limit on the visits of each search, for each call of [`Rounds::move_roots`].
const VISITS_BEFORE_MOVING: [u32; 2] = [64, 512];

/// The limit on the visits of each search in the first pass of trials.
const FIRST_TRIAL_VISITS: u32 = 16;

/// Why the labeling is optimal: the sets of the last round, and the patches of its trials.
pub(super) struct Evidence {
    pub sets: Sets,
    pub patches: Vec<Patch>,
}

struct Rounds<'a, 'r, 'j> {
    graph: ConstraintGraph<'a>,
    plan: &'r Plan<'r>,
    labeling: &'r mut WorkingLabeling,
    journal: &'r mut Journal<'j>,
    searcher: Searcher<'a>,
}

/// Makes `labeling` optimal. Returns the evidence if the options ask for an obstruction.
pub(super) fn finish(
    graph: ConstraintGraph,
    labeling: &mut WorkingLabeling,
    plan: &Plan,
    journal: &mut Journal,
) -> Result<Option<Evidence>, SolveError> {
    let mut rounds = Rounds {
        graph,
        plan,
        labeling,
        journal,
        searcher: Searcher::new(graph, plan.options),
    };
    if plan.has_tables && !plan.options.single_root {
        (VISITS_BEFORE_MOVING.into_iter()).try_for_each(|visits| rounds.move_roots(visits))?;
    }
    let evidence = if plan.has_interference {
        Some(rounds.alternate_with_trials()?)
    } else {
        // Without covers, a tree that has been closed stays so whatever later searches flip.
        let mut sets = plan.options.obstruction.then(|| Sets::new(graph));
        rounds.search_from_every_root(sets.as_mut())?;
        let patches = Vec::new();
        sets.map(|sets| Evidence { sets, patches })
    };
    Ok(evidence.filter(|_| plan.options.obstruction))
}

impl Rounds<'_, '_, '_> {
    /// Moves each root whose tree outgrows `visits` to a leaf of that tree, and grows the forest
    /// from there. Most roots that the forest leaves are only blocked by a nearby table, and two
    /// trees that both grow meet far sooner than one tree finds the other's root.
    fn move_roots(&mut self, visits: u32) -> Result<(), SolveError> {
        let Self {
            graph,
            labeling,
            journal,
            searcher,
            ..
        } = self;
        let _span = tracing::debug_span!("move", roots = labeling.inconsistent_count()).entered();
        let mut moved = HashSet::new();
        for root in labeling.roots(*graph) {
            if !labeling.is_inconsistent(root) {
                continue;
            }
            let request = Request {
                visit_limit: Some(visits),
                ..Request::default()
            };
            let Some(flips) = searcher.search(labeling, root, request, journal)? else {
                continue;
            };
            let before = labeling.inconsistent_count();
            labeling.flip_all(*graph, &flips);
            let only_moves = labeling.inconsistent_count() == before;
            if only_moves && labeling.is_valid_at(*graph, &flips) {
                let new_root = flips
                    .iter()
                    .filter(|half| labeling.is_inconsistent(half.port));
                moved.extend(new_root.flat_map(|half| [half.port, graph.mate(half.port).port]));
                journal.flip(&flips, 0);
            } else {
                labeling.flip_all(*graph, &flips);
                if !only_moves {
                    cut::improve(*graph, labeling, flips, journal)?;
                }
            }
            journal.remove_tree(root);
        }
        searcher.reopen();
        if moved.is_empty() {
            return Ok(());
        }
        let is_moved = |root| moved.contains(&root);
        forest::grow(*graph, labeling, is_moved, self.plan.options, journal)
    }

    /// Runs rounds and passes of trials until a round and all its trials change nothing.
    fn alternate_with_trials(&mut self) -> Result<Evidence, SolveError> {
        let mut visits = FIRST_TRIAL_VISITS;
        loop {
            let before = self.labeling.inconsistent_count();
            let mut sets = Sets::new(self.graph);
            self.search_from_every_root(Some(&mut sets))?;
            self.searcher.reopen();
            let mut trials = Trials::new(self.graph, &sets, self.plan.options.obstruction);
            while self.labeling.inconsistent_count() == before {
                let pass = trials.pass(self, visits)?;
                visits = visits.saturating_mul(4);
                if let Pass::AllRefuted(patches) = pass {
                    return Ok(Evidence { sets, patches });
                }
            }
        }
    }

    fn search_from_every_root(&mut self, mut sets: Option<&mut Sets>) -> Result<(), SolveError> {
        let (graph, labeling) = (self.graph, &mut *self.labeling);
        let _span = tracing::debug_span!("round", roots = labeling.inconsistent_count()).entered();
        for root in labeling.roots(graph) {
            let request = Request {
                sets: sets.as_deref_mut(),
                ..Request::default()
            };
            if labeling.is_inconsistent(root)
                && let Some(flips) = self
                    .searcher
                    .search(labeling, root, request, self.journal)?
            {
                cut::improve(graph, labeling, flips, self.journal)?;
                self.journal.remove_tree(root);
            }
        }
        Ok(())
    }
}
