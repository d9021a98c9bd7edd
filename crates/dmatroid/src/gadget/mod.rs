//! Graphs whose perfect matchings realize a relation, as in the paper's section 4.
//!
//! Each position has a *terminal* node, and any other node is *hidden*. A tuple is allowed exactly
//! when the hidden nodes, together with the terminals at which it differs from the *base*, have a
//! perfect matching. It costs a constant plus the cheapest of those. A gadget is returned only after
//! that has been checked for every tuple.

mod find;

use crate::Tuple;
use crate::tuple::ones_of;

/// The most positions for which a gadget is sought. A table that is not even counts one more.
pub const GADGET_ARITY: usize = 10;

/// A graph that realizes a table, from [`Table::gadget`](crate::Table::gadget) or
/// [`Valued::gadget`](crate::Valued::gadget).
///
/// Node `i` is the terminal of position `i`. A table with tuples of both parities gets one more
/// terminal, the [spare](Self::spare) node, which may be matched or not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gadget {
    base: Tuple,
    has_spare: bool,
    node_count: usize,
    edges: Vec<[usize; 2]>,
    costs: Vec<i128>,
    constant: i128,
}

impl Gadget {
    /// The values at which the terminals are left out of the matching.
    pub fn base(&self) -> &Tuple {
        &self.base
    }

    /// The number of nodes, terminals included.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// The edges, each as its two nodes.
    pub fn edges(&self) -> &[[usize; 2]] {
        &self.edges
    }

    /// The cost of each edge.
    pub fn costs(&self) -> &[i128] {
        &self.costs
    }

    /// What every tuple costs beyond its cheapest matching.
    pub fn constant(&self) -> i128 {
        self.constant
    }

    /// The node that may stay unmatched whatever the tuple is, if the table is not even.
    pub fn spare(&self) -> Option<usize> {
        self.has_spare.then_some(self.base.len())
    }

    /// The same relation in the paper's form, whose base is all ones: a tuple says which terminals
    /// are deleted. Each terminal that must be negated is moved to the far end of a new edge.
    #[must_use]
    pub fn with_base_of_ones(&self) -> Self {
        let mut moved = Vec::from_iter(0..self.node_count);
        let (mut node_count, mut edges) = (self.node_count, Vec::new());
        for terminal in self.base.complement().ones() {
            moved[terminal] = node_count;
            edges.push(([terminal, node_count], 0));
            node_count += 1;
        }
        let own = self.edges.iter().map(|ends| ends.map(|end| moved[end]));
        edges.extend(own.zip(self.costs.iter().copied()));
        edges.iter_mut().for_each(|edge| edge.0.sort_unstable());
        edges.sort_unstable();
        let (edges, costs) = edges.into_iter().unzip();
        Self {
            base: Tuple::zeros(self.base.len()).complement(),
            node_count,
            edges,
            costs,
            ..*self
        }
    }
}

/// The cost of a tuple or a matching, if there is one.
type Cost = Option<i128>;

/// A candidate for a gadget. Sets of terminals are words, with bit `i` for terminal `i`.
struct Graph {
    terminals: usize,
    hidden: usize,
    edges: Vec<([usize; 2], i128)>,
    constant: i128,
}

impl Graph {
    /// For each set of terminals in increasing order, the cost of its cheapest perfect matching
    /// together with the hidden nodes. The work is done as the items are taken.
    fn cheapest_matchings(&self) -> impl Iterator<Item = Cost> + use<> {
        let (hidden, nodes) = (self.hidden, self.terminals + self.hidden);
        // The hidden nodes take the low bits, so that the small sets of terminals come early.
        let bit = |node: usize| (node + hidden) % nodes;
        let (mut neighbours, mut costs) = (vec![0_usize; nodes], vec![0; nodes * nodes]);
        for &([u, v], cost) in &self.edges {
            let (low, high) = (bit(u).min(bit(v)), bit(u).max(bit(v)));
            neighbours[low] |= 1 << high;
            costs[low * nodes + high] = cost;
        }
        let mut cheapest = vec![Some(self.constant)];
        (0..1_usize << self.terminals).map(move |terminals| {
            for set in cheapest.len()..(terminals + 1) << hidden {
                let first = set.trailing_zeros() as usize;
                let with = |mate: usize| {
                    Some(cheapest[set ^ 1 << first ^ 1 << mate]? + costs[first * nodes + mate])
                };
                let mates = ones_of((neighbours[first] & set) as u64);
                cheapest.push(mates.filter_map(with).min());
            }
            cheapest[cheapest.len() - 1]
        })
    }

    /// Whether this graph, with this `base`, gives every word its cost.
    fn realizes(&self, base: usize, costs: &[Cost]) -> bool {
        let mut sets = self.cheapest_matchings().enumerate();
        sets.all(|(set, cost)| cost == costs[base ^ set])
    }
}
