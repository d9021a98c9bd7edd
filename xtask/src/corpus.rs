//! `cargo xtask corpus`.

/// The options of this task.
#[derive(clap::Args)]
pub struct Args {}

/// Runs the task.
pub fn run(_args: Args) -> anyhow::Result<()> {
    anyhow::bail!("corpus is not built yet")
}
