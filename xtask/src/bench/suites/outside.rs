//! Formulas that are no edge CSP: what looking for one costs, and what it gains.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::bench::peers::Peer;
use crate::bench::report::Report;
use crate::bench::runner::{Runner, Task};
use crate::bench::table::{Table, grouped, verdict};

/// A whole run may take this many times as long as the fallback alone, and this many seconds more.
const FACTOR: f64 = 1.5;
const SLACK: f64 = 0.1;
/// The seconds for reading and solving a formula that is near the theory.
const NEAR_SECONDS: f64 = 1.0;
const PEER_SECONDS: u32 = 10;
/// Random 3-SAT with this many clauses for each variable is easy, and satisfiable.
const DENSITY: u32 = 3;

pub fn outside(runner: &mut Runner) -> Result<Report> {
    let peer = Peer::kissat(&runner.cache)?;
    let mut tasks = corpus_tasks(runner, "outside")?;
    for variables in [2_000, 20_000, 200_000] {
        tasks.push(random_formula(runner, runner.scaled(variables))?);
    }
    let mut far = Table::new(&[
        "Input",
        "Answer",
        "Ours (s)",
        "Fallback alone (s)",
        "Peer (s)",
    ]);
    for task in tasks {
        let run = |options: &[&str]| {
            runner
                .run(
                    &task.args,
                    &[&["--json", "--threads", "1"], options].concat(),
                )?
                .timed()
        };
        let runs = runner.in_turn(&task, [&|| run(&[]), &|| run(&["--fallback-alone"])])?;
        let [whole, alone] = runs.map(|run| run.read_and_solve());
        let [ours, theirs] = runner.beside(&task, &peer, PEER_SECONDS)?;
        let met = alone
            .value()
            .and_then(|alone| whole.at_most(FACTOR * alone + SLACK));
        let answer = ours.answer.unwrap_or_default();
        far.push_with_target(
            &[&task.label, &answer, &whole, &alone, &theirs.solve],
            verdict(met),
        );
    }
    let mut report = Report::default()
        .text(format!(
            "The peer is {}. Our times include reading.\n\n",
            peer.name
        ))
        .table(far)
        .target(format!(
            "Target: {FACTOR} times the time of the fallback alone, plus {SLACK} s.\n"
        ));

    let tasks = corpus_tasks(runner, "near")?;
    let mut near = Table::new(&["Input", "Answer", "Method", "Ours (s)", "Peer (s)"]);
    for task in &tasks {
        let [ours, theirs] = runner.beside(task, &peer, PEER_SECONDS)?;
        let seconds = ours.read_and_solve();
        let answer = ours.answer.unwrap_or_default();
        let method = answer.method.as_deref().unwrap_or("none");
        let met = verdict(seconds.at_most(NEAR_SECONDS));
        near.push_with_target(
            &[&task.label, &answer, &method, &seconds, &theirs.solve],
            met,
        );
    }
    if !tasks.is_empty() {
        report = report
            .text("\nThese are near the theory.\n\n")
            .table(near)
            .target(format!("Target: {NEAR_SECONDS} s.\n"));
    }
    Ok(report)
}

fn task(label: String, file: PathBuf) -> Task {
    Task {
        label,
        args: vec!["solve".into(), (&file).into()],
        files: vec![file],
        status: None,
    }
}

/// The files in this `folder` of the corpus, or none if there is no corpus.
fn corpus_tasks(runner: &Runner, folder: &str) -> Result<Vec<Task>> {
    let Some(folder) = runner
        .args
        .corpus
        .as_ref()
        .map(|corpus| corpus.join(folder))
    else {
        return Ok(Vec::new());
    };
    let entries = fs::read_dir(&folder).with_context(|| folder.display().to_string())?;
    let mut files: Vec<PathBuf> = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<_>>()?;
    files.sort();
    let label = |file: &Path| file.file_stem().unwrap_or_default().display().to_string();
    Ok(files
        .into_iter()
        .map(|file| task(label(&file), file))
        .collect())
}

fn random_formula(runner: &Runner, variables: u32) -> Result<Task> {
    let seed = runner.args.seed;
    let file = runner
        .cache
        .join(format!("inputs/3-sat-{variables}-seed-{seed}.cnf"));
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut out = BufWriter::new(File::create(&file)?);
    writeln!(out, "p cnf {variables} {}", DENSITY * variables)?;
    for _ in 0..DENSITY * variables {
        let [a, b, c] =
            [(); 3].map(|()| i64::from(rng.u32(1..=variables)) * [1, -1][rng.usize(..2)]);
        writeln!(out, "{a} {b} {c} 0")?;
    }
    out.flush()?;
    Ok(task(
        format!("random 3-SAT, {}", grouped(variables.into())),
        file,
    ))
}
