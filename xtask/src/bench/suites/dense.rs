//! Matrices and points, from Python. `peers/dense.py` has the callers and the inputs.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::python::{install, run_script};
use crate::bench::figure::Figure;
use crate::bench::measure::Measurement;
use crate::bench::report::Report;
use crate::bench::runner::{Runner, Task};
use crate::bench::table::{Table, verdict};

const PACKAGES: [&str; 4] = [
    "numpy==2.4.6",
    "scipy==1.17.1",
    "lapx==0.11.1",
    "pot==0.9.7.post1",
];
const FAMILIES: [&str; 6] = [
    "uniform",
    "distances",
    "shifted",
    "inner",
    "product",
    "ties",
];
const SECONDS: u32 = 300;

struct Bench<'a> {
    runner: &'a Runner<'a>,
    python: PathBuf,
}

impl<'a> Bench<'a> {
    fn new(runner: &'a Runner) -> Result<Self> {
        let python = install(&runner.cache, &PACKAGES)?;
        Ok(Self { runner, python })
    }

    /// Measures some callers on one input. Those that give a total must agree.
    fn measure<const N: usize>(
        &self,
        family: &str,
        sizes: &[u32],
        callers: [&str; N],
    ) -> Result<[Measurement; N]> {
        let scaled = sizes
            .iter()
            .map(|&size| self.runner.scaled(size).max(size.min(20)));
        let sizes: Vec<String> = scaled.map(|size| size.to_string()).collect();
        let seconds = self.runner.args.peer_limit.unwrap_or(SECONDS);
        let sides = callers.map(|caller| {
            let args = [caller, family]
                .into_iter()
                .chain(sizes.iter().map(String::as_str));
            move || run_script(&self.python, "dense.py", seconds, args.clone())
        });
        let task = Task {
            label: format!("{family} {}", sizes.join(" ")),
            args: Vec::new(),
            files: Vec::new(),
            status: None,
        };
        let found = self
            .runner
            .in_turn(&task, sides.each_ref().map(|side| side as _))?;
        let mut totals: Vec<_> = found
            .iter()
            .filter_map(|side| side.answer.as_ref()?.objective.as_ref())
            .collect();
        totals.dedup();
        ensure!(
            totals.len() <= 1,
            "{}: {callers:?} disagree: {totals:?}",
            task.label
        );
        Ok(found)
    }
}

fn target(figure: Figure, most: f64) -> String {
    format!("{most}: {}", verdict(figure.at_most(most)))
}

/// `linear_sum_assignment` beside its peers.
pub fn assignment(runner: &Runner) -> Result<Report> {
    let bench = Bench::new(runner)?;
    let mut table = Table::new(&["Costs", "Ours (ms)", "SciPy", "lapx", "POT", "Ratio"]);
    let mut ratios = Vec::new();
    for [rows, columns] in [[200, 200], [2_000, 2_000], [300, 3_000]] {
        for family in FAMILIES {
            let found =
                bench.measure(family, &[rows, columns], ["kernel", "SciPy", "lapx", "POT"])?;
            let [ours, scipy, lapx, pot] =
                found.map(|side| side.solve.map(|seconds| 1e3 * seconds));
            let faster = |a: Figure, b: Figure| if b.value() < a.value() { b } else { a };
            let ratio = ours.over(faster(scipy, faster(lapx, pot)));
            ratios.push(ratio);
            table.push_with_target(
                &[
                    &format!("{family}, {rows} by {columns}"),
                    &ours,
                    &scipy,
                    &lapx,
                    &pot,
                    &ratio,
                ],
                format!("SciPy's time: {}", verdict(ours.over(scipy).at_most(1.0))),
            );
        }
    }
    let mean = Figure::geometric_mean(&ratios);
    let small = bench.measure("uniform", &[20, 20, 10_000], ["kernel", "batch", "SciPy"])?;
    let [looped, batch] = [0, 1].map(|ours| small[ours].solve.over(small[2].solve));
    let text = format!(
        "\nThe ratio is to the fastest peer, and its geometric mean is {mean}. On 10,000 matrices of 20 by 20, a loop \
         takes {looped}\nof SciPy's time, and one batch {batch}. The packages are {}.\n",
        PACKAGES.join(", ")
    );
    let targets =
        [(mean, 0.7), (looped, 1.5), (batch, 0.7)].map(|(figure, most)| target(figure, most));
    Ok(Report::default()
        .table(table)
        .text(text)
        .target(format!("Targets: {}.\n", targets.join("; "))))
}

/// `assign` and `pair`, each beside a yardstick of its own.
pub fn exact(runner: &Runner) -> Result<Report> {
    let bench = Bench::new(runner)?;
    let mut table = Table::new(&[
        "Input",
        "Ours (s)",
        "Yardstick",
        "Its time (s)",
        "Times that",
        "Checking (s)",
        "MiB",
    ]);
    // The greatest ratio to the yardstick, if the row has its own, and the most memory.
    let mut row = |label: &str,
                   family,
                   sizes: &[u32],
                   [caller, yardstick]: [&str; 2],
                   most: Option<f64>,
                   mebibytes| {
        let [ours, theirs, check, idle] =
            bench.measure(family, sizes, [caller, yardstick, "check", "nothing"])?;
        let ratio = ours.solve.over(theirs.solve);
        let memory = ours
            .mebibytes
            .map(|peak| (peak - idle.mebibytes.value().unwrap_or(0.0)).max(0.0));
        let targets = [
            most.map(|most| target(ratio, most)),
            Some(target(check.solve.over(ours.solve), 2.0)),
            Some(target(memory, mebibytes)),
        ];
        table.push_with_target(
            &[
                &label,
                &ours.solve,
                &yardstick,
                &theirs.solve,
                &ratio,
                &check.solve,
                &memory,
            ],
            Vec::from_iter(targets.into_iter().flatten()).join("; "),
        );
        anyhow::Ok(ratio)
    };
    let mut ratios = Vec::new();
    for family in FAMILIES {
        let label = format!("assign, {family}, 2000 by 2000");
        ratios.push(row(
            &label,
            family,
            &[2_000, 2_000],
            ["certified", "kernel"],
            None,
            50.0,
        )?);
    }
    let (plane, space) = (["exact", "Delaunay"], ["exact", "scan"]);
    row(
        "pair, 10⁵ in a square",
        "even",
        &[2, 100_000],
        plane,
        Some(4.0),
        2048.0,
    )?;
    row(
        "pair, 10⁵ in 101 clusters",
        "clustered",
        &[2, 100_000],
        plane,
        Some(4.0),
        2048.0,
    )?;
    row(
        "pair, 10⁶ in a square",
        "even",
        &[2, 1_000_000],
        plane,
        None,
        2048.0,
    )?;
    row(
        "pair, 20,000 in 10 dimensions",
        "normal",
        &[10, 20_000],
        space,
        Some(10.0),
        1024.0,
    )?;
    row(
        "assign, 5,000 to 3 each of 10⁵, in 10 dimensions",
        "normal",
        &[10, 5_000, 100_000],
        space,
        Some(10.0),
        1024.0,
    )?;
    let mean = Figure::geometric_mean(&ratios);
    let text = format!(
        "\nA matrix is also certified, and takes {mean} times as long as the kernel in the geometric mean. The other\n\
         yardsticks are our lightest perfect matching of the Delaunay graph, and one scan of all pairs by SciPy's `cdist`.\n\
         Memory is the peak beyond that of making the input.\n"
    );
    Ok(Report::default()
        .table(table)
        .text(text)
        .target(format!("Target {}.\n", target(mean, 2.0))))
}
