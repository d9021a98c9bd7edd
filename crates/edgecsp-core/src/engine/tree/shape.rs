//! The parts of a tree, and the way from any of them towards the root.

use std::ops::Range;

use super::{EXIT, End, NONE, Run};
use crate::engine::rule::Rule;

/// The paper's C^t: one entry into a table. Its children are the slots whose parent it is.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub entry: End,
    /// Even; a blossom that hangs from the visit has the next odd time.
    pub time: u32,
}

/// A table that the tree has touched.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub first_slot: u32,
    pub moves: Moves,
}

/// The sets of live ports that a table may flip, as rows in `Tree::words`.
#[derive(Clone, Copy)]
pub(super) struct Moves {
    pub start: usize,
    pub end: usize,
    pub width: usize,
}

impl Moves {
    pub fn rows(self) -> impl Iterator<Item = Range<usize>> {
        (self.start..self.end)
            .step_by(self.width)
            .map(move |start| start..start + self.width)
    }
}

/// A port of a table. When ports are merged, the lowest one's slot stands for all of them.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// The visit that has it as a child.
    pub parent: u32,
    /// The visit that it is the entry of.
    pub visit: u32,
    /// The blossom that merged it. A merged port leads to that hub instead of to its mate.
    pub hub: u32,
}

impl Slot {
    pub const UNTOUCHED: Self = Self {
        parent: NONE,
        visit: NONE,
        hub: NONE,
    };
}

/// The paper's constraint N: a walk flips its base and exactly one member.
#[derive(Clone, Copy)]
pub(super) struct Hub {
    pub kind: HubKind,
    pub base: Base,
    pub time: u32,
    /// The blossom that has this hub on its cycle.
    pub outer: u32,
    /// A shortcut along `outer`, good until lifting starts.
    pub leader: u32,
    /// While lifting: the member that the walk uses, and the hub directly inside that holds it.
    pub active: Option<(Side, u32)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HubKind {
    Root,
    Blossom,
    /// A count node. Its children are the ports opposite in value to the entry; those of the same
    /// value too if it takes `both` classes, or once it has an `outer` hub.
    Count {
        both: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Base {
    Root,
    /// The entry port of a count node.
    Entry(End),
    /// The merged port at the table where the two sides of a cycle meet.
    Merged(End),
}

impl Hub {
    pub fn new(kind: HubKind, base: Base, time: u32) -> Self {
        Self {
            kind,
            base,
            time,
            outer: NONE,
            leader: NONE,
            active: None,
        }
    }

    pub fn root() -> Self {
        Self::new(HubKind::Root, Base::Root, 0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Visit(u32),
    Hub(u32),
}

/// How a link of the contracted instance is attached to a place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    /// By a port of a table.
    Table(End),
    /// As the base of a hub, by the entry port of a count node.
    Entry(End),
    /// As the base of a hub, which has no port for it: the link is the table's merged port.
    Hanging(End),
    /// As a member, by a port of the count node with this hub.
    Member(End, u32),
    /// As a member of this hub, which has no port for it: the link is merged, or is the root.
    Facing(End, u32),
}

impl Side {
    pub fn end(self) -> End {
        let (Self::Table(end)
        | Self::Entry(end)
        | Self::Hanging(end)
        | Self::Member(end, _)
        | Self::Facing(end, _)) = self;
        end
    }

    /// The port that changes on this side when the link is flipped.
    pub fn own_port(self) -> Option<End> {
        match self {
            Self::Table(end) | Self::Entry(end) | Self::Member(end, _) => Some(end),
            Self::Hanging(_) | Self::Facing(..) => None,
        }
        .filter(|end| end.port != EXIT)
    }

    /// The innermost hub that has the link as a member.
    pub fn hub(self) -> Option<u32> {
        match self {
            Self::Member(_, hub) | Self::Facing(_, hub) => Some(hub),
            Self::Table(_) | Self::Entry(_) | Self::Hanging(_) => None,
        }
    }
}

impl Base {
    pub fn side(self) -> Option<Side> {
        match self {
            Self::Root => None,
            Self::Entry(end) => Some(Side::Entry(end)),
            Self::Merged(end) => Some(Side::Hanging(end)),
        }
    }
}

impl Run<'_, '_, '_> {
    pub(super) fn is_table(&self, node: u32) -> bool {
        matches!(self.network.rule(node), Rule::Table(_))
    }

    pub(super) fn is_root(&self, port: u32) -> bool {
        port == self.tree.root || self.network.mate(port).port == self.tree.root
    }

    pub(super) fn site(&self, node: u32) -> Site {
        self.tree.sites[self.local[node as usize] as usize]
    }

    /// The position of a port in its node.
    pub(super) fn position(&self, end: End) -> u32 {
        end.port - self.network.ports(end.node).start
    }

    pub(super) fn slot_index(&self, end: End) -> usize {
        (self.site(end.node).first_slot + self.position(end)) as usize
    }

    pub(super) fn slot(&self, end: End) -> Slot {
        self.tree.slots[self.slot_index(end)]
    }

    pub(super) fn hub(&self, hub: u32) -> &Hub {
        &self.tree.hubs[hub as usize]
    }

    pub(super) fn time(&self, place: Place) -> u32 {
        match place {
            Place::Visit(visit) => self.tree.visits[visit as usize].time,
            Place::Hub(hub) => self.hub(hub).time,
        }
    }

    /// The outermost blossom around `hub`, while the tree grows.
    pub(super) fn leader(&mut self, hub: u32) -> u32 {
        let mut leader = hub;
        while self.hub(leader).leader != NONE {
            leader = self.hub(leader).leader;
        }
        let mut hub = hub;
        while hub != leader {
            hub = std::mem::replace(&mut self.tree.hubs[hub as usize].leader, leader);
        }
        leader
    }

    /// The outermost blossom around `hub` that has not been undone.
    pub(super) fn outermost(&self, mut hub: u32) -> u32 {
        while self.hub(hub).outer != NONE {
            hub = self.hub(hub).outer;
        }
        hub
    }

    /// The side by which the child port `end` hangs from its own node.
    pub(super) fn child_side(&self, end: End) -> Side {
        if self.is_table(end.node) {
            Side::Table(end)
        } else {
            Side::Member(end, self.local[end.node as usize])
        }
    }

    /// The other side of the link at `end`, whose far end must be a child, a hub or the root.
    pub(super) fn across(&self, end: End) -> Side {
        if self.is_table(end.node) && self.slot(end).hub != NONE {
            Side::Facing(end, self.slot(end).hub)
        } else if self.is_root(end.port) {
            Side::Facing(end, 0)
        } else {
            self.child_side(self.network.mate(end.port))
        }
    }

    /// The lower and the upper side of the link above `place`; `None` at the root.
    pub(super) fn above(&self, place: Place) -> Option<(Side, Side)> {
        let lower = match place {
            Place::Visit(visit) => Side::Table(self.tree.visits[visit as usize].entry),
            Place::Hub(hub) => self.hub(hub).base.side()?,
        };
        Some(match lower {
            Side::Hanging(end) => (lower, Side::Table(end)),
            _ => (lower, self.across(lower.end())),
        })
    }

    /// The place that has `upper`, the upper side of a link, as a child, while the tree grows.
    pub(super) fn place_of(&mut self, upper: Side) -> Place {
        match upper.hub() {
            Some(hub) => Place::Hub(self.leader(hub)),
            None => Place::Visit(self.slot(upper.end()).parent),
        }
    }
}
