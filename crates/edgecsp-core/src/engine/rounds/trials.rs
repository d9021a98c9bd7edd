//! Trials, for the relations that have interference.
//!
//! After a round that changed nothing, any improvement is a walk that ends inside some node C with
//! a tuple α of the other parity. That α must violate the certificate of the round, so the paper's
//! trial I(f, C, {α}) is run for those tuples only. For a count, one trial takes a whole run.

use fixedbitset::FixedBitSet;

use super::Rounds;
use crate::SolveError;
use crate::engine::bits;
use crate::engine::network::End;
use crate::engine::sets::{Sets, Violation};
use crate::engine::tree::{Purpose, Trial};

/// The visits that a tree may spend on trials that give up, for each of its suspects.
const PATIENCE: u64 = 64;

enum Verdict {
    /// These flips give a better labeling of the trial's instance.
    Better(Vec<End>),
    NoBetter,
    /// A search ran out of visits.
    GaveUp,
}

impl Rounds<'_, '_, '_> {
    /// Runs the trials with searches of up to `visits` visits, and tells whether any gave up.
    ///
    /// After an improvement the sets are out of date. They still suggest trials, which are sound
    /// wherever they start, but those that now fail can each search the whole forest. Hence the
    /// limit: most improvements are near, and the next round drops the suggestions that were idle.
    pub(super) fn try_violations(&mut self, sets: &Sets, visits: u32) -> Result<bool, SolveError> {
        let _span = tracing::debug_span!("trials", visits).entered();
        let scope = sets.ports();
        let mut tried = FixedBitSet::with_capacity(self.network.node_count());
        let mut undecided = false;
        for (root, suspects) in sets.suspects() {
            let mut patience = PATIENCE * suspects.len() as u64;
            for node in suspects {
                if patience == 0 || !self.marking.is_broken(root) {
                    break;
                }
                self.journal.poll()?;
                if !self.network.rule(node).has_interference() || tried.put(node as usize) {
                    continue;
                }
                for violation in sets.violations(self.network, self.marking, node) {
                    match self.run_trial(node, violation, &scope, visits)? {
                        Verdict::Better(flips) => {
                            self.journal.statistics.successful_trials += 1;
                            self.improve(flips)?;
                            break;
                        }
                        Verdict::NoBetter => {}
                        Verdict::GaveUp => {
                            self.journal.statistics.postponed_trials += 1;
                            patience = patience.saturating_sub(visits.into());
                            undecided = true;
                        }
                    }
                }
            }
        }
        Ok(undecided)
    }

    /// Moving `node` to the violation breaks some links. Searching from those is enough: if the
    /// trial can gain at all, each of them that stays broken is paid for by an old one repaired.
    fn run_trial(
        &mut self,
        node: u32,
        violation: Violation,
        scope: &FixedBitSet,
        visits: u32,
    ) -> Result<Verdict, SolveError> {
        let Some(moved) = self.ports_to_move(node, &violation, scope) else {
            return Ok(Verdict::NoBetter);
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
            visits,
        };
        let before = self.marking.inconsistent();
        let mut log = moved.clone();
        self.marking.flip_all(self.network, &moved);
        let mut gave_up = false;
        for End { port, .. } in moved {
            let current = self.marking.inconsistent();
            if !gave_up && current >= before && self.marking.is_broken(port) {
                let Self {
                    search,
                    marking,
                    journal,
                    ..
                } = self;
                let found =
                    journal.aside(|j| search.run(marking, port, Purpose::Try(&trial), j))?;
                let flips = found.unwrap_or_default();
                self.marking.flip_all(self.network, &flips);
                gave_up = !flips.is_empty() && self.marking.inconsistent() == current;
                log.extend(flips);
            }
        }
        let improved = self.marking.inconsistent() < before;
        self.search.reopen();
        let flips = flipped_oddly(log);
        self.marking.flip_all(self.network, &flips);
        Ok(match (improved, gave_up) {
            (true, _) => Verdict::Better(flips),
            (false, true) => Verdict::GaveUp,
            (false, false) => Verdict::NoBetter,
        })
    }

    /// The fewest ports that take `node` to the violation, if they are all in `scope`.
    fn ports_to_move(
        &self,
        node: u32,
        violation: &Violation,
        scope: &FixedBitSet,
    ) -> Option<Vec<End>> {
        let ports = self.network.ports(node);
        let in_scope = |port: &u32| scope.contains(*port as usize);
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
