//! Finishing with single-root searches. A round searches from every inconsistent link; if it
//! changes nothing, the labeling is optimal for the covers, and only [`trials`] can improve it.

mod trials;

use hashbrown::HashSet;

use super::journal::Journal;
use super::marking::Marking;
use super::network::{End, Network};
use super::sets::Sets;
use super::tree::{Purpose, Search};
use super::{Plan, cut, forest};
use crate::SolveError;

/// How far each pass of [`Rounds::escape`] searches.
const ESCAPE_VISITS: [u32; 2] = [64, 512];

/// How far a search of the first pass of trials goes before it gives up. Each pass goes further.
const FIRST_TRIAL_VISITS: u32 = 16;

struct Rounds<'a, 'r, 'j> {
    network: Network<'a>,
    marking: &'r mut Marking,
    journal: &'r mut Journal<'j>,
    search: Search<'a>,
}

/// Makes `marking` optimal. Returns the sets of the last round if the plan has a use for them.
pub(super) fn finish(
    network: Network,
    marking: &mut Marking,
    plan: &Plan,
    journal: &mut Journal,
) -> Result<Option<Sets>, SolveError> {
    let search = Search::new(network, plan.options.always_reroute);
    let mut rounds = Rounds {
        network,
        marking,
        journal,
        search,
    };
    if plan.tables && !plan.options.single_root {
        ESCAPE_VISITS
            .into_iter()
            .try_for_each(|visits| rounds.escape(visits))?;
    }
    let mut trial_visits = FIRST_TRIAL_VISITS;
    loop {
        let before = rounds.marking.inconsistent();
        let mut sets = (plan.interference || plan.options.obstruction).then(|| Sets::new(network));
        rounds.search_from_every_root(sets.as_mut())?;
        let (true, Some(closed)) = (plan.interference, &sets) else {
            return Ok(sets);
        };
        rounds.search.reopen();
        let mut undecided = true;
        while undecided && rounds.marking.inconsistent() == before {
            undecided = rounds.try_violations(closed, trial_visits)?;
            trial_visits = trial_visits.saturating_mul(4);
        }
        if rounds.marking.inconsistent() == before {
            return Ok(sets);
        }
    }
}

impl Rounds<'_, '_, '_> {
    /// Moves each root whose tree outgrows `visits` to the edge of that tree, and grows the forest
    /// from there. Most roots that the forest leaves are only stuck behind a nearby table, and two
    /// trees meet far sooner than one finds the other's root.
    fn escape(&mut self, visits: u32) -> Result<(), SolveError> {
        let _span = tracing::debug_span!("escape", roots = self.marking.inconsistent()).entered();
        let mut moved = HashSet::new();
        for root in self.marking.roots(self.network) {
            if !self.marking.is_broken(root) {
                continue;
            }
            let purpose = Purpose::Escape(visits);
            let Some(flips) = self.search.run(self.marking, root, purpose, self.journal)? else {
                continue;
            };
            let before = self.marking.inconsistent();
            self.marking.flip_all(self.network, &flips);
            let only_moves = self.marking.inconsistent() == before;
            if only_moves && self.is_real(&flips) {
                let ports = flips.iter().filter(|end| self.marking.is_broken(end.port));
                moved.extend(ports.flat_map(|end| [end.port, self.network.mate(end.port).port]));
                self.journal.flip(&flips, 0);
            } else {
                self.marking.flip_all(self.network, &flips);
                if !only_moves {
                    self.improve(flips)?;
                }
            }
            self.journal.fell(root);
        }
        self.search.reopen();
        if !moved.is_empty() {
            let chosen = |root| moved.contains(&root);
            forest::grow(self.network, self.marking, chosen, self.journal)?;
        }
        Ok(())
    }

    fn search_from_every_root(&mut self, mut sets: Option<&mut Sets>) -> Result<(), SolveError> {
        let _span = tracing::debug_span!("round", roots = self.marking.inconsistent()).entered();
        for root in self.marking.roots(self.network) {
            if self.marking.is_broken(root) {
                let purpose = sets
                    .as_deref_mut()
                    .map_or(Purpose::Improve, Purpose::Certify);
                if let Some(flips) = self.search.run(self.marking, root, purpose, self.journal)? {
                    self.improve(flips)?;
                    self.journal.fell(root);
                }
            }
        }
        Ok(())
    }

    /// Applies `flips` if the real relations allow it, and otherwise a real walk among them.
    fn improve(&mut self, mut flips: Vec<End>) -> Result<(), SolveError> {
        let before = self.marking.inconsistent();
        self.marking.flip_all(self.network, &flips);
        if !self.is_real(&flips) {
            self.journal.statistics.cut_walks += 1;
            self.marking.flip_all(self.network, &flips);
            flips = cut::flip_real_walk(self.network, self.marking, &flips)?;
        }
        if self.marking.inconsistent() >= before || !self.is_real(&flips) {
            return Err(SolveError::Internal("a walk does not improve the labeling"));
        }
        self.journal
            .flip(&flips, before - self.marking.inconsistent());
        Ok(())
    }

    fn is_real(&self, flips: &[End]) -> bool {
        let mut row = Vec::new();
        flips
            .iter()
            .all(|end| self.marking.satisfies(self.network, end.node, &mut row))
    }
}
