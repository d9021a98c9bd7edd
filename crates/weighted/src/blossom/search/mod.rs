//! The primal-dual search.
//!
//! A *node* is a vertex or an outermost blossom. The *potential* of a port is what the duals pay
//! towards flipping it: ±y of its vertex, and ±z of each blossom that its edge leaves. Its *margin*
//! is its price less its potential, and the two margins of an edge add up to the edge's slack.
//!
//! Trees grow from the nodes that miss their count. As the clock runs, the dual of each node in a
//! tree moves so that the port towards its parent *falls* and the ports that a walk may go on by
//! *rise*. These invariants hold between events, and `invariants.rs` checks them:
//!
//! 1. No slack and no z is negative. Tree edges and the cycles of blossoms have no slack.
//! 2. A port that is not suspended has a margin of at least 0, and if it rises, its node is due
//!    before that margin is used up. So a node can watch its own ports, and ignore its neighbours.
//! 3. An edge is suspended only inside a blossom, while one of its ends falls, or while it waits to
//!    be resumed before the clock moves on.
//! 4. The potentials in all trees have the parity of the clock, so two rising ends meet at a whole time.
//!
//! When no node misses its count, 1 proves the values optimal.

#[cfg(test)]
mod changes;
#[cfg(test)]
mod crowds;
mod edit;
mod expand;
mod finish;
mod heaps;
#[cfg(test)]
mod invariants;
mod node;
mod pace;
mod passes;
mod prefetch;
mod prices;
mod rebalance;
mod repair;
#[cfg(test)]
mod scenarios;
mod shrink;
#[cfg(test)]
mod tests;
mod trees;

use edgecsp_core::collections::IdVec;

pub(super) use self::edit::Editable;
use self::heaps::Heaps;
use self::node::{Blossom, Label, Node};
use self::pace::Pace;
use self::prices::Cell;
use super::ids::{BlossomId, CellId, HeapsId, Pool, PortId, TreeId, VertexId};
use super::layout::Layout;
use super::number::Number;
use super::options::Pass;
use super::port::Port;
use super::queue::{Event, Queue};
use super::{Options, Statistics, start};

pub(super) struct Search<N> {
    ports: IdVec<PortId, Port<N>>,
    nodes: IdVec<VertexId, Node<N>>,
    /// Links the vertices of each blossom, from the one that names it to its `last_member`.
    next_member: IdVec<VertexId, VertexId>,
    blossoms: Pool<BlossomId, Blossom<N>>,
    /// The nodes that each tree has held. Some have since been shrunk, or have left it.
    trees: Pool<TreeId, Vec<VertexId>>,
    heaps: Pool<HeapsId, Heaps<N>>,
    cells: Pool<CellId, Cell>,
    /// Lists of suspended ports from hubs that have left their trees. If all were resumed at once,
    /// one would take the hub again, and the rest would be suspended again.
    waiting: Vec<CellId>,
    queue: Queue<N>,
    /// Scratch space for the two ways up a tree from the ends of an edge.
    paths: [Vec<VertexId>; 2],
    /// Every deficient node has a vertex here, and others may.
    roots: Vec<VertexId>,
    /// A port of each edge whose slack may be negative or badly shared. It is empty during a run.
    unsettled: Vec<PortId>,
    /// A port of each edge that has been flipped, if that is of interest.
    flips: Option<Vec<PortId>>,
    /// The total deficiency, and the least that has been reported as progress.
    missing: usize,
    reported: usize,
    pass: Pass,
    pace: Pace,
    options: Options,
    statistics: Statistics,
}

impl<N: Number> Search<N> {
    /// Takes the ports out of `layout`, and chooses the first duals.
    pub fn new(layout: &mut Layout<N>, options: &Options) -> Self {
        let (starts, vertices) = (start::choose(layout), &layout.vertices);
        let nodes = vertices.ids().map(|v| Node::new(v, vertices[v], starts[v]));
        Self {
            next_member: vertices.ids().collect(),
            roots: vertices.ids().collect(),
            pace: Pace::for_size(layout.ports.len(), vertices.len(), layout.parities),
            ..Self::of(std::mem::take(&mut layout.ports), nodes.collect(), options)
        }
    }

    fn of(
        ports: IdVec<PortId, Port<N>>,
        nodes: IdVec<VertexId, Node<N>>,
        options: &Options,
    ) -> Self {
        Self {
            ports,
            nodes,
            next_member: IdVec::default(),
            blossoms: Pool::new(),
            trees: Pool::new(),
            heaps: Pool::new(),
            cells: Pool::new(),
            waiting: Vec::new(),
            queue: Queue::new(),
            paths: Default::default(),
            roots: Vec::new(),
            unsettled: Vec::new(),
            flips: None,
            missing: 0,
            reported: 0,
            pass: Pass::ALL_ROOTS,
            pace: Pace::default(),
            options: options.clone(),
            statistics: Self::no_statistics(),
        }
    }

    fn no_statistics() -> Statistics {
        Statistics {
            wide_parts: if size_of::<N>() > 8 { 1 } else { 0 },
            ..Statistics::default()
        }
    }

    /// Does what is due at `node`, and finds out when it is due next.
    fn handle(&mut self, node: VertexId) {
        self.statistics.events += 1;
        self.pace.note_event();
        self.nodes[node].due = N::MAX;
        if self.nodes[node].label == Label::Free {
            return self.plant_when_in_step(node);
        }
        if let Some(z) = self.falling_z(node) {
            if z == N::ZERO {
                return self.expand(node);
            }
            self.schedule(node, self.now() + z);
        }
        while let Some((margin, vertex, port)) = self.least_margin(node) {
            // A hub does not look ahead, as that could suspend all its edges to another hub.
            if margin > N::ZERO && self.is_hub(node) {
                return self.schedule_port(node, self.now() + margin, Some(port));
            }
            // The other end may have slack to spare, in which case this port is not the next.
            match self.claim_slack(vertex, port, margin) {
                Some(wait) if wait > margin => {}
                None => {}
                Some(wait) if wait > N::ZERO => {
                    return self.schedule_port(node, self.now() + wait, Some(port));
                }
                Some(_) => {
                    if !self.follow(node, port) {
                        return;
                    }
                    // Of many tight ports, the first may be enough.
                    if self.nodes[node].heaps.is_some() {
                        return self.schedule(node, self.now());
                    }
                }
            }
        }
    }

    #[inline]
    fn is_hub(&self, node: VertexId) -> bool {
        self.nodes[node].port_range().len() > self.options.tuning.hub_limit as usize
    }

    #[inline]
    fn now(&self) -> N {
        self.queue.now()
    }

    /// Makes `node` due at `time`, unless it is due sooner.
    #[inline]
    fn schedule(&mut self, node: VertexId, time: N) {
        self.schedule_port(node, time, None);
    }

    /// The same, where `port` is expected to be the cause.
    #[inline]
    fn schedule_port(&mut self, node: VertexId, time: N, port: Option<PortId>) {
        if time < self.nodes[node].due {
            self.nodes[node].due = time;
            self.queue.push(Event { time, node, port });
        }
    }

    /// The vertex that `port` belongs to.
    #[inline]
    fn owner(&self, port: PortId) -> VertexId {
        self.ports[self.ports[port].twin].head()
    }

    /// The node at the other end of `port`.
    #[inline]
    fn across(&self, port: PortId) -> VertexId {
        self.nodes[self.ports[port].head()].top
    }
}
