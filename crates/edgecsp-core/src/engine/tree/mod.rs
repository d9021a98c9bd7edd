//! The search from one root, which is complete for even and interference-free relations.
//!
//! Invariant: between two tasks the tree is an f-DAG of the contracted instance. The paper's "no
//! shortcuts" reads here: the parent of a port is the earliest visit that reaches it. A contraction
//! can break that, and expanding the merged visits again repairs it.
//!
//! A table may be visited many times, so each of its ports has a [`PortState`]. A count constraint
//! is visited once and then behaves like the paper's constraint N, so it is a [`Hub`] from the
//! start: a walk flips its base and one member. A contracted blossom is a hub too.
//!
//! A tree whose search fails is *closed*: its ports keep their values until [`Searcher::reopen`].

mod close;
mod contract;
mod grow;
#[cfg(test)]
mod invariants;
mod lift;
mod navigate;
mod reroute;
mod shape;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use hashbrown::HashMap;

use self::contract::{Blossom, CycleStep, Merge, Undo};
use self::shape::{Hub, HubId, Node, PortState, PortStateId, Side, Status};
use self::shape::{TableId, TableState, Visit, VisitId};
use super::Options;
use super::graph::{ConstraintGraph, HalfEdge};
use super::journal::Journal;
use super::labeling::WorkingLabeling;
use super::ports::{PortSet, Ports};
use super::sets::Sets;
use super::trial::Trial;
use super::tuples::Tuples;
use crate::collections::IdVec;
use crate::{ConstraintId, Port, SolveError};

/// How one search differs from a plain attempt to repair its root.
#[derive(Default)]
pub(super) struct Request<'r> {
    /// Search in this trial's instance.
    pub trial: Option<&'r Trial<'r>>,
    /// If the tree is closed, add its sets to these.
    pub sets: Option<&'r mut Sets>,
    /// After this many visits, settle for moving the root to a leaf of the tree.
    pub visit_limit: Option<u32>,
}

/// Runs searches, and keeps the state that lasts from one to the next.
pub(super) struct Searcher<'a> {
    graph: ConstraintGraph<'a>,
    always_reroute: bool,
    status: IdVec<ConstraintId, Status>,
    /// The ports of tables that closed trees have reached.
    closed_ports: PortSet,
    closed_constraints: Vec<ConstraintId>,
    /// The cover that each table had when the current trial first met it.
    trial_covers: HashMap<ConstraintId, &'a Tuples>,
    /// The ports flipped by the walk being lifted; empty between searches.
    flipped: PortSet,
    tree: Tree,
}

/// The state of one search, which is cleared in time proportional to its size.
#[derive(Default)]
struct Tree {
    /// The time of the last visit.
    clock: u32,
    constraints: Vec<ConstraintId>,
    hubs: IdVec<HubId, Hub>,
    tables: IdVec<TableId, TableState>,
    port_states: IdVec<PortStateId, PortState>,
    visits: IdVec<VisitId, Visit>,
    /// The words of every [`shape::Moves`].
    move_words: Vec<u64>,
    tasks: VecDeque<Task>,
    bridges: BinaryHeap<Reverse<Bridge>>,
    /// The contractions so far. Each owns a range of `cycles` and one of `merges`.
    blossoms: Vec<Blossom>,
    cycles: Vec<CycleStep>,
    merges: Vec<Merge>,
    /// What contractions have overwritten, for lifting to restore.
    trail: Vec<Undo>,
    /// Every port that has been toggled in `Searcher::flipped`.
    toggled: Vec<HalfEdge>,
    scratch: Vec<u64>,
    scratch_mask: Vec<u64>,
}

enum Task {
    /// Cross the root variable to this port.
    Root(HalfEdge),
    /// Follow a child port of a table.
    Child(HalfEdge),
    /// Follow the children of a count constraint: those of `ports` that hold `value`.
    Scan {
        constraint: ConstraintId,
        ports: Ports,
        value: bool,
    },
}

/// A port of a table that is the entry of one visit and has been reached as the child of another.
/// Such bridges are contracted earliest visit first, which is the order of the fields.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Bridge {
    time: u32,
    half: HalfEdge,
    /// The port's hub when it was reached. If that changes, the port has been merged since.
    hub: Option<HubId>,
}

/// Where a successful search ends: at this side of a variable, or at an exit.
#[derive(Clone, Copy)]
struct Target {
    node: Node,
    side: Side,
}

/// One search, with everything that it reads. The fields it borrows are [`Searcher`]'s.
struct Search<'r, 'a, 'j> {
    graph: ConstraintGraph<'a>,
    labeling: &'r WorkingLabeling,
    journal: &'r mut Journal<'j>,
    root: Port,
    trial: Option<&'r Trial<'r>>,
    /// The time from which any variable that leads out of the tree will do as a target.
    time_limit: u32,
    always_reroute: bool,
    status: &'r mut IdVec<ConstraintId, Status>,
    closed_ports: &'r mut PortSet,
    trial_covers: &'r mut HashMap<ConstraintId, &'a Tuples>,
    flipped: &'r mut PortSet,
    tree: &'r mut Tree,
}

impl Tree {
    fn reset(&mut self) {
        self.clock = 0;
        self.hubs.clear();
        self.hubs.push(Hub::root());
        self.tables.clear();
        self.port_states.clear();
        self.visits.clear();
        self.move_words.clear();
        self.tasks.clear();
        self.bridges.clear();
        self.blossoms.clear();
        self.cycles.clear();
        self.merges.clear();
        self.trail.clear();
    }
}

impl<'a> Searcher<'a> {
    pub fn new(graph: ConstraintGraph<'a>, options: &Options) -> Self {
        Self {
            graph,
            always_reroute: options.always_reroute,
            status: IdVec::filled(Status::Outside, graph.constraint_count()),
            closed_ports: PortSet::new(graph.port_count()),
            closed_constraints: Vec::new(),
            trial_covers: HashMap::new(),
            flipped: PortSet::new(graph.port_count()),
            tree: Tree::default(),
        }
    }

    pub fn graph(&self) -> ConstraintGraph<'a> {
        self.graph
    }

    /// Searches from the inconsistent variable of `root`. Returns the ports to flip to repair it,
    /// or closes the tree. Where a relation has interference, the flips are valid in its cover.
    pub fn search(
        &mut self,
        labeling: &WorkingLabeling,
        root: Port,
        request: Request,
        journal: &mut Journal,
    ) -> Result<Option<Vec<HalfEdge>>, SolveError> {
        self.tree.reset();
        journal.start_tree(root);
        let visit_limit = request.visit_limit.unwrap_or(u32::MAX);
        let mut search = Search {
            graph: self.graph,
            labeling,
            journal,
            root,
            trial: request.trial,
            time_limit: visit_limit.saturating_mul(Visit::DURATION),
            always_reroute: self.always_reroute,
            status: &mut self.status,
            closed_ports: &mut self.closed_ports,
            trial_covers: &mut self.trial_covers,
            flipped: &mut self.flipped,
            tree: &mut self.tree,
        };
        let Some(target) = search.grow()? else {
            if let Some(sets) = request.sets {
                search.record_sets(sets);
            }
            search.close();
            self.closed_constraints.append(&mut self.tree.constraints);
            return Ok(None);
        };
        let flips = search.lift(target)?;
        for constraint in self.tree.constraints.drain(..) {
            self.status[constraint] = Status::Outside;
        }
        Ok(Some(flips))
    }

    /// Forgets the closed trees, and the covers of the last trial.
    pub fn reopen(&mut self) {
        for constraint in self.closed_constraints.drain(..) {
            match self.status[constraint] {
                Status::Closed => self.status[constraint] = Status::Outside,
                _ => self
                    .closed_ports
                    .set_all(self.graph.ports(constraint), false),
            }
        }
        self.trial_covers = HashMap::new();
    }
}
