//! A k-d tree of the targets, which bounds the slack of a whole box.
//!
//! The payment for a pair is a distance in the tree of the blossoms, plus a constant at each end. So
//! each box keeps two targets that are farthest apart in that tree: whatever the source, one of them
//! is paid the most. The greatest potential alone would not do, as pairs within a blossom are not
//! paid its multiplier, and that is large for a cluster.

use std::ops::Range;

use super::duals::{Dual, Duals};
use super::scan::{Worst, quarters};
use crate::{Points, Problem};

const LEAF_SIZE: usize = 12;

/// A box. Its number is its place in a binary heap, and `ranks` are its targets' places in the order.
#[derive(Clone)]
struct Node {
    number: usize,
    ranks: Range<usize>,
}

impl Node {
    #[inline]
    fn halves(&self) -> Option<[Self; 2]> {
        let Range { start, end } = self.ranks;
        let middle = start.midpoint(end);
        let half = |number, ranks| Self { number, ranks };
        (end - start > LEAF_SIZE).then(|| {
            [
                half(2 * self.number, start..middle),
                half(2 * self.number + 1, middle..end),
            ]
        })
    }
}

pub(super) struct Tree<'a> {
    problem: &'a Problem<'a>,
    points: &'a Points,
    side: usize,
    dimensions: usize,
    /// The target of each rank, and the rank of each target.
    pub order: Vec<u32>,
    ranks: Vec<u32>,
    /// By rank: the coordinates, and the dual of a target that has room.
    places: Vec<f64>,
    duals: Vec<Option<Dual>>,
    /// By box: the least and greatest coordinates, and its best-paid targets if any has room.
    bounds: Vec<[f64; 2]>,
    best_paid: Vec<Option<[Dual; 2]>>,
}

impl<'a> Tree<'a> {
    /// The tree for searches from `side`.
    pub fn new(problem: &'a Problem<'a>, points: &'a Points, side: usize) -> Self {
        let count = points.shape()[1 - side];
        let dimensions = if count == 0 {
            0
        } else {
            points.place(1 - side, 0).len()
        };
        let boxes = 2 * count.div_ceil(LEAF_SIZE).next_power_of_two();
        let mut tree = Self {
            problem,
            points,
            side,
            dimensions,
            order: (0..count as u32).collect(),
            ranks: vec![0; count],
            places: Vec::with_capacity(count * dimensions),
            duals: Vec::new(),
            bounds: vec![[f64::MAX, f64::MIN]; boxes * dimensions],
            best_paid: vec![None; boxes],
        };
        tree.split(tree.root());
        for (rank, &target) in (0..).zip(&tree.order) {
            tree.ranks[target as usize] = rank;
            tree.places.extend(points.place(1 - side, target as usize));
        }
        tree
    }

    fn root(&self) -> Node {
        let (number, ranks) = (1, 0..self.order.len());
        Node { number, ranks }
    }

    /// Halves a box across its widest axis, and so on down.
    fn split(&mut self, node: Node) {
        let (points, side) = (self.points, 1 - self.side);
        let targets = &mut self.order[node.ranks.clone()];
        let bounds = &mut self.bounds[node.number * self.dimensions..][..self.dimensions];
        for &target in targets.iter() {
            for (bound, &x) in bounds.iter_mut().zip(points.place(side, target as usize)) {
                *bound = [x.min(bound[0]), x.max(bound[1])];
            }
        }
        let widths = bounds.iter().map(|[low, high]| high - low).enumerate();
        if let (Some(halves), Some((axis, _))) =
            (node.halves(), widths.max_by(|a, b| a.1.total_cmp(&b.1)))
        {
            let along = |target: &u32| points.place(side, *target as usize)[axis];
            targets.select_nth_unstable_by(halves[0].ranks.len(), |a, b| {
                along(a).total_cmp(&along(b))
            });
            halves.into_iter().for_each(|half| self.split(half));
        }
    }

    /// Takes the duals and the room of each target for a new scan.
    pub fn reset(&mut self, duals: &Duals, targets: &[Dual], rooms: &[usize]) {
        let dual = |&target: &u32| (rooms[target as usize] > 0).then_some(targets[target as usize]);
        self.duals = self.order.iter().map(dual).collect();
        self.summarise(duals, self.root(), None);
    }

    /// Leaves a target out of the rest of the scan.
    pub fn close(&mut self, duals: &Duals, target: usize) {
        let rank = self.ranks[target] as usize;
        self.duals[rank] = None;
        self.summarise(duals, self.root(), Some(rank));
    }

    /// Finds the best-paid targets of a box and those below it, or only of those that hold `changed`.
    fn summarise(
        &mut self,
        duals: &Duals,
        node: Node,
        changed: Option<usize>,
    ) -> Option<[Dual; 2]> {
        if changed.is_none_or(|rank| node.ranks.contains(&rank)) {
            self.best_paid[node.number] = match node.halves() {
                None => farthest_apart(duals, self.duals[node.ranks].iter().flatten()),
                Some(halves) => {
                    let halves = halves.map(|half| self.summarise(duals, half, changed));
                    farthest_apart(duals, halves.iter().flatten().flatten())
                }
            };
        }
        self.best_paid[node.number]
    }

    /// Offers every pair of `source` that `worst` could take.
    pub fn search(&self, duals: &Duals, source: usize, own: Dual, worst: &mut Worst) {
        let place = self.points.place(self.side, source);
        let search = Search {
            tree: self,
            duals,
            place,
            own,
        };
        if let Some((_, payment)) = search.least_slack(&self.root()) {
            search.descend(self.root(), payment, worst);
        }
    }
}

/// Two sweeps find the ends of a longest path in a tree.
fn farthest_apart<'a>(
    duals: &Duals,
    members: impl Iterator<Item = &'a Dual> + Clone,
) -> Option<[Dual; 2]> {
    let farthest = |from| {
        members
            .clone()
            .copied()
            .max_by_key(|&to| duals.payment(from, to))
    };
    let one = farthest(*members.clone().next()?)?;
    Some([one, farthest(one)?])
}

struct Search<'a> {
    tree: &'a Tree<'a>,
    duals: &'a Duals,
    place: &'a [f64],
    own: Dual,
}

impl Search<'_> {
    /// At most the slack of any pair in a box, and the greatest payment there.
    #[inline]
    fn least_slack(&self, node: &Node) -> Option<(i128, i128)> {
        let tree = self.tree;
        let [a, b] = tree.best_paid[node.number]?.map(|other| self.duals.payment(self.own, other));
        let bounds = &tree.bounds[node.number * tree.dimensions..];
        let gaps = self.place.iter().zip(bounds).map(|(x, [low, high])| {
            let (below, above) = (low - x, x - high);
            [below.max(above).max(0.0), -below.min(above)]
        });
        let cost = quarters(self.duals, tree.problem.least_cost(tree.points, gaps));
        Some((cost - a.max(b), a.max(b)))
    }

    fn descend(&self, node: Node, most_paid: i128, worst: &mut Worst) {
        let tree = self.tree;
        if let Some(halves) = node.halves() {
            let mut halves = halves.map(|half| (self.least_slack(&half).unwrap_or((0, 0)), half));
            if halves[1].0.0 < halves[0].0.0 {
                halves.swap(0, 1);
            }
            for ((slack, payment), half) in halves {
                if slack < worst.bound {
                    self.descend(half, payment, worst);
                }
            }
            return;
        }
        let limit = self.duals.scale.above(most_paid + worst.bound);
        let is_all_capped = self.duals.scale.ceiling() <= limit;
        for rank in node.ranks {
            let place = &tree.places[rank * tree.dimensions..][..tree.dimensions];
            let cost = tree
                .problem
                .estimate(tree.points.distance(self.place, place));
            if let Some(other) = tree.duals[rank].filter(|_| cost <= limit || is_all_capped) {
                let slack = quarters(self.duals, cost) - self.duals.payment(self.own, other);
                worst.offer(tree.order[rank] as usize, slack);
            }
        }
    }
}
