//! The suites with an objective.

use std::path::Path;

use anyhow::Result;

use super::comparison::{Comparison, Target};
use crate::bench::families::{self, Family, Job};
use crate::bench::peers::Peer;
use crate::bench::report::Report;
use crate::bench::runner::{Runner, Task};

/// The weighted matchings, with about `millions` million edges each.
pub fn matchings(runner: &mut Runner, job: Job, millions: u32) -> Result<Report> {
    let (mean, most) = if job == Job::Lightest {
        (0.2, 0.4)
    } else {
        (0.25, 0.6)
    };
    let mut versus = Comparison::new(Peer::lemon(&runner.cache)?, Target::Ratio(most));
    for (family, size) in families::WEIGHTED {
        versus.measure_all(
            runner,
            &[Family { job, ..family }],
            &[size * millions],
            60 * millions,
        )?;
    }
    Ok(versus.report_with_mean(mean))
}

/// The corpus's weighted graphs, two of which are built to be slow.
pub fn corpus(runner: &mut Runner, corpus: &Path) -> Result<Report> {
    let mut versus = Comparison::new(Peer::lemon(&runner.cache)?, Target::Ratio(1.0));
    let entries = std::fs::read_dir(corpus.join("weighted"))?;
    let mut files = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    files.sort();
    for file in files {
        let (command, options) = Job::Heaviest.command();
        let mut args = vec![command.into(), file.clone().into()];
        args.extend(options.into_iter().map(Into::into));
        let task = Task {
            label: file.file_stem().unwrap_or_default().display().to_string(),
            args,
            files: vec![file],
            status: None,
        };
        versus.measure(runner, &task, 10)?;
    }
    Ok(versus.report())
}

/// The cheapest factors, each beside the tool that is made for it.
pub fn factors(runner: &mut Runner) -> Result<Report> {
    let cache = &runner.cache;
    let mut versus = Comparison::new(Peer::lemon(cache)?, Target::Ratio(0.1));
    let others = [
        (
            Peer::min_cost_flow(cache)?,
            1.0,
            families::ASSIGNMENT,
            20_000,
        ),
        (Peer::pymatching(cache)?, 0.5, families::JOIN, 160_000),
        (Peer::cp_sat(cache)?, 0.01, families::RANGES, 10_000),
        (
            Peer::cp_sat(cache)?,
            0.01,
            families::RANGES_AND_GAPS,
            10_000,
        ),
    ];
    versus.measure_all(runner, &[families::CYCLES], &[100_000], 60)?;
    for (peer, most, family, size) in others {
        versus = versus.go_on_with(peer, Target::Ratio(most));
        versus.measure_all(runner, &[family], &[size], 30)?;
    }
    Ok(versus.report())
}

/// Inputs on which many edges compete for the same vertices, or tie.
pub fn ties(runner: &mut Runner) -> Result<Report> {
    let mut versus = Comparison::new(Peer::min_cost_flow(&runner.cache)?, Target::Ratio(1.0));
    let ranks = [families::RANKS, families::FINE_RANKS];
    versus.measure_all(runner, &ranks, &[10_000, 100_000], 30)?;
    measure_dense(&mut versus, runner, families::MANY_RANKS, 1_000)?;
    measure_dense(&mut versus, runner, families::REVIEWS, 1_000)?;
    versus = versus.go_on_with(Peer::lemon(&runner.cache)?, Target::Ratio(1.0));
    for family in families::COMPLETE {
        measure_dense(&mut versus, runner, family, 600)?;
    }
    Ok(versus.report())
}

/// The edges grow with the square of `size`, so it is they that `--quick` scales.
fn measure_dense(
    versus: &mut Comparison,
    runner: &mut Runner,
    family: Family,
    size: u32,
) -> Result<bool> {
    let task = runner.task(family, runner.scaled(size * size).isqrt())?;
    versus.measure(runner, &task, 30)
}
