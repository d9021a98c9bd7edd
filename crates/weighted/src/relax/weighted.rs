//! A relaxation as a network for the primal-dual solver: a vertex for each count of each hull, and
//! a vertex for each node of each gadget.
//!
//! The inner edges of these follow the variables, and carry the costs of the constraints. They are
//! then left out of the values and the duals, which remain a proof: an inner edge flips at both
//! ends, so a set is odd at an odd number of a gadget's nodes exactly when it is odd at the constraint.

use dmatroid::Relation;
use edgecsp_check::objective::Duals;
use edgecsp_core::{ConstraintId, Instance};

use super::hull::{Block, Hull};
use super::{Relaxed, StandIn, StandIns};
use crate::blossom::{self, Counts, End, Network, Step};
use crate::outcome::Halt;
use crate::{Statistics, claim};

pub(super) fn solve(
    stand_ins: &StandIns,
    costs: &[i128],
    options: &blossom::Options,
    statistics: &mut Statistics,
) -> Result<Option<Relaxed>, Halt> {
    let (instance, built) = (stand_ins.instance, Builder::build(stand_ins)?);
    let variables = instance.variable_count();
    let cost = |edge: usize| match edge.checked_sub(variables) {
        None => costs.get(edge).copied().unwrap_or(0),
        Some(inner) => built.inner_costs[inner],
    };
    let Some(optimum) = blossom::minimize(&built.network, cost, options)? else {
        return Ok(None);
    };
    statistics.blossom += optimum.statistics;
    let mut values = optimum.values;
    let mut paid = built.constants;
    for edge in (variables..values.len()).filter(|&edge| values[edge] && cost(edge) != 0) {
        let vertex = built.network.edges[edge][0].vertex();
        paid[built.owners[vertex.ok_or(Halt::internal("an inner edge is free"))?] as usize] +=
            cost(edge);
    }
    values.truncate(variables);
    let duals = optimum.duals.map(|duals| {
        let mut duals = project(duals, &values, &built.owners, instance);
        duals
            .paid
            .extend(stand_ins.costs.uses().map(|(own, _)| paid[own.index()]));
        duals
    });
    Ok(Some(Relaxed {
        values,
        paid,
        duals,
    }))
}

struct Builder {
    network: Network,
    /// The constraint that each vertex belongs to.
    owners: Vec<u32>,
    inner_costs: Vec<i128>,
    /// The constant of each constraint's hull; none at all if no constraint has costs.
    constants: Vec<i128>,
}

impl Builder {
    fn build(stand_ins: &StandIns) -> Result<Self, Halt> {
        let instance = stand_ins.instance;
        let mut builder = Self {
            network: Network {
                counts: Vec::new(),
                edges: vec![[End::FREE; 2]; instance.variable_count()],
            },
            owners: Vec::new(),
            inner_costs: Vec::new(),
            constants: Vec::new(),
        };
        let mut placed = Vec::new();
        for constraint in instance.constraints() {
            let StandIn::Hull(hull) = stand_ins.of(constraint) else {
                return Err(Halt::internal("a relation has no hull"));
            };
            builder.add_hull(instance, constraint, hull, &mut placed);
            (builder.constants).extend((!stand_ins.costs.is_empty()).then_some(hull.constant));
        }
        Ok(builder)
    }

    /// `placed` is room for each block's first vertex, and the number of its ports so far.
    fn add_hull(
        &mut self,
        instance: &Instance,
        constraint: ConstraintId,
        hull: &Hull,
        placed: &mut Vec<(usize, usize)>,
    ) {
        placed.clear();
        placed.extend(hull.blocks.iter().map(|block| (self.add_block(block), 0)));
        (self.owners).resize(self.network.counts.len(), constraint.index() as u32);
        for (lit, &(block, negated)) in instance.scope(constraint).iter().zip(&hull.places) {
            let (first, position) = placed[block];
            placed[block].1 += 1;
            let (vertex, negated) = match &hull.blocks[block] {
                Block::Count(..) => (first, negated),
                // A port at its base value fills the terminal, and so takes it out of the matching.
                Block::Gadget(_, gadget) => (first + position, !gadget.base().get(position)),
            };
            let ends = &mut self.network.edges[lit.var().index()];
            ends[usize::from(ends[0] != End::FREE)] = End::new(vertex, lit.is_negated() != negated);
        }
    }

    /// Adds the vertices and inner edges of `block`, and returns its first vertex.
    fn add_block(&mut self, block: &Block) -> usize {
        let first = self.network.counts.len();
        match block {
            Block::Count(counts, steps) if steps.is_empty() => self.network.counts.push(*counts),
            // Edges make up the greatest count, and the cheapest are taken first.
            Block::Count(counts, steps) if steps.is_sorted() => {
                self.network.counts.push(Counts::exactly(counts.most));
                let other = (counts.step == Step::Two).then_some(first);
                (steps.iter()).for_each(|&cost| self.add_edge(first, other, cost));
            }
            // The steps lead to the nodes of a path. The others must pair off along it, so the
            // steps that are taken alternate between odd and even places.
            Block::Count(counts, steps) => {
                self.network.counts.push(Counts::exactly(counts.most));
                self.add_nodes(steps.len(), Some(steps.len() - 1));
                for (node, &cost) in (first + 1..).zip(steps) {
                    self.add_edge(first, Some(node), cost);
                }
                (first + 1..first + steps.len())
                    .for_each(|node| self.add_edge(node, Some(node + 1), 0));
            }
            Block::Gadget(_, gadget) => {
                self.add_nodes(gadget.node_count(), gadget.spare());
                for (&[u, v], &cost) in gadget.edges().iter().zip(gadget.costs()) {
                    self.add_edge(first + u, Some(first + v), cost);
                }
            }
        }
        first
    }

    /// Adds `count` nodes to be matched, of which the `spare` one need not be.
    fn add_nodes(&mut self, count: usize, spare: Option<usize>) {
        self.network.counts.extend((0..count).map(|node| Counts {
            least: u32::from(spare != Some(node)),
            ..Counts::exactly(1)
        }));
    }

    fn add_edge(&mut self, from: usize, to: Option<usize>, cost: i128) {
        let ends = [Some(from), to].map(|end| end.map_or(End::FREE, |at| End::new(at, false)));
        self.network.edges.push(ends);
        self.inner_costs.push(cost);
    }
}

/// The network's `duals` on the variables and constraints of `instance`.
fn project(duals: blossom::Duals, values: &[bool], owners: &[u32], instance: &Instance) -> Duals {
    let mut duals = claim::duals(values, duals);
    // The vertex that counts is a constraint's first. A table's shift is never read, and for a
    // parity 0 is right however its ports are negated.
    let mut shifts = vec![0; instance.constraint_count()];
    for (&owner, &shift) in owners.iter().zip(&duals.shifts).rev() {
        if let Relation::Count(_) = instance.relation(ConstraintId::new(owner as usize)) {
            shifts[owner as usize] = shift;
        }
    }
    duals.shifts = shifts;
    (duals.sets.iter_mut()).for_each(|set| set.base = owners[set.base as usize]);
    duals
}
