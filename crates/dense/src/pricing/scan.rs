//! The search of all pairs for those with a negative slack.
//!
//! Each *source* takes its few worst, and each *target* is taken only a few times. Otherwise all
//! sources might take the same targets, round after round.

use std::collections::BinaryHeap;

use edgecsp_check::dense::Cost;
use edgecsp_core::{Stop, Stopped};

use super::candidates::Candidates;
use super::duals::Duals;
use super::tree::Tree;
use crate::{Costs, Problem, lanes};

/// Searches from one side of a problem.
pub(super) struct Scanner<'a> {
    problem: &'a Problem<'a>,
    side: usize,
    tree: Option<Tree<'a>>,
}

/// The worst pairs of one source so far.
pub(super) struct Worst<'a> {
    candidates: &'a Candidates<'a>,
    /// The source's vertex, and that of target 0.
    vertices: [usize; 2],
    quota: usize,
    found: BinaryHeap<(i128, usize)>,
    /// Only a lower slack is of interest.
    pub bound: i128,
}

impl Worst<'_> {
    #[inline]
    pub fn offer(&mut self, target: usize, slack: i128) {
        let [source, first] = self.vertices;
        if slack >= self.bound
            || source == first + target
            || self.candidates.holds(source, first + target)
        {
            return;
        }
        if self.found.len() == self.quota {
            self.found.pop();
        }
        self.found.push((slack, target));
        if let Some(&(mildest, _)) = self.found.peek().filter(|_| self.found.len() == self.quota) {
            self.bound = mildest;
        }
    }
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
    /// positive `quota` to a target with positive `room`.
    pub fn scan(
        &mut self,
        duals: &Duals,
        candidates: &Candidates,
        quota: impl Fn(usize) -> usize,
        room: impl Fn(usize) -> usize,
        stop: &Stop,
    ) -> Result<Vec<[usize; 2]>, Stopped> {
        let (problem, side, order) = (self.problem, self.side, self.order());
        let (first, targets) = (problem.vertices(side).start, problem.vertices(1 - side));
        let mut rooms: Vec<usize> = targets.clone().map(room).collect();
        let target_duals = &duals.vertices[targets.clone()];
        let mut lines = Lines::default();
        match &mut self.tree {
            Some(tree) => tree.reset(duals, target_duals, &rooms),
            None => lines = Lines::new(duals, targets.clone(), &rooms),
        }
        let mut worst = Worst {
            candidates,
            vertices: [first, targets.start],
            quota: 0,
            found: BinaryHeap::new(),
            bound: 0,
        };
        let mut pairs = Vec::new();
        for (rank, source) in order.into_iter().map(|source| source as usize).enumerate() {
            if rank % 16 == 0 {
                stop.check()?;
            }
            (worst.vertices[0], worst.quota, worst.bound) =
                (first + source, quota(first + source), 0);
            match &self.tree {
                _ if worst.quota == 0 => {}
                Some(tree) => {
                    tree.search(duals, source, duals.vertices[first + source], &mut worst)
                }
                None => lines.search(problem, duals, [side, source], &mut worst),
            }
            for (_, target) in worst.found.drain() {
                pairs.push([first + source, targets.start + target]);
                rooms[target] -= 1;
                match &mut self.tree {
                    _ if rooms[target] > 0 => {}
                    Some(tree) => tree.close(duals, target),
                    None => lines.reaches[target] = f64::NAN,
                }
            }
        }
        Ok(pairs)
    }
}

/// The search of a matrix, in which floats rule out most pairs.
#[derive(Default)]
struct Lines {
    /// Each target's potential, rounded up. NaN marks one without room, and fails every comparison.
    reaches: Vec<f64>,
    buffer: Vec<f64>,
}

impl Lines {
    fn new(duals: &Duals, targets: std::ops::Range<usize>, rooms: &[usize]) -> Self {
        let reach = |(target, &room): (usize, &usize)| match room {
            0 => f64::NAN,
            _ => duals.scale.above(duals.vertices[target].potential),
        };
        Self {
            reaches: targets.zip(rooms).map(reach).collect(),
            buffer: vec![0.0; rooms.len()],
        }
    }

    fn search(
        &mut self,
        problem: &Problem,
        duals: &Duals,
        [side, source]: [usize; 2],
        worst: &mut Worst,
    ) {
        let (own, first) = (duals.vertices[worst.vertices[0]], worst.vertices[1]);
        let reach = |bound: i128| duals.scale.above(bound + duals.bonus + own.potential);
        let (costs, ceiling) = (
            problem.estimates(side, source, &mut self.buffer),
            duals.scale.ceiling(),
        );
        let may_be_worse = |cost: f64, other, own| {
            let capped = if cost < ceiling { cost } else { ceiling };
            (capped <= own + other) & (cost < f64::INFINITY)
        };
        lanes::filter(
            costs,
            &mut self.reaches,
            &mut reach(0),
            may_be_worse,
            |target, _, float| {
                let (mut pair, bound) = ([source; 2], worst.bound);
                pair[1 - side] = target;
                if let Some(cost) = problem.cost(pair) {
                    let payment = duals.payment(own, duals.vertices[first + target]);
                    worst.offer(target, duals.scale.quarters(cost) - payment);
                }
                if worst.bound != bound {
                    *float = reach(worst.bound);
                }
            },
        );
    }
}

/// A float cost in quarter units, or more than any payment if it is forbidden.
#[inline]
pub(super) fn quarters(duals: &Duals, cost: f64) -> i128 {
    Cost::of_float(cost).map_or(i128::MAX / 2, |cost| duals.scale.quarters(cost))
}
