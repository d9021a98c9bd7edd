//! The suites that compare edgecsp with a peer.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::comparison::{Comparison, Target};
use crate::bench::families;
use crate::bench::figure::Figure;
use crate::bench::peers::Peer;
use crate::bench::report::Report;
use crate::bench::runner::{Runner, Task};

pub fn matching(runner: &mut Runner) -> Result<Report> {
    let mut versus = Comparison::new(Peer::lemon(&runner.cache)?, Target::Ratio(1.0));
    versus.measure_all(runner, &families::MATCHING, &[1_000_000], 60)?;
    Ok(versus.report_with_mean(0.5))
}

pub fn hard(runner: &mut Runner) -> Result<Report> {
    let mut versus = Comparison::new(Peer::lemon(&runner.cache)?, Target::None);
    versus.measure_all(runner, &families::HARD, &[1_000_000], 10)?;
    Ok(versus.report())
}

pub fn two_factor(runner: &mut Runner) -> Result<Report> {
    let mut versus = Comparison::new(Peer::lemon(&runner.cache)?, Target::Ratio(0.25));
    versus.measure_all(runner, &[families::TWO_FACTOR], &[100_000, 300_000], 30)?;
    Ok(versus.report())
}

pub fn gaps(runner: &mut Runner) -> Result<Report> {
    let mut versus = Comparison::new(Peer::cp_sat(&runner.cache)?, Target::Ratio(0.01));
    versus.measure_all(runner, &families::PLANTED, &[10_000], 10)?;
    versus.measure_all(runner, &[families::MIXED_SETS], &[100_000], 60)?;
    versus.measure(runner, &runner.task(families::ODD_DEGREES, 201)?, 10)?;
    Ok(versus.report())
}

pub fn formulas(runner: &mut Runner) -> Result<Report> {
    let corpus = runner.args.corpus()?;
    let mut versus = Comparison::new(Peer::kissat(&runner.cache)?, Target::Seconds(0.2));
    for task in edge_csp_formulas(corpus)? {
        versus.measure(runner, &task, 10)?;
    }
    Ok(versus.report())
}

/// The CNF files that the manifest calls edge CSPs.
fn edge_csp_formulas(corpus: &Path) -> Result<Vec<Task>> {
    let manifest = corpus.join("manifest.tsv");
    let text = fs::read_to_string(&manifest).with_context(|| manifest.display().to_string())?;
    let task = |line: &str| {
        let file = line.split('\t').next()?;
        let name = file.strip_suffix(".cnf")?.rsplit('/').next()?;
        let says = |fact: &str| line.split_whitespace().any(|word| word == fact);
        let statuses = [("status=SAT", "sat"), ("status=UNSAT", "unsat")];
        (says("edge_csp=direct") || says("edge_csp=after_projecting_aux")).then(|| Task {
            label: name.to_owned(),
            args: vec!["solve".into(), corpus.join(file).into()],
            files: vec![corpus.join(file)],
            status: (statuses.into_iter()).find_map(|(fact, status)| says(fact).then_some(status)),
        })
    };
    let tasks: Vec<Task> = text.lines().filter_map(task).collect();
    ensure!(
        !tasks.is_empty(),
        "{} lists no CNF file as an edge CSP",
        manifest.display()
    );
    Ok(tasks)
}

pub fn planar(runner: &mut Runner) -> Result<Report> {
    let mut versus = Comparison::new(Peer::kissat(&runner.cache)?, Target::Ratio(1.0));
    versus.measure_all(runner, &[families::MESH], &[100_000], 30)?;
    Ok(versus.report())
}

pub fn tables(runner: &mut Runner) -> Result<Report> {
    let mut versus = Comparison::new(Peer::reference(&runner.edgecsp), Target::None);
    for family in families::TABLES {
        let mut peer_keeps_up = true;
        for size in [100, 1_000, 10_000, 100_000, 1_000_000] {
            if size > runner.scaled(1_000_000) {
                break;
            }
            let task = runner.task(family, size)?;
            if peer_keeps_up {
                peer_keeps_up = versus.measure(runner, &task, 10)?;
            } else {
                versus.push(
                    &task,
                    &runner.ours(&task)?,
                    Figure::Unknown,
                    Figure::Unknown,
                );
            }
        }
    }
    Ok(versus.report())
}
