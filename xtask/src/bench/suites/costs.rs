//! Objectives on tables, on faces and on degrees.

use std::fs;

use anyhow::Result;

use super::comparison::{Comparison, Target};
use crate::bench::families::{self, Family, Job};
use crate::bench::peers::Peer;
use crate::bench::report::Report;
use crate::bench::runner::{Runner, Task};
use crate::bench::table::{Table, verdict};

const TABLES: Family = Family {
    label: "weighted tables",
    generate: "tables --planted --weighted",
    ..families::PLANTED_TABLES
};
const CUT: Family = Family {
    label: "cut of a Delaunay graph",
    job: Job::Cut,
    ..families::WEIGHTED[2].0
};

pub fn costs(runner: &mut Runner) -> Result<Report> {
    let mut versus = Comparison::new(Peer::cp_sat_on_tables(&runner.cache)?, Target::Ratio(0.02));
    versus.measure_all(runner, &[TABLES], &[1_000], 60)?;
    versus = versus.go_on_with(Peer::min_cost_flow(&runner.cache)?, Target::Ratio(1.0));
    versus.measure(runner, &squared_loads(runner)?, 30)?;

    let size = runner.scaled(100_000);
    let tasks = [
        runner.task(CUT, size)?,
        runner.task(TABLES, runner.scaled(30_000))?,
        soft_faces(runner, size)?,
        soft_faces(runner, 10 * size)?,
    ];
    let cut = runner.ours(&tasks[0])?.solve;
    let mut table = Table::new(&["Input", "Solve (s)", "Over the cut", "Peak (MiB)"]);
    for (index, task) in tasks.iter().enumerate() {
        let ours = runner.ours(task)?;
        let ratio = ours.solve.over(cut);
        let target = match index {
            0 => String::new(),
            3 => format!("2048 MiB: {}", verdict(ours.mebibytes.at_most(2048.0))),
            _ => format!("3: {}", verdict(ratio.at_most(3.0))),
        };
        table.push_with_target(&[&task.label, &ours.solve, &ratio, &ours.mebibytes], target);
    }
    Ok(versus
        .report()
        .text("\nThese have no peer, and stand beside a cut.\n\n")
        .table(table))
}

fn soft_faces(runner: &Runner, vertices: u32) -> Result<Task> {
    let mut task = runner.task(families::MESH, vertices)?;
    task.args.extend(["--relation".into(), "nae else 1".into()]);
    task.label.insert_str(0, "soft ");
    Ok(task)
}

/// The assignment, in which each worker also costs the square of its load.
fn squared_loads(runner: &Runner) -> Result<Task> {
    let mut task = runner.task(families::ASSIGNMENT, runner.scaled(20_000))?;
    let with_costs = |line: &str| match line.split_once(' ') {
        Some((worker, loads)) if loads.contains(',') => {
            let squares =
                (0..loads.split(',').count()).map(|load| format!("{load}={}", load * load));
            format!("{worker} {}\n", Vec::from_iter(squares).join(","))
        }
        _ => format!("{line}\n"),
    };
    let file = task.files[1].with_extension("costs");
    fs::write(
        &file,
        String::from_iter(fs::read_to_string(&task.files[1])?.lines().map(with_costs)),
    )?;
    task.args.pop();
    task.args.push(file.into());
    task.label.insert_str(0, "squared loads in an ");
    Ok(task)
}
