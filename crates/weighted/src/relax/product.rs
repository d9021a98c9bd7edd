//! A table as a direct product of smaller ones.

use dmatroid::Table;

/// The finest division of the positions into blocks whose values combine freely.
///
/// The positions join one at a time. A block of the earlier ones stays a factor exactly when the
/// number of tuples is its own times that of the rest; the other blocks merge with the newcomer.
pub(super) fn factors(table: &Table) -> Vec<Vec<usize>> {
    let size = |positions: &[usize]| project(table, positions).len();
    let mut blocks: Vec<Vec<usize>> = Vec::new();
    for position in 0..table.arity() {
        let seen: Vec<usize> = (0..=position).collect();
        let whole = size(&seen);
        let is_tied = |block: &mut Vec<usize>| {
            let mut rest = seen.clone();
            rest.retain(|other| block.binary_search(other).is_err());
            let own = size(block);
            own > 1 && own * size(&rest) != whole
        };
        let mut merged: Vec<usize> = blocks.extract_if(.., is_tied).flatten().collect();
        merged.push(position);
        merged.sort_unstable();
        blocks.push(merged);
    }
    blocks
}

pub(super) fn project(table: &Table, positions: &[usize]) -> Table {
    let projection = table.project(positions);
    projection.expect("the positions are distinct and in range")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parity_is_one_factor_although_its_positions_are_pairwise_free() {
        let even: Table = "000 011 101 110".parse().unwrap();
        let product = even.product(&"01 10".parse().unwrap());
        let mut blocks = factors(&project(&product, &[0, 3, 1, 4, 2]));
        blocks.sort();
        assert_eq!(blocks, [vec![0, 2, 4], vec![1, 3]]);
    }
}
