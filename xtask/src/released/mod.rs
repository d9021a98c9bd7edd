//! `cargo xtask released`: what worked with the last release still works.
//!
//! The release's tests and examples come from the git history, and are built against today's
//! crates. Its tests then run with its own fixtures, snapshots and stored certificates.

mod exceptions;
mod mirror;
mod suites;

use std::process::Command;

use anyhow::{Result, ensure};

use self::mirror::Mirror;
use crate::workspace::{output_of, root};

/// The last release.
const COMMIT: &str = "489e7728878b6b5147b913c99397d08899adc2ad";
/// Files that may be added to, and never changed.
const STORED: &str = "fixtures/certificates/version-1";

/// The options of this task.
#[derive(clap::Args)]
pub struct Args {
    /// Run only the tests whose names contain one of these words; all are still built
    filters: Vec<String>,
}

/// Runs the task.
pub fn run(args: Args) -> Result<()> {
    if output_of(git().args(["cat-file", "-e", COMMIT])).is_err() {
        println!("skipped: the release {COMMIT} is not in this checkout's git history");
        return Ok(());
    }
    let all_but_additions = ["diff", "--name-only", "--no-renames", "--diff-filter=a"];
    let changed = output_of(git().args(all_but_additions).args([COMMIT, "--", STORED]))?;
    ensure!(
        changed.is_empty(),
        "stored certificates were changed:\n{changed}"
    );
    println!("ok: {STORED} holds what was released");

    let mirror = Mirror::create()?;
    mirror.check_without_features()?;
    println!("ok: the released tests and examples compile with no feature on");
    let suites = mirror.build()?;
    println!("ok: the released tests and examples build with every feature on");
    suites::run(&suites, mirror.folder(), &args.filters)
}

fn git() -> Command {
    let mut git = Command::new("git");
    git.current_dir(root());
    git
}
