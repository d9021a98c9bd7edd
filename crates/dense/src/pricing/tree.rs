//! A k-d tree of the targets, which bounds the slack of a whole box.
//!
//! The payment for a pair is a distance in the tree of the blossoms, plus a constant at each end. So
//! each box keeps two targets that are farthest apart in that tree: whatever the source, one of them
//! is paid the most. The greatest potential alone would not do, as pairs within a blossom are not
//! paid its multiplier, and that is large for a cluster.

use std::ops::Range;

use pulp::Arch;

use super::duals::{Dual, Duals};
use crate::kernel::Rows;
use crate::{Points, Problem};

/// So many targets are measured at once. Boxes are cut between blocks.
pub(super) const BLOCK: usize = 8;

/// A box. Its number is its place in a binary heap, and `ranks` are its targets' places in the order.
#[derive(Clone)]
pub(super) struct Node {
    pub number: usize,
    pub ranks: Range<usize>,
}

pub(super) struct Tree<'a> {
    pub problem: &'a Problem<'a>,
    points: &'a Points,
    side: usize,
    pub dimensions: usize,
    leaf_size: usize,
    /// The target of each rank, and the rank of each target.
    pub order: Vec<u32>,
    pub ranks: Vec<u32>,
    /// For each block, its coordinates on each axis.
    blocks: Vec<[f64; BLOCK]>,
    /// By rank: the dual, and the potential rounded up. That is NaN for a target without room.
    pub duals: Vec<Dual>,
    pub reaches: Vec<f64>,
    /// By box: the least and greatest coordinates, and of its targets with room, the greatest reach
    /// and the two best paid.
    bounds: Vec<[f64; 2]>,
    pub box_reaches: Vec<f64>,
    pub best_paid: Vec<Option<[Dual; 2]>>,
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
        // Boxes rule out less in more dimensions.
        let leaf_size = 2 * BLOCK * (dimensions / 2).clamp(1, 8);
        let boxes = 2 * count.div_ceil(leaf_size).next_power_of_two();
        let mut tree = Self {
            problem,
            points,
            side,
            dimensions,
            leaf_size,
            order: (0..count as u32).collect(),
            ranks: vec![0; count],
            blocks: vec![[0.0; BLOCK]; count.div_ceil(BLOCK) * dimensions],
            duals: Vec::new(),
            reaches: Vec::new(),
            bounds: vec![[f64::MAX, f64::MIN]; boxes * dimensions],
            box_reaches: vec![f64::NAN; boxes],
            best_paid: vec![None; boxes],
        };
        tree.split(tree.root());
        for (rank, &target) in tree.order.iter().enumerate() {
            tree.ranks[target as usize] = rank as u32;
            let axes = tree.blocks[rank / BLOCK * dimensions..].iter_mut();
            (axes.zip(points.place(1 - side, target as usize)))
                .for_each(|(axis, &x)| axis[rank % BLOCK] = x);
        }
        tree
    }

    #[inline]
    pub fn halves(&self, node: &Node) -> Option<[Node; 2]> {
        let Range { start, end } = node.ranks;
        let middle = start + (end - start).div_ceil(2 * BLOCK) * BLOCK;
        let half = |number, ranks| Node {
            number: 2 * node.number + number,
            ranks,
        };
        (end - start > self.leaf_size).then(|| [half(0, start..middle), half(1, middle..end)])
    }

    pub fn source(&self, index: usize) -> &'a [f64] {
        self.points.place(self.side, index)
    }

    /// At most the cost from `place` to any target in a box.
    #[inline(always)]
    pub fn least_cost(&self, place: &[f64], node: &Node) -> f64 {
        (self.problem).least_cost(
            self.points,
            place,
            &self.bounds[node.number * self.dimensions..],
        )
    }

    /// The costs from `place` to a block of targets. Infinity is forbidden.
    #[inline(always)]
    pub fn costs(&self, place: &[f64], block: usize) -> [f64; BLOCK] {
        let mut costs = self
            .points
            .distances(place, &self.blocks[block * self.dimensions..]);
        for cost in &mut costs {
            *cost = self.problem.estimate(*cost);
        }
        costs
    }

    pub fn root(&self) -> Node {
        let (number, ranks) = (1, 0..self.order.len());
        Node { number, ranks }
    }

    /// Halves a box across its widest axis, and so on down.
    fn split(&mut self, node: Node) {
        let (points, side, halves) = (self.points, 1 - self.side, self.halves(&node));
        let targets = &mut self.order[node.ranks.clone()];
        let bounds = &mut self.bounds[node.number * self.dimensions..][..self.dimensions];
        for &target in targets.iter() {
            for (bound, &x) in bounds.iter_mut().zip(points.place(side, target as usize)) {
                *bound = [x.min(bound[0]), x.max(bound[1])];
            }
        }
        let widths = bounds.iter().map(|[low, high]| high - low).enumerate();
        if let (Some(halves), Some((axis, _))) = (halves, widths.max_by(|a, b| a.1.total_cmp(&b.1)))
        {
            let along = |target: &u32| points.place(side, *target as usize)[axis];
            targets.select_nth_unstable_by(halves[0].ranks.len(), |a, b| {
                along(a).total_cmp(&along(b))
            });
            halves.into_iter().for_each(|half| self.split(half));
        }
    }

    /// Takes the dual and the reach of each target for a new scan.
    pub fn reset(&mut self, duals: &Duals, targets: &[Dual], reaches: &[f64]) {
        let by_rank = self.order.iter().map(|&target| target as usize);
        (self.duals, self.reaches) = by_rank.map(|at| (targets[at], reaches[at])).unzip();
        self.reaches
            .resize(reaches.len().next_multiple_of(BLOCK), f64::NAN);
        self.summarise(duals, self.root(), None);
    }

    /// Leaves a target out of the rest of the scan.
    pub fn close(&mut self, duals: &Duals, target: usize) {
        let rank = self.ranks[target] as usize;
        self.reaches[rank] = f64::NAN;
        self.summarise(duals, self.root(), Some(rank));
    }

    /// Sums up the targets of a box and of those below it, or only of those that hold `changed`.
    fn summarise(&mut self, duals: &Duals, node: Node, changed: Option<usize>) {
        if changed.is_some_and(|rank| !node.ranks.contains(&rank)) {
            return;
        }
        let (at, below) = (node.number, 2 * node.number..2 * node.number + 2);
        let greatest = |reaches: &[f64]| reaches.iter().copied().fold(f64::NAN, f64::max);
        if let Some(halves) = self.halves(&node) {
            halves
                .into_iter()
                .for_each(|half| self.summarise(duals, half, changed));
            self.box_reaches[at] = greatest(&self.box_reaches[below.clone()]);
            self.best_paid[at] =
                farthest_apart(duals, self.best_paid[below].iter().flatten().flatten());
        } else {
            self.box_reaches[at] = greatest(&self.reaches[node.ranks.clone()]);
            let open = node.ranks.filter(|&rank| !self.reaches[rank].is_nan());
            self.best_paid[at] = farthest_apart(duals, open.map(|rank| &self.duals[rank]));
        }
    }
}

/// The kernel's columns are the targets by rank.
impl Rows for Tree<'_> {
    fn row<'b>(&'b self, index: usize, buffer: &'b mut [f64]) -> &'b [f64] {
        let (place, (whole, rest)) = (self.source(index), buffer.as_chunks_mut::<BLOCK>());
        Arch::new().dispatch(
            #[inline(always)]
            || {
                for (block, costs) in whole.iter_mut().enumerate() {
                    *costs = self.costs(place, block);
                }
            },
        );
        if !rest.is_empty() {
            rest.copy_from_slice(&self.costs(place, whole.len())[..rest.len()]);
        }
        buffer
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
