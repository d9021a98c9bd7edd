//! Weighted matchings and factors, which go from the edge list straight to the primal-dual solver.

use dmatroid::CountSet;
use edgecsp_core::graph::{Graph, count_degrees};
use edgecsp_core::objective::Objective;
use edgecsp_core::{Instance, certify, engine};

use crate::blossom::{self, Counts, End, Network};
use crate::outcome::Halt;
use crate::relax::hull;
use crate::split::optimize_among;
use crate::{Error, Options, Outcome, Size, Status, claim, cost};

/// The best subgraph with degrees at most `capacity`, among those of this `size`. A capacity of 1
/// gives a matching. This takes polynomial time.
///
/// Only [`Size::Perfect`] can be infeasible. The claim is then the bound on the largest subgraph
/// within the capacity. Either claim answers [`Question::Matching`](edgecsp_check::Question).
pub fn matching(
    graph: &Graph,
    capacity: usize,
    size: Size,
    objective: &Objective,
    options: &Options,
) -> Result<Outcome, Error> {
    Error::unless_weights_fit(objective, graph.edges().len())?;
    if objective.costs().is_some() {
        return Err(Error::OtherCosts);
    }
    let least = if size == Size::Perfect { capacity } else { 0 };
    let allowed = CountSet::from(least..=capacity);
    let degrees = count_degrees(graph.vertex_count(), graph.edges()).into_iter();
    let counts = degrees.map(|degree| hull::of_counts(&allowed, degree));
    let counts: Option<Vec<Counts>> = counts.collect();
    let can_be_full = counts.is_some();
    let solved = counts.map_or(Ok(None), |counts| {
        solve(graph, counts, size, objective, options)
    });
    finish(
        solved,
        graph,
        |_| &allowed,
        || refute(&graph.matching_instance(capacity), can_be_full, options),
    )
}

/// The best subgraph in which each vertex `v` has a degree in `degrees(v)`.
///
/// This takes polynomial time if every set is a range, or every second number of one. Otherwise, and
/// with costs on the degrees, it is [`optimize`](crate::optimize) on the graph's [instance](Graph::factor_instance).
pub fn factor<'a>(
    graph: &Graph,
    degrees: impl Fn(usize) -> &'a CountSet,
    objective: &Objective,
    options: &Options,
) -> Result<Outcome, Error> {
    factor_of_size(graph, degrees, Size::Any, objective, options)
}

/// As [`factor`], but among the subgraphs with the most edges. A run that is stopped has no bound.
pub fn largest_factor<'a>(
    graph: &Graph,
    degrees: impl Fn(usize) -> &'a CountSet,
    objective: &Objective,
    options: &Options,
) -> Result<Outcome, Error> {
    factor_of_size(graph, degrees, Size::Largest, objective, options)
}

fn factor_of_size<'a>(
    graph: &Graph,
    degrees: impl Fn(usize) -> &'a CountSet,
    size: Size,
    objective: &Objective,
    options: &Options,
) -> Result<Outcome, Error> {
    Error::unless_weights_fit(objective, graph.edges().len())?;
    let whole = count_degrees(graph.vertex_count(), graph.edges())
        .into_iter()
        .enumerate();
    let counts = whole.map(|(vertex, degree)| hull::exact(degrees(vertex), degree));
    let counts = counts.collect::<Option<_>>();
    let Some(counts) = counts.filter(|_| objective.costs().is_none()) else {
        return optimize_among(&graph.factor_instance(degrees), size, objective, options);
    };
    let solved = solve(graph, counts, size, objective, options);
    finish(solved, graph, &degrees, || {
        refute(&graph.factor_instance(&degrees), true, options)
    })
}

/// The optimum, if there is a solution.
fn solve(
    graph: &Graph,
    counts: Vec<Counts>,
    size: Size,
    objective: &Objective,
    options: &Options,
) -> Result<Option<Outcome>, Halt> {
    // The checker takes the port at the lower vertex as an edge's first.
    let ends = |&[u, v]: &[u32; 2]| [u.min(v), u.max(v)].map(|end| End::new(end as usize, false));
    let edges = graph.edges().iter().map(ends).collect();
    let network = Network { counts, edges };
    (options.progress.iter()).for_each(|progress| progress.count_relaxation());
    let settings = options.for_blossom(options.certificate, true);
    let Some(optimum) =
        blossom::minimize(&network, cost::of_variables(objective, size), &settings)?
    else {
        return Ok(None);
    };

    let mut outcome = Outcome::new(Status::Solved);
    outcome.statistics.relaxations = 1;
    outcome.statistics.steps = (network.counts.len() + 2 * network.edges.len()) as u64;
    outcome.statistics.blossom = optimum.statistics;
    outcome.claim = optimum.duals.map(|duals| {
        let proof = claim::unsplit(claim::duals(&optimum.values, duals));
        claim::optimum(objective, size, &optimum.values, proof)
    });
    let chosen = (0..optimum.values.len()).filter(|&edge| optimum.values[edge]);
    let value = objective.weights.total(chosen);
    outcome.set_solution(optimum.values, Some(value));
    Ok(Some(outcome))
}

/// Checks the solution against the `allowed` degrees, or has `refute` confirm that there is none.
fn finish<'a>(
    solved: Result<Option<Outcome>, Halt>,
    graph: &Graph,
    allowed: impl Fn(usize) -> &'a CountSet,
    refute: impl FnOnce() -> Result<Outcome, Halt>,
) -> Result<Outcome, Error> {
    let outcome = match solved.and_then(|solved| solved.map_or_else(refute, Ok)) {
        Ok(outcome) => outcome,
        Err(halt) => Outcome::new(halt.status()?),
    };
    if let Some(values) = &outcome.values {
        let edges = graph.edges().iter().enumerate();
        let chosen = edges.filter_map(|(edge, ends)| values[edge].then_some(ends));
        let mut degrees = count_degrees(graph.vertex_count(), chosen)
            .into_iter()
            .enumerate();
        if !degrees.all(|(vertex, degree)| allowed(vertex).contains(degree as usize)) {
            return Err(Error::Internal(
                "a vertex has a degree that it may not have",
            ));
        }
    }
    Ok(outcome)
}

/// The unweighted engine's answer, which must be "no" if `expect_no` is set.
fn refute(instance: &Instance, expect_no: bool, options: &Options) -> Result<Outcome, Halt> {
    let settings = engine::Options::default().stop(options.stop.clone());
    let solution = engine::solve(instance, &settings.obstruction(options.certificate))?;
    if expect_no && solution.inconsistent == 0 {
        return Err(Halt::internal("a solution was missed"));
    }
    let mut outcome = Outcome::new(Status::Infeasible);
    outcome.claim = (options.certificate).then(|| certify::claim(instance, &solution));
    Ok(outcome)
}
