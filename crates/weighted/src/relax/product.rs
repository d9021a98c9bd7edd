//! A table as a direct product of smaller ones, whose costs add up.

use dmatroid::{Tuple, Valued};

/// The finest division of the positions into blocks whose values combine freely.
///
/// The positions join one at a time. A block of the earlier ones stays a factor exactly when the
/// number of tuples is its own times that of the rest, and the costs of the two add up; the other
/// blocks merge with the newcomer.
pub(super) fn factors(table: &Valued) -> Vec<Vec<usize>> {
    let mut blocks: Vec<Vec<usize>> = Vec::new();
    for position in 0..table.relation().arity() {
        let seen: Vec<usize> = (0..=position).collect();
        let whole = project(table, &seen);
        let is_tied = |block: &mut Vec<usize>| {
            let own = project(&whole, block);
            if own.costs().len() == 1 {
                return false;
            }
            let mut rest = seen.clone();
            rest.retain(|other| block.binary_search(other).is_err());
            let others = project(&whole, &rest);
            let adds_up = |(tuple, &cost): (&Tuple, &i128)| {
                let parts = own
                    .cost(&select(tuple, block))
                    .zip(others.cost(&select(tuple, &rest)));
                parts.is_some_and(|(first, second)| first + second == cost)
            };
            own.costs().len() * others.costs().len() != whole.costs().len()
                || (whole.costs().iter().any(|&cost| cost != 0) && !whole.rows().all(adds_up))
        };
        let mut merged: Vec<usize> = blocks.extract_if(.., is_tied).flatten().collect();
        merged.push(position);
        merged.sort_unstable();
        blocks.push(merged);
    }
    blocks
}

/// The values at `positions`, each at the least that a tuple with them costs beyond the cheapest of all.
pub(super) fn project(table: &Valued, positions: &[usize]) -> Valued {
    let least = table.costs().iter().min().unwrap_or(&0);
    let rows = (table.rows()).map(|(tuple, cost)| (select(tuple, positions), cost - least));
    Valued::table(positions.len(), rows).expect("a value for each position")
}

fn select(tuple: &Tuple, positions: &[usize]) -> Tuple {
    Tuple::from_fn(positions.len(), |i| tuple.get(positions[i]))
}

#[cfg(test)]
mod tests {
    use dmatroid::Table;

    use super::*;

    fn sorted_factors(table: &Valued) -> Vec<Vec<usize>> {
        let mut blocks = factors(table);
        blocks.sort();
        blocks
    }

    #[test]
    fn a_parity_is_one_factor_although_its_positions_are_pairwise_free() {
        let even: Table = "000 011 101 110".parse().unwrap();
        let product = Valued::free(even.product(&"01 10".parse().unwrap()));
        let mixed = project(&product, &[0, 3, 1, 4, 2]);
        assert_eq!(sorted_factors(&mixed), [vec![0, 2, 4], vec![1, 3]]);
    }

    #[test]
    fn a_cost_on_two_positions_ties_just_those() {
        let cost = |word: usize| [1, 3, 1, 3, 1, 8, 1, 8][word] + [0, 4][word >> 1 & 1];
        let table = Valued::from_fn(Table::from_words(3, 0..8), cost);
        assert_eq!(sorted_factors(&table), [vec![0, 2], vec![1]]);
    }
}
