//! A trial asks whether an augmenting walk can end inside one constraint, in one particular way.
//!
//! It is the paper's instance I(f, C, {α}): the constraint C is held at the ending, and every other
//! relation is replaced by its cover. Moving C there makes some variables inconsistent, and the
//! trial searches from those alone. If it is left with fewer inconsistent variables than f has,
//! [`cut`](super::cut) finds a real walk. If not, more of those searches have failed than variables
//! of f were repaired, and their closed trees prove that there is no such walk: they are the
//! *patch* of a certificate.

use super::counts::change;
use super::graph::{ConstraintGraph, HalfEdge};
use super::journal::Journal;
use super::labeling::WorkingLabeling;
use super::sets::Sets;
use super::tree::{Request, Searcher};
use super::words;
use crate::{ConstraintId, Port, SolveError};

/// What a constraint holds after a walk has ended inside it.
#[derive(Clone, Copy)]
pub(super) enum Ending<'a> {
    /// Any tuple with this count.
    Count(u32),
    Tuple(&'a [u64]),
}

pub(super) struct Trial<'a> {
    pub constraint: ConstraintId,
    pub ending: Ending<'a>,
    /// The ports that may change. It holds both ports of a variable or neither.
    pub scope: &'a dyn Fn(Port) -> bool,
    /// If the scope is a blossom that does not hold the root: the port by which its tree enters it.
    /// The trial takes that variable for the root, and so never looks beyond the blossom.
    pub stem: Option<HalfEdge>,
    /// Each search gives up after this many visits.
    pub visit_limit: Option<u32>,
}

pub(super) enum Verdict {
    /// These flips improve the labeling of the trial's instance. They include the stem, if any.
    Better(Vec<HalfEdge>),
    /// There is no such walk. The closed trees are read against the labeling with these flips.
    Refuted(Vec<HalfEdge>),
    /// The ports in scope cannot give the constraint the ending at all.
    OutOfScope,
    GaveUp,
}

impl Trial<'_> {
    /// Whether a search may flip `port`. The stem may flip once, which repairs it.
    #[inline]
    pub fn may_flip(&self, labeling: &WorkingLabeling, port: Port) -> bool {
        match self.stem {
            Some(stem) if stem.port == port => labeling.is_inconsistent(port),
            _ => (self.scope)(port),
        }
    }

    /// Runs the trial, adds its closed trees to `sets`, and leaves `labeling` as it was.
    pub fn run(
        &self,
        searcher: &mut Searcher,
        labeling: &mut WorkingLabeling,
        sets: Option<&mut Sets>,
        journal: &mut Journal,
    ) -> Result<Verdict, SolveError> {
        let graph = searcher.graph();
        let consistent_stem = self
            .stem
            .filter(|stem| !labeling.is_inconsistent(stem.port));
        let above_stem = consistent_stem.map(|stem| graph.mate(stem.port));
        labeling.flip_all(graph, above_stem.as_slice());
        let verdict = match self.ports_to_move(graph, labeling) {
            None => Verdict::OutOfScope,
            Some(moved) => {
                journal.trial(self.constraint);
                journal
                    .unlogged(|journal| self.search(searcher, labeling, &moved, sets, journal))?
            }
        };
        labeling.flip_all(graph, above_stem.as_slice());
        match verdict {
            Verdict::GaveUp => journal.statistics.postponed_trials += 1,
            Verdict::Refuted(_) => journal.statistics.refuted_trials += 1,
            Verdict::Better(_) | Verdict::OutOfScope => {}
        }
        Ok(verdict)
    }

    /// Flips the `moved` ports, searches from each that is then inconsistent, and flips all back.
    fn search(
        &self,
        searcher: &mut Searcher,
        labeling: &mut WorkingLabeling,
        moved: &[HalfEdge],
        mut sets: Option<&mut Sets>,
        journal: &mut Journal,
    ) -> Result<Verdict, SolveError> {
        let graph = searcher.graph();
        let to_beat = labeling.inconsistent_count();
        let mut all_flips = moved.to_vec();
        labeling.flip_all(graph, moved);
        let mut gave_up = false;
        for half in moved {
            let before = labeling.inconsistent_count();
            if gave_up || before < to_beat {
                break;
            }
            // If both ports of a loop have moved, the lower one stands for it.
            let mate = graph.mate(half.port);
            let is_repeat = mate < *half && moved.binary_search(&mate).is_ok();
            if labeling.is_inconsistent(half.port) && !is_repeat {
                let request = Request {
                    trial: Some(self),
                    sets: sets.as_deref_mut(),
                    visit_limit: self.visit_limit,
                };
                if let Some(flips) = searcher.search(labeling, half.port, request, journal)? {
                    labeling.flip_all(graph, &flips);
                    // A search that reaches its limit only moves its root.
                    gave_up = labeling.inconsistent_count() == before;
                    all_flips.extend(flips);
                }
            }
        }
        let improved = labeling.inconsistent_count() < to_beat;
        searcher.reopen();
        let flips = flipped_oddly(all_flips);
        labeling.flip_all(graph, &flips);
        Ok(match (improved, gave_up) {
            (true, _) => Verdict::Better(flips),
            (false, true) => Verdict::GaveUp,
            (false, false) => Verdict::Refuted(flips),
        })
    }

    /// The fewest ports that take the constraint to the ending, in order, if they may all flip.
    fn ports_to_move(
        &self,
        graph: ConstraintGraph,
        labeling: &WorkingLabeling,
    ) -> Option<Vec<HalfEdge>> {
        let halves = graph.half_edges(self.constraint);
        match self.ending {
            Ending::Tuple(tuple) => {
                let differs = |&half: &HalfEdge| {
                    words::get(tuple, graph.position(half)) != labeling.value(half.port)
                };
                let moved: Vec<_> = halves.filter(differs).collect();
                let in_scope = moved.iter().all(|half| self.may_flip(labeling, half.port));
                (moved.len() % 2 == 1 && in_scope).then_some(moved)
            }
            Ending::Count(count) => {
                // A walk from outside the blossom has to flip the stem.
                let stem = self.stem.filter(|stem| stem.constraint == self.constraint);
                let missing = i64::from(count)
                    - i64::from(labeling.count(self.constraint))
                    - stem.map_or(0, |stem| change(labeling.value(stem.port)));
                let needed = missing.unsigned_abs() as usize;
                let helps = |half: &HalfEdge| {
                    labeling.value(half.port) == (missing < 0) && (self.scope)(half.port)
                };
                let mut moved: Vec<_> = halves.filter(helps).take(needed).collect();
                (moved.len() == needed).then(|| {
                    moved.extend(stem);
                    moved.sort_unstable();
                    moved
                })
            }
        }
    }
}

/// The ports that occur an odd number of times in `flips`, in order.
fn flipped_oddly(mut flips: Vec<HalfEdge>) -> Vec<HalfEdge> {
    flips.sort_unstable();
    let repeats = flips.chunk_by(HalfEdge::eq);
    let odd = repeats.filter(|repeats| repeats.len() % 2 == 1);
    odd.map(|repeats| repeats[0]).collect()
}
