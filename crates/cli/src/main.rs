//! The `edgecsp` command.

mod commands;
mod costs;
mod error;
mod files;
mod graphs;
mod input;
mod interrupt;
mod options;
mod progress;
mod report;
mod runtime;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

/// An exact solver for Boolean constraints in which each variable occurs twice: matchings,
/// degree-constrained subgraphs, pigeonhole and parity formulas, and planar CSPs
#[derive(Parser)]
#[command(name = "edgecsp", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    #[command(flatten)]
    runtime: runtime::RuntimeOptions,
}

const EXAMPLES: &str = "Examples:
  edgecsp solve pigeons.cnf
  edgecsp match network.csv --certificate proof.txt
  edgecsp check network.csv proof.txt

Exit status: 0 answered (yes or no), 1 bad input or a rejected certificate, 2 bad usage, 3 no answer.";

fn main() -> ExitCode {
    let cli = Cli::parse();
    let result = cli
        .runtime
        .apply()
        .and_then(|()| cli.command.run(Cli::command));
    ExitCode::from(interrupt::answering(true, || terminal::conclude(result)) as u8)
}
