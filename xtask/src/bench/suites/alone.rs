//! The suites that compare edgecsp with itself or with a fixed limit.

use std::ffi::OsString;
use std::fs;

use anyhow::{Result, ensure};

use crate::bench::families::{self, Family, Job};
use crate::bench::figure::Figure;
use crate::bench::report::Report;
use crate::bench::runner::Runner;
use crate::bench::table::{Table, verdict};

const MILLION: u32 = 1_000_000;
/// The number of graphs in a large file of many.
const GRAPHS: u32 = 100_000;

pub fn growth(runner: &mut Runner) -> Result<Report> {
    let single = families::single_problems().map(|family| (family, MILLION));
    growth_of(runner, single.chain([(families::MANY_GRAPHS, GRAPHS)]))
}

pub fn weighted_growth(runner: &mut Runner) -> Result<Report> {
    let matchings = families::WEIGHTED.map(|(family, size)| (family, 5 * size));
    growth_of(
        runner,
        matchings
            .into_iter()
            .chain([(families::SPIN_GLASS, MILLION)]),
    )
}

pub fn hub_growth(runner: &mut Runner) -> Result<Report> {
    growth_of(
        runner,
        families::HUBS.into_iter().map(|family| (family, 100_000)),
    )
}

fn growth_of(runner: &mut Runner, cases: impl Iterator<Item = (Family, u32)>) -> Result<Report> {
    const TARGET: f64 = 25.0;
    let mut table = Table::new(&["Input", "A tenth (s)", "Full size (s)", "Growth"]);
    for (family, size) in cases {
        let size = runner.scaled(size);
        let small = runner.ours(&runner.task(family, size / 10)?)?.solve;
        let task = runner.task(family, size)?;
        let large = runner.ours(&task)?.solve;
        let growth = large.over(small);
        let verdict = verdict(growth.at_most(TARGET));
        table.push_with_target(&[&task.label, &small, &large, &growth], verdict);
    }
    let target = format!("The target is a growth of at most {TARGET}.\n\n");
    Ok(Report::default().target(target).table(table))
}

pub fn memory(runner: &mut Runner) -> Result<Report> {
    let cases = [
        (families::RANDOM, MILLION, 1024.0),
        (families::CUBIC, MILLION, 1024.0),
        (families::TRIANGLES, MILLION, 1024.0),
        (families::MESH, MILLION, 2048.0),
        // Ten million variables, at 1.5 a vertex and 2.75 a table.
        (families::CUBIC, 6_670_000, 2048.0),
        (families::PLANTED_TABLES, 3_640_000, 2048.0),
        // Ten million edges.
        (families::WEIGHTED[2].0, 3_330_000, 2048.0),
        (families::WEIGHTED[5].0, 5_000_000, 2048.0),
        (families::SPIN_GLASS, MILLION, 2048.0),
    ];
    let mut table = Table::new(&["Input", "Solve (s)", "Peak (MiB)"]);
    for (family, size, limit) in cases {
        let task = runner.task(family, runner.scaled(size))?;
        let ours = runner.ours(&task)?;
        let verdict = verdict(ours.mebibytes.at_most(limit));
        let target = format!("{limit}: {verdict}");
        table.push_with_target(&[&task.label, &ours.solve, &ours.mebibytes], target);
    }
    Ok(Report::default().table(table))
}

pub fn reading(runner: &mut Runner) -> Result<Report> {
    const TARGET: f64 = 200.0;
    let mut table = Table::new(&["Input", "MB", "Read (s)", "Solve (s)", "MB/s"]);
    for family in families::single_problems() {
        let task = runner.task(family, runner.scaled(MILLION))?;
        let ours = runner.ours(&task)?;
        let sizes = task.files.iter().map(|file| Ok(fs::metadata(file)?.len()));
        let megabytes = Figure::Exact(sizes.sum::<Result<u64>>()? as f64 / 1e6);
        let speed = megabytes.over(ours.read);
        let fast = speed.value().map(|speed| speed >= TARGET);
        let met = (ours.read.over(ours.solve).at_most(1.0)).zip(fast);
        let verdict = verdict(met.map(|(below_solving, fast)| below_solving || fast));
        table.push_with_target(
            &[&task.label, &megabytes, &ours.read, &ours.solve, &speed],
            verdict,
        );
    }
    let target =
        format!("The target is to read in less time than solving takes, or at {TARGET} MB/s.\n\n");
    Ok(Report::default().target(target).table(table))
}

pub fn threads(runner: &mut Runner) -> Result<Report> {
    /// A smaller gain could be noise.
    const TARGET: f64 = 0.9;
    let mut table = Table::new(&["Input", "One (s)", "Two (s)", "Two over one"]);
    for (family, size) in [
        (families::COMPONENTS, MILLION),
        (families::MANY_GRAPHS, GRAPHS),
    ] {
        let task = runner.task(family, runner.scaled(size))?;
        let digest = |threads| runner.run(&task.args, &["--threads", threads])?.digest();
        let same = digest("1")? == digest("2")?;
        ensure!(same, "{}: the output depends on --threads", task.label);

        let solve = |threads| {
            runner
                .run(&task.args, &["--json", "--threads", threads])?
                .timed()
        };
        let runs = runner.in_turn(&task, [&|| solve("1"), &|| solve("2")])?;
        // Graphs that are solved side by side have times that overlap.
        let many = family.job == Job::MatchMany;
        let [one, two] = runs.map(|run| if many { run.whole } else { run.solve });
        let ratio = two.over(one);
        table.push_with_target(
            &[&task.label, &one, &two, &ratio],
            verdict(ratio.at_most(TARGET)),
        );
    }
    Ok(Report::default()
        .target(format!("The target is a ratio of at most {TARGET}. "))
        .text("The output was identical on one thread and on two.\n\n")
        .table(table))
}

pub fn checker(runner: &mut Runner) -> Result<Report> {
    let folder = tempfile::tempdir_in(&runner.cache)?;
    let certificate = OsString::from(folder.path().join("certificate.txt"));
    let mut table = Table::new(&["Input", "Read and solve (s)", "Check (s)", "Share"]);
    for family in families::MATCHING {
        let task = runner.task(family, runner.scaled(MILLION))?;
        let solving = runner.ours(&task)?.read_and_solve();
        let certify = [
            &task.args[..],
            &["--certificate".into(), certificate.clone()],
        ]
        .concat();
        runner.run(&certify, &[])?;

        let args = ["check".into(), (&task.files[0]).into(), certificate.clone()];
        let check = || Ok(runner.run(&args, &["--threads", "1"])?.untimed());
        let [checking] = runner.in_turn(&task, [&check])?.map(|run| run.whole);
        let share = checking.over(solving);
        table.push_with_target(
            &[&task.label, &solving, &checking, &share],
            verdict(share.at_most(1.0)),
        );
    }
    let target = "The target is a share of at most 1.\n\n";
    Ok(Report::default().target(target).table(table))
}
