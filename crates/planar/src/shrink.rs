//! Dropping parts of a counterexample for as long as it stays one.

/// Drops runs of `items`, halving their length, whenever `accepts` takes what would remain.
///
/// A trial costs its number of items, and trials stop when `budget` is spent. Returns whether
/// every remaining item was tried alone.
pub(crate) fn shrink<T: Copy>(
    items: &mut Vec<T>,
    mut budget: usize,
    mut accepts: impl FnMut(&[T]) -> bool,
) -> bool {
    let mut run = items.len();
    loop {
        run = run.min(items.len()).div_ceil(2).max(1);
        let mut start = 0;
        while start < items.len() {
            let end = items.len().min(start + run);
            let rest = [&items[..start], &items[end..]].concat();
            let Some(left) = budget.checked_sub(rest.len()) else {
                return false;
            };
            budget = left;
            if accepts(&rest) {
                *items = rest;
            } else {
                start = end;
            }
        }
        if run == 1 {
            return true;
        }
    }
}
