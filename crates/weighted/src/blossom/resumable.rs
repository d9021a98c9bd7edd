//! The solver for a network that changes.

use super::search::Editable;
use super::{Counts, End, Error, Network, Optimum, Options};

/// A network that keeps its cheapest solution and its duals while it is changed, so that solving
/// again takes work in step with the change. It runs on one thread.
///
/// ```
/// use edgecsp_weighted::blossom::{Counts, End, Network, Options, Resumable};
///
/// let ends = |u, v| [End::new(u, false), End::new(v, false)];
/// let network = Network {
///     counts: vec![Counts::exactly(1); 4],
///     edges: vec![ends(0, 1), ends(2, 3), ends(1, 2)],
/// };
/// let options = Options::default();
/// let mut solver = Resumable::new(network, |edge| [5, 5, 1][edge]);
/// assert_eq!(solver.minimize(&options)?.unwrap().values, [true, true, false]);
///
/// let added = solver.add_edge(ends(3, 0), 2);
/// assert_eq!(solver.update(&options)?, Some(vec![0, 1, 2, added]));
/// assert_eq!(solver.values(), [false, false, true, true]);
///
/// solver.set_counts(0, Counts::exactly(2));
/// assert_eq!(solver.update(&options)?, None);
/// # Ok::<(), edgecsp_weighted::blossom::Error>(())
/// ```
///
/// A change opens the blossoms around its vertices, and the next search forms again those that it
/// needs. All methods panic on a vertex or an edge that does not exist.
pub struct Resumable {
    network: Network,
    costs: Vec<i128>,
    values: Vec<bool>,
    /// How many of its ends each vertex counts under `values`.
    counted: Vec<u32>,
    /// The vertices whose counts have not been checked since they last changed.
    unchecked: Vec<usize>,
    /// It is absent before the first search, and after an error.
    search: Option<Width>,
}

enum Width {
    Narrow(Editable<i64>),
    Wide(Editable<i128>),
}

/// Evaluates `$body` with `$search` bound to the search of either width.
macro_rules! in_either_width {
    ($width:expr, $search:ident => $body:expr) => {
        match $width {
            Width::Narrow($search) => $body,
            Width::Wide($search) => $body,
        }
    };
}

impl Resumable {
    /// Takes a network and the cost of making each edge true. Nothing is solved yet.
    pub fn new(network: Network, cost: impl Fn(usize) -> i128) -> Self {
        let mut solver = Self {
            costs: (0..network.edges.len()).map(cost).collect(),
            values: vec![false; network.edges.len()],
            counted: vec![0; network.counts.len()],
            unchecked: (0..network.counts.len()).collect(),
            network,
            search: None,
        };
        (0..solver.costs.len()).for_each(|edge| solver.tally(edge, 1));
        solver
    }

    /// Adds `change` at the vertices that count `edge`.
    fn tally(&mut self, edge: usize, change: i32) {
        let ends = self.network.edges[edge].into_iter();
        let counted = ends.filter(|end| end.is_negated() != self.values[edge]);
        for vertex in counted.filter_map(End::vertex) {
            self.counted[vertex] = self.counted[vertex].wrapping_add_signed(change);
            self.unchecked.push(vertex);
        }
    }

    /// The network with all changes so far.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The present cost of `edge`.
    pub fn cost(&self, edge: usize) -> i128 {
        self.costs[edge]
    }

    /// The last solution that was found. An edge is false until it has been in one.
    pub fn values(&self) -> &[bool] {
        &self.values
    }

    /// Adds a vertex with no edge, and returns its number.
    pub fn add_vertex(&mut self, counts: Counts) -> usize {
        let vertex = self.network.counts.len();
        self.network.counts.push(counts);
        self.counted.push(0);
        if let Some(width) = &mut self.search {
            in_either_width!(width, search => search.add_vertex());
        }
        self.set_counts(vertex, counts);
        vertex
    }

    /// Changes the counts that `vertex` allows.
    pub fn set_counts(&mut self, vertex: usize, counts: Counts) {
        self.network.counts[vertex] = counts;
        self.unchecked.push(vertex);
        (self.search).take_if(
            |width| in_either_width!(width, search => search.set_counts(vertex, counts).is_err()),
        );
    }

    /// Adds an edge, and returns its number.
    pub fn add_edge(&mut self, ends: [End; 2], cost: i128) -> usize {
        let edge = self.costs.len();
        self.network.edges.push([End::FREE; 2]);
        self.costs.push(0);
        self.values.push(false);
        self.set_edge(edge, ends, cost);
        edge
    }

    /// Takes `edge` from its vertices. It keeps its number, with two free ends and no cost, and is
    /// false in the next solution.
    pub fn remove_edge(&mut self, edge: usize) {
        self.set_edge(edge, [End::FREE; 2], 0);
    }

    /// Changes the ends of `edge`, its cost, or both.
    pub fn set_edge(&mut self, edge: usize, ends: [End; 2], cost: i128) {
        self.tally(edge, -1);
        let old = std::mem::replace(&mut self.network.edges[edge], ends);
        self.tally(edge, 1);
        self.costs[edge] = cost;
        let network = &self.network;
        (self.search).take_if(|width| in_either_width!(width, search => search.set_edge(network, edge, old, cost).is_err()));
    }

    /// Gives what [`minimize`](super::minimize) would for the present network, though perhaps
    /// another of several optima. Checking and copying the answer takes linear time.
    pub fn minimize(&mut self, options: &Options) -> Result<Option<Optimum>, Error> {
        let (Some(_), Some(width)) = (self.update(options)?, &self.search) else {
            return Ok(None);
        };
        let mut whole =
            Optimum::unconstrained(&self.network, |edge| self.costs[edge], options.duals);
        if options.duals {
            let (part, optimum) = in_either_width!(width, search => search.finish(&self.network));
            whole.absorb(&part, optimum);
        } else {
            whole.values.clone_from(&self.values);
        }
        whole.statistics = in_either_width!(width, search => search.statistics());
        whole.checked(&self.network).map(Some)
    }

    /// Finds a cheapest solution, and returns in order the edges whose [`values`](Self::values)
    /// changed. Once there has been a search, only the counts that changed are checked again.
    ///
    /// `None` says that there is no solution; the work done is kept for the next change. After an
    /// error, the next search starts from nothing.
    pub fn update(&mut self, options: &Options) -> Result<Option<Vec<usize>>, Error> {
        self.network.check_size()?;
        options.stop.check()?;
        let outcome = self.search(options).inspect_err(|_| self.search = None)?;
        let (Some(mut edges), Some(width)) = (outcome, &self.search) else {
            return Ok(None);
        };
        edges.sort_unstable();
        edges.dedup();
        edges.retain(|&edge| {
            let value =
                in_either_width!(width, search => search.value(edge, self.network.edges[edge]));
            value.unwrap_or(self.costs[edge] < 0) != self.values[edge]
        });
        for &edge in &edges {
            self.tally(edge, -1);
            self.values[edge] ^= true;
            self.tally(edge, 1);
        }
        let is_met = |&vertex: &usize| self.network.counts[vertex].contains(self.counted[vertex]);
        if !self.unchecked.iter().all(is_met) {
            return Err(Error::BROKEN_COUNT);
        }
        self.unchecked.clear();
        Ok(Some(edges))
    }

    /// Resumes the search. If there is none or its numbers overflow, this starts one from nothing.
    fn search(&mut self, options: &Options) -> Result<Option<Vec<usize>>, Error> {
        let run = |search: &mut Option<Width>, options: &Options| match search {
            Some(width) => in_either_width!(width, search => search.run(options)),
            None => Ok(None),
        };
        if self.search.is_some() {
            match run(&mut self.search, options) {
                Err(Error::TooLarge) => {}
                outcome => return outcome,
            }
        }
        let (network, costs) = (&self.network, &self.costs);
        super::in_enough_bits(costs.iter().copied(), options, |is_wide, options| {
            self.search = match is_wide {
                false => Editable::new(network, costs, options)?.map(Width::Narrow),
                true => Editable::new(network, costs, options)?.map(Width::Wide),
            };
            run(&mut self.search, options)
        })
    }
}
