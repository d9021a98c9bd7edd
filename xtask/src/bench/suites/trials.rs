//! Degree sets with interference on a graph with no factor, beside `match` on the same graph.

use std::ffi::OsString;
use std::fmt::Write;
use std::fs;

use anyhow::{Result, ensure};

use crate::bench::families::UNMATCHED;
use crate::bench::report::Report;
use crate::bench::runner::Runner;
use crate::bench::table::{Table, verdict};

pub fn trials(runner: &mut Runner) -> Result<Report> {
    let vertices = runner.scaled(1_000_000);
    let matching = runner.task(UNMATCHED, vertices)?;
    let folder = tempfile::tempdir_in(&runner.cache)?;
    let degrees = folder.path().join("degrees.txt");
    fs::write(&degrees, degree_sets(vertices, runner.args.seed)?)?;
    let mut factor: Vec<OsString> = vec!["factor".into(), (&matching.files[0]).into()];
    factor.extend([
        "--degrees".into(),
        "1".into(),
        "--degrees-file".into(),
        degrees.into(),
    ]);
    let certificate = [
        "--certificate".into(),
        folder.path().join("proof.txt").into(),
    ];
    let certified = [&factor[..], &certificate].concat();

    let run = |args: &[OsString]| runner.run(args, &["--json", "--threads", "1"])?.timed();
    let [matched, plain, proved] = runner.in_turn(
        &matching,
        [&|| run(&matching.args), &|| run(&factor), &|| {
            run(&certified)
        }],
    )?;
    if let (Some(plain), Some(proved)) = (&plain.answer, &proved.answer) {
        ensure!(
            plain.agrees_with(proved),
            "the certificate changes the answer"
        );
    }
    let mut table = Table::new(&["Command", "`match` (s)", "Time (s)", "Ratio", "Limit"]);
    for (label, run, limit) in [
        ("`factor`", plain, 2.0),
        ("`factor --certificate`", proved, 3.0),
    ] {
        let ratio = run.whole.over(matched.whole);
        table.push_with_target(
            &[&label, &matched.whole, &run.whole, &ratio, &limit],
            verdict(ratio.at_most(limit)),
        );
    }
    let text = format!(
        "The graph is {}. Times are for the whole command.\n\n",
        matching.label
    );
    Ok(Report::default().text(text).table(table))
}

/// Gives 30% of the vertices the set {0,2,3} or {0,1,3}.
fn degree_sets(vertices: u32, seed: u64) -> Result<String> {
    let (mut rng, mut text) = (fastrand::Rng::with_seed(seed), String::new());
    for vertex in 1..=vertices {
        if rng.f32() < 0.3 {
            writeln!(text, "{vertex} {}", ["0,2,3", "0,1,3"][rng.usize(..2)])?;
        }
    }
    Ok(text)
}
