//! A quick sign that a large formula has nothing to group, as a random one has not.

use hashbrown::HashMap;

use crate::Formula;
use crate::rows::RowId;

/// Grouping fewer literals than this takes no time worth saving.
const LARGE: usize = 1 << 16;
/// The rows that are looked at, one for each bit of a word.
const SAMPLE: usize = 64;

/// Whether `formula` is large, has too many occurrences for an edge CSP, and mostly consists of
/// clauses that can be in no group. A clause of three or more literals in a group shares two
/// variables with another.
pub(super) fn looks_unstructured(formula: &Formula) -> bool {
    let rows = &formula.rows;
    if rows.size() < LARGE.max(3 * formula.variable_count) {
        return false;
    }
    let sample = Vec::from_iter((0..SAMPLE).map(|i| RowId::new(i * rows.len() / SAMPLE)));
    // For each variable, a bit for each sampled row that it is in.
    let mut bits_of: HashMap<_, u64> = HashMap::new();
    let mut is_sampled = vec![false; formula.variable_count];
    let mut may_group = 0u64;
    for (bit, row) in sample.iter().map(|&id| rows.get(id)).enumerate() {
        may_group |= u64::from(row.len() < 3 || !row.is_clause()) << bit;
        for var in row.variables() {
            *bits_of.entry(var).or_default() |= 1 << bit;
            is_sampled[var.index()] = true;
        }
    }
    for id in rows.ids() {
        let (mut once, mut twice) = (0, 0);
        for var in rows
            .get(id)
            .variables()
            .filter(|var| is_sampled[var.index()])
        {
            twice |= once & bits_of[&var];
            once |= bits_of[&var];
        }
        if twice != 0 {
            may_group |= twice & !sample.binary_search(&id).map_or(0, |own| 1 << own);
        }
    }
    (may_group.count_ones() as usize) < SAMPLE / 4
}
