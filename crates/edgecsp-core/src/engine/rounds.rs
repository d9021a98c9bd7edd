//! Finishing with single-root searches, and with trials where a relation has interference.
//!
//! A round searches from every inconsistent link. If it changes nothing, the labeling is optimal
//! for the covers, and any real improvement is a walk that ends inside some node C with a tuple α
//! of the other parity. That α must violate the certificate of the round, so the paper's trial
//! I(f, C, {α}) is run for those tuples only. For a count constraint one trial takes a whole run.

use fixedbitset::FixedBitSet;
use hashbrown::HashSet;

use super::journal::Journal;
use super::marking::Marking;
use super::network::{End, Network};
use super::sets::{Scope, Sets, Violation};
use super::tree::{Purpose, Search, Trial};
use super::{Plan, bits, cut, forest};
use crate::SolveError;

/// How far each pass of [`Rounds::escape`] searches.
const ESCAPE_VISITS: [u32; 2] = [64, 512];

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
    loop {
        let before = rounds.marking.inconsistent();
        let mut sets = (plan.interference || plan.options.obstruction).then(|| Sets::new(network));
        rounds.search_from_every_root(sets.as_mut())?;
        let (true, Some(closed)) = (plan.interference, &sets) else {
            return Ok(sets);
        };
        rounds.search.reopen();
        if rounds.marking.inconsistent() == before {
            rounds.try_violations(closed, plan)?;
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
            self.flip_all(&flips);
            let only_moves = self.marking.inconsistent() == before;
            if only_moves && self.is_real(&flips) {
                let ports = flips.iter().filter(|end| self.marking.is_broken(end.port));
                moved.extend(ports.flat_map(|end| [end.port, self.network.mate(end.port).port]));
                self.journal.flip(&flips, 0);
            } else {
                self.flip_all(&flips);
                if !only_moves {
                    self.improve(flips)?;
                }
            }
            self.journal.fell(root);
        }
        self.search.reopen();
        if !moved.is_empty() {
            let chosen = |root| moved.contains(&root);
            forest::grow(self.network, self.marking, chosen, self.journal);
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
        self.flip_all(&flips);
        if !self.is_real(&flips) {
            self.journal.statistics.cut_walks += 1;
            self.flip_all(&flips);
            flips = cut::flip_real_walk(self.network, self.marking, &flips)?;
        }
        if self.marking.inconsistent() >= before || !self.is_real(&flips) {
            return Err(SolveError::Internal("a walk does not improve the labeling"));
        }
        self.journal
            .flip(&flips, before - self.marking.inconsistent());
        Ok(())
    }

    fn flip_all(&mut self, flips: &[End]) {
        flips
            .iter()
            .for_each(|&end| self.marking.flip(self.network, end));
    }

    fn is_real(&self, flips: &[End]) -> bool {
        let mut row = Vec::new();
        flips
            .iter()
            .all(|end| self.marking.satisfies(self.network, end.node, &mut row))
    }

    /// After an improvement the sets are out of date. They still suggest trials, which are sound
    /// wherever they start; the next round decides whether anything is left.
    fn try_violations(&mut self, sets: &Sets, plan: &Plan) -> Result<(), SolveError> {
        let _span = tracing::debug_span!("trials").entered();
        let mut tried = FixedBitSet::with_capacity(self.network.node_count());
        for (node, root) in sets.suspects() {
            if !self.network.rule(node).has_interference()
                || !self.marking.is_broken(root)
                || tried.put(node as usize)
            {
                continue;
            }
            // No walk from a root leaves the sets. Among counts, its last part lies in the blossom
            // of `node`, whose own tree can lead there; trees that share tables may need each other.
            let scope = sets.scope((!plan.tables).then_some(root));
            for violation in sets.violations(self.network, self.marking, node) {
                if let Some(flips) = self.run_trial(node, violation, scope)? {
                    self.journal.statistics.successful_trials += 1;
                    self.improve(flips)?;
                    break;
                }
            }
        }
        Ok(())
    }

    /// The ports to flip for a labeling of the trial's instance that is better than the marking.
    ///
    /// Moving `node` to the violation breaks some links. Searching from those is enough: if the
    /// trial can gain at all, each of them that stays broken is paid for by an old one repaired.
    fn run_trial(
        &mut self,
        node: u32,
        violation: Violation,
        scope: Scope,
    ) -> Result<Option<Vec<End>>, SolveError> {
        let Some(moved) = self.ports_to_move(node, &violation, scope) else {
            return Ok(None);
        };
        self.journal.trial(node);
        let counts = match violation {
            Violation::Run(counts) => Some(counts),
            Violation::Row(_) => None,
        };
        let trial = Trial {
            node,
            counts,
            scope,
        };
        let before = self.marking.inconsistent();
        let mut log = moved.clone();
        self.flip_all(&moved);
        for End { port, .. } in moved {
            if self.marking.inconsistent() >= before && self.marking.is_broken(port) {
                let Self {
                    search,
                    marking,
                    journal,
                    ..
                } = self;
                let found =
                    journal.aside(|j| search.run(marking, port, Purpose::Try(&trial), j))?;
                let flips = found.unwrap_or_default();
                self.flip_all(&flips);
                log.extend(flips);
            }
        }
        let improved = self.marking.inconsistent() < before;
        self.search.reopen();
        let flips = flipped_oddly(log);
        self.flip_all(&flips);
        Ok(improved.then_some(flips))
    }

    /// The fewest ports that take `node` to the violation, if they are all in `scope`.
    fn ports_to_move(&self, node: u32, violation: &Violation, scope: Scope) -> Option<Vec<End>> {
        let ports = self.network.ports(node);
        let in_scope = |port: &u32| scope.contains(*port);
        let moved: Vec<u32> = match violation {
            Violation::Row(row) => {
                let differs =
                    |&port: &u32| bits::get(row, port - ports.start) != self.marking.value(port);
                Some(ports.clone().filter(differs).collect::<Vec<_>>())
                    .filter(|moved| moved.len() % 2 == 1 && moved.iter().all(in_scope))?
            }
            Violation::Run(run) => {
                let count = self.marking.count(node);
                let lower = count > run.min;
                let distance = if lower {
                    count.saturating_sub(run.max).max(1)
                } else {
                    run.min - count
                };
                let class = ports
                    .filter(in_scope)
                    .filter(|&port| self.marking.value(port) == lower);
                Some(class.take(distance as usize).collect::<Vec<_>>())
                    .filter(|moved| moved.len() == distance as usize)?
            }
        };
        Some(moved.into_iter().map(|port| End { node, port }).collect())
    }
}

/// The ends that occur an odd number of times, in order.
fn flipped_oddly(mut log: Vec<End>) -> Vec<End> {
    log.sort_unstable();
    let odd = log
        .chunk_by(End::eq)
        .filter(|repeats| repeats.len() % 2 == 1);
    odd.map(|repeats| repeats[0]).collect()
}
