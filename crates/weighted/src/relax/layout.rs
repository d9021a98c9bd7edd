//! A relaxation as a network for the primal-dual solver: the variables are its first edges, and each
//! constraint has a [sketch](Sketch).
//!
//! The sketches' inner edges are left out of the values and the duals, which remain a proof: an
//! inner edge flips at both ends, so a set is odd at an odd number of a sketch's vertices exactly
//! when it is odd at the constraint.

use std::ops::Range;

use dmatroid::Relation;
use edgecsp_core::{ConstraintId, Port};

use super::sketch::Sketch;
use super::{Relaxed, StandIn, StandIns};
use crate::blossom::{Counts, End, Network, Optimum};
use crate::claim;
use crate::outcome::Halt;

/// Each constraint keeps its vertices and edges from one relaxation to the next, as long as its
/// sketch fits them. So two relaxations that differ little have networks that differ little.
#[derive(Default)]
pub(super) struct Layout {
    pub network: Network,
    pub costs: Vec<i128>,
    /// The constraint that each vertex belongs to.
    pub owners: Vec<u32>,
    /// The number of edges that are kept for variables.
    pub variables: usize,
    slots: Vec<Slot>,
    /// The constant of each constraint's sketch; none at all if no constraint has costs.
    constants: Vec<i128>,
    /// The constraints whose sketch was chosen by prices.
    pub priced: Vec<ConstraintId>,
}

#[derive(Clone, Default)]
struct Slot {
    vertices: Range<u32>,
    edges: Range<u32>,
}

impl Layout {
    /// Lays out the relaxation whose first variables cost `costs`, and which `hints` choose.
    pub fn update(
        &mut self,
        stand_ins: &StandIns,
        costs: &[i128],
        hints: &[i128],
    ) -> Result<(), Halt> {
        let instance = stand_ins.instance;
        if instance.variable_count() > self.variables {
            *self = Self {
                variables: instance.variable_count(),
                ..Self::default()
            };
        }
        let edge_count = self.costs.len().max(self.variables);
        self.network.counts.fill(Counts::exactly(0));
        self.network.edges.clear();
        self.network.edges.resize(edge_count, [End::FREE; 2]);
        self.costs.clear();
        self.costs.extend_from_slice(costs);
        self.costs.resize(edge_count, 0);
        (self.slots).resize(
            self.slots.len().max(instance.constraint_count()),
            Slot::default(),
        );
        self.constants.clear();
        self.priced.clear();

        let (mut sketch, mut first_port) = (Sketch::default(), 0);
        for constraint in instance.constraints() {
            let (StandIn::Hull(hull), scope) =
                (stand_ins.of(constraint), instance.scope(constraint))
            else {
                return Err(Halt::internal("a relation has no hull"));
            };
            let hint = |at: usize| hints.get(first_port + at).copied().unwrap_or(0);
            sketch.draw(hull, |at| {
                if scope[at].is_negated() {
                    -hint(at)
                } else {
                    hint(at)
                }
            });
            let first = self.place(constraint, &sketch);
            for (lit, &(vertex, negated)) in scope.iter().zip(&sketch.ports) {
                let ends = &mut self.network.edges[lit.var().index()];
                ends[usize::from(ends[0] != End::FREE)] =
                    End::new(first + vertex, lit.is_negated() != negated);
            }
            (self.constants).extend((!stand_ins.costs.is_empty()).then_some(sketch.constant));
            self.priced.extend(sketch.is_priced.then_some(constraint));
            first_port += scope.len();
        }
        Ok(())
    }

    /// Copies the vertices and inner edges of `sketch`, and returns its first vertex.
    fn place(&mut self, constraint: ConstraintId, sketch: &Sketch) -> usize {
        let (Network { counts, edges }, slot) =
            (&mut self.network, &mut self.slots[constraint.index()]);
        if slot.vertices.len() < sketch.counts.len() {
            slot.vertices = counts.len() as u32..(counts.len() + sketch.counts.len()) as u32;
            counts.extend_from_slice(&sketch.counts);
            self.owners.resize(counts.len(), constraint.index() as u32);
        }
        if slot.edges.len() < sketch.edges.len() {
            slot.edges = edges.len() as u32..(edges.len() + sketch.edges.len()) as u32;
            edges.resize(edges.len() + sketch.edges.len(), [End::FREE; 2]);
            self.costs.resize(edges.len(), 0);
        }
        let first = slot.vertices.start as usize;
        counts[first..][..sketch.counts.len()].copy_from_slice(&sketch.counts);
        let moved = |end: End| {
            end.vertex()
                .map_or(end, |own| End::new(first + own, end.is_negated()))
        };
        for (edge, &(ends, cost)) in (slot.edges.start as usize..).zip(&sketch.edges) {
            (edges[edge], self.costs[edge]) = (ends.map(moved), cost);
        }
        first
    }

    /// The network's `optimum` on the variables and constraints of the instance.
    pub fn project(&self, optimum: Optimum, stand_ins: &StandIns) -> Relaxed {
        let (instance, mut values) = (stand_ins.instance, optimum.values);
        let paid = self
            .constants
            .iter()
            .zip(&self.slots)
            .map(|(constant, slot)| {
                let taken = slot.edges.clone().filter(|&edge| values[edge as usize]);
                constant + taken.map(|edge| self.costs[edge as usize]).sum::<i128>()
            });
        let paid = Vec::from_iter(paid);
        values.truncate(instance.variable_count());
        let duals = optimum.duals.map(|duals| {
            let mut duals = claim::duals(&values, duals);
            // The vertex that counts is a sketch's first. A table's shift is never read, and for a
            // parity 0 is right however its ports are negated.
            let shift = |own: ConstraintId| match instance.relation(own) {
                Relation::Count(_) => duals.shifts[self.slots[own.index()].vertices.start as usize],
                _ => 0,
            };
            duals.shifts = instance.constraints().map(shift).collect();
            (duals.sets.iter_mut()).for_each(|set| set.base = self.owners[set.base as usize]);
            (duals.paid).extend(stand_ins.costs.uses().map(|(own, _)| paid[own.index()]));
            duals.has_gaps = (self.priced.iter())
                .any(|&own| matches!(instance.relation(own), Relation::Count(_)));
            duals
        });
        Relaxed {
            values,
            paid,
            duals,
        }
    }

    /// Which end of its variable's edge `port` of `constraint` is.
    pub fn end_of(&self, stand_ins: &StandIns, constraint: ConstraintId, port: Port) -> usize {
        let instance = stand_ins.instance;
        let variable = instance.literal(port).var();
        let owners = self.network.edges[variable.index()]
            .map(|end| end.vertex().map(|at| self.owners[at] as usize));
        match owners[0] == owners[1] {
            true => instance
                .ports(constraint)
                .take_while(|&own| own != port)
                .filter(|&own| instance.literal(own).var() == variable)
                .count(),
            false => usize::from(owners[0] != Some(constraint.index())),
        }
    }
}
