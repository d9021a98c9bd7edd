//! The suites that compare edgecsp with a peer.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::bench::families::{self, Family};
use crate::bench::figure::Figure;
use crate::bench::measure::Measurement;
use crate::bench::peers::Peer;
use crate::bench::runner::{Runner, Task};
use crate::bench::table::{Table, verdict};

/// What each row of a comparison must reach.
#[derive(Clone, Copy)]
enum Target {
    /// The largest ratio of our time to the peer's.
    Ratio(f64),
    /// The longest time for us to read and solve.
    Seconds(f64),
    None,
}

/// A table of edgecsp beside one peer.
struct Comparison {
    peer: Peer,
    target: Target,
    table: Table,
    ratios: Vec<Figure>,
}

impl Comparison {
    fn new(peer: Peer, target: Target) -> Self {
        let mut header = vec!["Input", "Answer", "Ours (s)", "Peer (s)", "Ratio"];
        header.extend(["Ours (MiB)", "Peer (MiB)"]);
        if !matches!(target, Target::None) {
            header.push("Target");
        }
        Self {
            peer,
            target,
            table: Table::new(&header),
            ratios: Vec::new(),
        }
    }

    /// Measures `task`, giving the peer `seconds`. Returns whether the peer finished.
    fn measure(&mut self, runner: &mut Runner, task: &Task, seconds: u32) -> Result<bool> {
        let [ours, mut theirs] = runner.beside(task, &self.peer, seconds)?;
        // The reference algorithm's limit includes its reading, which is the same code as ours.
        if let (Figure::Above(limit), true) = (theirs.solve, self.peer.is_reference) {
            theirs.solve = Figure::Above(limit - ours.read.value().unwrap_or(limit));
        }
        self.push(task, &ours, theirs.solve, theirs.mebibytes);
        Ok(theirs.answer.is_some())
    }

    /// Measures each family at each size.
    fn measure_all(
        &mut self,
        runner: &mut Runner,
        families: &[Family],
        sizes: &[u32],
        seconds: u32,
    ) -> Result<()> {
        for &family in families {
            for &size in sizes {
                let task = runner.task(family, runner.scaled(size))?;
                self.measure(runner, &task, seconds)?;
            }
        }
        Ok(())
    }

    fn push(&mut self, task: &Task, ours: &Measurement, seconds: Figure, mebibytes: Figure) {
        let ratio = ours.solve.over(seconds);
        self.ratios.push(ratio);
        self.table.push(&[
            &task.label,
            &ours.answer.clone().unwrap_or_default(),
            &ours.solve,
            &seconds,
            &ratio,
            &ours.mebibytes,
            &mebibytes,
            &match self.target {
                Target::Ratio(most) => verdict(ratio.at_most(most)),
                Target::Seconds(most) => verdict(ours.read_and_solve().at_most(most)),
                Target::None => "",
            },
        ]);
    }

    fn geometric_mean(&self) -> Figure {
        let product = self
            .ratios
            .iter()
            .copied()
            .fold(Figure::Exact(1.0), Figure::times);
        product.map(|product| product.powf((self.ratios.len() as f64).recip()))
    }

    fn text(&self) -> String {
        let target = match self.target {
            Target::Ratio(most) => format!(" The target is a ratio of at most {most}."),
            Target::Seconds(most) => format!(" The target is to read and solve within {most} s."),
            Target::None => String::new(),
        };
        format!("The peer is {}.{target}\n\n{}", self.peer.name, self.table)
    }
}

pub fn matching(runner: &mut Runner) -> Result<String> {
    const MEAN_TARGET: f64 = 0.5;
    let mut versus = Comparison::new(Peer::lemon(&runner.cache)?, Target::Ratio(1.0));
    versus.measure_all(runner, &families::MATCHING, &[300_000, 1_000_000], 60)?;
    let mean = versus.geometric_mean();
    Ok(format!(
        "{}\nThe geometric mean of the ratios is {mean}, for a target of {MEAN_TARGET}: {}.\n",
        versus.text(),
        verdict(mean.at_most(MEAN_TARGET))
    ))
}

pub fn hard(runner: &mut Runner) -> Result<String> {
    let mut versus = Comparison::new(Peer::lemon(&runner.cache)?, Target::None);
    versus.measure_all(runner, &families::HARD, &[1_000_000], 10)?;
    Ok(versus.text())
}

pub fn two_factor(runner: &mut Runner) -> Result<String> {
    let mut versus = Comparison::new(Peer::lemon(&runner.cache)?, Target::Ratio(0.25));
    versus.measure_all(runner, &[families::TWO_FACTOR], &[100_000, 300_000], 30)?;
    Ok(versus.text())
}

pub fn gaps(runner: &mut Runner) -> Result<String> {
    let mut versus = Comparison::new(Peer::cp_sat(&runner.cache)?, Target::Ratio(0.01));
    versus.measure_all(runner, &families::PLANTED, &[10_000], 10)?;
    versus.measure_all(runner, &[families::MIXED_SETS], &[100_000], 60)?;
    versus.measure(runner, &runner.task(families::ODD_DEGREES, 201)?, 10)?;
    Ok(versus.text())
}

pub fn formulas(runner: &mut Runner) -> Result<String> {
    let corpus = runner
        .args
        .corpus
        .as_deref()
        .context("--corpus is missing")?;
    let mut versus = Comparison::new(Peer::kissat(&runner.cache)?, Target::Seconds(0.2));
    for task in edge_csp_formulas(corpus)? {
        versus.measure(runner, &task, 10)?;
    }
    Ok(versus.text())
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

pub fn planar(runner: &mut Runner) -> Result<String> {
    let mut versus = Comparison::new(Peer::kissat(&runner.cache)?, Target::Ratio(1.0));
    versus.measure_all(runner, &[families::MESH], &[100_000], 30)?;
    Ok(versus.text())
}

pub fn tables(runner: &mut Runner) -> Result<String> {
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
    Ok(versus.text())
}
