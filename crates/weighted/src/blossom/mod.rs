//! A primal-dual blossom algorithm for the cheapest edges under a range of counts at each vertex.
//!
//! ```
//! use edgecsp_weighted::blossom::{self, Counts, End, Network, Options};
//!
//! // The cheapest perfect matching of a square.
//! let square = [[0, 1], [1, 2], [2, 3], [3, 0]];
//! let network = Network {
//!     counts: vec![Counts::exactly(1); 4],
//!     edges: square.map(|ends| ends.map(|v| End::new(v, false))).to_vec(),
//! };
//! let costs = [1, 2, 9, 3];
//! let optimum = blossom::minimize(&network, |edge| costs[edge], &Options::default())?;
//! assert_eq!(optimum.unwrap().values, [false, true, false, true]);
//! # Ok::<(), blossom::Error>(())
//! ```
//!
//! `parts` splits the network into components, `layout` gives each vertex one exact count, `start`
//! chooses the first duals, and `search` does the rest. Where it stalls, it calls on `fractional`
//! and `flow`. [`Resumable`] keeps a search for a network that changes.

mod flow;
mod fractional;
mod ids;
mod layout;
mod network;
mod number;
mod options;
mod outcome;
mod parts;
mod port;
mod queue;
mod resumable;
mod search;
mod start;

use rayon::prelude::*;
use tracing::{debug_span, info, info_span};

use self::layout::Layout;
pub use self::network::{Counts, End, Network, Step};
use self::number::Number;
pub use self::options::Options;
pub use self::outcome::{Duals, Error, Optimum, Set, Statistics};
use self::parts::Part;
pub use self::resumable::Resumable;
use self::search::Search;

/// Finds values for the edges that meet every vertex's counts at the least total `cost` of the
/// true edges, or `None` if no values meet them.
///
/// Components are solved in parallel on the current `rayon` pool, with the same result for any
/// number of threads. The values are checked against the counts before they are returned.
///
/// # Panics
///
/// If an edge has an end at a vertex that has no counts.
pub fn minimize(
    network: &Network,
    cost: impl Fn(usize) -> i128 + Sync,
    options: &Options,
) -> Result<Option<Optimum>, Error> {
    let (vertices, edges) = (network.counts.len(), network.edges.len());
    let _span = info_span!("weighted", vertices, edges).entered();
    network.check_size()?;
    options.stop.check()?;
    let parts = debug_span!("parts").in_scope(|| parts::split(network, parts::GROUP_SIZE));
    let solve = |part: &Part| {
        let cost = |edge: usize| cost(part.edges[edge] as usize);
        let costs = (0..part.edges.len()).map(cost);
        in_enough_bits(costs, options, |is_wide, options| match is_wide {
            false => solve_part::<i64>(&part.network, cost, options),
            true => solve_part::<i128>(&part.network, cost, options),
        })
    };
    let outcomes: Vec<_> = parts.par_iter().map(solve).collect();

    let mut whole = Optimum::unconstrained(network, &cost, options.duals);
    for (part, outcome) in parts.iter().zip(outcomes) {
        match outcome? {
            Some(optimum) => whole.absorb(part, optimum),
            None => return Ok(None),
        }
    }
    info!(statistics = ?whole.statistics, "solved");
    whole.checked(network).map(Some)
}

/// Makes an attempt in 64 bits, and if they overflow, a wide one in 128.
fn in_enough_bits<T>(
    costs: impl ExactSizeIterator<Item = i128>,
    options: &Options,
    mut attempt: impl FnMut(bool, &Options) -> Result<T, Error>,
) -> Result<T, Error> {
    match attempt(false, options) {
        Err(Error::TooLarge) => attempt(true, &options.suited_to(costs)),
        outcome => outcome,
    }
}

fn solve_part<N: Number>(
    network: &Network,
    cost: impl Fn(usize) -> i128,
    options: &Options,
) -> Result<Option<Optimum>, Error> {
    options.stop.check()?;
    let layout = debug_span!("layout").in_scope(|| Layout::<N>::new(network, cost))?;
    let Some(mut layout) = layout else {
        return Ok(None);
    };
    options.stop.check()?;
    let mut search = debug_span!("start").in_scope(|| Search::new(&mut layout, options));
    if !debug_span!("search").in_scope(|| search.run())? {
        return Ok(None);
    }
    let _span = debug_span!("finish").entered();
    Ok(Some(search.finish(&network.edges, &layout.port_of_edge)))
}
