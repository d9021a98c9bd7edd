//! Grouping clauses into the parities and counts that they spell out in full.
//!
//! A *clique* is a set of `n` literals of which every `r` make a clause; it says that at least
//! `n - r + 1` of them are true. A group is made only when each of its clauses has been looked up,
//! so it means exactly what they mean. A clause that no group *covers* stays as it is.

use std::hash::BuildHasher;

use edgecsp_core::Lit;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::budget::Budget;
use super::ledger::Ledger;
use super::occurrences::Occurrences;
use crate::allowed::Allowed;
use crate::rows::{RowId, having, unweighted};
use crate::subsets;

/// A parity on more variables than this has more clauses than a formula may.
const WIDEST_PARITY: usize = 31;
/// How often a clique is grown from one clause, each time starting with another literal.
const GROWTH_ATTEMPTS: usize = 3;

/// Whether three binary clauses on three literals are made a clique.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Triangles {
    Grouped,
    Apart,
}

/// Distinct clauses, found by their sorted literals.
struct Clauses<'a> {
    lits: Vec<&'a [Lit]>,
    ids: Vec<RowId>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
    is_covered: Vec<bool>,
}

/// Literals, what they allow, and the positions of the clauses that say so.
struct Group {
    lits: Vec<Lit>,
    allowed: Allowed,
    clauses: Vec<usize>,
}

/// Returns rows that mean the same as `rows`, with groups in the place of their clauses.
pub(super) fn group(ledger: &mut Ledger, rows: &[RowId], triangles: Triangles) -> Vec<RowId> {
    let (clauses, mut pieces): (Vec<RowId>, Vec<RowId>) =
        rows.iter().partition(|&&id| ledger.row(id).is_clause());
    let mut budget = Budget::for_size(ledger.size(&clauses), &ledger.pace);
    let mut clauses = Clauses::new(ledger, &clauses);
    let occurrences = Occurrences::new(ledger.variable_count, clauses.lits.iter().copied());

    let mut groups = Vec::new();
    clauses.cover(&mut groups, |clauses, seed| clauses.parity(seed));
    // In a matching formula, the three edges of a triangle exclude each other just as the edges at
    // a vertex do. Only a vertex also has an at-least-one clause, so cliques with one are made
    // first.
    clauses.cover(&mut groups, |clauses, seed| {
        clauses.opposite_clique(seed, &mut budget)
    });
    clauses.cover(&mut groups, |clauses, seed| {
        let clique = clauses.largest_clique(seed, &occurrences, &mut budget)?;
        (triangles == Triangles::Grouped || clique.lits.len() > 3).then_some(clique)
    });

    let Clauses {
        ids, is_covered, ..
    } = clauses;
    let left = ids.iter().zip(is_covered).filter(|(_, covered)| !covered);
    pieces.extend(left.map(|(&id, _)| id));
    for mut group in groups {
        group.lits.sort_unstable();
        let premises = group.clauses.iter().map(|&clause| ids[clause]).collect();
        pieces.push(ledger.lemma(&unweighted(group.lits), group.allowed, premises));
    }
    pieces
}

impl<'a> Clauses<'a> {
    fn new(ledger: &'a Ledger, ids: &[RowId]) -> Self {
        let mut clauses = Self {
            lits: Vec::with_capacity(ids.len()),
            ids: Vec::with_capacity(ids.len()),
            table: HashTable::with_capacity(ids.len()),
            hasher: DefaultHashBuilder::default(),
            is_covered: Vec::new(),
        };
        for &id in ids {
            let lits = ledger.row(id).lits;
            if clauses.find(lits).is_none() {
                let (table, hasher) = (&mut clauses.table, &clauses.hasher);
                let rehash = |&other: &u32| hasher.hash_one(clauses.lits[other as usize]);
                table.insert_unique(hasher.hash_one(lits), clauses.lits.len() as u32, rehash);
                clauses.lits.push(lits);
                clauses.ids.push(id);
            }
        }
        clauses.is_covered.resize(clauses.ids.len(), false);
        clauses
    }

    fn find(&self, sorted: &[Lit]) -> Option<usize> {
        let is_it = |&clause: &u32| self.lits[clause as usize] == sorted;
        let found = self.table.find(self.hasher.hash_one(sorted), is_it);
        found.map(|&clause| clause as usize)
    }

    /// Offers each clause that is still uncovered to `make`, and records the groups that it makes.
    fn cover(
        &mut self,
        groups: &mut Vec<Group>,
        mut make: impl FnMut(&Self, usize) -> Option<Group>,
    ) {
        for seed in 0..self.lits.len() {
            if !self.is_covered[seed]
                && self.lits[seed].len() > 1
                && let Some(group) = make(self, seed)
            {
                group
                    .clauses
                    .iter()
                    .for_each(|&clause| self.is_covered[clause] = true);
                groups.push(group);
            }
        }
    }

    /// The parity that has `seed` among its clauses. Exactly one clause of a parity has no negation
    /// after its first literal, so only such seeds are tried, and each parity is found once.
    fn parity(&self, seed: usize) -> Option<Group> {
        let lits = self.lits[seed];
        if lits.len() > WIDEST_PARITY || lits[1..].iter().any(|lit| lit.is_negated()) {
            return None;
        }
        let mut sibling = lits.to_vec();
        let siblings = (0u32..1 << (lits.len() - 1)).map(|flips| {
            sibling[0] = having(lits[0], flips.count_ones() % 2 == 0);
            (1..lits.len()).for_each(|i| sibling[i] = having(lits[i], flips >> (i - 1) & 1 == 0));
            self.find(&sibling)
        });
        Some(Group {
            clauses: siblings.collect::<Option<_>>()?,
            lits: lits.iter().map(|lit| lit.var().into()).collect(),
            allowed: Allowed::Parity(!lits[0].is_negated()),
        })
    }

    /// The binary clauses that let at most one literal of `seed` be true.
    fn opposite_clique(&self, seed: usize, budget: &mut Budget) -> Option<Group> {
        let lits = self.lits[seed];
        if lits.len() < 3 {
            return None;
        }
        let mut clique = Group::clique(vec![!lits[0]], Vec::new());
        let all_join = lits[1..]
            .iter()
            .all(|&lit| self.join(&mut clique, !lit, 2, budget));
        all_join.then_some(clique)
    }

    /// A clique that contains `seed` and is larger, grown greedily.
    fn largest_clique(
        &self,
        seed: usize,
        occurrences: &Occurrences,
        budget: &mut Budget,
    ) -> Option<Group> {
        let lits = self.lits[seed];
        let mut candidates = self.candidates(seed, occurrences, budget)?;
        let start = || Group::clique(lits.to_vec(), vec![seed]);
        if let &[a, b] = lits {
            // Most candidates fail on a missing clause, which is quicker to look up than to join.
            let has_clause = |x: Lit, y: Lit| self.find(&[x.min(y), x.max(y)]).is_some();
            candidates.retain(|&lit| has_clause(lit, a) && has_clause(lit, b));
        }
        candidates.retain(|&lit| self.join(&mut start(), lit, lits.len(), budget));
        let mut best: Option<Group> = None;
        for _ in 0..GROWTH_ATTEMPTS {
            let mut clique = start();
            let (joined, refused): (Vec<Lit>, Vec<Lit>) = (candidates.iter())
                .partition(|&&lit| self.join(&mut clique, lit, lits.len(), budget));
            let to_beat = best.as_ref().map_or(lits.len(), |best| best.lits.len());
            if clique.lits.len() > to_beat {
                best = Some(clique);
            }
            if refused.len() <= joined.len() {
                break;
            }
            candidates = [refused, joined].concat();
        }
        best
    }

    /// The literals that might extend `seed` to a clique. They come from the clauses that have the
    /// rarest literal of `seed`, and differ from `seed` in just one literal.
    fn candidates(
        &self,
        seed: usize,
        occurrences: &Occurrences,
        budget: &mut Budget,
    ) -> Option<Vec<Lit>> {
        let lits = self.lits[seed];
        let lists = lits.iter().map(|&lit| occurrences.of_literal(lit));
        let neighbours = lists.min_by_key(ExactSizeIterator::len)?;
        budget.spend(neighbours.len() * lits.len())?;
        let neighbours = neighbours.map(|clause| self.lits[clause]);
        let candidates = neighbours
            .filter(|other| other.len() == lits.len())
            .filter_map(|other| {
                let mut new = other.iter().filter(|lit| lits.binary_search(lit).is_err());
                new.next().copied().filter(|_| new.next().is_none())
            });
        let mut candidates: Vec<Lit> = candidates.collect();
        candidates.sort_unstable();
        candidates.dedup();
        Some(candidates)
    }

    /// Adds `lit` to a clique of clauses of `width` literals, if every clause that this needs is
    /// there and one of them is not yet covered.
    fn join(&self, clique: &mut Group, lit: Lit, width: usize, budget: &mut Budget) -> bool {
        let known = clique.clauses.len();
        let mut subset: Vec<usize> = (0..width - 1).collect();
        let mut clause = Vec::with_capacity(width);
        let is_complete = loop {
            clause.clear();
            clause.extend(subset.iter().map(|&i| clique.lits[i]).chain([lit]));
            clause.sort_unstable();
            match budget.spend(width).and_then(|()| self.find(&clause)) {
                Some(found) => clique.clauses.push(found),
                None => break false,
            }
            if !subsets::advance(&mut subset, clique.lits.len()) {
                break true;
            }
        };
        // The first clause of a clique may be covered already: two parallel edges exclude each
        // other at both of their ends.
        let is_new = known == 0 || clique.clauses[known..].iter().any(|&c| !self.is_covered[c]);
        if is_complete && is_new {
            clique.lits.push(lit);
            clique.allowed = Allowed::Between(clique.lits.len() + 1 - width, clique.lits.len());
        } else {
            clique.clauses.truncate(known);
        }
        is_complete && is_new
    }
}

impl Group {
    /// A clique to grow from: the literals of one clause, or a single literal and no clause.
    fn clique(lits: Vec<Lit>, clauses: Vec<usize>) -> Self {
        let allowed = Allowed::Between(clauses.len(), lits.len());
        Self {
            lits,
            allowed,
            clauses,
        }
    }
}
