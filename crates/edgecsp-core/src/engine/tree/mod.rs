//! The search from one root, complete for even and interference-free relations.
//!
//! Invariant: the tree is an f-DAG of the contracted instance, up to the earliest bridge not yet
//! handled. The paper's "no shortcuts" becomes: the parent of a port is the earliest visit that
//! reaches it. A contraction can break that; expanding the merged visits again repairs it.
//!
//! A table may be visited many times, and each of its ports has a [`Slot`]. A count constraint is
//! visited once and then behaves like the paper's constraint N, so it is a [`Hub`] from the start:
//! a walk flips its entry and one member. Blossoms are hubs too, and hubs on a cycle compose to one.
//!
//! A search that fails is closed: its ports keep their values until [`Search::reopen`].

mod close;
mod contract;
mod grow;
mod lift;
mod reroute;
mod shape;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use self::contract::{Blossom, CycleStep, Merge, Undo};
use self::shape::{Hub, Place, Side, Site, Slot, Visit};
use super::counts::Counts;
use super::journal::Journal;
use super::marking::Marking;
use super::network::{End, NONE, Network};
use super::rows::Rows;
use super::sets::Sets;
use crate::SolveError;

/// In `Search::local`: a count node of a closed tree.
const CLOSED: u32 = NONE - 1;

/// The port of an [`End`] that stands for ending the walk inside the node.
const EXIT: u32 = NONE;

/// The paper's instance I(f, C, C′): every relation is replaced by its cover, and one by a part.
pub(super) struct Trial<'a> {
    pub node: u32,
    /// The counts allowed at `node`, or `None` if it is a table that keeps its row.
    pub counts: Option<Counts>,
    /// The ports that may change.
    pub scope: &'a FixedBitSet,
    /// After this many visits, a search only moves its root to the edge of the tree.
    pub visits: u32,
}

/// Where a successful search ends.
#[derive(Clone, Copy)]
struct Target {
    place: Place,
    side: Side,
}

enum Task {
    /// Cross the root link to this port.
    Root(End),
    /// Follow a child port of a table.
    Child(End),
    /// Follow the children of a count node that hold `value`, among the ports `from..to`.
    Scan {
        node: u32,
        value: bool,
        from: u32,
        to: u32,
    },
}

/// A port that has a visit of its own and has been reached as a child.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Bridge {
    due: u32,
    end: End,
    /// The port's hub when it was reached; another one means that it has been merged since.
    hub: u32,
}

/// The state that lasts from one search to the next.
pub(super) struct Search<'a> {
    network: Network<'a>,
    always_reroute: bool,
    /// For each node of the tree, its hub or site; otherwise `NONE` or `CLOSED`.
    local: Vec<u32>,
    /// The ports of tables that closed trees have fixed.
    frozen: FixedBitSet,
    closed_nodes: Vec<u32>,
    /// The cover that each table had when the current trial first met it.
    pinned: HashMap<u32, &'a Rows>,
    /// The ports flipped by the walk being lifted; empty between searches.
    flipped: FixedBitSet,
    tree: Tree,
}

/// The state of one search, cleared in time proportional to its size.
#[derive(Default)]
struct Tree {
    root: u32,
    clock: u32,
    nodes: Vec<u32>,
    /// Hub 0 is the root link.
    hubs: Vec<Hub>,
    sites: Vec<Site>,
    slots: Vec<Slot>,
    visits: Vec<Visit>,
    /// The rows of every [`shape::Moves`].
    words: Vec<u64>,
    tasks: VecDeque<Task>,
    bridges: BinaryHeap<Reverse<Bridge>>,
    blossoms: Vec<Blossom>,
    cycles: Vec<CycleStep>,
    merges: Vec<Merge>,
    trail: Vec<Undo>,
    /// Every port that has been toggled in `Search::flipped`.
    toggled: Vec<End>,
    /// Scratch rows.
    row: Vec<u64>,
    mask: Vec<u64>,
}

impl Tree {
    fn reset(&mut self, root: u32) {
        (self.root, self.clock) = (root, 0);
        self.hubs.clear();
        self.hubs.push(Hub::root());
        self.sites.clear();
        self.slots.clear();
        self.visits.clear();
        self.words.clear();
        self.tasks.clear();
        self.bridges.clear();
        self.blossoms.clear();
        self.cycles.clear();
        self.merges.clear();
        self.trail.clear();
    }
}

/// One search, with everything that it reads.
struct Run<'r, 'a, 'j> {
    network: Network<'a>,
    marking: &'r Marking,
    journal: &'r mut Journal<'j>,
    trial: Option<&'r Trial<'r>>,
    /// The time from which any link to a new node will do as a target.
    deadline: u32,
    always_reroute: bool,
    local: &'r mut [u32],
    frozen: &'r mut FixedBitSet,
    pinned: &'r mut HashMap<u32, &'a Rows>,
    flipped: &'r mut FixedBitSet,
    tree: &'r mut Tree,
}

/// What a search is for.
pub(super) enum Purpose<'r> {
    /// Repairing the root.
    Improve,
    /// Repairing the root within this many visits, or else moving it to the edge of the tree.
    Escape(u32),
    /// Repairing the root, or else adding the tree to the sets of a certificate.
    Certify(&'r mut Sets),
    /// Repairing the root in the trial's instance.
    Try(&'r Trial<'r>),
}

impl<'a> Search<'a> {
    pub fn new(network: Network<'a>, always_reroute: bool) -> Self {
        Self {
            network,
            always_reroute,
            local: vec![NONE; network.node_count()],
            frozen: FixedBitSet::with_capacity(network.port_count()),
            closed_nodes: Vec::new(),
            pinned: HashMap::new(),
            flipped: FixedBitSet::with_capacity(network.port_count()),
            tree: Tree::default(),
        }
    }

    /// Searches from the inconsistent link at `root`. Returns the ports to flip to repair it, or
    /// closes the tree. The flips are valid in the covers of tables that have interference.
    pub fn run(
        &mut self,
        marking: &Marking,
        root: u32,
        purpose: Purpose,
        journal: &mut Journal,
    ) -> Result<Option<Vec<End>>, SolveError> {
        self.tree.reset(root);
        journal.plant(root);
        let (trial, sets, deadline) = match purpose {
            Purpose::Improve => (None, None, u32::MAX),
            Purpose::Escape(visits) => (None, None, 2 * visits),
            Purpose::Certify(sets) => (None, Some(sets), u32::MAX),
            Purpose::Try(trial) => (Some(trial), None, trial.visits.saturating_mul(2)),
        };
        let mut run = Run {
            network: self.network,
            marking,
            journal,
            trial,
            deadline,
            always_reroute: self.always_reroute,
            local: &mut self.local,
            frozen: &mut self.frozen,
            pinned: &mut self.pinned,
            flipped: &mut self.flipped,
            tree: &mut self.tree,
        };
        let Some(target) = run.grow()? else {
            if let Some(sets) = sets {
                run.record_sets(sets);
            }
            run.close();
            self.closed_nodes.append(&mut self.tree.nodes);
            return Ok(None);
        };
        let flips = run.lift(target)?;
        for node in self.tree.nodes.drain(..) {
            self.local[node as usize] = NONE;
        }
        Ok(Some(flips))
    }

    /// Forgets the closed trees and the covers of the last trial.
    pub fn reopen(&mut self) {
        for node in self.closed_nodes.drain(..) {
            if self.local[node as usize] == NONE {
                let ports = self.network.ports(node);
                self.frozen
                    .remove_range(ports.start as usize..ports.end as usize);
            }
            self.local[node as usize] = NONE;
        }
        self.pinned = HashMap::new();
    }
}
