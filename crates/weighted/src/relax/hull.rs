//! For any relation, a product of ranges, parity ranges and matching gadgets that holds it, and in
//! which no tuple costs more.

use dmatroid::{Count, CountSet, GADGET_ARITY, Gadget, Relation, Tuple, Valued};

use super::product;
use crate::blossom::{Counts, Step};

/// What a block asks of its positions, in their order.
#[derive(Debug)]
pub(crate) enum Block {
    /// The counts, and what each step down from the greatest costs unless all are free. No step
    /// costs less than the one before it, or, in a range, than the one before that.
    Count(Counts, Vec<i128>),
    Gadget(Relation, Gadget),
    /// A relation with no gadget, as the block sees it, and counts that hold it. The engine takes
    /// the counts, and the primal-dual solver a [gadget that prices choose](super::loose).
    Loose(Counts, Valued),
}

/// The positions of a relation in blocks, whose values combine freely.
#[derive(Debug)]
pub(crate) struct Hull {
    pub blocks: Vec<Block>,
    /// For each position: its block, and whether the block sees it negated.
    pub places: Vec<(usize, bool)>,
    /// What every tuple costs beyond the steps and the edges of its blocks.
    pub constant: i128,
    /// Whether the hull allows nothing but the relation's tuples, each at its own cost.
    pub is_exact: bool,
}

impl Hull {
    /// The hull of `relation`, unless that is empty.
    pub fn new(relation: &Relation) -> Option<Self> {
        let arity = relation.arity();
        match relation {
            Relation::Count(count) => Self::of_count(count.allowed(), count.negated()),
            Relation::Parity(parity) => {
                let allowed = (usize::from(parity.is_odd())..=arity).step_by(2);
                Self::of_count(&allowed.collect(), &Tuple::zeros(arity))
            }
            Relation::Table(table) => Self::with_costs(&Valued::free(table.clone())),
        }
    }

    /// The hull of `valued`, unless that is empty.
    pub fn with_costs(valued: &Valued) -> Option<Self> {
        match valued.relation() {
            relation if relation.is_empty() => None,
            Relation::Count(count) => Self::of_count_costs(count, valued.costs()),
            // A wide count is recognised much faster than it is factored.
            _ => Self::of_symmetric(valued).or_else(|| Self::of_product(valued)),
        }
    }

    fn of_count(allowed: &CountSet, negated: &Tuple) -> Option<Self> {
        match exact(allowed, negated.len() as u32) {
            Some(counts) => Some(Self::of_block(Block::Count(counts, Vec::new()), negated, 0)),
            None => Self::loose(
                Valued::free(Relation::count(negated.len(), allowed)),
                allowed,
                negated,
            ),
        }
    }

    fn of_count_costs(count: &Count, costs: &[i128]) -> Option<Self> {
        let (allowed, negated) = (count.allowed(), count.negated());
        let from_top = Vec::from_iter(allowed.ranges().flatten().rev().map(|own| costs[own]));
        let mut steps = Vec::from_iter(from_top.windows(2).map(|pair| pair[1] - pair[0]));
        let has_gadget = |counts: &Counts| match counts.step {
            Step::One => steps.windows(3).all(|three| three[0] <= three[2]),
            Step::Two => steps.is_sorted(),
        };
        let Some(counts) = exact(allowed, count.arity() as u32).filter(has_gadget) else {
            let seen = Valued::from_fn(Relation::count(count.arity(), allowed), |own| costs[own]);
            return Self::loose(seen, allowed, negated);
        };
        if steps.iter().all(|&step| step == 0) {
            steps.clear();
        }
        Some(Self::of_block(
            Block::Count(counts, steps),
            negated,
            from_top[0],
        ))
    }

    /// `seen` is the relation once the positions in `negated` are, and `ones` holds its counts.
    fn loose(seen: Valued, ones: &CountSet, negated: &Tuple) -> Option<Self> {
        let counts = of_counts(ones, negated.len() as u32)?;
        Some(Self::of_block(Block::Loose(counts, seen), negated, 0))
    }

    fn of_block(block: Block, negated: &Tuple, constant: i128) -> Self {
        Self {
            is_exact: !matches!(block, Block::Loose(..)),
            blocks: vec![block],
            places: negated.iter().map(|negated| (0, negated)).collect(),
            constant,
        }
    }

    fn of_product(table: &Valued) -> Option<Self> {
        let mut hull = Self {
            blocks: Vec::new(),
            places: vec![(0, false); table.relation().arity()],
            constant: *table.costs().iter().min()?,
            is_exact: true,
        };
        for positions in product::factors(table) {
            let factor = product::project(table, &positions);
            let factor = (Self::of_symmetric(&factor).or_else(|| Self::of_gadget(&factor)))
                .or_else(|| Self::around_majority(&factor))?;
            for (position, (_, negated)) in positions.into_iter().zip(factor.places) {
                hull.places[position] = (hull.blocks.len(), negated);
            }
            hull.blocks.extend(factor.blocks);
            hull.constant += factor.constant;
            hull.is_exact &= factor.is_exact;
        }
        Some(hull)
    }

    fn of_symmetric(valued: &Valued) -> Option<Self> {
        let Relation::Table(table) = valued.relation() else {
            return None;
        };
        let count = table.as_count()?;
        let costs = least_by_count(valued, count.negated());
        (valued
            .rows()
            .all(|(tuple, cost)| costs.cost(tuple) == Some(cost)))
        .then(|| Self::with_costs(&costs))?
    }

    fn of_gadget(table: &Valued) -> Option<Self> {
        let (gadget, relation) = (table.gadget()?, table.relation());
        let (constant, plain) = (gadget.constant(), Tuple::zeros(relation.arity()));
        Some(Self::of_block(
            Block::Gadget(relation.clone(), gadget),
            &plain,
            constant,
        ))
    }

    /// Any other table is measured from its majority tuple, which keeps the counts low.
    fn around_majority(table: &Valued) -> Option<Self> {
        let ones = |position| table.rows().filter(|row| row.0.get(position)).count();
        let is_mostly_one = |position| 2 * ones(position) > table.costs().len();
        let majority = Tuple::from_fn(table.relation().arity(), is_mostly_one);
        if majority.len() > GADGET_ARITY {
            let by_count = least_by_count(table, &majority);
            return Some(Self {
                is_exact: false,
                ..Self::with_costs(&by_count)?
            });
        }
        let twisted =
            |tuple: &Tuple| Tuple::from_fn(tuple.len(), |at| tuple.get(at) != majority.get(at));
        let seen = Valued::table(
            majority.len(),
            table.rows().map(|(tuple, &cost)| (twisted(tuple), cost)),
        )
        .ok()?;
        let ones = seen.rows().map(|row| row.0.count_ones()).collect();
        Self::loose(seen, &ones, &majority)
    }
}

/// The count of differences from `origin`, each at the least cost of a row of `table` that has it.
fn least_by_count(table: &Valued, origin: &Tuple) -> Valued {
    let mut least = vec![None; origin.len() + 1];
    for (tuple, &cost) in table.rows() {
        let slot = &mut least[tuple.differences(origin).count()];
        *slot = Some(slot.map_or(cost, |known: i128| known.min(cost)));
    }
    let counts = (0..least.len()).filter(|&count| least[count].is_some());
    let count = Count::with_negated(origin.clone(), &counts.collect());
    Valued::from_fn(count, |count| least[count].unwrap_or(0))
}

/// The least range or parity range that holds the `allowed` counts up to `arity`, if there are any.
pub(crate) fn of_counts(allowed: &CountSet, arity: u32) -> Option<Counts> {
    let (least, most) = (
        allowed.at_or_above(0)?,
        allowed.at_or_below(arity as usize)?,
    );
    let counts = allowed.ranges().flatten();
    let mut counts = counts.take_while(|&count| count <= most);
    let is_one_parity = least < most && counts.all(|count| (count - least) % 2 == 0);
    Some(Counts {
        least: least as u32,
        most: most as u32,
        step: if is_one_parity { Step::Two } else { Step::One },
    })
}

/// The `allowed` counts up to `arity`, if they are a range or a parity range.
pub(crate) fn exact(allowed: &CountSet, arity: u32) -> Option<Counts> {
    let hull = of_counts(allowed, arity)?;
    let ranges = allowed.ranges();
    let ranges = ranges.take_while(|range| *range.start() <= hull.most as usize);
    let expected = match hull.step {
        Step::One => 1,
        Step::Two => (hull.most - hull.least) / 2 + 1,
    };
    (ranges.count() == expected as usize).then_some(hull)
}

impl Block {
    /// The relation of a block with so many positions.
    pub fn relation(&self, arity: usize) -> Relation {
        match self {
            Self::Count(counts, _) | Self::Loose(counts, _) => {
                Relation::count(arity, &members(counts))
            }
            Self::Gadget(table, _) => table.clone(),
        }
    }
}

/// The counts that `counts` allows.
pub(super) fn members(counts: &Counts) -> CountSet {
    let range = counts.least as usize..=counts.most as usize;
    match counts.step {
        Step::One => range.into(),
        Step::Two => range.step_by(2).collect(),
    }
}

#[cfg(test)]
mod tests {
    use dmatroid::Table;

    use super::*;

    fn allows(hull: &Hull, tuple: &Tuple) -> bool {
        let mut seen = vec![Vec::new(); hull.blocks.len()];
        for (&(block, negated), value) in hull.places.iter().zip(tuple.iter()) {
            seen[block].push(value != negated);
        }
        let mut blocks = hull.blocks.iter().zip(seen);
        blocks.all(|(block, seen)| block.relation(seen.len()).contains(&Tuple::from_iter(seen)))
    }

    #[test]
    fn every_small_table_lies_in_its_hull_and_fills_an_exact_one() {
        let mut products = 0;
        for rows in (1..1_u64 << 16).step_by(3) {
            let table = Table::from_words(4, (0..16).filter(|word| rows >> word & 1 == 1));
            let hull = Hull::new(&table.clone().into()).unwrap();
            assert!(table.tuples().iter().all(|tuple| allows(&hull, tuple)));
            let size = (0..16).filter(|&word| allows(&hull, &Tuple::from_word(4, word)));
            assert_eq!(hull.is_exact, size.count() == table.len(), "{table}");
            products += usize::from(hull.is_exact && hull.blocks.len() > 1);
        }
        assert!(products > 50);
    }

    #[test]
    fn counts_beyond_the_arity_do_not_matter() {
        let hull = |text: &str, arity| {
            let allowed = text.parse().unwrap();
            let members = members(&of_counts(&allowed, arity)?).to_string();
            Some((members, exact(&allowed, arity).is_some()))
        };
        assert_eq!(hull("0,2,3", 2), Some(("0,2".into(), true)));
        assert_eq!(hull("0,2,3", 3), Some(("0..3".into(), false)));
        assert_eq!(hull("0,4", 9), Some(("0,2,4".into(), false)));
        assert_eq!(hull("1..", 5), Some(("1..5".into(), true)));
        assert_eq!(hull("3..", 2), None);
    }
}
