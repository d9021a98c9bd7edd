//! The search of the tree for the pairs of one source that have the lowest slack.
//!
//! Floats rule out most boxes and targets by their potentials alone. The exact payment does the rest.

use std::ops::Range;

use edgecsp_check::dense::Cost;
use pulp::Arch;

use super::scan::Worst;
use super::tree::{BLOCK, Node, Tree};

impl Tree<'_> {
    /// Offers every pair of `source` that `worst` could take.
    pub fn search(&self, source: usize, is_from_both_ends: bool, worst: &mut Worst) {
        let place = self.source(source);
        let rank = if self.problem.rules().within {
            self.ranks[source] as usize
        } else {
            usize::MAX
        };
        let first = if is_from_both_ends {
            0
        } else {
            rank.wrapping_add(1)
        };
        Search {
            tree: self,
            place,
            rank,
            first,
        }
        .descend(self.root(), f64::MIN, worst);
    }
}

struct Search<'a> {
    tree: &'a Tree<'a>,
    place: &'a [f64],
    /// The source's own rank, if it is among the targets. The boxes that hold it need no test.
    rank: usize,
    /// Lower ranks need not be offered.
    first: usize,
}

impl Search<'_> {
    /// Searches a box in which no pair costs less than `cost`.
    fn descend(&self, node: Node, cost: f64, worst: &mut Worst) {
        let (tree, duals) = (self.tree, worst.duals);
        let mut limit = f64::INFINITY;
        let halves = tree.halves(&node);
        if halves.is_none() || !node.ranks.contains(&self.rank) {
            let Some(best_paid) = tree.best_paid[node.number] else {
                return;
            };
            let paid = |at: usize| duals.payment(worst.own, best_paid[at]);
            let most = paid(0).max(paid(1)) + worst.bound;
            if Cost::of_float(cost).is_none_or(|cost| duals.scale.quarters(cost) >= most) {
                return;
            } else if halves.is_none() && worst.own.set != 0 {
                limit = duals.scale.above(most);
            }
        }
        let Some(halves) = halves else {
            return Arch::new().dispatch(
                #[inline(always)]
                || self.measure(node.ranks, limit, worst),
            );
        };
        let mut costs = [f64::MIN; 2];
        for (cost, half) in costs.iter_mut().zip(&halves) {
            if half.ranks.end <= self.first {
                *cost = f64::INFINITY;
            } else if !half.ranks.contains(&self.rank) {
                *cost = tree.least_cost(self.place, half);
            }
        }
        let reaches = &tree.box_reaches[2 * node.number..][..2];
        let first = usize::from(costs[1] - reaches[1] < costs[0] - reaches[0]);
        for half in [first, 1 - first] {
            if worst.is_within(costs[half], reaches[half] + worst.reach) {
                self.descend(halves[half].clone(), costs[half], worst);
            }
        }
    }

    /// Offers the pairs of a leaf, of which none that costs more than `limit` is of interest.
    #[inline(always)]
    fn measure(&self, ranks: Range<usize>, limit: f64, worst: &mut Worst) {
        let tree = self.tree;
        for block in ranks.start / BLOCK..ranks.end.div_ceil(BLOCK) {
            let costs = tree.costs(self.place, block);
            let (reaches, mut mask) = (&tree.reaches.as_chunks::<BLOCK>().0[block], 0);
            for lane in 0..BLOCK {
                let is_near = worst.is_within(costs[lane], reaches[lane] + worst.reach);
                mask |= u32::from(is_near & worst.is_within(costs[lane], limit)) << lane;
            }
            while mask != 0 {
                let lane = mask.trailing_zeros() as usize;
                let rank = block * BLOCK + lane;
                worst.offer(
                    tree.order[rank] as usize,
                    tree.duals[rank],
                    Cost::of_float(costs[lane]),
                );
                mask &= mask - 1;
            }
        }
    }
}
