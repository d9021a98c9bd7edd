//! `cargo xtask veripb`: has VeriPB check our refutations, and reject them for satisfiable formulas.

mod files;
mod judge;
mod sample;
mod seeded;

use std::path::PathBuf;

use anyhow::Result;

/// The options of this task.
#[derive(clap::Args)]
pub struct Args {
    /// Folders whose CNF and OPB files are solved with `edgecsp solve --veripb`
    folders: Vec<PathBuf>,
    /// How many seeded random refutations to check
    #[arg(long, default_value_t = 2000)]
    refutations: usize,
    /// The first seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Count a file as failed if solving it, or checking its proof, takes more seconds than this
    #[arg(long, default_value_t = 10.0)]
    time_limit: f64,
    /// Run this edgecsp instead of building one
    #[arg(long)]
    binary: Option<PathBuf>,
    /// Run this VeriPB
    #[arg(long, default_value = "veripb")]
    veripb: PathBuf,
}

/// Runs the task.
pub fn run(args: Args) -> Result<()> {
    let judge = judge::Judge::new(&args.veripb)?;
    if args.refutations > 0 {
        seeded::run(&judge, args.seed, args.refutations)?;
    }
    if !args.folders.is_empty() {
        files::run(&judge, &args)?;
    }
    Ok(())
}
