//! Dropping and merging counts and parities by arithmetic alone, whatever their width.

use edgecsp_core::{Lit, Var};
use hashbrown::HashMap;

use super::ledger::Ledger;
use super::occurrences::Occurrences;
use crate::allowed::Allowed;
use crate::rows::{Row, RowId, unweighted};

/// The steps that finding the pieces with the same variables costs for each piece.
const SORT_STEPS: u64 = 8;

/// How many literals of one row another has too, and how many it has negated.
#[derive(Clone, Copy, Default, PartialEq)]
struct Overlap {
    same: u32,
    opposite: u32,
}

/// Drops each piece that another one implies.
pub(super) fn drop_implied(ledger: &Ledger, pieces: &mut Vec<RowId>) {
    let occurrences = Occurrences::of_rows(ledger, pieces);
    let mut is_kept = vec![true; pieces.len()];
    let mut overlaps = vec![Overlap::default(); pieces.len()];
    let mut neighbours = Vec::new();
    for position in 0..pieces.len() {
        let row = ledger.row(pieces[position]);
        if !row.is_count() || !row.variables().any(|var| occurrences.is_overused(var)) {
            continue;
        }
        let compared = || (row.lits.iter()).filter(|lit| !occurrences.is_crowded(lit.var()));
        let visits: usize = compared().map(|lit| occurrences.of(lit.var()).len()).sum();
        if ledger.pace.spend((row.len() + visits / 2) as u64).is_none() {
            break;
        }
        for &lit in compared() {
            for (own, is_same) in [(lit, true), (!lit, false)] {
                for other in occurrences.of_literal(own) {
                    let overlap = &mut overlaps[other];
                    if *overlap == Overlap::default() {
                        neighbours.push(other);
                    }
                    overlap.same += u32::from(is_same);
                    overlap.opposite += u32::from(!is_same);
                }
            }
        }
        for other in neighbours.drain(..) {
            let overlap = std::mem::take(&mut overlaps[other]);
            if other != position
                && overlap.same + overlap.opposite > 1
                && is_kept[other]
                && implies(ledger.row(pieces[other]), row, overlap)
            {
                is_kept[position] = false;
            }
        }
    }
    let mut is_kept = is_kept.into_iter();
    pieces.retain(|_| is_kept.next() == Some(true));
}

/// Whether `weak`, a count, holds wherever `strong` does. `overlap` may miss some shared variables.
/// They are then treated as independent, so the answer can be a false no, but never a false yes.
fn implies(strong: Row, weak: Row, overlap: Overlap) -> bool {
    let (same, opposite) = (overlap.same as usize, overlap.opposite as usize);
    let (strong_own, weak_own) = (strong.len() - same - opposite, weak.len() - same - opposite);
    let holds = |i: usize, j: usize| {
        let (strong_sum, weak_sum) = (i + opposite - j, i + j);
        !strong.allowed.meets(strong_sum, strong_sum + strong_own)
            || weak.allowed.covers(weak_sum, weak_sum + weak_own)
    };
    strong.is_count() && (0..=same).all(|i| (0..=opposite).all(|j| holds(i, j)))
}

/// Merges the pieces that restrict the same count: their literals are the same or all negated,
/// or they have the same variables and one is a parity.
pub(super) fn merge_same_count(ledger: &mut Ledger, pieces: &mut Vec<RowId>) {
    if ledger
        .pace
        .spend(SORT_STEPS * pieces.len() as u64)
        .is_none()
    {
        return;
    }
    // Sorting by a hash of the set of variables brings pieces on the same variables together.
    let scramble = |var: Var| {
        let word = (var.index() as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        word ^ word >> 29
    };
    let key = |id| {
        ledger
            .row(id)
            .variables()
            .map(scramble)
            .fold(0, u64::wrapping_add)
    };
    let mut keyed: Vec<(u64, RowId)> = pieces.drain(..).map(|id| (key(id), id)).collect();
    keyed.sort_unstable();
    // Each piece keeps the place of its first part, so that the order follows the file's.
    let mut placed: Vec<(RowId, RowId)> = Vec::with_capacity(keyed.len());
    for run in keyed.chunk_by(|a, b| a.0 == b.0) {
        let ids = run.iter().map(|&(_, id)| id);
        if run.len() == 1 {
            placed.extend(ids.map(|id| (id, id)));
            continue;
        }
        for (lits, parts) in by_count(ledger, ids) {
            placed.push((parts[0], intersect(ledger, lits, parts)));
        }
    }
    placed.sort_unstable();
    pieces.extend(placed.into_iter().map(|(_, id)| id));
}

/// Sorts pieces into classes, each with literals whose count all its pieces restrict.
fn by_count(ledger: &Ledger, ids: impl Iterator<Item = RowId>) -> Vec<(Vec<Lit>, Vec<RowId>)> {
    let is_parity = |&id: &RowId| matches!(ledger.row(id).allowed, Allowed::Parity(_));
    let (parities, others): (Vec<RowId>, Vec<RowId>) = ids.partition(is_parity);
    let mut classes: Vec<(Vec<Lit>, Vec<RowId>)> = Vec::new();
    let mut class_of: HashMap<Vec<Lit>, usize> = HashMap::new();
    for id in others.into_iter().chain(parities) {
        let row = ledger.row(id);
        let mut lits = row.lits.to_vec();
        lits.sort_unstable();
        if lits.first().is_some_and(|first| first.is_negated()) {
            lits.iter_mut().for_each(|lit| *lit = !*lit);
        }
        let has_its_variables = |(own, parts): &(Vec<Lit>, Vec<RowId>)| {
            ledger.row(parts[0]).is_count()
                && own.iter().map(|l| l.var()).eq(lits.iter().map(|l| l.var()))
        };
        let class = match class_of.get(&lits) {
            _ if !row.is_count() => None,
            None if is_parity(&id) => classes.iter().position(has_its_variables),
            found => found.copied(),
        };
        if let Some(class) = class {
            classes[class].1.push(id);
            continue;
        }
        if row.is_count() {
            class_of.insert(lits.clone(), classes.len());
        }
        classes.push((lits, vec![id]));
    }
    classes
}

/// One row on the sorted `lits` for all of `parts`.
fn intersect(ledger: &mut Ledger, lits: Vec<Lit>, parts: Vec<RowId>) -> RowId {
    if let [only] = parts[..] {
        return only;
    }
    let on_lits = |&id: &RowId| {
        let row = ledger.row(id);
        let opposite = row
            .lits
            .iter()
            .filter(|lit| lits.binary_search(lit).is_err());
        match (opposite.count(), row.allowed) {
            (0, allowed) => allowed.clone(),
            (opposite, allowed) => allowed.mirrored(opposite),
        }
    };
    let each: Vec<Allowed> = parts.iter().map(on_lits).collect();
    let allowed = Allowed::counts(lits.len(), |count| each.iter().all(|a| a.contains(count)));
    ledger.lemma(&unweighted(lits), allowed, parts)
}
