//! A quick sign that a large formula has nothing to recover, as a random one has not.

use hashbrown::HashMap;

use crate::Formula;
use crate::rows::RowId;

/// Grouping fewer literals than this takes no time worth saving.
const LARGE: usize = 1 << 16;
/// The rows that are looked at, one for each bit of a word.
const SAMPLE: usize = 64;

/// Whether `formula` is large, has too many occurrences for an edge CSP, and mostly consists of
/// clauses that are in no group and no encoding. In those, the clauses are closely tied: two
/// variables of a long clause have a common neighbour through other clauses.
pub(super) fn looks_unstructured(formula: &Formula) -> bool {
    let rows = &formula.rows;
    if rows.size() < LARGE.max(3 * formula.variable_count) {
        return false;
    }
    let sample = Vec::from_iter((0..SAMPLE).map(|i| RowId::new(i * rows.len() / SAMPLE)));
    // For each variable, a bit for each sampled clause that has it first, and one for second.
    let mut places: HashMap<_, [u64; 2]> = HashMap::new();
    let mut is_sampled = vec![false; formula.variable_count];
    let mut is_tied = 0u64;
    for (bit, row) in sample.iter().map(|&id| rows.get(id)).enumerate() {
        is_tied |= u64::from(row.len() < 3 || !row.is_clause()) << bit;
        for (place, var) in row.variables().take(2).enumerate() {
            places.entry(var).or_default()[place] |= 1 << bit;
            is_sampled[var.index()] = true;
        }
    }
    // The same bits, for each variable that shares another row with such a variable.
    let mut neighbours: HashMap<_, [u64; 2]> = HashMap::new();
    for id in rows.ids() {
        let variables = || rows.get(id).variables();
        let sampled = variables().filter(|var| is_sampled[var.index()]);
        let Some([first, second]) = sampled.map(|var| places[&var]).reduce(either) else {
            continue;
        };
        let others = !sample.binary_search(&id).map_or(0, |own| 1 << own);
        for var in variables() {
            let bits = neighbours.entry(var).or_default();
            *bits = either(*bits, [first & others, second & others]);
            is_tied |= bits[0] & bits[1];
        }
    }
    (is_tied.count_ones() as usize) < SAMPLE / 4
}

fn either(a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
    [a[0] | b[0], a[1] | b[1]]
}
