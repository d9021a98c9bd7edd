//! The subsets of one size, in lexicographic order.

/// Moves increasing positions below `len` on to the next subset. Returns false after the last.
pub(crate) fn advance(subset: &mut [usize], len: usize) -> bool {
    let size = subset.len();
    let Some(moved) = (0..size).rfind(|&i| subset[i] + size - i < len) else {
        return false;
    };
    let start = subset[moved] + 1;
    for (offset, position) in subset[moved..].iter_mut().enumerate() {
        *position = start + offset;
    }
    true
}
