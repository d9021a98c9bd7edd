//! The search from all roots at once.
//!
//! Invariant: every node belongs to at most one standing tree and is visited once, by its entry
//! port. A walk therefore flips the entry and one child at each node, which the relation allows
//! whatever happens elsewhere. When two trees meet, or one finds an exit, the walk is flipped and
//! only those trees are felled; trees that were waiting for their nodes grow on into them.
//!
//! For a count constraint one visit loses nothing. Its ports fall in two classes by value, and the
//! visit takes the class opposite to the entry, or both. The first cycle through the node unlocks
//! the other class, and then there is nothing left to reach. So with even and interference-free
//! counts alone, the labeling is optimal when the forest stops. A table can need several visits,
//! and interference needs trials; the searches of [`super::tree`] finish those.

mod augment;
mod blossom;
mod lists;
mod node;

use std::collections::VecDeque;
use std::ops::Range;

use prefetch_index::prefetch_index;

use self::lists::Lists;
use self::node::{Flags, Node};
use super::bits;
use super::journal::Journal;
use super::marking::Marking;
use super::network::{End, LOOKAHEAD, NONE, Network, SCAN_LENGTH};
use super::rule::Rule;
use crate::Stopped;

/// Children of `node` that are still to be followed: those in `from..to` that hold `value`.
#[derive(Clone, Copy)]
struct Scan {
    tree: u32,
    node: u32,
    depth: u32,
    from: u32,
    to: u32,
    value: bool,
    /// Whether some of those ports may not be children after all.
    filtered: bool,
}

/// A child port and what its tree knows about it. At the root there is no node and no port.
#[derive(Clone, Copy)]
struct Tip {
    tree: u32,
    end: End,
    depth: u32,
}

struct Forest<'a, 'j> {
    network: Network<'a>,
    marking: &'a mut Marking,
    journal: &'a mut Journal<'j>,
    nodes: Vec<Node>,
    /// Tree `t` grows from the link at `roots[t - 1]`; tree 0 never stands.
    roots: Vec<u32>,
    standing: Vec<bool>,
    /// For each tree, its nodes that have waiters.
    contested: Vec<u32>,
    lists: Lists,
    scans: VecDeque<Scan>,
    /// Nodes with waiters whose tree has been felled.
    released: Vec<u32>,
    /// Where the last scan of each wide node stopped. The next one starts there.
    cursors: hashbrown::HashMap<u32, u32>,
    walk: Vec<End>,
    detours: Vec<(End, u32)>,
    cycle: Vec<u32>,
    row: Vec<u64>,
}

/// Improves `marking` until no tree can grow. Trees start at the inconsistent links whose lower
/// port is `chosen`; the others are only targets.
pub(super) fn grow(
    network: Network,
    marking: &mut Marking,
    chosen: impl Fn(u32) -> bool,
    journal: &mut Journal,
) -> Result<(), Stopped> {
    let roots = marking.roots(network);
    let mut standing = vec![true; roots.len() + 1];
    standing[0] = false;
    let mut forest = Forest {
        network,
        nodes: network
            .nodes()
            .map(|node| Node::new(network, marking, node))
            .collect(),
        marking,
        journal,
        contested: vec![Lists::EMPTY; standing.len()],
        roots,
        standing,
        lists: Lists::new(),
        scans: VecDeque::new(),
        released: Vec::new(),
        cursors: hashbrown::HashMap::new(),
        walk: Vec::new(),
        detours: Vec::new(),
        cycle: Vec::new(),
        row: Vec::new(),
    };
    forest.run(chosen)
}

impl Forest<'_, '_> {
    fn run(&mut self, chosen: impl Fn(u32) -> bool) -> Result<(), Stopped> {
        let trees = (1..).zip(&self.roots).filter(|&(_, &root)| chosen(root));
        let trees: Vec<u32> = trees.map(|(tree, _)| tree).collect();
        trees
            .iter()
            .for_each(|&tree| self.journal.plant(self.root(tree)));
        for &tree in &trees {
            self.journal.poll()?;
            let root = self.root(tree);
            for end in [self.network.end(root), self.network.mate(root)] {
                if self.stands(tree) {
                    self.arrive(Self::root_tip(tree), end, self.marking.value(end.port));
                }
            }
            self.wake_released();
        }
        while let Some(scan) = self.scans.pop_front() {
            self.journal.poll()?;
            self.prefetch();
            if self.stands(scan.tree) {
                self.scan(scan);
                self.wake_released();
            }
        }
        for tree in trees {
            if self.stands(tree) {
                self.journal.close(self.root(tree));
            }
        }
        Ok(())
    }

    #[inline]
    fn stands(&self, tree: u32) -> bool {
        self.standing[tree as usize]
    }

    fn root(&self, tree: u32) -> u32 {
        self.roots[tree as usize - 1]
    }

    fn root_tip(tree: u32) -> Tip {
        Tip {
            tree,
            end: End {
                node: NONE,
                port: NONE,
            },
            depth: 0,
        }
    }

    /// The tip of the tree that grows from the inconsistent link at `port`.
    fn tip_of_root(&self, port: u32) -> Tip {
        let root = port.min(self.network.mate(port).port);
        Self::root_tip(self.roots.partition_point(|&other| other <= root) as u32)
    }

    /// Asks for the memory of the scans to come: first their links, then the nodes beyond.
    #[inline]
    fn prefetch(&self) {
        let upcoming = |ahead| self.scans.get(ahead).filter(|scan| self.stands(scan.tree));
        if let Some(scan) = upcoming(3 * LOOKAHEAD) {
            prefetch_index(&self.nodes, scan.node as usize);
            self.marking.prefetch(scan.from);
            self.network.prefetch_link(scan.from);
            self.network.prefetch_link(scan.to.wrapping_sub(1));
        }
        if let Some(scan) = upcoming(LOOKAHEAD) {
            let mut children = bits::window(self.marking.values(), scan.from..scan.to, scan.value);
            while children != 0 {
                let port = scan.from + children.trailing_zeros();
                prefetch_index(&self.nodes, self.network.mate(port).node as usize);
                children &= children - 1;
            }
        }
    }

    fn scan(&mut self, mut scan: Scan) {
        for _ in 0..SCAN_LENGTH {
            let ports = scan.from..scan.to;
            let Some(port) = bits::next_with(self.marking.values(), ports, scan.value) else {
                return;
            };
            scan.from = port + 1;
            let end = End {
                node: scan.node,
                port,
            };
            if scan.filtered && !self.is_child(end, scan.value) {
                continue;
            }
            let tip = Tip {
                tree: scan.tree,
                end,
                depth: scan.depth,
            };
            if self.marking.is_broken(port) {
                self.meet(tip, self.tip_of_root(port));
            } else {
                let link = self.network.link(port);
                self.arrive(tip, link.mate(), scan.value != link.is_twisted());
            }
            if !self.stands(scan.tree) {
                return;
            }
        }
        self.cursors.insert(scan.node, scan.from);
        self.scans.push_back(scan);
    }

    /// Follows the link from `tip` to `end`, which holds `value`.
    #[inline]
    fn arrive(&mut self, tip: Tip, end: End, value: bool) {
        // On a long path the queue is too short to look ahead in.
        self.network.prefetch_link(end.port);
        let Node { tree, depth, .. } = self.nodes[end.node as usize];
        if !self.stands(tree) {
            self.enter(tip, end, value);
        } else if self.is_child(end, value) {
            self.meet(Tip { tree, end, depth }, tip);
        } else if tree != tip.tree {
            let waiters = &mut self.nodes[end.node as usize].waiters;
            if *waiters == Lists::EMPTY {
                self.lists
                    .push(&mut self.contested[tree as usize], end.node);
            }
            self.lists.push(waiters, end.port);
        }
    }

    /// Handles a link that is reached from both sides. Only `second` may be a root.
    #[inline]
    fn meet(&mut self, first: Tip, second: Tip) {
        if first.tree == second.tree {
            self.contract(first, second);
        } else {
            self.join(first, second);
        }
    }

    #[inline]
    fn enter(&mut self, tip: Tip, entry: End, value: bool) {
        self.journal
            .grow(|| self.roots[tip.tree as usize - 1], entry.port);
        let flags = self.nodes[entry.node as usize].flags.entered_by(value);
        if flags.exits_by(value) || (flags.has(Flags::TABLE) && self.table_allows(entry, None)) {
            return self.exit_on_entering(tip, entry);
        }
        let node = &mut self.nodes[entry.node as usize];
        (node.tree, node.entry, node.flags) = (tip.tree, entry.port, flags);
        (node.up, node.depth) = (tip.end.node, tip.depth + 1);
        self.queue_children(entry.node, !value, flags.has(Flags::TABLE));
        if flags.has_children(value) {
            self.queue_children(entry.node, value, true);
        }
    }

    #[inline]
    fn queue_children(&mut self, node: u32, value: bool, filtered: bool) {
        let Node {
            tree,
            depth,
            start,
            arity,
            ..
        } = self.nodes[node as usize];
        let scan = |Range {
                        start: from,
                        end: to,
                    }| Scan {
            tree,
            node,
            depth,
            from,
            to,
            value,
            filtered,
        };
        if u32::from(arity) <= SCAN_LENGTH {
            self.scans.push_back(scan(start..start + u32::from(arity)));
        } else {
            let cursor = self.cursors.get(&node).map_or(start, |&cursor| cursor);
            self.scans
                .push_back(scan(cursor..self.network.ports(node).end));
            self.scans.push_back(scan(start..cursor));
        }
    }

    /// Whether `end`, a port that holds `value` at a node of a standing tree, is a child there.
    #[inline]
    fn is_child(&mut self, end: End, value: bool) -> bool {
        let Node { entry, flags, .. } = self.nodes[end.node as usize];
        flags.has_children(value)
            && entry != end.port
            && (!flags.has(Flags::TABLE) || self.table_allows(end, Some(entry)))
    }

    /// Whether the table at `end` allows flipping that port, together with `other` if given.
    #[inline(never)]
    fn table_allows(&mut self, end: End, other: Option<u32>) -> bool {
        let Rule::Table(table) = self.network.rule(end.node) else {
            return false;
        };
        self.marking.read_row(self.network, end.node, &mut self.row);
        for port in other.into_iter().chain([end.port]) {
            bits::toggle(&mut self.row, port - self.network.ports(end.node).start);
        }
        table.rows.contains(&self.row)
    }

    fn fell(&mut self, tree: u32) {
        self.journal.fell(self.root(tree));
        self.standing[tree as usize] = false;
        while let Some(node) = self.lists.pop(&mut self.contested[tree as usize]) {
            self.released.push(node);
        }
    }

    /// Lets waiting trees into the nodes that have become free. One waiter is enough for a node:
    /// the others go on waiting, or are met when its children are followed.
    #[inline]
    fn wake_released(&mut self) {
        while let Some(node) = self.released.pop() {
            while !self.stands(self.nodes[node as usize].tree)
                && let Some(port) = self.lists.pop(&mut self.nodes[node as usize].waiters)
            {
                if let Some(tip) = self.tip_facing(port) {
                    self.enter(tip, End { node, port }, self.marking.value(port));
                }
            }
            let Node { tree, waiters, .. } = self.nodes[node as usize];
            if waiters != Lists::EMPTY {
                self.lists.push(&mut self.contested[tree as usize], node);
            }
        }
    }

    /// The tip of a standing tree that leads to `port`, if there still is one.
    fn tip_facing(&mut self, port: u32) -> Option<Tip> {
        if self.marking.is_broken(port) {
            return Some(self.tip_of_root(port));
        }
        let end = self.network.mate(port);
        let Node { tree, depth, .. } = self.nodes[end.node as usize];
        let leads_here = self.stands(tree) && self.is_child(end, self.marking.value(end.port));
        leads_here.then_some(Tip { tree, end, depth })
    }
}
