//! The sets of variables that closed trees leave, which are the lower bound of a certificate.
//!
//! A set is *odd* for a tuple if the tuple differs from the labeling on an odd number of the set's
//! ports. The tuple's *excess* is the number of odd sets that are based at other constraints, less
//! the number based at its own. A certificate needs no allowed tuple to have a positive excess. The
//! trees ensure that for the relations that they searched in, so only a tuple outside a cover can
//! *violate* it.

mod blossom;
mod violations;

pub(super) use self::blossom::Blossoms;
use super::graph::ConstraintGraph;
use crate::collections::{Id, IdVec};
use crate::{ConstraintId, Port, id_types};

id_types! {
    /// A set of variables.
    SetId,
    /// A closed tree, numbered in the order of closing.
    ClosedTreeId,
}

pub(super) struct Sets {
    set_of_port: IdVec<Port, Option<SetId>>,
    /// One port of each variable that is in a set.
    variables: Vec<Port>,
    sets: IdVec<SetId, Set>,
    trees: IdVec<ClosedTreeId, ClosedTree>,
    /// The constraints that may have a violation, each with a tree that reached it.
    candidates: Vec<(ConstraintId, ClosedTreeId)>,
}

struct Set {
    /// None for a root set.
    base: Option<ConstraintId>,
    tree: ClosedTreeId,
}

struct ClosedTree {
    root: Port,
    /// Its other sets follow this one.
    root_set: SetId,
    is_dropped: bool,
}

/// Sets of variables in a plain form. One port stands for each variable.
pub(crate) type SetList = Vec<(Option<ConstraintId>, Vec<Port>)>;

impl Sets {
    pub fn new(graph: ConstraintGraph) -> Self {
        Self {
            set_of_port: IdVec::filled(None, graph.port_count()),
            variables: Vec::new(),
            sets: IdVec::default(),
            trees: IdVec::default(),
            candidates: Vec::new(),
        }
    }

    /// Starts the sets of the tree at `root`, and returns its root set.
    pub fn begin_tree(&mut self, root: Port) -> SetId {
        let tree = self.trees.push(ClosedTree {
            root,
            root_set: self.sets.next_id(),
            is_dropped: false,
        });
        self.sets.push(Set { base: None, tree })
    }

    fn last_tree(&self) -> ClosedTreeId {
        ClosedTreeId::at(self.trees.len() - 1)
    }

    /// Adds a set to the last tree.
    pub fn add_set(&mut self, base: ConstraintId) -> SetId {
        let (base, tree) = (Some(base), self.last_tree());
        self.sets.push(Set { base, tree })
    }

    /// Puts the variable of `port` in `set`.
    pub fn add_variable(&mut self, graph: ConstraintGraph, port: Port, set: SetId) {
        self.set_of_port[port] = Some(set);
        self.set_of_port[graph.mate(port).port] = Some(set);
        self.variables.push(port);
    }

    /// Notes that the last tree may have a violation at `constraint`.
    pub fn add_candidate(&mut self, constraint: ConstraintId) {
        self.candidates.push((constraint, self.last_tree()));
    }

    /// The root of each tree that has candidates, with those candidates.
    pub fn candidates(
        &self,
    ) -> impl Iterator<Item = (Port, impl ExactSizeIterator<Item = ConstraintId>)> {
        self.candidates.chunk_by(|a, b| a.1 == b.1).map(|of_tree| {
            let root = self.trees[of_tree[0].1].root;
            (root, of_tree.iter().map(|&(constraint, _)| constraint))
        })
    }

    /// The set that holds the variable of `port`, whether or not its tree has been dropped.
    #[inline]
    pub fn set_of(&self, port: Port) -> Option<SetId> {
        self.set_of_port[port]
    }

    pub fn is_dropped(&self, set: SetId) -> bool {
        self.trees[self.sets[set].tree].is_dropped
    }

    /// The base of `set`; none for a root set.
    pub fn base(&self, set: SetId) -> Option<ConstraintId> {
        self.sets[set].base
    }

    pub fn ids(&self) -> impl Iterator<Item = SetId> + use<> {
        self.sets.ids()
    }

    pub fn into_set_of_port(self) -> IdVec<Port, Option<SetId>> {
        self.set_of_port
    }

    /// The ports of `constraint` that are in sets of trees that are not dropped, sorted by set.
    fn members(&self, graph: ConstraintGraph, constraint: ConstraintId) -> Vec<(SetId, Port)> {
        let ports = graph.ports(constraint).iter();
        let in_sets = ports.filter_map(|port| Some((self.set_of(port)?, port)));
        let mut members: Vec<_> = in_sets.filter(|&(set, _)| !self.is_dropped(set)).collect();
        members.sort_unstable();
        members
    }

    pub fn to_list(&self) -> SetList {
        let empty = |set: &Set| (set.base, Vec::new());
        let mut list: SetList = self.sets.items().iter().map(empty).collect();
        for &port in &self.variables {
            if let Some(set) = self.set_of(port) {
                list[set.index()].1.push(port);
            }
        }
        list
    }

    /// Removes every set, in time proportional to their size.
    pub fn clear(&mut self, graph: ConstraintGraph) {
        for port in self.variables.drain(..) {
            self.set_of_port[port] = None;
            self.set_of_port[graph.mate(port).port] = None;
        }
        self.sets.clear();
        self.trees.clear();
        self.candidates.clear();
    }
}
