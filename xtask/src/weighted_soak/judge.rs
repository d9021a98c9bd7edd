//! What must hold of every answer.

use anyhow::{Context, Result, ensure};
use edgecsp_check::{Certificate, CertificateFile, Claim};
use edgecsp_core::graph::Graph;
use edgecsp_core::objective::{Objective, Sense};
use edgecsp_planar::{CutError, GraphEmbedding, Kuratowski, KuratowskiKind, maximum_cut};
use edgecsp_testkit::assignments;
use edgecsp_testkit::seeded::graphs;
use edgecsp_weighted::{Options, Outcome, Status};
use fastrand::Rng;

use super::task::{Problem, Score, Task};
use super::{Tally, costs, forge};

/// The most values for which every assignment is tried.
const EXHAUSTIVE_WIDTH: usize = 12;

pub fn judge(task: &Task, rng: &mut Rng, tally: &mut Tally) -> Result<()> {
    let options = Options::default().certificate(true);
    let (values, certificate) = match (&task.problem, &task.objective) {
        (Problem::Cut(graph), Some(objective)) => {
            match maximum_cut(graph, &objective.weights, &options) {
                Err(CutError::NotPlanar(found)) => return judge_kuratowski(graph, &found, tally),
                cut => {
                    let cut = cut?;
                    ensure!(task.weight(&cut.sides) == Some(cut.value));
                    (Some(cut.sides), cut.certificate.context("no certificate")?)
                }
            }
        }
        _ => {
            let outcome = task.solve(&options)?;
            judge_outcome(task, &outcome, rng, tally)?;
            let claim = outcome.claim.context("no certificate")?;
            (outcome.values, task.certificate(claim)?)
        }
    };

    let certificate = written_and_read(certificate)?;
    match &values {
        Some(values) => ensure!(task.check_optimum(&certificate)? == task.weight(values)),
        None => ensure!(task.check_solvability(&certificate)? == Some(false)),
    }
    costs::tally_costs(task, &certificate, tally);
    if let Problem::Planar(instance) = &task.problem {
        costs::decide_faces(instance, values.is_some(), tally)?;
    }
    tally.add("certified", 1);
    tally.add("no solution", values.is_none().into());
    tally.add(
        "refuted by cases",
        matches!(certificate.claim, Claim::Cases(_)).into(),
    );

    if task.width() <= EXHAUSTIVE_WIDTH {
        let solutions = solutions(task);
        let best = solutions.first().map(|solution| solution.0);
        let score = values.map(|values| task.score(&values).context("not a solution"));
        ensure!(
            score.transpose()? == best,
            "exhaustive search finds {best:?}"
        );
        tally.add("agree with exhaustive search", 1);
        if let Some((_, worse)) = solutions.iter().find(|solution| Some(solution.0) > best) {
            tally.add(
                "forgeries refused",
                forge::try_forgeries(task, &certificate, worse, rng)?,
            );
        }
    }
    Ok(())
}

/// Every solution, from the best.
fn solutions(task: &Task) -> Vec<(Score, Vec<bool>)> {
    let scored = |values: Vec<bool>| Some((task.score(&values)?, values));
    let mut solutions: Vec<_> = assignments(task.width()).filter_map(scored).collect();
    solutions.sort_by_key(|solution| solution.0);
    solutions
}

fn written_and_read(certificate: Certificate) -> Result<Certificate> {
    let (file, mut text) = (CertificateFile::from(certificate), Vec::new());
    file.write(&mut text)?;
    let mut read: CertificateFile = str::from_utf8(&text)?.parse()?;
    ensure!(read == file, "the certificate does not read back");
    read.certificates.pop().context("the file is empty")
}

fn judge_outcome(task: &Task, outcome: &Outcome, rng: &mut Rng, tally: &mut Tally) -> Result<()> {
    let expected = outcome
        .values
        .as_ref()
        .map_or(Status::Infeasible, |_| Status::Solved);
    ensure!(outcome.status == expected);
    ensure!(
        outcome.value
            == outcome
                .values
                .as_ref()
                .and_then(|values| task.weight(values))
    );
    ensure!(outcome.bound == outcome.value);
    ensure!(
        outcome.outside.is_empty() || !task.is_polynomial,
        "{:?}",
        outcome.outside
    );
    let counters = outcome.statistics;
    for (name, count) in [
        ("splits", counters.splits),
        ("regions", counters.regions),
        ("regions that grew", counters.grown_regions),
        ("blossoms", counters.blossom.blossoms),
        ("blossoms, nested", counters.blossom.nested_blossoms),
        ("blossoms, expanded", counters.blossom.expansions),
        ("parts in 128 bits", counters.blossom.wide_parts),
    ] {
        tally.add(name, count);
    }
    if counters.relaxations > 1 {
        let early = task.solve(&Options::default().budget(rng.u64(..=counters.steps)))?;
        judge_unfinished(task, &early, outcome, tally)?;
    }
    Ok(())
}

/// A run that ends `early` must enclose the optimum of the `finished` one.
fn judge_unfinished(
    task: &Task,
    early: &Outcome,
    finished: &Outcome,
    tally: &mut Tally,
) -> Result<()> {
    if early.status != Status::OverBudget {
        ensure!((early.status, &early.values) == (finished.status, &finished.values));
        return Ok(());
    }
    let score = |outcome: &Outcome| task.score(outcome.values.as_ref()?);
    tally.add(
        "unfinished runs with a solution",
        early.values.is_some().into(),
    );
    if early.values.is_some() {
        ensure!(score(finished).is_some() && score(early) >= score(finished));
    }
    if let (Some(Objective { sense, weights, .. }), Some(bound), Some((_, cost))) =
        (&task.objective, early.bound, score(finished))
    {
        let units = bound
            .units_at(weights.places())
            .context("a bound between units")?;
        let least = if *sense == Sense::Maximize {
            -units
        } else {
            units
        };
        ensure!(least <= cost, "the bound {bound} rules out the optimum");
        tally.add("unfinished runs with a bound", 1);
    }
    Ok(())
}

/// A graph that is not planar, and has these degrees and no edge to spare, is the one that is named.
fn judge_kuratowski(graph: &Graph, found: &Kuratowski, tally: &mut Tally) -> Result<()> {
    let is_planar_without = |dropped: Option<usize>| {
        let kept = found.edges.iter().filter(|&&edge| Some(edge) != dropped);
        let subgraph = Graph::new(
            graph.vertex_count(),
            kept.map(|&e| graph.edges()[e]).collect(),
        );
        subgraph.is_ok_and(|subgraph| GraphEmbedding::find(&subgraph).is_some())
    };
    ensure!(!is_planar_without(None));
    ensure!(
        found
            .edges
            .iter()
            .all(|&edge| is_planar_without(Some(edge)))
    );
    let chosen: Vec<bool> = (0..graph.edges().len())
        .map(|e| found.edges.contains(&e))
        .collect();
    let degrees = graphs::degrees_in(graph, &graphs::chosen(&chosen));
    let branches = Vec::from_iter(found.branch_vertices.iter().map(|&v| degrees[v as usize]));
    match found.kind {
        KuratowskiKind::K5 => ensure!(branches == [4; 5]),
        KuratowskiKind::K33 => ensure!(branches == [3; 6]),
    }
    tally.add("not planar", 1);
    Ok(())
}
