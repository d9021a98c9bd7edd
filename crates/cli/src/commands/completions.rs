//! `edgecsp completions`.

use std::io::Write;

use clap_complete::Shell;

use crate::error::{Exit, Result};
use crate::terminal;

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:
  edgecsp completions bash > ~/.local/share/bash-completion/completions/edgecsp")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: Args, mut interface: clap::Command) -> Result<Exit> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut interface, "edgecsp", &mut script);
    terminal::print(|out| out.write_all(&script))?;
    Ok(Exit::Answered)
}
