//! `cargo xtask snapshots`: the `insta` suites, which are the tests with `snapshot` in their name.

use anyhow::{Context, Result, ensure};

use crate::workspace;

/// The options of this task.
#[derive(clap::Args)]
pub struct Args {
    /// Store the present output as the expected one; review it with `git diff`
    #[arg(long)]
    update: bool,
}

/// Runs the task.
pub fn run(args: Args) -> Result<()> {
    let status = workspace::cargo()
        .args(["test", "--package", "edgecsp", "--test", "it", "snapshot"])
        .env("INSTA_UPDATE", if args.update { "always" } else { "no" })
        .status()
        .context("cannot start cargo")?;
    ensure!(
        status.success(),
        "a suite failed; if the new output is right, run `cargo xtask snapshots --update`"
    );
    Ok(())
}
