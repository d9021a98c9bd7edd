//! Objectives with a gap at every constraint.

use std::fmt::Write;
use std::fs;

use anyhow::{Context, Result};

use super::comparison::{Comparison, Target};
use crate::bench::families::{self, Family};
use crate::bench::peers::Peer;
use crate::bench::report::Report;
use crate::bench::runner::{Runner, Task};
use crate::bench::table::{Table, grouped, verdict};
use crate::workspace::{output_of, root};

const SIX_REGULAR: Family = Family {
    label: "6-regular",
    generate: "regular --degree 6",
    ..families::CUBIC
};
/// Each graph with its degrees, or with none for the table that no graph realizes.
const CASES: [(Family, Option<&str>); 5] = [
    (families::CUBIC, Some("0,2,3")),
    (families::CUBIC, Some("0,1,3")),
    (families::MATCHING[4], Some("0,2,3")),
    (families::MATCHING[4], Some("0,1,3")),
    (SIX_REGULAR, None),
];
const GROWTH: f64 = 25.0;

pub fn all_gaps(runner: &mut Runner) -> Result<Report> {
    let mut versus = Comparison::new(Peer::cp_sat(&runner.cache)?, Target::Ratio(0.1));
    let mut growth = Table::new(&["Input", "A tenth (s)", "Full size (s)", "Growth"]);
    for (family, degrees) in CASES {
        if degrees.is_none() {
            versus = versus.go_on_with(Peer::cp_sat_on_tables(&runner.cache)?, Target::Ratio(0.1));
        }
        let mut smaller = task(runner, family, degrees, 1_000)?;
        versus.measure(runner, &smaller, 20)?;
        for size in [10_000, 100_000]
            .into_iter()
            .take(1 + usize::from(family.label == "cubic"))
        {
            let larger = task(runner, family, degrees, size)?;
            let [small, large] = [runner.ours(&smaller)?.solve, runner.ours(&larger)?.solve];
            let ratio = large.over(small);
            let target = format!("{GROWTH}: {}", verdict(ratio.at_most(GROWTH)));
            growth.push_with_target(&[&larger.label, &small, &large, &ratio], target);
            smaller = larger;
        }
    }
    // HiGHS is the second judge, and reads what `convert` writes.
    versus = versus.go_on_with(Peer::highs(&runner.cache)?, Target::None);
    for (family, degrees) in CASES {
        let task = task(runner, family, degrees, 300)?;
        let mut convert = std::process::Command::new(&runner.edgecsp);
        output_of(
            convert
                .arg("convert")
                .args(&task.args[1..])
                .arg("--output")
                .arg(task.files[0].with_extension("lp")),
        )?;
        versus.measure(runner, &task, 20)?;
    }
    Ok(versus
        .report()
        .text("\nLarger ones have no peer.\n\n")
        .table(growth))
}

/// The graph with weights from −100 to 100, as a factor or as an instance.
fn task(runner: &Runner, family: Family, degrees: Option<&'static str>, size: u32) -> Result<Task> {
    let size = runner.scaled(size).max(10);
    let graph = runner.task(family, size)?.files.remove(0);
    let (text, mut rng) = (
        fs::read_to_string(&graph)?,
        fastrand::Rng::with_seed(runner.args.seed),
    );
    let (header, edges) = text.split_once('\n').context("a graph has a header")?;
    let edges = edges.lines().map(|edge| (edge, rng.i32(-100..=100)));
    let (file, content, command) = match degrees {
        Some(_) => {
            let lines = edges.map(|(edge, weight)| format!("{edge} {weight}\n"));
            (
                graph.with_extension("signed.col"),
                format!("{header}\n{}", String::from_iter(lines)),
                "factor",
            )
        }
        None => (
            graph.with_extension("ecsp"),
            on_tables(size, edges)?,
            "solve",
        ),
    };
    fs::write(&file, content)?;
    let options = degrees
        .into_iter()
        .flat_map(|set| ["--degrees", set, "--minimize", "weight"]);
    let relation = degrees.map_or("with the table of arity 6".to_owned(), |set| {
        format!("{{{set}}}")
    });
    Ok(Task {
        label: format!("{} {relation}, {}", family.label, grouped(size.into())),
        args: [command.into(), file.clone().into()]
            .into_iter()
            .chain(options.map(Into::into))
            .collect(),
        files: vec![file],
        status: Some("sat"),
    })
}

/// The `.ecsp` file with the paper's table at each vertex.
fn on_tables<'a>(vertices: u32, edges: impl Iterator<Item = (&'a str, i32)>) -> Result<String> {
    let table = fs::read_to_string(root().join("fixtures/relations/arity6.txt"))?;
    let tuples = Vec::from_iter(table.lines().filter(|line| !line.starts_with('#'))).join(" ");
    let (mut scopes, mut terms) = (vec!["R:".to_owned(); vertices as usize], Vec::new());
    for (index, (edge, weight)) in edges.enumerate() {
        for end in edge.split(' ').skip(1) {
            write!(scopes[end.parse::<usize>()? - 1], " x{index}")?;
        }
        terms.push(format!("{weight} x{index}"));
    }
    Ok(format!(
        "relation R = {tuples}\n{}\nminimize: {}\n",
        scopes.join("\n"),
        terms.join(", ")
    ))
}
