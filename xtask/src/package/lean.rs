//! A program that only solves problems in memory does not pay for files, flags or the fallback.

use anyhow::{Result, ensure};

use super::{BINARY, cargo_in};
use crate::workspace::{output_of, root};

const SOLVER: &str = "edgecsp-solver";
/// The decompressors, the argument parser and the SAT solver.
const HEAVY: [&str; 6] = ["bzip2", "flate2", "lzma-rust2", "ruzstd", "clap", "batsat"];

pub fn check() -> Result<()> {
    let lean = ["--package", SOLVER, "--no-default-features"];
    let (without_features, of_command) = (compiled(&lean)?, compiled(&["--package", BINARY])?);
    for name in HEAVY.map(String::from) {
        ensure!(
            of_command.contains(&name),
            "{name} is no longer used: list its successor"
        );
        ensure!(
            !without_features.contains(&name),
            "{SOLVER} compiles {name} with no feature on"
        );
    }
    output_of(cargo_in(root()).arg("check").args(lean))?;
    println!(
        "ok: with no feature on, {SOLVER} compiles none of {}",
        HEAVY.join(", ")
    );
    Ok(())
}

/// The crates that a build with these arguments compiles.
fn compiled(selection: &[&str]) -> Result<Vec<String>> {
    let tree = ["tree", "--edges", "normal,build", "--prefix", "none"];
    let lines = output_of(cargo_in(root()).args(tree).args(selection))?;
    let names = lines.lines().filter_map(|line| line.split(' ').next());
    Ok(names.map(String::from).collect())
}
