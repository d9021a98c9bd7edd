//! The parts of a tree.
//!
//! The tree lives in the contracted instance. Its nodes are visits to tables, and hubs. Its edges
//! are the variables of that instance: real ones, and the merged ports that join a table to a hub.

use std::ops::Range;

use crate::engine::graph::HalfEdge;
use crate::{ConstraintId, id_types};

id_types! {
    /// A visit to a table. Visits are numbered in order of time.
    VisitId,
    /// A hub.
    HubId,
    /// A table that the tree has reached.
    TableId,
    /// A port of such a table.
    PortStateId,
}

impl HubId {
    /// The hub that stands for the root variable.
    pub const ROOT: Self = Self(std::num::NonZeroU32::MIN);
}

/// What a constraint is to the current search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Outside,
    /// A count constraint of a closed tree. A table is closed port by port, and stays `Outside`.
    Closed,
    Count(HubId),
    Table(TableId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Node {
    Visit(VisitId),
    Hub(HubId),
}

/// The paper's C^t: one entry into a table. Its children are the ports whose parent it is.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub entry: HalfEdge,
    pub time: u32,
}

impl Visit {
    /// Visits are this far apart in time, so that a blossom based at one fits in before the next.
    pub const DURATION: u32 = 2;
}

#[derive(Clone, Copy)]
pub(super) struct TableState {
    /// The states of its ports follow one another from this one.
    pub first_port: PortStateId,
    pub moves: Moves,
}

/// The relation of a table in the contracted instance, given as the sets of ports that may flip
/// together. Each such *move* is `width` words in `Tree::move_words`.
#[derive(Clone, Copy)]
pub(super) struct Moves {
    pub start: usize,
    pub end: usize,
    pub width: usize,
}

impl Moves {
    /// The words of each move.
    pub fn iter(self) -> impl Iterator<Item = Range<usize>> {
        (self.start..self.end)
            .step_by(self.width)
            .map(move |start| start..start + self.width)
    }
}

/// A port of a table. When ports are merged, the lowest of them stands for all.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct PortState {
    /// The visit that has it as a child.
    pub parent: Option<VisitId>,
    /// The visit that it is the entry of.
    pub visit: Option<VisitId>,
    /// The blossom that merged it. A merged port leads to that hub instead of to its mate.
    pub hub: Option<HubId>,
}

/// The paper's constraint N: a walk through it flips its base and exactly one member.
#[derive(Clone, Copy)]
pub(super) struct Hub {
    pub kind: HubKind,
    /// The side by which it hangs from its parent; none if it is or holds the root.
    pub base: Option<Side>,
    pub time: u32,
    /// The blossom that has this hub on its cycle.
    pub outer: Option<HubId>,
    /// The union-find parent: some blossom around this hub. Lifting does not keep it up to date.
    pub shortcut: Option<HubId>,
    /// While lifting: how the walk leaves the hub.
    pub crossing: Option<Crossing>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HubKind {
    Root,
    Blossom,
    /// A count constraint. Its members are the ports whose value is opposite to the entry's. Those
    /// of the entry's value are members too if it `takes_both` classes, or once it is on a cycle.
    Count {
        entry: HalfEdge,
        takes_both: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Crossing {
    /// The member that the walk flips.
    pub member: Side,
    /// The hub on this one's cycle that holds the member, if the member is not its own.
    pub inner: Option<HubId>,
}

impl Hub {
    pub fn new(kind: HubKind, base: Option<Side>, time: u32) -> Self {
        Self {
            kind,
            base,
            time,
            outer: None,
            shortcut: None,
            crossing: None,
        }
    }

    pub fn root() -> Self {
        Self::new(HubKind::Root, None, 0)
    }
}

/// How a variable of the contracted instance is attached to a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    /// To a visit, by a port of its table.
    Table(HalfEdge),
    /// As the base of a hub, by the entry of a count constraint.
    CountBase(HalfEdge),
    /// As a member of a hub, by a port of the count constraint that has this hub.
    CountMember(HalfEdge, HubId),
    /// As the base of a hub, facing this merged port of a table.
    MergedBase(HalfEdge),
    /// As a member of this hub, facing a port that is merged or that belongs to the root.
    Facing(HalfEdge, HubId),
    /// No variable: the walk ends inside this constraint, which has a hub if it is a count.
    Exit(ConstraintId, Option<HubId>),
}

impl Side {
    /// The port that the side has or faces.
    pub fn half_edge(self) -> Option<HalfEdge> {
        match self {
            Self::MergedBase(half) | Self::Facing(half, _) => Some(half),
            _ => self.own_port(),
        }
    }

    /// The port that changes on this side when the variable is flipped.
    pub fn own_port(self) -> Option<HalfEdge> {
        match self {
            Self::Table(half) | Self::CountBase(half) | Self::CountMember(half, _) => Some(half),
            Self::MergedBase(_) | Self::Facing(..) | Self::Exit(..) => None,
        }
    }

    pub fn constraint(self) -> ConstraintId {
        match self {
            Self::Table(half)
            | Self::CountBase(half)
            | Self::CountMember(half, _)
            | Self::MergedBase(half)
            | Self::Facing(half, _) => half.constraint,
            Self::Exit(constraint, _) => constraint,
        }
    }

    /// The innermost hub that has this side as a member.
    pub fn hub(self) -> Option<HubId> {
        match self {
            Self::CountMember(_, hub) | Self::Facing(_, hub) => Some(hub),
            Self::Exit(_, hub) => hub,
            Self::Table(_) | Self::CountBase(_) | Self::MergedBase(_) => None,
        }
    }
}
