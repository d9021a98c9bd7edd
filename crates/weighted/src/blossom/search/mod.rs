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
//! 3. An edge is suspended only inside a blossom, or while one of its ends falls.
//! 4. The potentials in all trees have the parity of the clock, so two rising ends meet at a whole time.
//!
//! When no node misses its count, 1 proves the values optimal.

mod expand;
mod finish;
mod heaps;
#[cfg(test)]
mod invariants;
mod node;
mod prefetch;
mod prices;
mod retreat;
#[cfg(test)]
mod scenarios;
mod shrink;
#[cfg(test)]
mod tests;
mod trees;

use edgecsp_core::collections::{Id, IdVec};

use self::heaps::Heaps;
use self::node::{Blossom, Label, Node};
use self::prices::Cell;
use super::ids::{BlossomId, CellId, HeapsId, Pool, PortId, TreeId, VertexId};
use super::layout::Vertex;
use super::number::Number;
use super::options::Pass;
use super::port::Port;
use super::queue::{Event, Queue};
use super::start::Start;
use super::{Error, Options, Statistics};

/// How many events pass between two looks at the stop signal.
const EVENTS_PER_CHECK: u64 = 1 << 10;

pub(super) struct Search<'a, N> {
    ports: IdVec<PortId, Port<N>>,
    nodes: IdVec<VertexId, Node<N>>,
    /// Links the vertices of each blossom, from the one that names it to its `last_member`.
    next_member: IdVec<VertexId, VertexId>,
    blossoms: Pool<BlossomId, Blossom<N>>,
    /// The nodes that each tree has held. Some have since been shrunk, or have left it.
    trees: Pool<TreeId, Vec<VertexId>>,
    heaps: Pool<HeapsId, Heaps<N>>,
    cells: Pool<CellId, Cell>,
    queue: Queue<N>,
    /// Scratch space for the two ways up a tree from the ends of an edge.
    paths: [Vec<VertexId>; 2],
    /// The deficiency repaired since progress was last reported.
    repaired: usize,
    options: &'a Options,
    statistics: Statistics,
}

impl<'a, N: Number> Search<'a, N> {
    pub fn new(
        ports: IdVec<PortId, Port<N>>,
        vertices: &IdVec<VertexId, Vertex>,
        starts: &IdVec<VertexId, Start<N>>,
        options: &'a Options,
    ) -> Self {
        let nodes = vertices.ids().map(|v| Node::new(v, vertices[v], starts[v]));
        Self {
            ports,
            nodes: nodes.collect::<Vec<_>>().into(),
            next_member: vertices.ids().collect::<Vec<_>>().into(),
            blossoms: Pool::new(),
            trees: Pool::new(),
            heaps: Pool::new(),
            cells: Pool::new(),
            queue: Queue::new(),
            paths: Default::default(),
            repaired: 0,
            options,
            statistics: Statistics {
                wide_parts: if size_of::<N>() > 8 { 1 } else { 0 },
                ..Statistics::default()
            },
        }
    }

    /// Repairs every deficiency, or returns false if that is impossible.
    ///
    /// Most roots have a partner nearby, so roots are first tried alone, and then a cluster at a
    /// time, which stays in the cache. The rest grow together, since two trees meet far sooner than
    /// one finds the other's root.
    pub fn run(&mut self) -> Result<bool, Error> {
        if let Some(progress) = &self.options.progress {
            let missed = self
                .nodes
                .items()
                .iter()
                .map(|n| n.deficiency.unsigned_abs());
            progress.add_initial(missed.sum::<u32>() as usize);
        }
        let mut roots: Vec<VertexId> = self.nodes.ids().collect();
        let last_passes = std::iter::repeat(Pass::ALL_ROOTS);
        for pass in self.options.tuning.passes.into_iter().chain(last_passes) {
            roots.retain(|&root| self.nodes[self.nodes[root].top].deficiency != 0);
            if roots.is_empty() {
                break;
            }
            let block = |root: &VertexId| root.index() >> pass.block_bits;
            for roots in roots.chunk_by(|a, b| block(a) == block(b)) {
                if !self.grow_from(roots, pass.idle_events)? {
                    return Ok(false);
                }
            }
        }
        self.report()?;
        Ok(true)
    }

    /// Runs the clock until no tree is left, or `idle_events` have passed with no augmentation.
    /// Returns false if the trees can grow for ever, which proves that there is no solution.
    fn grow_from(&mut self, roots: &[VertexId], idle_events: u64) -> Result<bool, Error> {
        for &root in roots {
            let root = self.nodes[root].top;
            if self.nodes[root].deficiency != 0 {
                self.schedule(root, self.now());
            }
        }
        let (mut idle, mut augmentations) = (0, self.statistics.augmentations);
        while let Some(node) = self.queue.pop() {
            if self.now() > N::LAST_TIME {
                return Err(Error::TooLarge);
            }
            self.prefetch_events();
            if self.nodes[node].due != self.now() {
                continue;
            }
            self.handle(node);
            #[cfg(test)]
            self.check_invariants();
            if self.statistics.events.is_multiple_of(EVENTS_PER_CHECK) {
                self.report()?;
            }
            idle += 1;
            let has_augmented = self.statistics.augmentations != augmentations;
            if has_augmented {
                (idle, augmentations) = (0, self.statistics.augmentations);
            }
            if idle > idle_events || (has_augmented && self.trees.is_empty()) {
                self.abandon(roots);
            }
        }
        Ok(self.trees.is_empty())
    }

    /// Forgets every tree and event. The duals keep what they have gained.
    fn abandon(&mut self, roots: &[VertexId]) {
        self.dissolve_all();
        self.queue.clear();
        for &root in roots {
            let root = self.nodes[root].top;
            self.nodes[root].due = N::MAX;
        }
    }

    fn report(&mut self) -> Result<(), Error> {
        if let Some(progress) = &self.options.progress {
            progress.add_repaired(std::mem::take(&mut self.repaired));
        }
        Ok(self.options.stop.check()?)
    }

    /// Does what is due at `node`, and finds out when it is due next.
    fn handle(&mut self, node: VertexId) {
        self.statistics.events += 1;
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
                Some(_) if self.is_hub(node) && self.retreat(port) => {}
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
