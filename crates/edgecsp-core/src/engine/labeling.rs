//! The labeling while the engine works on it.

use super::graph::{ConstraintGraph, HalfEdge};
use super::ports::PortSet;
use super::relation::Relation;
use crate::collections::IdVec;
use crate::{ConstraintId, Port};

/// The value at each port. The other fields follow from the values, and every flip updates them.
pub(super) struct WorkingLabeling {
    values: PortSet,
    /// Both ports of every inconsistent variable.
    inconsistent: PortSet,
    inconsistent_count: usize,
    /// How many ports of each constraint hold 1.
    counts: IdVec<ConstraintId, u32>,
}

impl WorkingLabeling {
    pub fn new(graph: ConstraintGraph, values: PortSet) -> Self {
        let mut inconsistent = PortSet::new(graph.port_count());
        let counts = graph.constraints().map(|constraint| {
            let mut count = 0;
            for port in graph.ports(constraint).iter() {
                let (far, value) = (graph.far_end(port), values.contains(port));
                count += u32::from(value);
                if (value != values.contains(far.mate().port)) != far.is_opposite() {
                    inconsistent.insert(port);
                }
            }
            count
        });
        let counts = counts.collect();
        Self {
            inconsistent_count: inconsistent.0.count_ones(..) / 2,
            values,
            inconsistent,
            counts,
        }
    }

    pub fn values(&self) -> &PortSet {
        &self.values
    }

    pub fn into_values(self) -> PortSet {
        self.values
    }

    #[inline]
    pub fn value(&self, port: Port) -> bool {
        self.values.contains(port)
    }

    #[inline]
    pub fn prefetch(&self, port: Port) {
        self.values.prefetch(port);
        self.inconsistent.prefetch(port);
    }

    /// Whether the variable of `port` is inconsistent.
    #[inline]
    pub fn is_inconsistent(&self, port: Port) -> bool {
        self.inconsistent.contains(port)
    }

    /// How many ports of `constraint` hold 1.
    #[inline]
    pub fn count(&self, constraint: ConstraintId) -> u32 {
        self.counts[constraint]
    }

    pub fn inconsistent_count(&self) -> usize {
        self.inconsistent_count
    }

    /// The lower port of each inconsistent variable, in increasing order.
    pub fn roots(&self, graph: ConstraintGraph) -> Vec<Port> {
        let ports = self.inconsistent.iter();
        ports.filter(|&port| port < graph.mate(port).port).collect()
    }

    #[inline]
    pub fn flip(&mut self, graph: ConstraintGraph, half: HalfEdge) {
        let count = &mut self.counts[half.constraint];
        *count = if self.values.contains(half.port) {
            *count - 1
        } else {
            *count + 1
        };
        if self.is_inconsistent(half.port) {
            self.inconsistent_count -= 1;
        } else {
            self.inconsistent_count += 1;
        }
        self.values.toggle(half.port);
        self.inconsistent.toggle(half.port);
        self.inconsistent.toggle(graph.mate(half.port).port);
    }

    pub fn flip_all(&mut self, graph: ConstraintGraph, flips: &[HalfEdge]) {
        flips.iter().for_each(|&half| self.flip(graph, half));
    }

    /// Replaces `tuple` by the tuple of `constraint`.
    pub fn read_tuple(
        &self,
        graph: ConstraintGraph,
        constraint: ConstraintId,
        tuple: &mut Vec<u64>,
    ) {
        self.values.read(graph.ports(constraint), tuple);
    }

    /// Whether the relation of `constraint`, as opposed to its cover, allows its tuple.
    pub fn satisfies(
        &self,
        graph: ConstraintGraph,
        constraint: ConstraintId,
        scratch: &mut Vec<u64>,
    ) -> bool {
        match graph.relation(constraint) {
            Relation::Count(counts) => counts.allows(self.count(constraint).into()),
            Relation::Table(table) => {
                self.read_tuple(graph, constraint, scratch);
                table.tuples.contains(scratch)
            }
        }
    }

    /// Whether every constraint that has one of `flips` allows its tuple.
    pub fn is_valid_at(&self, graph: ConstraintGraph, flips: &[HalfEdge]) -> bool {
        let mut scratch = Vec::new();
        (flips.iter()).all(|half| self.satisfies(graph, half.constraint, &mut scratch))
    }

    /// Panics unless the labeling is valid and every field agrees with the values.
    #[cfg(test)]
    pub fn assert_invariants(&self, graph: ConstraintGraph) {
        let fresh = Self::new(graph, self.values.clone());
        assert!(self.inconsistent == fresh.inconsistent);
        assert_eq!(self.inconsistent_count, fresh.inconsistent_count);
        assert_eq!(self.counts.items(), fresh.counts.items());
        let mut scratch = Vec::new();
        for constraint in graph.constraints() {
            assert!(
                self.satisfies(graph, constraint, &mut scratch),
                "{constraint:?}"
            );
        }
    }
}
