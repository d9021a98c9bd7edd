//! `cargo xtask mir`: looks for a known miscompilation in the optimised code.
//!
//! When optimising, rustc 1.95 may fold `let found = x == CONSTANT;` into a branch on `found`
//! although `usize::from(found)` still reads it. The cast then reads a local that is never
//! assigned. That shows in the MIR even where no test reaches it; an `if` avoids it.

use std::fs;

use anyhow::{Result, ensure};

use crate::workspace::{self, Metadata};

/// Runs the task.
pub fn run() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let metadata = Metadata::of(workspace::root())?;
    let targets = metadata.crates().flat_map(|member| {
        member.targets.iter().filter_map(|target| {
            let selection = match target.kind[0].as_str() {
                "bin" => format!("--bin={}", target.name),
                kind if kind.ends_with("lib") => "--lib".to_owned(),
                _ => return None,
            };
            Some((&member.name, selection))
        })
    });
    let mut faults = Vec::new();
    for (package, target) in targets {
        let path = folder
            .path()
            .join(format!("{package}{}", target.replace('=', "-")));
        workspace::output_of(
            workspace::cargo()
                .args(["rustc", "--release", "--all-features", "--package", package])
                .args([&target, "--"])
                .arg(format!("--emit=mir={}", path.display())),
        )?;
        let mir = fs::read_to_string(path)?;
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
