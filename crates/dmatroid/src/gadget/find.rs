//! The search for a gadget: the base determines the edges, so every base is tried.
//!
//! With no hidden node or with one, that finds a gadget for every even Δ-matroid up to arity 5, and
//! for 215 of the 270 classes of arity 6. Another 30 classes have a stored graph, which serves only
//! if all tuples cost the same.

use std::sync::LazyLock;

use super::{Cost, GADGET_ARITY, Gadget, Graph};
use crate::{Table, Tuple, Valued, cube};

/// The greatest cost for which no sum in the search overflows.
const COST_LIMIT: u128 = 1 << 122;

/// The stored graphs, each with the family of its matchable sets.
static STORED: LazyLock<Vec<(u64, Graph)>> = LazyLock::new(|| {
    let lines = include_str!("arity6.txt").lines();
    let graphs = lines.filter(|line| !line.starts_with('#')).map(parse);
    graphs
        .map(|graph| (family(graph.cheapest_matchings()), graph))
        .collect()
});

impl Table {
    /// A graph whose perfect matchings realize this table, if one is found.
    ///
    /// Every even Δ-matroid up to arity 5 has one. `None` is no proof that there is none; the
    /// [pairing test](Self::pairing_test) can give that. The limit is [`GADGET_ARITY`].
    ///
    /// ```
    /// let table: dmatroid::Table = "001 010 100 111".parse()?;
    /// assert_eq!(table.gadget().unwrap().edges(), [[0, 1], [0, 2], [1, 2]]);
    /// # Ok::<(), dmatroid::Error>(())
    /// ```
    pub fn gadget(&self) -> Option<Gadget> {
        Valued::free(self.clone()).gadget()
    }
}

impl Valued {
    /// A graph whose cheapest perfect matchings cost what the tuples do, if one is found.
    ///
    /// Up to arity 5 after adding the spare position, one has been found for every table that obeys
    /// the [exchange rule](Self::exchange_violation). The limits are [`GADGET_ARITY`], and 2^122 for a cost.
    pub fn gadget(&self) -> Option<Gadget> {
        let arity = self.relation().arity();
        let table = self.to_table(1 << GADGET_ARITY)?;
        let first = table.rows().next()?.0;
        let has_spare = table.rows().any(|row| row.0.is_odd() != first.is_odd());
        let terminals = arity + usize::from(has_spare);
        if terminals > GADGET_ARITY || table.rows().any(|row| row.1.unsigned_abs() > COST_LIMIT) {
            return None;
        }
        // The spare terminal's value makes every word even.
        let mut costs = vec![None; 1 << terminals];
        for (tuple, &cost) in table.rows() {
            let spare = usize::from(has_spare && tuple.is_odd()) << arity;
            costs[tuple.as_word()? as usize | spare] = Some(cost);
        }
        // The base of all ones comes first, since it gives the paper's form with no further edge.
        let bases = || (0..costs.len()).rev();
        let (base, graph) = (bases().filter_map(|base| Some((base, of_pairs(base, &costs)?))))
            .chain(bases().filter_map(|base| Some((base, with_hub(base, &costs)?))))
            .chain(std::iter::once_with(|| stored(&costs)).flatten())
            .find(|(base, graph)| graph.realizes(*base, &costs))?;
        let (edges, costs) = graph.edges.into_iter().unzip();
        Some(Gadget {
            base: Tuple::from_fn(arity, |position| base >> position & 1 == 1),
            has_spare,
            node_count: terminals + graph.hidden,
            edges,
            costs,
            constant: graph.constant,
        })
    }
}

fn pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).flat_map(move |i| (i + 1..count).map(move |j| [i, j]))
}

/// For an allowed `base`: no hidden node, and an edge for each double flip, at what that adds.
fn of_pairs(base: usize, costs: &[Cost]) -> Option<Graph> {
    let (terminals, constant) = (costs.len().ilog2() as usize, costs[base]?);
    let edge = |[i, j]: [usize; 2]| Some(([i, j], costs[base ^ 1 << i ^ 1 << j]? - constant));
    Some(Graph {
        terminals,
        hidden: 0,
        edges: pairs(terminals).filter_map(edge).collect(),
        constant,
    })
}

/// For a `base` one flip from an allowed word: one hidden node, with a spoke for each such flip. An
/// edge between two terminals costs the most that their flips add beside any spoke.
fn with_hub(base: usize, costs: &[Cost]) -> Option<Graph> {
    let terminals = costs.len().ilog2() as usize;
    let spoke = |i: usize| Some(([i, terminals], costs[base ^ 1 << i]?));
    let spokes = Vec::from_iter((0..terminals).filter_map(spoke));
    spokes.first()?;
    let edge = |[j, k]: [usize; 2]| {
        let mut most = None;
        for &([i, _], cost) in spokes.iter().filter(|([i, _], _)| ![j, k].contains(i)) {
            most = most.max(Some(costs[base ^ 1 << i ^ 1 << j ^ 1 << k]? - cost));
        }
        Some(([j, k], most?))
    };
    let edges = pairs(terminals).filter_map(edge);
    Some(Graph {
        terminals,
        hidden: 1,
        edges: edges.chain(spokes.iter().copied()).collect(),
        constant: 0,
    })
}

/// The base and the stored graph, with its terminals renamed, that allow the words that have `costs`.
fn stored(costs: &[Cost]) -> Option<(usize, Graph)> {
    let constant = costs.iter().find_map(|&cost| cost)?;
    let is_flat = costs.iter().flatten().all(|&cost| cost == constant);
    let fits = is_flat && costs.len() == 1 << cube::MAX_ARITY;
    let wanted = fits.then(|| family(costs.iter().copied()))?;
    if !cube::satisfies_exchange(cube::MAX_ARITY, wanted) {
        return None;
    }
    let twisted = |base: usize| family((0..costs.len()).map(|set| costs[base ^ set]));
    let twists = Vec::from_iter((0..costs.len()).map(twisted));
    let mut candidates =
        (STORED.iter()).filter(|(sets, _)| sets.count_ones() == wanted.count_ones());
    candidates.find_map(|(sets, graph)| {
        cube::renamings(cube::MAX_ARITY, *sets)
            .into_iter()
            .find_map(|(renamed, old_of)| {
                let base = twists.iter().position(|&twist| twist == renamed)?;
                let new_of = |old| old_of.iter().position(|&at| at == old).unwrap_or(old);
                let edges = (graph.edges.iter().map(|edge| (edge.0.map(new_of), 0))).collect();
                Some((
                    base,
                    Graph {
                        edges,
                        constant,
                        ..*graph
                    },
                ))
            })
    })
}

/// Which of up to 64 words have a cost, as one word.
fn family(costs: impl Iterator<Item = Cost>) -> u64 {
    let allowed = costs.enumerate().filter(|(_, cost)| cost.is_some());
    allowed.fold(0, |family, (word, _)| family | 1 << word)
}

fn parse(line: &str) -> Graph {
    let digits = Vec::from_iter(line.chars().filter_map(|c| Some(c.to_digit(16)? as usize)));
    Graph {
        terminals: cube::MAX_ARITY,
        hidden: digits
            .iter()
            .max()
            .map_or(0, |last| last + 1 - cube::MAX_ARITY),
        edges: (digits.as_chunks().0.iter().map(|&ends| (ends, 0))).collect(),
        constant: 0,
    }
}
