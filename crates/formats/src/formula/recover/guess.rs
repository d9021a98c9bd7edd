//! Guesses at which pieces encode one constraint together. Nothing rests on a guess being right.

use edgecsp_core::Var;

use super::budget::Budget;
use super::ledger::Ledger;
use super::occurrences::Occurrences;
use crate::formula::rows::{Row, RowId};

/// How often clusters are merged before they are taken as they are.
const OVERLAP_ROUNDS: usize = 16;

/// A sign by which the variables of the problem are told from those that an encoder added.
#[derive(Clone, Copy, Debug)]
pub(super) enum Guess {
    /// None was added, and only pieces whose scopes are nested belong together.
    Nested,
    /// They are in the clauses of at least this length, such as "this pigeon sits somewhere".
    LongClauses(usize),
    /// They are in the clauses of at least this length whose literals are in at most two clauses.
    RareClauses(usize),
    /// They come first in the numbering.
    Numbering,
    /// Two constraints share at most one of them, so whatever shares two belongs together.
    Overlaps,
    /// As `Overlaps`, after short pieces that make a triangle are put together.
    Triangles,
}

/// Classes of pieces, by position, and the variables that must not be projected away.
pub(super) struct Cut {
    pub(super) classes: Classes,
    pub(super) is_input: Vec<bool>,
}

/// A union-find structure.
pub(super) struct Classes(Vec<u32>);

impl Classes {
    pub(super) fn find(&mut self, mut item: usize) -> usize {
        while self.0[item] as usize != item {
            self.0[item] = self.0[self.0[item] as usize];
            item = self.0[item] as usize;
        }
        item
    }

    /// Returns whether they were apart.
    fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b) as u32;
        a != b
    }
}

impl Guess {
    /// Divides `pieces`, which were grouped from `rows`.
    pub(super) fn cut(self, ledger: &Ledger, rows: &[RowId], pieces: &[RowId]) -> Cut {
        let occurrences = Occurrences::of_rows(ledger, pieces);
        let mut classes = Classes((0..pieces.len() as u32).collect());
        let is_input: Vec<bool> = match self {
            Self::Nested => vec![true; ledger.variable_count],
            Self::LongClauses(length) => in_anchors(ledger, rows, |row| row.len() >= length),
            Self::RareClauses(length) => {
                let uses = Occurrences::of_rows(ledger, rows);
                let is_rare = |row: Row| row.lits.iter().all(|&l| uses.of_literal(l).len() <= 2);
                in_anchors(ledger, rows, |row| row.len() >= length && is_rare(row))
            }
            Self::Numbering => {
                let last = last_input(ledger, rows);
                ledger.variables().map(|var| var <= last).collect()
            }
            Self::Overlaps | Self::Triangles => {
                if let Self::Triangles = self {
                    join_triangles(ledger, pieces, &occurrences, &mut classes);
                }
                join_overlaps(ledger, pieces, &occurrences, &mut classes);
                let is_input = vec![false; ledger.variable_count];
                return Cut { classes, is_input };
            }
        };
        for var in ledger.variables().filter(|var| !is_input[var.index()]) {
            for (a, b) in occurrences.of(var).zip(occurrences.of(var).skip(1)) {
                classes.join(a, b);
            }
        }
        Cut { classes, is_input }
    }
}

/// Marks the variables of the rows that pass `is_anchor`. A row that shares two variables with a
/// longer anchor is part of that one's encoding, and is passed over.
fn in_anchors(ledger: &Ledger, rows: &[RowId], is_anchor: impl Fn(Row) -> bool) -> Vec<bool> {
    let mut anchors = rows.to_vec();
    anchors.retain(|&id| is_anchor(ledger.row(id)));
    let occurrences = Occurrences::of_rows(ledger, &anchors);
    let mut is_input = vec![false; ledger.variable_count];
    let mut last_met_by = vec![usize::MAX; anchors.len()];
    for (position, row) in anchors.iter().map(|&id| ledger.row(id)).enumerate() {
        let variables = row.variables().filter(|&var| !occurrences.is_crowded(var));
        let is_inner = variables.flat_map(|var| occurrences.of(var)).any(|other| {
            ledger.row(anchors[other]).len() > row.len()
                && std::mem::replace(&mut last_met_by[other], position) == position
        });
        row.variables()
            .for_each(|var| is_input[var.index()] |= !is_inner);
    }
    is_input
}

/// Encoders number the variables that they add in a block for each constraint, after all others.
/// Going down the numbers, the reach to the highest neighbour leaps at the first that is no such.
fn last_input(ledger: &Ledger, rows: &[RowId]) -> Var {
    let mut reach = vec![0; ledger.variable_count];
    for row in rows.iter().map(|&id| ledger.row(id)) {
        let highest = row.variables().max().map_or(0, Var::index);
        for var in row.variables().map(Var::index) {
            reach[var] = reach[var].max(highest - var);
        }
    }
    let (mut farthest, mut best) = (0, (0, Var::new(0)));
    for var in ledger.variables().rev() {
        best = best.max((reach[var.index()].saturating_sub(farthest), var));
        farthest = farthest.max(reach[var.index()]);
    }
    best.1
}

/// Joins any three pieces of at most three variables that meet in pairs, in three variables.
fn join_triangles(
    ledger: &Ledger,
    pieces: &[RowId],
    occurrences: &Occurrences,
    classes: &mut Classes,
) {
    let row = |position: usize| ledger.row(pieces[position]);
    let is_short = |&position: &usize| row(position).len() <= 3;
    // From which piece each variable was last reached, over which variable and piece.
    let mut reached = vec![(usize::MAX, Var::new(0), 0); ledger.variable_count];
    for base in (0..pieces.len()).filter(is_short) {
        for corner in row(base)
            .variables()
            .filter(|&var| !occurrences.is_crowded(var))
        {
            for side in occurrences.of(corner).filter(is_short) {
                for apex in row(side).variables().filter(|&var| var != corner) {
                    let (from, other_corner, other_side) = reached[apex.index()];
                    if from != base {
                        reached[apex.index()] = (base, corner, side);
                    } else if other_corner != corner {
                        classes.join(base, side);
                        classes.join(base, other_side);
                    }
                }
            }
        }
    }
}

/// Joins classes that share two variables, for as long as there are any.
fn join_overlaps(
    ledger: &Ledger,
    pieces: &[RowId],
    occurrences: &Occurrences,
    classes: &mut Classes,
) {
    let mut budget = Budget::for_size(ledger.size(pieces));
    for _ in 0..OVERLAP_ROUNDS {
        let class_of: Vec<usize> = (0..pieces.len()).map(|piece| classes.find(piece)).collect();
        let mut by_class: Vec<usize> = (0..pieces.len()).collect();
        by_class.sort_by_key(|&piece| class_of[piece]);
        let mut followed_by = vec![usize::MAX; ledger.variable_count];
        // By which class each class was last met, and in which variable.
        let mut met = vec![(usize::MAX, Var::new(0)); pieces.len()];
        let mut is_changed = false;
        for (class, piece) in by_class.into_iter().map(|piece| (class_of[piece], piece)) {
            for var in ledger.row(pieces[piece]).variables() {
                if std::mem::replace(&mut followed_by[var.index()], class) == class {
                    continue;
                }
                if budget.spend(occurrences.of(var).len()).is_none() {
                    return;
                }
                for other in occurrences.of(var).map(|position| class_of[position]) {
                    let (by, shared) = std::mem::replace(&mut met[other], (class, var));
                    is_changed |= by == class && shared != var && classes.join(class, other);
                }
            }
        }
        if !is_changed {
            return;
        }
    }
}
