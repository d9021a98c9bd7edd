//! Branch and bound on one part, one relaxation at a time.
//!
//! Every solution that is cheaper than the best one found lies in an open case. The search follows
//! the more promising side of each split until that case is closed. It then takes up the open case
//! with the least bound, or the deepest one while it has no solution yet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use edgecsp_check::cases::{Split, Step};
use edgecsp_core::{ConstraintId, Var};

use super::case::Case;
use super::choice;
use super::part::Part;
use super::propagate::{Forced, propagate};
use crate::outcome::Halt;
use crate::relax::{Relaxer, Series};

/// The bound of a case that has no solution.
const INFEASIBLE: i128 = i128::MAX;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct NodeId(usize);

const ROOT: NodeId = NodeId(0);

struct Node {
    /// The parent, and whether this is its second case.
    parent: Option<(NodeId, bool)>,
    /// No solution of this case costs less. It is the parent's bound until the case is solved.
    bound: i128,
    /// The ports whose hints changed in the relaxation that gave the bound, with the new ones.
    hints: Vec<(u32, i128)>,
    branching: Option<Branching>,
}

#[derive(Clone, Copy)]
struct Branching {
    split: Split,
    /// The broken constraint that the split is meant to mend.
    constraint: ConstraintId,
    cases: [NodeId; 2],
}

/// A solution of the part.
#[derive(Clone)]
pub(super) struct Best {
    pub cost: i128,
    pub values: Vec<bool>,
}

pub(super) struct Search {
    pub best: Option<Best>,
    /// Values that every case has.
    pins: Vec<(Var, bool)>,
    nodes: Vec<Node>,
    /// The open case to be solved next, if the last one was split.
    next: Option<NodeId>,
    /// The other open cases while there is no solution, from the shallowest.
    stack: Vec<NodeId>,
    /// The other open cases once there is a solution. Among equal bounds, the latest comes first.
    open: BinaryHeap<(Reverse<i128>, NodeId)>,
    /// How far each case of the latest split for each constraint raised the bound.
    gains: Vec<[i128; 2]>,
}

impl Search {
    /// A search for something cheaper than `best`, where nothing costs less than `floor`.
    pub fn new(part: &Part, pins: Vec<(Var, bool)>, floor: i128, best: Option<Best>) -> Self {
        let root = Node {
            parent: None,
            bound: floor,
            hints: Vec::new(),
            branching: None,
        };
        Self {
            best,
            pins,
            nodes: vec![root],
            next: Some(ROOT),
            stack: Vec::new(),
            open: BinaryHeap::new(),
            // A constraint that has never been split is tried before those that gained little.
            gains: vec![[INFEASIBLE; 2]; part.constraints.len()],
        }
    }

    fn cutoff(&self) -> i128 {
        self.best.as_ref().map_or(INFEASIBLE, |best| best.cost)
    }

    /// The least cost that is not ruled out.
    pub fn bound(&self) -> i128 {
        let open = self.next.iter().chain(self.stack.first());
        let open = open.chain(self.open.peek().map(|top| &top.1));
        let bounds = open.map(|node| self.nodes[node.0].bound);
        bounds.fold(self.cutoff(), i128::min)
    }

    /// The number of splits so far.
    pub fn splits(&self) -> usize {
        self.nodes.len() / 2
    }

    /// Whether `best` is the cheapest solution, or there is none.
    pub fn is_finished(&self) -> bool {
        self.bound() == self.cutoff()
    }

    /// Solves one case of an unfinished search, and closes or splits it.
    pub fn step(
        &mut self,
        part: &Part,
        series: &mut Series,
        relaxer: &mut Relaxer,
    ) -> Result<(), Halt> {
        // The case stays in `next` until it is solved, so that a halt leaves the bound true.
        self.next = self.next.or_else(|| self.take_open());
        let Some(node) = self.next else {
            return Ok(());
        };
        let ((case, _), inherited) = (self.case(part, node), self.hints(part, node));
        let mut hints = inherited.clone();
        let (relaxed, edge_csp) =
            case.solve(&part.cost, &mut hints, self.cutoff(), series, relaxer)?;
        let changed = (0..)
            .zip(hints)
            .filter(|&(port, hint)| inherited[port as usize] != hint);
        self.nodes[node.0].hints = changed.collect();
        self.next = None;
        let Some(relaxed) = relaxed else {
            self.raise(node, INFEASIBLE);
            return Ok(());
        };
        if self.raise(node, relaxed.cost(&part.cost.variables)) >= self.cutoff() {
            return Ok(());
        }

        let broken = choice::broken(&part.instance, &part.cost, &relaxed);
        let values = &relaxed.values[..];
        if (broken.iter()).all(|&constraint| choice::allows(&part.instance, constraint, values)) {
            let values = values[..part.variables.len()].to_vec();
            let cost = part.cost.of_solution(&part.instance, &values);
            if cost < self.cutoff() {
                self.best = Some(Best { cost, values });
                self.order_by_bound();
            }
        }
        let Some(constraint) = broken.into_iter().min_by_key(|&constraint| {
            let [first, second] = self.gains[constraint.index()];
            let arity = edge_csp.scope(constraint).len();
            (Reverse((first.min(second), first.max(second))), arity)
        }) else {
            return Ok(());
        };
        let (split, second) = choice::split(&case, &edge_csp, constraint, values)?;
        relaxer.statistics.splits += 1;
        self.branch(node, split, constraint, second);
        Ok(())
    }

    fn take_open(&mut self) -> Option<NodeId> {
        self.stack.pop().or_else(|| Some(self.open.pop()?.1))
    }

    /// Moves the open cases to the heap, once there is a solution.
    fn order_by_bound(&mut self) {
        if self.best.is_some() {
            let keyed = |node: NodeId| (Reverse(self.nodes[node.0].bound), node);
            self.open.extend(self.stack.drain(..).map(keyed));
        }
    }

    /// Records the cost of the relaxation of `node`, and returns its bound.
    fn raise(&mut self, node: NodeId, cost: i128) -> i128 {
        let Node { parent, bound, .. } = self.nodes[node.0];
        // The hull of what is left of a table need not lie in the hull of the whole table.
        let raised = bound.max(cost);
        if let Some((parent, second)) = parent
            && let Some(Branching { constraint, .. }) = self.nodes[parent.0].branching
        {
            self.gains[constraint.index()][usize::from(second)] = raised.saturating_sub(bound);
        }
        self.nodes[node.0].bound = raised;
        raised
    }

    fn branch(&mut self, node: NodeId, split: Split, constraint: ConstraintId, second: bool) {
        let bound = self.nodes[node.0].bound;
        let cases = [false, true].map(|second| {
            self.nodes.push(Node {
                parent: Some((node, second)),
                bound,
                hints: Vec::new(),
                branching: None,
            });
            NodeId(self.nodes.len() - 1)
        });
        self.nodes[node.0].branching = Some(Branching {
            split,
            constraint,
            cases,
        });
        self.next = Some(cases[usize::from(second)]);
        self.stack.push(cases[usize::from(!second)]);
        self.order_by_bound();
    }

    /// The case of `node`, and the values in it that its splits force.
    fn case<'a>(&self, part: &'a Part, mut node: NodeId) -> (Case<'a>, Vec<Forced>) {
        let mut case = Case::new(&part.instance);
        (self.pins.iter()).for_each(|&(variable, value)| case.fix(variable, value));
        while let Some((parent, second)) = self.nodes[node.0].parent {
            let branching = self.nodes[parent.0].branching.iter();
            branching.for_each(|branching| case.assume(branching.split, second));
            node = parent;
        }
        // The root is left as it is, so that its relaxation proves the floor.
        let forced = match part.is_crowded && case.fixes_any() {
            true => propagate(&mut case, &part.occurrences),
            false => Vec::new(),
        };
        (case, forced)
    }

    /// The hints that `node` has, or inherits if it is not solved yet.
    fn hints(&self, part: &Part, node: NodeId) -> Vec<i128> {
        let path = std::iter::successors(Some(node), |own| Some(self.nodes[own.0].parent?.0));
        let mut hints = part.hints.clone();
        for own in Vec::from_iter(path).into_iter().rev() {
            (self.nodes[own.0].hints.iter()).for_each(|&(port, hint)| hints[port as usize] = hint);
        }
        hints
    }

    /// The tree of a finished search without pins, unless a refutation has no proof.
    ///
    /// The leaves are solved again here, so that a search keeps no duals while it runs.
    pub fn proof(&self, part: &Part, relaxer: &mut Relaxer) -> Result<Option<Vec<Step>>, Halt> {
        let (mut steps, mut pending) = (Vec::new(), vec![ROOT]);
        let mut series = Series::new(self.nodes.len() == 1);
        while let Some(id) = pending.pop() {
            let node = &self.nodes[id.0];
            if let Some(branching) = node.branching.filter(|_| node.bound < self.cutoff()) {
                steps.push(Step::Split(branching.split));
                pending.extend(branching.cases.iter().rev());
                continue;
            }
            let (case, forced) = self.case(part, id);
            let (hints, has_solution) = (self.hints(part, id), node.bound != INFEASIBLE);
            let Some(leaf) = case.prove(&part.cost, &hints, has_solution, &mut series, relaxer)?
            else {
                return Ok(None);
            };
            push_leaf(&mut steps, &forced, leaf);
        }
        Ok(Some(steps))
    }
}

/// Adds `leaf` below a split for each forced value, whose other case has an empty constraint.
fn push_leaf(steps: &mut Vec<Step>, forced: &[Forced], leaf: Step) {
    let mut second_cases = Vec::new();
    for forced in forced {
        steps.push(Step::Split(Split::Variable(forced.variable.index() as u32)));
        let empty = Step::Empty(forced.reason.index() as u32);
        match forced.value {
            true => steps.push(empty),
            false => second_cases.push(empty),
        }
    }
    steps.push(leaf);
    steps.extend(second_cases.into_iter().rev());
}
