//! What the solver returns.

use std::ops::AddAssign;

use edgecsp_core::Stopped;

use super::parts::Part;
use super::{End, Network};

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The run was cancelled, or its time ran out.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// The network has too many edges, or a cost or a dual needs more than about 120 bits.
    #[error("the problem or its weights are too large for exact arithmetic")]
    TooLarge,
    /// A self-check failed. This is a defect of the solver; no answer is given in its place.
    #[error("internal error: {0}")]
    Internal(&'static str),
}

impl Error {
    pub(super) const BROKEN_COUNT: Self = Self::Internal("the chosen edges break a count");
}

/// A cheapest solution.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// The value of each edge.
    pub values: Vec<bool>,
    /// The proof that no solution is cheaper, if it was asked for.
    pub duals: Option<Duals>,
    /// What the search did.
    pub statistics: Statistics,
}

/// An optimal dual solution for *twice* the costs, which makes it integral.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Duals {
    /// For each edge, the price of making it true at its first end. The second end has the rest of
    /// twice the cost. The price at a free end is 0, unless both ends are free.
    pub prices: Vec<i128>,
    /// For each vertex, its dual y: what it gains for each end that it counts.
    pub shifts: Vec<i128>,
    /// A laminar family of sets of edges, none empty. Each comes after the sets that hold it.
    pub sets: Vec<Set>,
    /// For each edge, the smallest set that holds it.
    pub innermost: Vec<Option<u32>>,
}

/// The edges inside a blossom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Set {
    /// The smallest other set that holds this one.
    pub parent: Option<u32>,
    /// The vertex at the blossom's base.
    pub base: u32,
    /// The blossom's dual z, which is positive.
    pub multiplier: i128,
}

/// How often each event of the search occurred.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Times that a node looked at its ports.
    pub events: u64,
    /// Nodes added to a tree.
    pub grown: u64,
    /// Augmenting walks flipped.
    pub augmentations: u64,
    /// Blossoms formed.
    pub blossoms: u64,
    /// Those of them that hold another blossom.
    pub nested_blossoms: u64,
    /// Blossoms expanded during the search.
    pub expansions: u64,
    /// Always 0. It counted a step that `flows` have replaced.
    pub retreats: u64,
    /// Times that the trees stalled, so that a flow moved all duals at once.
    pub flows: u64,
    /// Times that a rising end of an edge met a falling one, so that the edge was set aside.
    pub suspensions: u64,
    /// Parts of the network that needed 128 bits.
    pub wide_parts: u64,
}

impl AddAssign for Statistics {
    fn add_assign(&mut self, other: Self) {
        self.events += other.events;
        self.grown += other.grown;
        self.augmentations += other.augmentations;
        self.blossoms += other.blossoms;
        self.nested_blossoms += other.nested_blossoms;
        self.expansions += other.expansions;
        self.retreats += other.retreats;
        self.flows += other.flows;
        self.suspensions += other.suspensions;
        self.wide_parts += other.wide_parts;
    }
}

impl Optimum {
    /// The optimum of the edges that meet no vertex, with room for all the others.
    pub(super) fn unconstrained(
        network: &Network,
        cost: impl Fn(usize) -> i128,
        with_duals: bool,
    ) -> Self {
        let edges = network.edges.iter().enumerate();
        let values = edges.map(|(edge, ends)| *ends == [End::FREE; 2] && cost(edge) < 0);
        Self {
            values: values.collect(),
            duals: with_duals.then(|| Duals {
                prices: vec![0; network.edges.len()],
                shifts: vec![0; network.counts.len()],
                sets: Vec::new(),
                innermost: vec![None; network.edges.len()],
            }),
            statistics: Statistics::default(),
        }
    }

    /// Itself, if its values meet the counts.
    pub(super) fn checked(self, network: &Network) -> Result<Self, Error> {
        network
            .allows(&self.values)
            .then_some(self)
            .ok_or(Error::BROKEN_COUNT)
    }

    /// Copies in the optimum of `part`, which is in the part's own numbers.
    pub(super) fn absorb(&mut self, part: &Part, optimum: Self) {
        self.statistics += optimum.statistics;
        scatter(&mut self.values, &part.edges, optimum.values);
        let (Some(whole), Some(duals)) = (&mut self.duals, optimum.duals) else {
            return;
        };
        let earlier_sets = whole.sets.len() as u32;
        let renumber = |set: Option<u32>| set.map(|set| set + earlier_sets);
        whole.sets.extend(duals.sets.iter().map(|set| Set {
            parent: renumber(set.parent),
            base: part.vertices[set.base as usize],
            ..*set
        }));
        scatter(&mut whole.prices, &part.edges, duals.prices);
        scatter(&mut whole.shifts, &part.vertices, duals.shifts);
        let innermost = duals.innermost.into_iter().map(renumber);
        scatter(&mut whole.innermost, &part.edges, innermost);
    }
}

fn scatter<T>(whole: &mut [T], positions: &[u32], items: impl IntoIterator<Item = T>) {
    for (&position, item) in positions.iter().zip(items) {
        whole[position as usize] = item;
    }
}
