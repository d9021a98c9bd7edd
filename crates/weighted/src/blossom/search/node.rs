//! Vertices, blossoms and their duals.
//!
//! A blossom goes by the vertex that names its *heavy* child, the one with the most ports, and takes
//! over that vertex's record. So shrinking and expanding touch only the *light* children, however
//! large the blossom is.

use std::ops::Range;

use edgecsp_core::collections::Id;

use super::Search;
use crate::blossom::ids::{BlossomId, CellId, HeapsId, PortId, TreeId, VertexId};
use crate::blossom::layout::Vertex;
use crate::blossom::number::Number;
use crate::blossom::start::Start;

/// How the dual of a node moves with the clock: y for a vertex, z for a blossom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i8)]
pub(super) enum Label {
    /// It falls. The counted ports of a vertex rise, and the base of a blossom.
    Inner = -1,
    /// The node is in no tree.
    Free = 0,
    /// It rises, and with it all the other ports.
    Outer = 1,
}

/// A vertex, and the node that it names if it is its own `top`. It fills one cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Node<N> {
    /// The dual of the vertex. A moving dual is stored as the value it would have had at time 0.
    pub y: N,
    /// The sum of z over the blossoms that hold the vertex; less that sum at `top`, if that is another.
    pub z: N,
    /// When to look at the node next, or `N::MAX`.
    pub due: N,
    pub top: VertexId,
    pub first_port: u32,
    pub end_port: u32,
    /// How many more ports the node must count. It is 1 for a blossom that has no base.
    pub deficiency: i32,
    pub blossom: Option<BlossomId>,
    pub tree: Option<TreeId>,
    /// The node's own port on the edge to its parent.
    pub parent: Option<PortId>,
    pub heaps: Option<HeapsId>,
    /// The falling ports, other than `parent`, whose edges are suspended.
    pub suspended: Option<CellId>,
    pub label: Label,
    /// Whether a tree of this root has been given up at a hub.
    pub has_stopped: bool,
    /// False between events.
    pub marked: bool,
}

impl<N: Number> Node<N> {
    pub fn new(id: VertexId, vertex: Vertex, start: Start<N>) -> Self {
        Self {
            y: start.y,
            z: N::ZERO,
            due: N::MAX,
            top: id,
            first_port: vertex.first,
            end_port: vertex.end,
            deficiency: start.deficiency,
            blossom: None,
            tree: None,
            parent: None,
            heaps: None,
            suspended: None,
            label: Label::Free,
            has_stopped: false,
            marked: false,
        }
    }

    #[inline]
    pub fn port_range(&self) -> Range<usize> {
        self.first_port as usize..self.end_port as usize
    }

    #[inline]
    pub fn ports(&self) -> impl Iterator<Item = PortId> + use<N> {
        self.port_range().map(PortId::at)
    }

    /// What to add to the stored dual at time `now`.
    #[inline]
    pub fn drift(&self, now: N) -> N {
        N::from(self.label as i8) * now
    }

    /// Changes the label, and keeps the present value of the dual.
    #[inline]
    pub fn relabel(&mut self, label: Label, now: N) {
        let change = N::from(self.label as i8 - label as i8) * now;
        match self.blossom {
            Some(_) => self.z += change,
            None => self.y += change,
        }
        self.label = label;
    }
}

/// A cycle of nodes such that a walk that enters by any port can leave by the base.
///
/// An augmentation only moves `base`. The edges of the cycle catch up when the blossom is expanded.
#[derive(Clone, Default)]
pub(super) struct Blossom<N> {
    pub base: Option<PortId>,
    /// The sum of z over the blossoms inside this one that hold the vertex that names it.
    pub z_below: N,
    /// The first child held the base when the cycle was formed, or last caught up.
    pub cycle: Vec<Child>,
    pub last_member: Option<VertexId>,
    pub port_count: u32,
    /// Whether its base, or that of a blossom inside, has moved since the cycles last caught up.
    pub is_behind: bool,
}

impl<N> Blossom<N> {
    #[inline]
    pub fn move_base(&mut self, base: Option<PortId>) {
        (self.base, self.is_behind) = (base, true);
    }
}

/// A node on the cycle of a blossom.
#[derive(Clone, Copy)]
pub(super) struct Child {
    pub node: VertexId,
    pub blossom: Option<BlossomId>,
    /// Its port on the edge to the next child.
    pub forward: PortId,
}

/// The duals as one port feels them.
#[derive(Clone, Copy)]
pub(super) struct Potential<N> {
    pub value: N,
    /// 1 if it rises with the clock, −1 if it falls, and otherwise 0.
    pub rate: i8,
    pub node: VertexId,
}

impl<N: Number> Search<N> {
    /// The potential of a port of `vertex` whose edge leaves the vertex's node.
    #[inline(always)]
    pub(super) fn potential(&self, vertex: VertexId, port: PortId) -> Potential<N> {
        let (own, counted) = (&self.nodes[vertex], self.ports[port].is_counted());
        let (node, top) = (own.top, &self.nodes[own.top]);
        let (value, reversed) = match top.blossom {
            None => ((own.y + own.drift(self.now())).negated_if(counted), counted),
            Some(blossom) => {
                let is_base = self.blossoms[blossom].base == Some(port);
                let z = self.z_sum(vertex).negated_if(is_base);
                (own.y.negated_if(counted) + z, is_base)
            }
        };
        let rate = top.label as i8 * if reversed { -1 } else { 1 };
        Potential { value, rate, node }
    }

    /// The sum of z over the blossoms that hold `vertex`, which must be in one.
    #[inline]
    pub(super) fn z_sum(&self, vertex: VertexId) -> N {
        let top = &self.nodes[self.nodes[vertex].top];
        top.z + top.drift(self.now()) + self.z_offset(vertex)
    }

    /// By how much that sum exceeds the sum at the vertex that names the node.
    #[inline]
    pub(super) fn z_offset(&self, vertex: VertexId) -> N {
        let own = &self.nodes[vertex];
        if own.top == vertex { N::ZERO } else { own.z }
    }

    /// The z of `node`, if it is an inner blossom.
    #[inline]
    pub(super) fn falling_z(&self, node: VertexId) -> Option<N> {
        let record = &self.nodes[node];
        (record.blossom.is_some() && record.label == Label::Inner).then(|| self.own_z(node))
    }

    /// The z of the blossom `node`.
    #[inline]
    pub(super) fn own_z(&self, node: VertexId) -> N {
        let blossom = self.nodes[node].blossom.expect("the node is a blossom");
        self.z_sum(node) - self.blossoms[blossom].z_below
    }

    #[inline]
    pub(super) fn base(&self, node: VertexId) -> Option<PortId> {
        self.blossoms[self.nodes[node].blossom?].base
    }

    #[inline]
    pub(super) fn port_count(&self, node: VertexId) -> u32 {
        let record = &self.nodes[node];
        let own = record.end_port - record.first_port;
        record.blossom.map_or(own, |b| self.blossoms[b].port_count)
    }

    #[inline]
    pub(super) fn last_member(&self, node: VertexId) -> VertexId {
        let blossom = self.nodes[node].blossom;
        (blossom.and_then(|b| self.blossoms[b].last_member)).unwrap_or(node)
    }

    /// Calls `visit` with each vertex of `node`, the one that names it first.
    #[inline]
    pub(super) fn for_members(
        &mut self,
        node: VertexId,
        mut visit: impl FnMut(&mut Self, VertexId),
    ) {
        let (mut member, last) = (node, self.last_member(node));
        visit(self, member);
        while member != last {
            member = self.next_member[member];
            visit(self, member);
        }
    }
}
