//! For a relation with no gadget, a gadget that allows more, chosen by the prices of its positions.
//!
//! The choice keeps what is allowed in excess away from the cheapest tuples. For a count whose gaps
//! are single, or an even Δ-matroid, no tuple in excess is cheaper at those prices than the cheapest
//! real one. Doubling both the prices and the costs gives the same gadget or a tighter one, which
//! the proofs of regions rely on.

use dmatroid::{Count, CountSet, GADGET_ARITY, Relation, Valued};

use super::sketch::Sketch;
use super::{convex, hull};
use crate::blossom::{Counts, End, Step};

/// The widest count whose gadget is chosen, since the check of its duals takes quadratic time.
const WIDEST: usize = 1 << 12;
/// The greatest price that is told apart, so that no sum of prices overflows even once doubled.
pub(super) const PRICE_LIMIT: i128 = 1 << 112;

/// Draws `valued` as the current block. It is a table of at most [`GADGET_ARITY`] positions, or a
/// count without negations. `counts` holds the numbers of ones of its tuples.
pub(super) fn draw(sketch: &mut Sketch, counts: Counts, valued: &Valued, prices: &[i128]) {
    let Relation::Count(count) = valued.relation() else {
        return by_flips(sketch, valued, prices);
    };
    let width = if counts.step == Step::One { 1 } else { 2 };
    let point = |own: usize| ((counts.most as usize - own) / width, valued.costs()[own]);
    let points = Vec::from_iter(count.allowed().ranges().flatten().rev().map(point));
    let is_flat = points.iter().all(|point| point.1 == points[0].1);
    if !is_flat
        && let Some(table) = (prices.len() <= GADGET_ARITY)
            .then(|| valued.to_table(usize::MAX))
            .flatten()
    {
        return by_flips(sketch, &table, prices);
    }
    sketch.constant += points[0].1;
    if !(is_flat
        && counts.step == Step::One
        && prices.len() <= WIDEST
        && around_gap(sketch, count, prices))
    {
        sketch.add_count(counts, &convex::envelope(&points));
    }
}

/// Keeps open the single gap g at which the cheapest positions would land, if there is such a gap.
///
/// A middle vertex counts g − 1 or g + 1. Any position but the g + 1 cheapest may, when true, count
/// at an upper vertex instead. Each of the g − 1 cheapest may, when false, count at both the middle
/// and a lower vertex.
fn around_gap(sketch: &mut Sketch, count: &Count, prices: &[i128]) -> bool {
    let (allowed, mut order) = (count.allowed(), Vec::from_iter(0..prices.len()));
    order.sort_by_key(|&at| prices[at]);
    let totals = order.iter().scan(0, |total, &at| {
        *total += prices[at];
        Some(*total)
    });
    let is_gap = |&(_, own): &(i128, usize)| {
        [own - 1, own, own + 1].map(|near| allowed.contains(near)) == [true, false, true]
    };
    let Some((_, gap)) = totals.zip(1..).filter(is_gap).min() else {
        return false;
    };
    let middle = sketch.add_vertex(Counts {
        least: gap as u32 - 1,
        most: gap as u32 + 1,
        step: Step::Two,
    });
    let [upper, lower] = [true, false].map(|is_upper| {
        let beyond = allowed
            .ranges()
            .flatten()
            .filter(|&own| (own > gap) == is_upper);
        let beyond: CountSet = beyond.map(|own| own.abs_diff(gap) - 1).collect();
        let counts = hull::of_counts(&beyond, prices.len() as u32).filter(|counts| counts.most > 0);
        counts.map(|counts| sketch.add_vertex(counts))
    });
    for (rank, at) in order.into_iter().enumerate() {
        let is_dear = rank > gap;
        let Some(side) = (if is_dear {
            upper
        } else {
            lower.filter(|_| rank + 1 < gap)
        }) else {
            sketch.attach(at, middle, false);
            continue;
        };
        let switch = sketch.add_node(false);
        sketch.attach(at, switch, is_dear);
        (sketch.edges).push(([End::new(switch, !is_dear), End::new(middle, false)], 0));
        sketch.add_edge(switch, Some(side), 0);
    }
    sketch.is_priced = true;
    true
}

/// Takes the cheapest tuple as the base, with an edge for each single or double flip that is allowed.
/// Where a tuple is out of reach or too dear, the flip that then costs most is added or cheapened.
fn by_flips(sketch: &mut Sketch, table: &Valued, prices: &[i128]) {
    let arity = prices.len();
    let price_of = |word: usize| -> i128 {
        (0..arity)
            .filter(|at| word >> at & 1 == 1)
            .map(|at| prices[at])
            .sum()
    };
    let rows = table
        .rows()
        .filter_map(|(tuple, &cost)| Some((tuple.as_word()? as usize, cost)));
    let Some((base, constant)) = rows
        .clone()
        .min_by_key(|&(word, cost)| price_of(word) + 2 * cost)
    else {
        return;
    };
    // A set of positions stands for the tuple that differs from the base there.
    let mut wanted = vec![None; 1 << arity];
    rows.for_each(|(word, cost)| wanted[word ^ base] = Some(cost - constant));
    let is_mixed = (0..wanted.len()).any(|set| wanted[set].is_some() && set.count_ones() % 2 == 1);
    let is_flip = |set: &usize| set.count_ones() == 2 || (is_mixed && set.count_ones() == 1);
    let mut flips = Flips {
        all: (0..wanted.len())
            .filter(is_flip)
            .map(|flip| (flip, price_of(flip ^ base), wanted[flip]))
            .collect(),
        reached: vec![Some(0)],
        dearest: wanted
            .iter()
            .flatten()
            .fold(0, |most, &cost| cost.max(most)),
    };
    for (set, &wanted) in wanted.iter().enumerate().skip(1) {
        flips.reached.push(flips.cheapest(set));
        if let Some(cost) = wanted.filter(|&cost| flips.reached[set].is_none_or(|own| own > cost)) {
            flips.reach(set, cost);
        }
    }
    let first = sketch.add_terminals(|at| base >> at & 1 == 1);
    for (flip, cost) in flips
        .all
        .iter()
        .filter_map(|&(flip, _, cost)| Some((flip, cost?)))
    {
        let [low, high] = [flip.trailing_zeros(), flip.ilog2()].map(|at| first + at as usize);
        sketch.add_edge(low, (low != high).then_some(high), cost);
    }
    sketch.constant += constant;
    sketch.is_priced = true;
}

struct Flips {
    /// Each flip, the price of the tuple that it leads to, and its cost if it is an edge.
    all: Vec<(usize, i128, Option<i128>)>,
    /// For each set so far, a cost at which disjoint edges are known to cover it.
    reached: Vec<Option<i128>>,
    /// No edge costs more, which keeps the numbers small.
    dearest: i128,
}

impl Flips {
    fn cheapest(&self, set: usize) -> Option<i128> {
        let within = self.all.iter().filter(|flip| flip.0 & set == flip.0);
        within
            .filter_map(|&(flip, _, cost)| Some(cost? + self.reached[set ^ flip]?))
            .min()
    }

    /// Makes `set` cost at most `cost`. The recursion is no deeper than the set is large.
    fn reach(&mut self, set: usize, cost: i128) {
        let option = |(index, &(flip, price, old)): (usize, &(usize, i128, Option<i128>))| {
            let rest = *self
                .reached
                .get(set ^ flip)
                .filter(|_| flip & set == flip)?;
            let new = rest
                .map_or(0, |rest| cost - rest)
                .min(old.unwrap_or(self.dearest));
            Some((
                rest.is_some(),
                price.saturating_add(new.saturating_mul(2)),
                index,
                new,
            ))
        };
        if let Some((is_enough, _, index, new)) =
            self.all.iter().enumerate().filter_map(option).max()
        {
            self.all[index].2 = Some(new);
            if !is_enough {
                self.reach(set ^ self.all[index].0, cost - new);
            }
        }
        self.reached[set] = Some(cost);
    }
}

#[cfg(test)]
mod tests {
    use dmatroid::{Table, Tuple};
    use edgecsp_testkit::seeded::costs;
    use edgecsp_testkit::{relations, seeds};

    use super::*;
    use crate::blossom::{self, Network};
    use crate::relax::hull::Hull;

    /// What `tuple` costs in `sketch`, if it is allowed there.
    fn cost_in(sketch: &Sketch, tuple: &Tuple) -> Option<i128> {
        let mut network = Network {
            counts: sketch.counts.clone(),
            edges: sketch.edges.iter().map(|edge| edge.0).collect(),
        };
        for (&(vertex, negated), value) in sketch.ports.iter().zip(tuple.iter()) {
            network.edges.push([
                End::new(vertex, negated),
                End::new(network.counts.len(), false),
            ]);
            network.counts.push(Counts::exactly(value.into()));
        }
        let cost = |edge: usize| sketch.edges.get(edge).map_or(0, |edge| edge.1);
        let values = blossom::minimize(&network, cost, &Default::default())
            .unwrap()?
            .values;
        Some(
            sketch.constant
                + (0..values.len())
                    .filter(|&edge| values[edge])
                    .map(cost)
                    .sum::<i128>(),
        )
    }

    #[test]
    fn no_tuple_is_lost_or_dearer_and_with_single_gaps_none_in_excess_is_the_cheapest() {
        let (mut priced, mut tight) = (0, 0);
        for seed in seeds(600) {
            let rng = &mut fastrand::Rng::with_seed(seed).fork();
            let (arity, has_single_gaps) = (rng.usize(3..=6), seed % 3 == 0);
            let valued = match seed % 3 {
                0 => Valued::free(relations::counts::with_gaps(arity, rng)),
                1 => Valued::free(relations::any(arity, rng)),
                _ => costs::valued(arity, false, rng),
            };
            let (Some(hull), mut sketch) = (Hull::with_costs(&valued), Sketch::default()) else {
                continue;
            };
            let prices = Vec::from_iter((0..arity).map(|_| rng.i128(-9..10)));
            sketch.draw(&hull, |at| prices[at]);
            let (mut real, mut relaxed) = (i128::MAX, i128::MAX);
            for tuple in Table::from_words(arity, 0..1 << arity).tuples() {
                let (own, drawn) = (valued.cost(tuple).copied(), cost_in(&sketch, tuple));
                assert!(
                    own.is_none() || drawn.is_some_and(|drawn| Some(drawn) <= own),
                    "seed {seed}"
                );
                assert!(!hull.is_exact || drawn == own, "seed {seed}");
                let price: i128 = tuple.ones().map(|at| prices[at]).sum();
                real = real.min(own.map_or(real, |_| price));
                relaxed = relaxed.min(drawn.map_or(relaxed, |_| price));
            }
            assert!(!has_single_gaps || real == relaxed, "seed {seed}");
            priced += usize::from(sketch.is_priced);
            tight += usize::from(sketch.is_priced && has_single_gaps);
        }
        assert!(priced > 150 && tight > 30, "{priced} {tight}");
    }
}
