//! The search of all pairs for those with a negative slack.
//!
//! Each *source* takes its few worst, and each *target* is taken only a few times. Otherwise all
//! sources might take the same targets, round after round.

use std::collections::BinaryHeap;

use edgecsp_check::dense::Cost;
use edgecsp_core::{Stop, Stopped};

use super::candidates::Candidates;
use super::duals::{Dual, Duals};
use super::tree::Tree;
use crate::{Costs, Problem, lanes};

/// Searches from one side of a problem.
pub(super) struct Scanner<'a> {
    problem: &'a Problem<'a>,
    side: usize,
    pub tree: Option<Tree<'a>>,
}

/// The worst pairs of one source so far.
pub(super) struct Worst<'a> {
    pub duals: &'a Duals,
    candidates: &'a Candidates<'a>,
    ceiling: f64,
    /// The source's vertex, and that of target 0.
    vertices: [usize; 2],
    pub own: Dual,
    quota: usize,
    found: BinaryHeap<(i128, usize)>,
    /// Only a lower slack is of interest.
    pub bound: i128,
    /// So a pair is of no interest if it costs more than this plus its target's reach.
    pub reach: f64,
}

impl Worst<'_> {
    fn start(&mut self, source: usize, quota: usize, margin: i128) {
        (self.vertices[0], self.own, self.quota) = (source, self.duals.vertices[source], quota);
        self.set_bound(margin);
    }

    #[inline]
    fn set_bound(&mut self, bound: i128) {
        self.bound = bound;
        self.reach = (self.duals.scale).above(bound + self.duals.bonus + self.own.potential);
    }

    #[inline]
    pub fn is_within(&self, cost: f64, reach: f64) -> bool {
        is_within(cost, self.ceiling, reach)
    }

    #[inline]
    pub fn offer(&mut self, target: usize, dual: Dual, cost: Option<Cost>) {
        let ([source, first], duals) = (self.vertices, self.duals);
        let slack = cost.map_or(i128::MAX, |cost| {
            duals.scale.quarters(cost) - duals.payment(self.own, dual)
        });
        if slack >= self.bound
            || source == first + target
            || self.candidates.holds(source, first + target)
        {
            return;
        }
        if self.found.len() < self.quota {
            self.found.push((slack, target));
        } else if let Some(mut mildest) = self.found.peek_mut() {
            *mildest = (slack, target);
        }
        if let Some(&(mildest, _)) = self.found.peek().filter(|_| self.found.len() == self.quota) {
            self.set_bound(mildest);
        }
    }
}

/// Whether a cost is allowed and, once it is capped, at most `reach`. Floats rule out most pairs so.
#[inline(always)]
fn is_within(cost: f64, ceiling: f64, reach: f64) -> bool {
    let capped = if cost < ceiling { cost } else { ceiling };
    (capped <= reach) & (cost < f64::INFINITY)
}

impl<'a> Scanner<'a> {
    pub fn new(problem: &'a Problem<'a>, side: usize) -> Self {
        let tree = match problem.costs() {
            Costs::Points(points) => Some(Tree::new(problem, points, side)),
            _ => None,
        };
        Self {
            problem,
            side,
            tree,
        }
    }

    /// The sources, with those that are near each other together if that is known.
    pub fn order(&self) -> Vec<u32> {
        match &self.tree {
            Some(tree) if self.problem.rules().within => tree.order.clone(),
            _ => (0..self.problem.costs().shape()[self.side] as u32).collect(),
        }
    }

    /// New pairs of vertices with a negative slack. There is one if any joins a source with a
    /// positive `quota` to a target with positive `room`. Within one set, a pair may be offered to just one of its ends
    /// unless it `is_from_both_ends`. If there is any, those with a slack below `margin` come too.
    pub fn scan(
        &mut self,
        duals: &Duals,
        candidates: &Candidates,
        (quota, room): (impl Fn(usize) -> usize, impl Fn(usize) -> usize),
        (margin, is_from_both_ends): (i128, bool),
        stop: &Stop,
    ) -> Result<Vec<[usize; 2]>, Stopped> {
        let (problem, side, order) = (self.problem, self.side, self.order());
        let (first, targets) = (problem.vertices(side).start, problem.vertices(1 - side));
        let mut rooms: Vec<usize> = targets.clone().map(room).collect();
        let target_duals = &duals.vertices[targets.clone()];
        // A target's reach is its potential, rounded up. NaN stands for no room, and fails every test.
        let reach = |(dual, &room): (&Dual, &usize)| match room {
            0 => f64::NAN,
            _ => duals.scale.above(dual.potential),
        };
        let mut reaches: Vec<f64> = target_duals.iter().zip(&rooms).map(reach).collect();
        (self.tree.iter_mut()).for_each(|tree| tree.reset(duals, target_duals, &reaches));
        let mut worst = Worst {
            duals,
            candidates,
            ceiling: duals.scale.ceiling(),
            vertices: [first, targets.start],
            own: Dual::default(),
            quota: 0,
            found: BinaryHeap::new(),
            bound: 0,
            reach: 0.0,
        };
        let (mut pairs, mut buffer) = (Vec::new(), vec![0.0; targets.len()]);
        let mut is_underpriced = false;
        for (rank, source) in order.into_iter().map(|source| source as usize).enumerate() {
            if rank % 16 == 0 {
                stop.check()?;
            }
            worst.start(first + source, quota(first + source), margin);
            match &self.tree {
                _ if worst.quota == 0 => {}
                Some(tree) => tree.search(source, is_from_both_ends, &mut worst),
                None => {
                    let costs = problem.estimates(side, source, &mut buffer);
                    self.search_line(source, costs, &mut reaches, &mut worst);
                }
            }
            for (slack, target) in worst.found.drain() {
                pairs.push([first + source, targets.start + target]);
                if slack >= 0 {
                    continue;
                }
                is_underpriced = true;
                rooms[target] -= 1;
                if rooms[target] == 0 {
                    reaches[target] = f64::NAN;
                    (self.tree.iter_mut()).for_each(|tree| tree.close(duals, target));
                }
            }
        }
        Ok(if is_underpriced { pairs } else { Vec::new() })
    }

    fn search_line(&self, source: usize, costs: &[f64], reaches: &mut [f64], worst: &mut Worst) {
        let (ceiling, mut reach) = (worst.ceiling, worst.reach);
        let test = |cost, other, own| is_within(cost, ceiling, own + other);
        lanes::filter(costs, reaches, &mut reach, test, |target, _, reach| {
            let mut pair = [source; 2];
            pair[1 - self.side] = target;
            let dual = worst.duals.vertices[worst.vertices[1] + target];
            worst.offer(target, dual, self.problem.cost(pair));
            *reach = worst.reach;
        });
    }
}
