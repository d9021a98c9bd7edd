//! Dropping the stray clauses that tie encodings together, so that recovery can find those.
//!
//! The usual encodings of at-most-one need binary clauses only, so these always stay. What remains
//! is to tell the at-least-one clauses from the strays.

use hashbrown::HashSet;

use crate::recover::{Reach, Recovery};
use crate::rows::Row;

/// The edge CSP that is left without the clauses of middle length, if recovery finds one.
pub(super) fn keep_long_clauses<'a>(part: &Recovery<'a>) -> Option<Recovery<'a>> {
    let lengths = clauses(part).map(|clause| clause.len());
    let longest = lengths.max().filter(|&longest| longest > 3)?;
    let mut rest = keep(part, |clause| clause.len() > (longest / 2).max(3))?;
    rest.guess_long_clauses().then_some(rest)
}

/// What recovery makes of the clauses that share no literal with a binary one. An at-most-one has
/// its inputs only negated, so this keeps the at-least-one clauses even where they are short.
pub(super) fn keep_opposed_clauses<'a>(part: &Recovery<'a>) -> Option<Recovery<'a>> {
    let binary = clauses(part).filter(|clause| clause.len() == 2);
    let in_binary: HashSet<_> = binary.flat_map(|clause| clause.lits).collect();
    let mut rest = keep(part, |clause| {
        !clause.lits.iter().any(|lit| in_binary.contains(lit))
    })?;
    rest.guess(Reach::Promising);
    Some(rest)
}

fn clauses<'r>(part: &'r Recovery) -> impl Iterator<Item = Row<'r>> {
    part.ledger.pace.spend(part.rows.len() as u64);
    let rows = part.rows.iter().map(|&id| part.ledger.row(id));
    rows.filter(|row| row.is_clause())
}

/// `part`, grouped anew without the longer clauses that fail `is_kept`. None if all pass.
fn keep<'a>(part: &Recovery<'a>, is_kept: impl Fn(Row) -> bool) -> Option<Recovery<'a>> {
    let mut rows = part.rows.clone();
    rows.retain(|&id| {
        let row = part.ledger.row(id);
        !row.is_clause() || row.len() == 2 || is_kept(row)
    });
    if rows.len() == part.rows.len() {
        return None;
    }
    part.ledger.pace.spend(part.ledger.size(&rows) as u64)?;
    let mut rest = part.clone();
    rest.rows = rows;
    rest.group();
    Some(rest)
}
