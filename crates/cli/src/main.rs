//! The `edgecsp` command.

mod certificate;
mod commands;
mod degrees;
mod error;
mod explain;
mod fallback;
mod files;
mod graphs;
mod input;
mod interrupt;
mod options;
mod pictures;
mod problem;
mod progress;
mod report;
mod runtime;
mod solver;
mod terminal;
mod trace;

use std::process::ExitCode;

use clap::Parser;

use crate::error::{Error, Exit, Result};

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
    let result = cli.runtime.apply().and_then(|()| cli.command.run());
    ExitCode::from(interrupt::answering(true, || conclude(result)) as u8)
}

/// Prints the error, if there is one, and gives the exit status.
fn conclude(result: Result<Exit>) -> Exit {
    match result {
        Ok(exit) => exit,
        Err(Error::ClosedPipe) => Exit::Answered,
        Err(Error::Message(exit, message)) => {
            terminal::complain("error", message);
            exit
        }
    }
}
