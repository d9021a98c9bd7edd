//! The search from all roots at once.
//!
//! Invariant: every constraint belongs to at most one live tree, which has visited it once, by its
//! entry. A walk therefore flips the entry and one child at each constraint, and the relation allows
//! that whatever happens elsewhere. When two trees meet, or one finds an exit, the walk is flipped
//! and only those trees are removed. Trees that were waiting for their constraints grow on.
//!
//! For a count constraint one visit loses nothing. Its ports fall in two classes by value. The visit
//! takes the class opposite to the entry, and the entry's own class too if the count may change by
//! 2. The first cycle through the constraint *unlocks* the remaining class, and then there is
//! nothing left to reach. If the count has interference, [`trials`] find the walks that end in it.
//! So without tables the labeling is optimal when the forest stops. A table can need several
//! visits, which the searches of [`super::tree`] make.

mod augment;
mod blossom;
mod grow;
#[cfg(test)]
mod invariants;
mod lists;
mod record;
#[cfg(test)]
mod tests;
mod trials;

use std::collections::VecDeque;

use hashbrown::HashMap;

use self::lists::{List, Lists};
use self::record::{Ancestor, Record};
use super::Options;
use super::graph::{ConstraintGraph, HalfEdge};
use super::journal::Journal;
use super::labeling::WorkingLabeling;
use super::ports::Ports;
use crate::collections::{Id, IdVec};
use crate::{ConstraintId, Port, SolveError, id_types};

id_types! {
    /// A tree, numbered in the order of the roots.
    TreeId,
}

/// Children of `constraint` that are still to be followed: those of `ports` that hold `value`.
#[derive(Clone, Copy)]
struct Scan {
    tree: TreeId,
    constraint: ConstraintId,
    depth: u32,
    ports: Ports,
    value: bool,
    /// Whether each port must be tested, as some may not be children after all.
    is_filtered: bool,
}

/// Where a tree is about to cross a variable.
#[derive(Clone, Copy)]
struct Tip {
    tree: TreeId,
    /// The child port on the near side of the variable; none if the variable is the tree's root.
    child: Option<HalfEdge>,
    /// The depth of the child's constraint; 0 at the root.
    depth: u32,
}

impl Tip {
    fn at_root(tree: TreeId) -> Self {
        Self {
            tree,
            child: None,
            depth: 0,
        }
    }

    #[inline]
    fn ancestor(self) -> Ancestor {
        (self.child).map_or(Ancestor::ROOT, |child| child.constraint.into())
    }
}

struct Forest<'a, 'j> {
    graph: ConstraintGraph<'a>,
    labeling: &'a mut WorkingLabeling,
    journal: &'a mut Journal<'j>,
    records: IdVec<ConstraintId, Record>,

    /// The lower port of each tree's root, in increasing order.
    roots: IdVec<TreeId, Port>,
    is_live: IdVec<TreeId, bool>,
    /// The constraints of each tree that other trees are waiting for.
    awaited: IdVec<TreeId, List>,
    /// Whether the blossom that holds each tree's root has a count with interference in it.
    interference_at_root: IdVec<TreeId, bool>,

    awaited_lists: Lists<ConstraintId>,
    waiting_lists: Lists<Port>,
    /// Awaited constraints whose tree has been removed.
    released: Vec<ConstraintId>,
    scans: VecDeque<Scan>,
    /// Where the last scan of each wide constraint stopped. The next one starts there.
    cursors: HashMap<ConstraintId, Port>,
    /// The bases of the blossoms with interference that have formed or grown since the last trials.
    untried: Vec<(TreeId, Ancestor)>,

    /// The walk being traced.
    walk: Vec<HalfEdge>,
    /// Parts of that walk still to be traced: each leads from a child port up to an ancestor.
    detours: Vec<(HalfEdge, Ancestor)>,
    /// The cycle being contracted.
    cycle: Vec<ConstraintId>,
    scratch: Vec<u64>,
}

/// Improves `labeling` until no tree can grow. Trees start at the inconsistent variables whose
/// lower port is `chosen`; the others are only targets.
pub(super) fn grow(
    graph: ConstraintGraph,
    labeling: &mut WorkingLabeling,
    chosen: impl Fn(Port) -> bool,
    options: &Options,
    journal: &mut Journal,
) -> Result<(), SolveError> {
    let roots: IdVec<TreeId, Port> = labeling.roots(graph).into();
    let trees: Vec<TreeId> = roots.ids().filter(|&tree| chosen(roots[tree])).collect();
    let records = graph.constraints().map(|c| Record::new(graph, labeling, c));
    let mut forest = Forest {
        graph,
        records: records.collect(),
        labeling,
        journal,
        is_live: IdVec::filled(true, roots.len()),
        awaited: IdVec::filled(List::default(), roots.len()),
        interference_at_root: IdVec::filled(false, roots.len()),
        roots,
        awaited_lists: Lists::new(),
        waiting_lists: Lists::new(),
        released: Vec::new(),
        scans: VecDeque::new(),
        cursors: HashMap::new(),
        untried: Vec::new(),
        walk: Vec::new(),
        detours: Vec::new(),
        cycle: Vec::new(),
        scratch: Vec::new(),
    };
    forest.start_trees(&trees)?;
    forest.follow_all_children()?;
    if !forest.untried.is_empty() {
        forest.alternate_with_trials(options)?;
    }
    for tree in trees {
        if forest.is_live[tree] {
            forest.journal.close_tree(forest.roots[tree]);
        }
    }
    Ok(())
}

impl Forest<'_, '_> {
    fn start_trees(&mut self, trees: &[TreeId]) -> Result<(), SolveError> {
        (trees.iter()).for_each(|&tree| self.journal.start_tree(self.roots[tree]));
        for &tree in trees {
            self.journal.poll()?;
            let root = self.roots[tree];
            for half in [self.graph.half_edge(root), self.graph.mate(root)] {
                if self.is_live[tree] {
                    self.arrive(Tip::at_root(tree), half, self.labeling.value(half.port));
                }
            }
            self.admit_waiting_trees();
            #[cfg(test)]
            self.assert_invariants();
        }
        Ok(())
    }

    fn follow_all_children(&mut self) -> Result<(), SolveError> {
        while let Some(scan) = self.scans.pop_front() {
            self.journal.poll()?;
            self.prefetch();
            if self.is_live[scan.tree] {
                self.scan(scan);
                self.admit_waiting_trees();
                #[cfg(test)]
                self.assert_invariants();
            }
        }
        #[cfg(test)]
        self.assert_fully_grown();
        Ok(())
    }

    /// The live tree that holds `constraint`.
    #[inline]
    fn tree_of(&self, constraint: ConstraintId) -> Option<TreeId> {
        (self.records[constraint].tree).filter(|&tree| self.is_live[tree])
    }

    /// The tree that grows from the inconsistent variable of `port`.
    fn tree_of_root(&self, port: Port) -> TreeId {
        let root = port.min(self.graph.mate(port).port);
        TreeId::at(self.roots.items().partition_point(|&other| other < root))
    }

    fn remove_tree(&mut self, tree: TreeId) {
        self.journal.remove_tree(self.roots[tree]);
        self.is_live[tree] = false;
        while let Some(constraint) = self.awaited_lists.pop(&mut self.awaited[tree]) {
            self.released.push(constraint);
        }
    }

    /// Lets waiting trees into the constraints that have become free. One is enough for each
    /// constraint: the others go on waiting, or are met when its children are followed.
    #[inline]
    fn admit_waiting_trees(&mut self) {
        while let Some(constraint) = self.released.pop() {
            while self.tree_of(constraint).is_none()
                && let Some(port) = self
                    .waiting_lists
                    .pop(&mut self.records[constraint].waiting)
            {
                if let Some(tip) = self.tip_facing(port) {
                    self.enter(
                        tip,
                        HalfEdge::new(constraint, port),
                        self.labeling.value(port),
                    );
                }
            }
            if !self.records[constraint].waiting.is_empty()
                && let Some(tree) = self.tree_of(constraint)
            {
                self.awaited_lists.push(&mut self.awaited[tree], constraint);
            }
        }
    }

    /// The tip of a live tree that leads to `port`, if there still is one.
    fn tip_facing(&mut self, port: Port) -> Option<Tip> {
        if self.labeling.is_inconsistent(port) {
            return Some(Tip::at_root(self.tree_of_root(port)));
        }
        let child = self.graph.mate(port);
        let tip = Tip {
            tree: self.tree_of(child.constraint)?,
            child: Some(child),
            depth: self.records[child.constraint].depth,
        };
        (self.is_child(child, self.labeling.value(child.port))).then_some(tip)
    }
}
