//! `cargo xtask mir`: looks for a known miscompilation in the optimised code.
//!
//! When optimising, rustc 1.95 may fold `let found = x == CONSTANT;` into a branch on `found`
//! although `usize::from(found)` still reads it. The cast then reads a local that is never
//! assigned. That shows in the MIR even where no test reaches it; an `if` avoids it.
//! The report is rust-lang/rust#158206.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::workspace::{self, Metadata, Target};

/// What Cargo says of a target that it has built.
#[derive(Deserialize)]
struct Artifact {
    manifest_path: PathBuf,
    target: Target,
    profile: Profile,
    filenames: Vec<PathBuf>,
}

#[derive(Deserialize)]
struct Profile {
    test: bool,
}

impl Artifact {
    /// The name of the MIR file, for a library or a command. A command's own file has lost the
    /// hash in its name, so its unit tests stand in for it.
    fn mir_name(&self) -> Option<PathBuf> {
        let stem = self.filenames.first()?.file_stem()?.to_str()?;
        let stem = match (self.target.kind[0].as_str(), self.profile.test) {
            ("bin", true) => stem,
            (kind, false) if kind.ends_with("lib") => {
                let hashed = self.filenames.last()?.file_stem()?.to_str()?;
                hashed.strip_prefix("lib")?
            }
            _ => return None,
        };
        Some(Path::new(stem).with_extension("mir"))
    }
}

/// Runs the task. It selects what the optimised tests of `.ci/run` do, and so shares their build.
pub fn run() -> Result<()> {
    let metadata = Metadata::of(workspace::root())?;
    let messages = workspace::output_of(
        workspace::cargo()
            .env(
                "RUSTC_WORKSPACE_WRAPPER",
                workspace::root().join("xtask/emit-mir"),
            )
            .args(["build", "--release", "--workspace", "--all-features"])
            .args(["--lib", "--tests", "--message-format=json"]),
    )?;
    let artifacts = messages
        .lines()
        .filter_map(|line| serde_json::from_str(line).ok());
    let artifacts: Vec<Artifact> = artifacts.collect();
    let mut faults = Vec::new();
    for member in metadata.crates() {
        let package = &member.name;
        let own = artifacts
            .iter()
            .filter(|built| built.manifest_path == member.manifest_path);
        let name = own.filter_map(Artifact::mir_name).next();
        let name = name.with_context(|| format!("{package} was not built"))?;
        let path = metadata.target_directory.join("release/deps").join(name);
        let mir = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
        let functions: Vec<&str> = mir.split("\nfn ").skip(1).collect();
        ensure!(
            !functions.is_empty(),
            "the MIR of {package} has no function"
        );
        println!("{package}: {} functions", functions.len());
        let faulty = functions
            .into_iter()
            .filter(|body| reads_unassigned_bool(body));
        faults.extend(faulty.filter_map(|body| body.lines().next().map(str::to_owned)));
    }
    ensure!(faults.is_empty(), "miscompiled:\n{}", faults.join("\n"));
    Ok(())
}

fn reads_unassigned_bool(function: &str) -> bool {
    let mut locals = function.lines().filter_map(|line| {
        let declaration = line.trim().strip_prefix("let ")?.strip_suffix(": bool;")?;
        Some(declaration.trim_start_matches("mut "))
    });
    locals.any(|local| {
        let occurs = |prefix: &str| {
            let text = format!("{prefix}{local}");
            let mut rests = function
                .match_indices(&text)
                .map(|(at, _)| &function[at + text.len()..]);
            rests.any(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))
        };
        let written =
            function.contains(&format!(" {local} = ")) || occurs("&mut ") || occurs("&raw mut ");
        (occurs("copy ") || occurs("move ")) && !written
    })
}

#[cfg(test)]
mod tests {
    use super::reads_unassigned_bool;

    #[test]
    fn a_read_without_a_write_is_found() {
        let read = "let mut _3: bool;\n _4 = copy _3 as usize (IntToInt);\n _31 = const true;\n";
        assert!(reads_unassigned_bool(read));
        assert!(!reads_unassigned_bool(&format!(
            "{read} _3 = Eq(move _5, const 120_u8);"
        )));
        assert!(!reads_unassigned_bool("let _3: bool;\n _4 = copy _31;"));
    }
}
