//! The formulas of some folders, through the command.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use anyhow::{Result, bail, ensure};

use super::Args;
use super::judge::{Judge, Text};
use crate::workspace;

const SATISFIABLE: i32 = 10;
const UNSATISFIABLE: i32 = 20;

/// A neighbour that is not found satisfiable in this time is passed over for an easier one.
const NEIGHBOUR_SECONDS: f64 = 0.5;

struct Runner<'a> {
    binary: PathBuf,
    judge: &'a Judge,
    time_limit: f64,
}

/// Judges the proof of each unsatisfiable formula in the folders, at any depth.
pub fn run(judge: &Judge, args: &Args) -> Result<()> {
    let (mut waiting, mut files) = (args.folders.clone(), Vec::new());
    while let Some(path) = waiting.pop() {
        if path.is_dir() {
            for entry in fs::read_dir(path)? {
                waiting.push(entry?.path());
            }
        } else if path
            .extension()
            .is_some_and(|end| ["cnf", "dimacs", "opb"].iter().any(|e| end == *e))
        {
            files.push(path);
        }
    }
    ensure!(!files.is_empty(), "there is no CNF or OPB file");
    files.sort();
    let runner = Runner {
        binary: args
            .binary
            .clone()
            .map_or_else(workspace::release_binary, Ok)?,
        judge,
        time_limit: args.time_limit,
    };
    let mut failed = 0;
    for file in &files {
        match runner.try_file(file) {
            Ok(summary) => println!("ok    {summary:44}  {}", file.display()),
            Err(error) => {
                failed += 1;
                println!("FAIL  {}: {error:#}", file.display());
            }
        }
    }
    ensure!(failed == 0, "{failed} of {} files failed", files.len());
    Ok(())
}

impl Runner<'_> {
    fn try_file(&self, file: &Path) -> Result<String> {
        let proof = self.judge.proof();
        _ = fs::remove_file(&proof);
        let output = self.solve(file, Some(&proof))?;
        let said = String::from_utf8_lossy(&output.stderr);
        let is_opb = file.extension().is_some_and(|end| end == "opb");
        match (output.status.code(), proof.exists()) {
            (Some(SATISFIABLE), false) => return Ok("satisfiable".to_owned()),
            (Some(UNSATISFIABLE), true) => {}
            (Some(UNSATISFIABLE), false) if said.contains("VeriPB cannot read") => {
                let converted = self.convert(file, is_opb)?;
                return Ok(self.try_file(&converted)? + ", once converted");
            }
            _ => bail!("{}, and no proof or a needless one: {said}", output.status),
        }
        let text = fs::read_to_string(file)?;
        let is_satisfiable = |text: &Text| {
            Ok(self.solve(&self.judge.store(text)?, None)?.status.code() == Some(SATISFIABLE))
        };
        let seconds = self.judge.judge(&Text { text, is_opb }, is_satisfiable)?;
        ensure!(seconds <= self.time_limit, "VeriPB took {seconds:.1} s");
        let megabytes = fs::metadata(proof)?.len() as f64 / 1e6;
        Ok(format!("{megabytes:7.2} MB in {seconds:5.2} s"))
    }

    fn solve(&self, file: &Path, proof: Option<&Path>) -> Result<Output> {
        let mut command = Command::new(&self.binary);
        command.args(["solve", "--sat-codes"]).arg(file);
        let limit = proof.map_or(NEIGHBOUR_SECONDS, |_| self.time_limit);
        command.arg(format!("--time-limit={limit}"));
        if let Some(proof) = proof {
            command.arg("--veripb").arg(proof);
        }
        Ok(command.output()?)
    }

    /// Does what the command advises for a dialect that VeriPB does not read.
    fn convert(&self, file: &Path, is_opb: bool) -> Result<PathBuf> {
        let converted = self
            .judge
            .proof()
            .with_extension(if is_opb { "opb" } else { "cnf" });
        ensure!(converted != file, "VeriPB cannot read the conversion");
        let mut command = Command::new(&self.binary);
        workspace::output_of(command.arg("convert").arg(file).arg(&converted))?;
        Ok(converted)
    }
}
