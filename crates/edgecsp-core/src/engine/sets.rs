//! The sets of links that closed trees leave, and where they fail to be a certificate.
//!
//! A set is *odd* for a tuple if the tuple differs from the labeling on an odd number of the set's
//! ports. A certificate needs, at every node and for every tuple, no more odd sets based elsewhere
//! than odd sets based there. The trees ensure this for the relations that they searched in, so
//! only a real tuple outside a cover can violate it.

use fixedbitset::FixedBitSet;

use super::bits;
use super::counts::{Counts, change};
use super::marking::Marking;
use super::network::{NONE, Network};
use super::rows::Rows;
use super::rule::Rule;

pub(super) struct Sets {
    set_of_port: Vec<u32>,
    /// Each set's base node, `NONE` for a root set, and its tree.
    sets: Vec<(u32, u32)>,
    trees: Vec<ClosedTree>,
    /// Nodes where a violation is possible, each with a tree that reached it.
    suspects: Vec<(u32, u32)>,
}

struct ClosedTree {
    root: u32,
    /// Its sets run from here to the next tree's first.
    first_set: u32,
    dropped: bool,
}

/// Tuples of a node that violate the certificate.
pub(super) enum Violation<'a> {
    Row(&'a [u64]),
    /// A run of allowed counts in steps of 2, at least one of which violates it.
    Run(Counts),
}

impl Sets {
    pub fn new(network: Network) -> Self {
        Self {
            set_of_port: vec![NONE; network.port_count()],
            sets: Vec::new(),
            trees: Vec::new(),
            suspects: Vec::new(),
        }
    }

    /// Starts the sets of the tree at `root`, and returns its root set.
    pub fn begin_tree(&mut self, root: u32) -> u32 {
        self.trees.push(ClosedTree {
            root,
            first_set: self.sets.len() as u32,
            dropped: false,
        });
        self.add_set(NONE)
    }

    pub fn add_set(&mut self, base: u32) -> u32 {
        self.sets.push((base, self.trees.len() as u32 - 1));
        self.sets.len() as u32 - 1
    }

    pub fn add_link(&mut self, network: Network, port: u32, set: u32) {
        self.set_of_port[port as usize] = set;
        self.set_of_port[network.mate(port).port as usize] = set;
    }

    pub fn suspect(&mut self, node: u32) {
        self.suspects.push((node, self.trees.len() as u32 - 1));
    }

    /// The root of each tree, with its nodes where a violation is possible.
    pub fn suspects(&self) -> impl Iterator<Item = (u32, impl ExactSizeIterator<Item = u32>)> {
        self.suspects.chunk_by(|a, b| a.1 == b.1).map(|suspects| {
            let root = self.trees[suspects[0].1 as usize].root;
            (root, suspects.iter().map(|&(node, _)| node))
        })
    }

    pub fn set_count(&self) -> usize {
        self.sets.len()
    }

    #[inline]
    pub fn set_of(&self, port: u32) -> Option<u32> {
        let set = self.set_of_port[port as usize];
        let &(_, tree) = self.sets.get(set as usize)?;
        (!self.trees[tree as usize].dropped).then_some(set)
    }

    /// The base node of `set`, or `NONE` for a root set.
    pub fn base(&self, set: u32) -> u32 {
        self.sets[set as usize].0
    }

    /// The ports that are in some set. No walk from a root leaves them.
    pub fn ports(&self) -> FixedBitSet {
        let mut ports = FixedBitSet::with_capacity(self.set_of_port.len());
        (0..ports.len()).for_each(|port| ports.set(port, self.set_of_port[port] != NONE));
        ports
    }

    /// The violations at one of the suspects.
    pub fn violations<'a>(
        &self,
        network: Network<'a>,
        marking: &Marking,
        node: u32,
    ) -> Vec<Violation<'a>> {
        match network.rule(node) {
            Rule::Table(table) => self.violating_rows(network, marking, node, &table.rows),
            Rule::Count(counts) => self.violating_runs(network, marking, node, counts),
        }
    }

    fn violating_rows<'a>(
        &self,
        network: Network,
        marking: &Marking,
        node: u32,
        rows: &'a Rows,
    ) -> Vec<Violation<'a>> {
        let ports = network.ports(node);
        let in_sets = ports
            .clone()
            .filter_map(|port| Some((self.set_of(port)?, port - ports.start)));
        let mut positions: Vec<(u32, u32)> = in_sets.collect();
        positions.sort_unstable();
        let mut current = Vec::new();
        marking.read_row(network, node, &mut current);
        let excess = |row: &[u64]| -> i64 {
            let differs = |&&(_, i): &&(u32, u32)| bits::get(row, i) != bits::get(&current, i);
            let groups = positions.chunk_by(|a, b| a.0 == b.0);
            let odd = groups.filter(|group| group.iter().filter(differs).count() % 2 == 1);
            odd.map(|group| if self.base(group[0].0) == node { -1 } else { 1 })
                .sum()
        };
        rows.iter()
            .filter(|row| excess(row) > 0)
            .map(Violation::Row)
            .collect()
    }

    /// A count node in a blossom has one set that is based elsewhere: the blossom, or at its top
    /// the entry link. A violation flips that set oddly, and otherwise only ports of the blossom.
    fn violating_runs(
        &self,
        network: Network,
        marking: &Marking,
        node: u32,
        counts: &Counts,
    ) -> Vec<Violation<'static>> {
        let in_sets = network
            .ports(node)
            .filter_map(|port| Some((self.set_of(port)?, port)));
        let mut ports: Vec<(u32, u32)> = in_sets.collect();
        ports.sort_unstable();
        let count = marking.count(node);
        let (mut low, mut high) = (i64::from(count), i64::from(count));
        for group in ports.chunk_by(|a, b| a.0 == b.0) {
            let changes = group.iter().map(|&(_, port)| change(marking.value(port)));
            if group.len() > 1 {
                low += changes.clone().filter(|&change| change < 0).sum::<i64>();
                high += changes.filter(|&change| change > 0).sum::<i64>();
            } else if self.base(group[0].0) != node {
                let forced: i64 = changes.sum();
                (low, high) = (low + forced, high + forced);
            }
        }
        let runs = counts.runs(count + 1).into_iter();
        let hit = |run: &Counts| {
            let first = low.max(run.min.into());
            first + (first - i64::from(run.min)) % 2 <= high.min(run.max.into())
        };
        runs.filter(hit).map(Violation::Run).collect()
    }

    /// Drops trees until the rest are a certificate, for a lower bound than the optimum.
    pub fn drop_violated_trees(&mut self, network: Network, marking: &Marking) {
        let violated = |sets: &Self, node| !sets.violations(network, marking, node).is_empty();
        let suspects = self.suspects.iter().map(|suspect| suspect.0);
        let mut pending: Vec<u32> = suspects.filter(|&node| violated(self, node)).collect();
        let mut emptied = FixedBitSet::with_capacity(network.node_count());
        while let Some(node) = pending.pop() {
            // A count node that has lost the sets based at it supports no other tree.
            let must_empty = match network.rule(node) {
                Rule::Count(_) => !emptied.put(node as usize),
                Rule::Table(_) => violated(self, node),
            };
            for port in network.ports(node).filter(|_| must_empty) {
                if let Some(set) = self.set_of(port).filter(|&set| self.base(set) != node) {
                    pending.extend(self.drop_tree(self.sets[set as usize].1));
                }
            }
        }
    }

    /// Returns the bases of the tree's sets.
    fn drop_tree(&mut self, tree: u32) -> impl Iterator<Item = u32> {
        let record = &mut self.trees[tree as usize];
        record.dropped = true;
        let sets = self.sets[record.first_set as usize + 1..].iter();
        sets.take_while(move |set| set.1 == tree).map(|set| set.0)
    }
}
