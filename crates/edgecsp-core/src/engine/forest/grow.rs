//! Growing the trees of the forest, breadth first.

use super::record::{Flags, Record};
use super::{Forest, Scan, Tip, TreeId};
use crate::engine::graph::{HalfEdge, LOOKAHEAD, SCAN_LENGTH};
use crate::engine::ports::Ports;
use crate::engine::relation::Relation;
use crate::engine::words;
use crate::{ConstraintId, Port};

impl Forest<'_, '_> {
    /// Asks for the memory of the scans to come: first their ports, then the constraints beyond.
    #[inline]
    pub(super) fn prefetch(&self) {
        let upcoming = |ahead| self.scans.get(ahead).filter(|scan| self.is_live[scan.tree]);
        if let Some(scan) = upcoming(3 * LOOKAHEAD) {
            self.records.prefetch(scan.constraint);
            self.labeling.prefetch(scan.ports.start);
            self.graph.prefetch_far_end(scan.ports.start);
            (self.graph).prefetch_far_end(Port(scan.ports.end.0.wrapping_sub(1)));
        }
        if let Some(scan) = upcoming(LOOKAHEAD) {
            let mut children = self.labeling.values().window(scan.ports, scan.value);
            while children != 0 {
                let port = scan.ports.at(children.trailing_zeros() as usize);
                self.records.prefetch(self.graph.mate(port).constraint);
                children &= children - 1;
            }
        }
    }

    /// Follows the next children of `scan`, and queues the rest again.
    #[inline]
    pub(super) fn scan(&mut self, mut scan: Scan) {
        for _ in 0..SCAN_LENGTH {
            let Some(port) = self.labeling.values().first_with(scan.ports, scan.value) else {
                return;
            };
            scan.ports = scan.ports.after(port);
            let child = HalfEdge::new(scan.constraint, port);
            if scan.is_filtered && !self.is_child(child, scan.value) {
                continue;
            }
            if self.labeling.is_inconsistent(port) {
                let root = Tip::at_root(self.tree_of_root(port));
                self.meet(scan.tree, child, root);
            } else {
                let tip = Tip {
                    tree: scan.tree,
                    child: Some(child),
                    depth: scan.depth,
                };
                let far = self.graph.far_end(port);
                self.arrive(tip, far.mate(), scan.value != far.is_opposite());
            }
            if !self.is_live[scan.tree] {
                return;
            }
        }
        self.cursors.insert(scan.constraint, scan.ports.start);
        self.scans.push_back(scan);
    }

    /// Crosses the variable from `tip` to `half`, which holds `value`.
    #[inline(always)]
    pub(super) fn arrive(&mut self, tip: Tip, half: HalfEdge, value: bool) {
        // On a long path the queue is too short for `prefetch` to look ahead in.
        self.graph.prefetch_far_end(half.port);
        let Some(tree) = self.tree_of(half.constraint) else {
            return self.enter(tip, half, value);
        };
        if self.is_child(half, value) {
            self.meet(tree, half, tip);
        } else if tree != tip.tree {
            let waiting = &mut self.records[half.constraint].waiting;
            if waiting.is_empty() {
                (self.awaited_lists).push(&mut self.awaited[tree], half.constraint);
            }
            self.waiting_lists.push(waiting, half.port);
        }
    }

    /// Handles a bridge: a variable that is a `child` in `tree`, and is reached by `other` too.
    #[inline]
    fn meet(&mut self, tree: TreeId, child: HalfEdge, other: Tip) {
        if tree == other.tree {
            self.contract(child, other);
        } else {
            self.join(tree, child, other);
        }
    }

    /// Visits the free constraint of `entry`, which holds `value`.
    #[inline(always)]
    pub(super) fn enter(&mut self, tip: Tip, entry: HalfEdge, value: bool) {
        self.journal.grow(|| self.roots[tip.tree], entry.port);
        let flags = self.records[entry.constraint].flags.entered_by(value);
        if flags.exits_by(value) || (flags.has(Flags::TABLE) && self.table_allows(entry, None)) {
            return self.exit_on_entering(tip, entry);
        }
        let record = &mut self.records[entry.constraint];
        (record.tree, record.entry, record.flags) = (Some(tip.tree), entry.port, flags);
        (record.above, record.depth) = (tip.ancestor(), tip.depth + 1);
        self.queue_class(tip.tree, entry.constraint, !value, flags.has(Flags::TABLE));
        if flags.has_children(value) {
            self.queue_class(tip.tree, entry.constraint, value, true);
        }
    }

    /// Queues the ports of `constraint` that hold `value`.
    #[inline]
    pub(super) fn queue_class(
        &mut self,
        tree: TreeId,
        constraint: ConstraintId,
        value: bool,
        is_filtered: bool,
    ) {
        let Record {
            depth,
            first_port,
            arity,
            ..
        } = self.records[constraint];
        let scan = |ports| Scan {
            tree,
            constraint,
            depth,
            ports,
            value,
            is_filtered,
        };
        if usize::from(arity) <= SCAN_LENGTH {
            self.scans
                .push_back(scan(Ports::new(first_port, arity.into())));
        } else {
            let ports = self.graph.ports(constraint);
            let cursor = *self.cursors.get(&constraint).unwrap_or(&first_port);
            self.scans.push_back(scan(ports.starting_at(cursor)));
            self.scans.push_back(scan(ports.before(cursor)));
        }
    }

    /// Whether `half`, which holds `value` at a constraint of a live tree, is a child there.
    #[inline]
    pub(super) fn is_child(&mut self, half: HalfEdge, value: bool) -> bool {
        let Record { entry, flags, .. } = self.records[half.constraint];
        flags.has_children(value)
            && entry != half.port
            && (!flags.has(Flags::TABLE) || self.table_allows(half, Some(entry)))
    }

    /// Whether the table of `half` allows flipping that port, together with `other` if given.
    #[inline(never)]
    fn table_allows(&mut self, half: HalfEdge, other: Option<Port>) -> bool {
        let Relation::Table(table) = self.graph.relation(half.constraint) else {
            return false;
        };
        let ports = self.graph.ports(half.constraint);
        self.labeling.values().read(ports, &mut self.scratch);
        for port in other.into_iter().chain([half.port]) {
            words::toggle(&mut self.scratch, ports.position(port));
        }
        table.tuples.contains(&self.scratch)
    }
}
