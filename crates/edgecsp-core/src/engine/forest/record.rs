//! What the forest knows about a constraint, packed so that a visit touches one cache line.

use super::TreeId;
use super::lists::List;
use crate::engine::counts::change;
use crate::engine::graph::ConstraintGraph;
use crate::engine::labeling::WorkingLabeling;
use crate::engine::relation::Relation;
use crate::{ConstraintId, Port};

#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Record {
    /// The last tree to enter. The next four fields mean nothing once that tree is removed.
    pub tree: Option<TreeId>,
    pub entry: Port,
    /// The parent, or once `MERGED` any ancestor up to the base of its blossom.
    pub above: Ancestor,
    pub depth: u32,
    /// Once `ON_CYCLE`: the port, below this constraint, of the bridge that closed its first cycle.
    pub bridge: Port,
    /// The ports at which other trees would enter if the constraint were free.
    pub waiting: List,
    pub first_port: Port,
    /// Saturates at `u16::MAX`.
    pub arity: u16,
    pub flags: Flags,
}

const _: () = assert!(size_of::<Record>() == 32);

impl Record {
    pub fn new(
        graph: ConstraintGraph,
        labeling: &WorkingLabeling,
        constraint: ConstraintId,
    ) -> Self {
        let ports = graph.ports(constraint);
        Self {
            tree: None,
            entry: ports.start,
            above: Ancestor::ROOT,
            depth: 0,
            bridge: ports.start,
            waiting: List::default(),
            first_port: ports.start,
            arity: ports.len().min(u16::MAX.into()) as u16,
            flags: Flags::outside_trees(graph, labeling, constraint),
        }
    }
}

/// A constraint or the root of a tree, in the room of one index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Ancestor(u32);

impl Ancestor {
    pub const ROOT: Self = Self(u32::MAX);

    #[inline]
    pub fn constraint(self) -> Option<ConstraintId> {
        (self != Self::ROOT).then_some(ConstraintId(self.0))
    }
}

impl From<ConstraintId> for Ancestor {
    #[inline]
    fn from(constraint: ConstraintId) -> Self {
        Self(constraint.0)
    }
}

/// The low byte describes the constraint's tuple, and the high byte its place in a tree.
/// A *pair* is two flags: one for the ports that hold 0, and the next for those that hold 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Flags(u16);

impl Flags {
    /// Pair: one such port may flip alone.
    const EXIT: u16 = 1;
    /// Pair: two such ports may flip together.
    const TWO: u16 = 1 << 2;
    /// Pair: there are at least two such ports.
    const SEVERAL: u16 = 1 << 4;
    pub const TABLE: u16 = 1 << 6;
    /// A count constraint with interference.
    pub const INTERFERENCE: u16 = 1 << 7;
    /// Pair: such ports are children, except for the entry.
    const CHILDREN: u16 = 1 << 8;
    pub const ENTRY_VALUE: u16 = 1 << 10;
    /// The constraint has been on a cycle.
    pub const ON_CYCLE: u16 = 1 << 11;
    /// The ports that hold the entry's value became children only through that cycle.
    pub const UNLOCKED: u16 = 1 << 12;
    /// The constraint is in a blossom, and is not its base.
    pub const MERGED: u16 = 1 << 13;
    /// The constraint is the base of a blossom in which some constraint has `INTERFERENCE`.
    pub const INTERFERENCE_INSIDE: u16 = 1 << 14;
    /// Set only while the constraints of a blossom are being listed.
    pub const LISTED: u16 = 1 << 15;

    /// The flags of a constraint that no tree holds.
    #[inline]
    pub fn outside_trees(
        graph: ConstraintGraph,
        labeling: &WorkingLabeling,
        constraint: ConstraintId,
    ) -> Self {
        let Relation::Count(counts) = graph.relation(constraint) else {
            return Self(Self::TABLE);
        };
        let count = i64::from(labeling.count(constraint));
        let zeros = graph.ports(constraint).len() as i64 - count;
        let mut flags = Self::INTERFERENCE * u16::from(counts.has_interference());
        for (value, ports) in [(false, zeros), (true, count)] {
            let pair = (Self::EXIT * u16::from(counts.allows(count + change(value))))
                | (Self::TWO * u16::from(counts.allows(count + 2 * change(value))))
                | (Self::SEVERAL * u16::from(ports > 1));
            flags |= pair << u16::from(value);
        }
        Self(flags)
    }

    /// These flags without those that describe a place in a tree.
    #[inline]
    pub fn of_tuple(self) -> Self {
        Self(self.0 & 0xff)
    }

    /// The flags after entering by a port that holds `value`.
    #[inline]
    pub fn entered_by(self, value: bool) -> Self {
        let mut flags = self.of_tuple();
        flags.set(Self::ENTRY_VALUE * u16::from(value));
        flags.add_children(!value);
        if self.has(Self::TWO << u16::from(value) | Self::TABLE) {
            flags.add_children(value);
        }
        flags
    }

    /// Whether any of `flags` is set.
    #[inline]
    pub fn has(self, flags: u16) -> bool {
        self.0 & flags != 0
    }

    #[inline]
    pub fn set(&mut self, flag: u16) {
        self.0 |= flag;
    }

    #[inline]
    pub fn clear(&mut self, flag: u16) {
        self.0 &= !flag;
    }

    #[inline]
    pub fn exits_by(self, value: bool) -> bool {
        self.has(Self::EXIT << u16::from(value))
    }

    #[inline]
    pub fn has_several(self, value: bool) -> bool {
        self.has(Self::SEVERAL << u16::from(value))
    }

    #[inline]
    pub fn has_children(self, value: bool) -> bool {
        self.has(Self::CHILDREN << u16::from(value))
    }

    #[inline]
    pub fn add_children(&mut self, value: bool) {
        self.set(Self::CHILDREN << u16::from(value));
    }
}
