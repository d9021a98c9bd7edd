//! The paper's constraint graph: constraints, whose ports are joined in pairs by variables.
//!
//! Constraints and ports keep the instance's numbers. A variable that occurs once gets an extra
//! constraint at its other end, which allows both values, so that every port has a mate. A variable
//! has no number here; either of its ports stands for it.
//!
//! A port holds the value that its constraint's relation sees, or for a count constraint the value
//! that is counted. That is the variable's value, or its opposite if the port is *negated*.

use prefetch_index::prefetch_index;

use super::ports::{PortSet, Ports};
use super::relation::Relation;
use crate::collections::Id;
use crate::{ConstraintId, Instance, Port, RelationId, SolveError};

/// How many steps ahead a loop asks for memory. On large inputs most time goes to cache misses,
/// and prefetching lets them overlap.
pub(super) const LOOKAHEAD: usize = 8;

/// A scan follows this many children and then goes to the back of the queue, so that a search which
/// ends early has not paid for the whole arity of a wide constraint.
pub(super) const SCAN_LENGTH: usize = 64;

/// A port with its constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct HalfEdge {
    pub constraint: ConstraintId,
    pub port: Port,
}

impl HalfEdge {
    #[inline]
    pub fn new(constraint: ConstraintId, port: Port) -> Self {
        Self { constraint, port }
    }
}

/// The other end of a port's variable, packed into eight bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct FarEnd {
    constraint: ConstraintId,
    port_and_sign: u32,
}

impl FarEnd {
    #[inline]
    pub fn new(mate: HalfEdge, opposite: bool) -> Self {
        Self {
            constraint: mate.constraint,
            port_and_sign: mate.port.0 << 1 | u32::from(opposite),
        }
    }

    #[inline]
    pub fn mate(self) -> HalfEdge {
        HalfEdge::new(self.constraint, Port(self.port_and_sign >> 1))
    }

    /// Whether just one of the two ports is negated, so that they agree when their values differ.
    #[inline]
    pub fn is_opposite(self) -> bool {
        self.port_and_sign & 1 == 1
    }
}

/// What is known of a variable while the ports are paired. There is one for each variable, so it
/// is packed like a [`FarEnd`]: it is `UNSEEN`, `PAIRED`, or the first port and its negation.
#[derive(Clone, Copy, PartialEq, Eq)]
struct FirstPort(FarEnd);

impl FirstPort {
    const UNSEEN: Self = Self::marker(0);
    const PAIRED: Self = Self::marker(1);

    const fn marker(port_and_sign: u32) -> Self {
        Self(FarEnd {
            constraint: ConstraintId(u32::MAX),
            port_and_sign,
        })
    }

    fn is_unpaired(self) -> bool {
        self != Self::UNSEEN && self != Self::PAIRED
    }
}

/// The arrays of a constraint graph.
pub(super) struct Adjacency {
    /// Constraint `c` owns the ports `starts[c]..starts[c + 1]`.
    pub starts: Vec<u32>,
    /// For each port.
    pub far_ends: Vec<FarEnd>,
    /// For each constraint.
    pub relation_ids: Vec<RelationId>,
}

/// The ports that hold the opposite of their variable's value.
pub(super) fn negated_ports(instance: &Instance) -> PortSet {
    let mut negated = PortSet::new(instance.port_count());
    for (port, literal) in instance.literals().iter().enumerate() {
        if literal.is_negated() {
            negated.insert(Port::at(port));
        }
    }
    // A count relation can itself count the zeros at some of its positions.
    let counts_zeros: Vec<Vec<usize>> = (instance.relations().iter())
        .map(|relation| match relation {
            dmatroid::Relation::Count(count) => count.negated().ones().collect(),
            dmatroid::Relation::Table(_) | dmatroid::Relation::Parity(_) => Vec::new(),
        })
        .collect();
    if counts_zeros.iter().any(|positions| !positions.is_empty()) {
        for constraint in instance.constraints() {
            let start = instance.port_range(constraint).start;
            for position in &counts_zeros[instance.relation_id(constraint).index()] {
                negated.toggle(Port::at(start + position));
            }
        }
    }
    negated
}

impl Adjacency {
    pub fn new(instance: &Instance, negated: &PortSet) -> Result<Self, SolveError> {
        let mut far_ends = vec![FirstPort::UNSEEN.0; instance.port_count()];
        let mut first_ports = vec![FirstPort::UNSEEN; instance.variable_count()];
        let (literals, mut pairs) = (instance.literals(), 0);
        for constraint in instance.constraints() {
            for index in instance.port_range(constraint) {
                if let Some([near, .., far]) =
                    literals.get(index + 2 * LOOKAHEAD..index + 4 * LOOKAHEAD)
                {
                    prefetch_index(&first_ports, far.var().index());
                    let mate = first_ports[near.var().index()].0.mate();
                    prefetch_index(&far_ends, mate.port.index());
                }
                let here = HalfEdge::new(constraint, Port::at(index));
                let variable = literals[index].var();
                let first = &mut first_ports[variable.index()];
                if *first == FirstPort::UNSEEN {
                    *first = FirstPort(FarEnd::new(here, negated.contains(here.port)));
                } else if *first == FirstPort::PAIRED {
                    return Err(SolveError::TooManyOccurrences {
                        variable,
                        constraint,
                    });
                } else {
                    let mate = first.0.mate();
                    let opposite = first.0.is_opposite() != negated.contains(here.port);
                    far_ends[index] = FarEnd::new(mate, opposite);
                    far_ends[mate.port.index()] = FarEnd::new(here, opposite);
                    *first = FirstPort::PAIRED;
                    pairs += 1;
                }
            }
        }
        let relation_ids = instance.constraints().map(|c| instance.relation_id(c));
        let mut adjacency = Self {
            starts: instance.port_starts().to_vec(),
            far_ends,
            relation_ids: relation_ids.collect(),
        };
        if 2 * pairs < instance.port_count() {
            let allows_both = RelationId::new(instance.relations().len());
            for lone in first_ports.iter().filter(|first| first.is_unpaired()) {
                adjacency.add_mate(lone.0.mate(), allows_both);
            }
        }
        Ok(adjacency)
    }

    /// Adds a constraint whose one port is the mate of `lone`.
    fn add_mate(&mut self, lone: HalfEdge, relation: RelationId) {
        let mate = HalfEdge::new(
            ConstraintId::at(self.relation_ids.len()),
            Port::at(self.far_ends.len()),
        );
        self.far_ends[lone.port.index()] = FarEnd::new(mate, false);
        self.far_ends.push(FarEnd::new(lone, false));
        self.starts.push(self.far_ends.len() as u32);
        self.relation_ids.push(relation);
    }
}

/// An [`Adjacency`] with its relations.
#[derive(Clone, Copy)]
pub(super) struct ConstraintGraph<'a> {
    starts: &'a [u32],
    far_ends: &'a [FarEnd],
    relation_ids: &'a [RelationId],
    relations: &'a [Relation],
}

impl<'a> ConstraintGraph<'a> {
    pub fn new(adjacency: &'a Adjacency, relations: &'a [Relation]) -> Self {
        Self {
            starts: &adjacency.starts,
            far_ends: &adjacency.far_ends,
            relation_ids: &adjacency.relation_ids,
            relations,
        }
    }

    pub fn constraint_count(&self) -> usize {
        self.relation_ids.len()
    }

    pub fn port_count(&self) -> usize {
        self.far_ends.len()
    }

    pub fn constraints(&self) -> impl ExactSizeIterator<Item = ConstraintId> + use<> {
        (0..self.constraint_count() as u32).map(ConstraintId)
    }

    #[inline]
    pub fn ports(&self, constraint: ConstraintId) -> Ports {
        Ports {
            start: Port(self.starts[constraint.index()]),
            end: Port(self.starts[constraint.index() + 1]),
        }
    }

    pub fn half_edges(&self, constraint: ConstraintId) -> impl Iterator<Item = HalfEdge> + use<> {
        let ports = self.ports(constraint).iter();
        ports.map(move |port| HalfEdge::new(constraint, port))
    }

    /// The position of a port in its constraint.
    #[inline]
    pub fn position(&self, half: HalfEdge) -> usize {
        half.port.index() - self.starts[half.constraint.index()] as usize
    }

    #[inline]
    pub fn far_end(&self, port: Port) -> FarEnd {
        self.far_ends[port.index()]
    }

    #[inline]
    pub fn prefetch_far_end(&self, port: Port) {
        prefetch_index(self.far_ends, port.index());
    }

    /// The other port of the same variable.
    #[inline]
    pub fn mate(&self, port: Port) -> HalfEdge {
        self.far_end(port).mate()
    }

    /// `port` with its constraint.
    #[inline]
    pub fn half_edge(&self, port: Port) -> HalfEdge {
        self.mate(self.mate(port).port)
    }

    pub fn relation_id(&self, constraint: ConstraintId) -> RelationId {
        self.relation_ids[constraint.index()]
    }

    #[inline]
    pub fn relation(&self, constraint: ConstraintId) -> &'a Relation {
        &self.relations[self.relation_id(constraint).index()]
    }
}
