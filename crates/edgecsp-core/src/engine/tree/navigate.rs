//! Looking up the parts of a tree, and the way from any of them towards the root.

use super::Search;
use super::shape::{HubId, HubKind, Node, PortState, PortStateId, Side, Status, TableId, VisitId};
use crate::collections::Id;
use crate::engine::graph::HalfEdge;
use crate::{ConstraintId, Port};

impl Search<'_, '_, '_> {
    /// Whether `port` belongs to the root variable.
    pub(super) fn is_root(&self, port: Port) -> bool {
        port == self.root || self.graph.mate(port).port == self.root
    }

    /// Whether the search may flip `port`, which only a trial restricts.
    #[inline]
    pub(super) fn may_flip(&self, port: Port) -> bool {
        (self.trial).is_none_or(|trial| trial.may_flip(self.labeling, port))
    }

    #[inline]
    pub(super) fn table_id(&self, constraint: ConstraintId) -> TableId {
        match self.status[constraint] {
            Status::Table(table) => table,
            _ => unreachable!("only tables of the tree have moves and port states"),
        }
    }

    #[inline]
    pub(super) fn port_state_id(&self, half: HalfEdge) -> PortStateId {
        let first = self.tree.tables[self.table_id(half.constraint)].first_port;
        PortStateId::at(first.index() + self.graph.position(half))
    }

    #[inline]
    pub(super) fn port_state(&self, half: HalfEdge) -> PortState {
        self.tree.port_states[self.port_state_id(half)]
    }

    /// The blossom that has merged `half`, which only the port of a table can have.
    pub(super) fn merged_by(&self, half: HalfEdge) -> Option<HubId> {
        match self.status[half.constraint] {
            Status::Table(_) => self.port_state(half).hub,
            _ => None,
        }
    }

    /// Whether `half`, at the count constraint with this `hub`, is a child there.
    pub(super) fn is_member(&self, half: HalfEdge, hub: HubId) -> bool {
        let hub = &self.tree.hubs[hub];
        let HubKind::Count { entry, takes_both } = hub.kind else {
            return false;
        };
        let is_opposite = self.labeling.value(half.port) != self.labeling.value(entry.port);
        half != entry && (is_opposite || takes_both || hub.outer.is_some())
    }

    pub(super) fn time(&self, node: Node) -> u32 {
        match node {
            Node::Visit(visit) => self.tree.visits[visit].time,
            Node::Hub(hub) => self.tree.hubs[hub].time,
        }
    }

    /// The outermost blossom around `hub`, or `hub` itself. This is fast, but is right only while
    /// the tree grows.
    pub(super) fn find_outermost(&mut self, hub: HubId) -> HubId {
        let mut outermost = hub;
        while let Some(outer) = self.tree.hubs[outermost].shortcut {
            outermost = outer;
        }
        let mut inner = hub;
        while let Some(shortcut) = &mut self.tree.hubs[inner].shortcut {
            inner = std::mem::replace(shortcut, outermost);
        }
        outermost
    }

    /// The outermost blossom around `hub` that lifting has not undone, or `hub` itself.
    pub(super) fn outermost(&self, mut hub: HubId) -> HubId {
        while let Some(outer) = self.tree.hubs[hub].outer {
            hub = outer;
        }
        hub
    }

    /// The side by which the child port `half` is attached to its own constraint.
    pub(super) fn child_side(&self, half: HalfEdge) -> Side {
        match self.status[half.constraint] {
            Status::Count(hub) => Side::CountMember(half, hub),
            _ => Side::Table(half),
        }
    }

    /// The other side of the variable at `half`, which must be a child, a hub or the root.
    pub(super) fn across(&self, half: HalfEdge) -> Side {
        match self.merged_by(half) {
            Some(hub) => Side::Facing(half, hub),
            None if self.is_root(half.port) => Side::Facing(half, HubId::ROOT),
            None => self.child_side(self.graph.mate(half.port)),
        }
    }

    /// The lower and the upper side of the variable above `node`; none at the root.
    pub(super) fn above(&self, node: Node) -> Option<(Side, Side)> {
        let lower = match node {
            Node::Visit(visit) => Side::Table(self.tree.visits[visit].entry),
            Node::Hub(hub) => self.tree.hubs[hub].base?,
        };
        Some(match lower {
            Side::MergedBase(half) => (lower, Side::Table(half)),
            _ => (lower, self.across(lower.half_edge()?)),
        })
    }

    /// The visit that has `side`, a child port of a table, as its child.
    pub(super) fn parent_visit(&self, side: Side) -> VisitId {
        let parent = side
            .own_port()
            .and_then(|half| self.port_state(half).parent);
        parent.expect("the upper side of a variable is a child")
    }

    /// The node that has `upper`, the upper side of a variable, as a child, while the tree grows.
    pub(super) fn node_of(&mut self, upper: Side) -> Node {
        match upper.hub() {
            Some(hub) => Node::Hub(self.find_outermost(hub)),
            None => Node::Visit(self.parent_visit(upper)),
        }
    }
}
