//! The fast solver: a labeling with the fewest inconsistent variables, for coverable Δ-matroids.
//!
//! ```
//! use edgecsp_core::dmatroid::Relation;
//! use edgecsp_core::engine::{self, Options};
//! use edgecsp_core::{Instance, Var};
//!
//! // A triangle has no perfect matching.
//! let [a, b, c] = [0, 1, 2].map(Var::new);
//! let mut instance = Instance::new();
//! for scope in [[a, b], [b, c], [c, a]] {
//!     instance.add(Relation::exactly(2, 1), scope)?;
//! }
//! let solution = engine::solve(&instance, &Options::default().obstruction(true))?;
//! assert_eq!(solution.inconsistent, 1);
//! assert_eq!(solution.obstruction.unwrap().lower_bound(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A run has three phases: a starting labeling, a search from all roots at once that visits each
//! constraint once, and searches from one root at a time that may visit a table often. The last
//! phase runs only for tables, for relations with interference, and to collect an [`Obstruction`].

mod bits;
mod counts;
mod cut;
mod forest;
mod journal;
mod marking;
mod network;
mod obstruction;
mod options;
mod outcome;
mod parts;
mod rounds;
mod rows;
mod rule;
mod sets;
mod solution;
mod start;
mod statistics;
mod step;
mod tree;

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use tracing::{Level, debug, debug_span, info, info_span};

use self::journal::{Journal, Namer};
use self::marking::Marking;
use self::network::{Network, Wiring};
pub use self::obstruction::{Obstruction, VariableSet};
pub use self::options::{Options, Progress, Start};
use self::outcome::Outcome;
use self::parts::Parts;
use self::rule::Rule;
pub use self::solution::{Method, Solution};
pub use self::statistics::Statistics;
pub use self::step::Step;
use crate::{Instance, SolveError};

/// What the whole instance needs. Every part follows the same plan, so that the answer does not
/// depend on the split.
struct Plan<'a> {
    options: &'a Options,
    tables: bool,
    interference: bool,
}

/// Finds a valid labeling with the fewest inconsistent variables.
///
/// A variable that occurs once is free. Components are solved in parallel on the current `rayon`
/// pool, and the labeling and obstruction are the same for any number of threads.
///
/// # Errors
///
/// If a constraint allows no tuple, a variable occurs more than twice, a relation is not a
/// coverable Δ-matroid, the options do not fit the instance, or the run is stopped.
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, SolveError> {
    let (variables, constraints) = (instance.variable_count(), instance.constraint_count());
    let _span = info_span!("engine", variables, constraints).entered();
    let polarities = network::polarities(instance);
    let (wiring, rules) = prepare(instance, &polarities, options)?;
    let network = Network::new(&wiring, &rules);
    let plan = Plan {
        options,
        tables: rules.iter().any(|rule| matches!(rule, Rule::Table(_))),
        interference: rules.iter().any(Rule::has_interference),
    };
    let given = match &options.start {
        Start::Given(start) if !start.is_valid(instance) => return Err(SolveError::InvalidStart),
        Start::Given(start) => Some(outcome::to_values(start, &polarities, network)),
        Start::Greedy | Start::Plain => None,
    };

    // Steps are told in the instance's own numbers, so a narrated run is not split.
    let narrated = options.steps || tracing::enabled!(Level::TRACE);
    let threads = if narrated {
        1
    } else {
        rayon::current_num_threads()
    };
    // Most large instances are connected, so one thread starts while another looks for parts.
    let split = AtomicBool::new(false);
    let start = || {
        given
            .clone()
            .unwrap_or_else(|| starting_values(network, options, &split))
    };
    let find_parts = || Parts::new(network, threads).inspect(|_| split.store(true, Relaxed));
    let (values, parts) = if Parts::may_pay(network, threads) {
        rayon::join(start, find_parts)
    } else {
        (start(), None)
    };

    let mut journal = Journal::new(options);
    if narrated {
        journal.narrate(Namer { instance, network }, options.steps);
        let labeling = outcome::to_labeling(&values, &polarities);
        journal.note(|_| Some(Step::Start { labeling }));
    }
    let outcome = match parts {
        Some(parts) => solve_parts(&wiring, &rules, &parts, given.as_ref(), &plan)?,
        None => optimise(network, values, &plan, &mut journal)?,
    };

    let labeling = debug_span!("check").in_scope(|| outcome.labeling(instance, &polarities))?;
    info!(inconsistent = outcome.inconsistent, statistics = ?outcome.statistics, "solved");
    Ok(Solution {
        labeling,
        inconsistent: outcome.inconsistent,
        method: if plan.interference {
            Method::Covers
        } else {
            Method::Blossom
        },
        obstruction: options.obstruction.then(|| outcome.obstruction(instance)),
        steps: journal.steps,
        statistics: outcome.statistics,
    })
}

fn prepare(
    instance: &Instance,
    polarities: &FixedBitSet,
    options: &Options,
) -> Result<(Wiring, Vec<Rule>), SolveError> {
    let _span = debug_span!("prepare").entered();
    let first_uses = rule::first_uses(instance);
    let relations = instance.relations().iter().zip(&first_uses);
    let empty = relations.filter(|(relation, _)| relation.is_empty());
    if let Some(constraint) = empty.filter_map(|(_, first_use)| *first_use).min() {
        return Err(SolveError::NoTuple { constraint });
    }
    options.stop.check()?;
    Ok((
        Wiring::new(instance, polarities)?,
        rule::classify(instance, &first_uses, options)?,
    ))
}

/// The result is unfinished if `abandoned` is set meanwhile, or the run is stopped.
fn starting_values(network: Network, options: &Options, abandoned: &AtomicBool) -> FixedBitSet {
    let _span = debug_span!("start").entered();
    match options.start {
        Start::Plain => start::plain(network),
        Start::Greedy | Start::Given(_) => start::greedy(network, &|| {
            abandoned.load(Relaxed) || options.stop.check().is_err()
        }),
    }
}

fn solve_parts(
    wiring: &Wiring,
    rules: &[Rule],
    parts: &Parts,
    given: Option<&FixedBitSet>,
    plan: &Plan,
) -> Result<Outcome, SolveError> {
    let (whole, parent) = (Network::new(wiring, rules), tracing::Span::current());
    let solve_part = |nodes: &Vec<u32>| {
        let _span = debug_span!(parent: &parent, "part", constraints = nodes.len()).entered();
        plan.options.stop.check()?;
        let wiring = parts.wiring(wiring, whole, nodes);
        let network = Network::new(&wiring, rules);
        let values = given.map_or_else(
            || starting_values(network, plan.options, &AtomicBool::new(false)),
            |given| parts::restrict(given, whole, nodes),
        );
        optimise(network, values, plan, &mut Journal::new(plan.options))
    };
    let outcomes: Vec<_> = parts.nodes.par_iter().map(solve_part).collect();
    let values = FixedBitSet::with_capacity(whole.port_count());
    let mut total = Outcome::new(values, 0, Statistics::default());
    for (nodes, outcome) in parts.nodes.iter().zip(outcomes) {
        total.absorb(whole, nodes, &outcome?);
    }
    Ok(total)
}

fn optimise(
    network: Network,
    values: FixedBitSet,
    plan: &Plan,
    journal: &mut Journal,
) -> Result<Outcome, SolveError> {
    plan.options.stop.check()?;
    let mut marking = Marking::new(network, values);
    journal.started(marking.inconsistent());
    debug!(inconsistent = marking.inconsistent(), "started");
    let options = plan.options;
    if marking.inconsistent() > 0 && !options.single_root {
        debug_span!("forest")
            .in_scope(|| forest::grow(network, &mut marking, |_| true, journal))?;
        debug!(inconsistent = marking.inconsistent(), "forest grown");
    }
    let unfinished = plan.tables || plan.interference || options.single_root;
    let mut sets = None;
    if marking.inconsistent() > 0 && (unfinished || options.obstruction) {
        sets = rounds::finish(network, &mut marking, plan, journal)?;
    }
    let mut sets = sets.filter(|_| options.obstruction);
    if let Some(sets) = &mut sets {
        sets.drop_violated_trees(network, &marking);
    }
    let inconsistent = marking.inconsistent();
    let mut outcome = Outcome::new(marking.into_values(), inconsistent, journal.statistics);
    sets.inspect(|sets| outcome.keep_sets(sets));
    Ok(outcome)
}
