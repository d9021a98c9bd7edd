//! `cargo xtask bench`: time and memory beside other solvers. docs/performance.md has the method.

mod families;
mod figure;
mod headline;
mod measure;
mod page;
mod peers;
mod plot;
mod report;
mod runner;
mod suites;
mod table;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use self::page::Page;
use self::runner::Runner;
use self::suites::Suite;

/// The options of this task.
#[derive(clap::Args)]
pub struct Args {
    /// Run these suites only, separated by commas
    #[arg(long, value_name = "SUITE", value_delimiter = ',')]
    only: Vec<Suite>,
    /// Take the median of this many runs [default: 3, and fewer of a slow solver]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    runs: Option<u32>,
    /// The seed of the generated inputs
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Try the suites on inputs a hundred times smaller, with short time limits
    #[arg(long)]
    quick: bool,
    /// Stop each run of a peer after this many seconds [default: 10 to 60, by suite]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    peer_limit: Option<u32>,
    /// A folder of public inputs, with a manifest.tsv
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// Put the tables into docs/performance.md and the README, and redraw the plot
    #[arg(long)]
    write: bool,
}

/// Runs the task. A missed target is reported; answers that disagree fail their suite.
pub fn run(args: Args) -> Result<()> {
    let machine = page::machine()?;
    let mut chosen = Suite::value_variants().to_vec();
    chosen.retain(|suite| args.only.is_empty() || args.only.contains(suite));
    if args.corpus.is_none() && args.only.is_empty() {
        eprintln!("skipping the suites that need --corpus");
        chosen.retain(|suite| !suite.needs_corpus());
    }
    if args.write && !args.only.is_empty() {
        ensure!(
            Page::read()?.fits(&machine)?,
            "the page's other tables are from another machine: run every suite"
        );
    }

    let mut runner = Runner::new(&args)?;
    println!("{machine}");
    let mut failed = Vec::new();
    for suite in chosen {
        let name = suite.name();
        match suite.run(&mut runner) {
            Ok(report) => {
                println!("\n## {name}\n\n{}", report.for_terminal());
                if args.write && suite.title().is_some() {
                    let text = format!("{}\n{}", report.for_page(), args.settings());
                    Page::record(&machine, &name, &text)?;
                }
            }
            Err(error) => {
                eprintln!("error: {error:#}");
                failed.push(name);
            }
        }
    }
    ensure!(
        failed.is_empty(),
        "these suites failed: {}",
        failed.join(", ")
    );
    Ok(())
}

impl Args {
    fn corpus(&self) -> Result<&Path> {
        self.corpus.as_deref().context("--corpus is missing")
    }

    /// A sentence naming the options that changed the figures, or nothing if none did.
    fn settings(&self) -> String {
        let flags = [
            self.quick.then(|| "--quick".to_owned()),
            (self.seed != 1).then(|| format!("--seed {}", self.seed)),
            self.runs.map(|runs| format!("--runs {runs}")),
            self.peer_limit.map(|limit| format!("--peer-limit {limit}")),
        ];
        match flags.into_iter().flatten().collect::<Vec<_>>().join(" ") {
            flags if flags.is_empty() => flags,
            flags => format!("Measured with `{flags}`."),
        }
    }
}
