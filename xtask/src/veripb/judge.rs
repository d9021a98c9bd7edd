//! Running VeriPB, on a formula and on a satisfiable neighbour of it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use fastrand::Rng;
use tempfile::TempDir;
use wait4::Wait4;

/// What VeriPB prints for a refutation of a formula without an objective, and with one.
const VERDICTS: [&str; 2] = [
    "s VERIFIED UNSATISFIABLE",
    "s VERIFIED BOUNDS INF <= obj <= INF",
];

/// The text of a formula.
#[derive(Clone)]
pub struct Text {
    pub text: String,
    pub is_opb: bool,
}

pub struct Judge {
    program: PathBuf,
    scratch: TempDir,
}

impl Judge {
    pub fn new(program: &Path) -> Result<Self> {
        let hint = "cannot run VeriPB; `cargo install --locked veripb --version 3.0.2` installs it";
        Command::new(program)
            .arg("--version")
            .output()
            .context(hint)?;
        Ok(Self {
            program: program.to_owned(),
            scratch: tempfile::tempdir()?,
        })
    }

    /// Where the proof that is judged must be.
    pub fn proof(&self) -> PathBuf {
        self.scratch.path().join("proof.pbp")
    }

    /// Puts `formula` in a file, and returns its path.
    pub fn store(&self, formula: &Text) -> Result<PathBuf> {
        let path = self.scratch.path().join(if formula.is_opb {
            "formula.opb"
        } else {
            "formula.cnf"
        });
        fs::write(&path, &formula.text)?;
        Ok(path)
    }

    /// Demands that the proof is accepted for `formula` with no warning, and that a line of it is
    /// rejected for a neighbour that `is_satisfiable`. Returns the processor seconds of the first.
    pub fn judge(
        &self,
        formula: &Text,
        is_satisfiable: impl Fn(&Text) -> Result<bool>,
    ) -> Result<f64> {
        let (said, seconds) = self.run(formula)?;
        let is_verified = said.lines().any(|line| VERDICTS.contains(&line));
        ensure!(
            is_verified && !said.contains("Warning"),
            "VeriPB says:\n{said}"
        );
        let (said, _) = self.run(&neighbour(formula, is_satisfiable)?)?;
        let is_rejected = said.contains("Verification error") && !said.contains("s VERIFIED");
        ensure!(
            is_rejected,
            "for a satisfiable neighbour, VeriPB says:\n{said}"
        );
        Ok(seconds)
    }

    fn run(&self, formula: &Text) -> Result<(String, f64)> {
        let log = self.scratch.path().join("log");
        let output = File::create(&log)?;
        let mut command = Command::new(&self.program);
        command.arg(self.store(formula)?).arg(self.proof());
        command.stdout(output.try_clone()?).stderr(output);
        command.env_remove("RUST_BACKTRACE");
        let usage = command.spawn()?.wait4()?.rusage;
        let seconds = (usage.utime + usage.stime).as_secs_f64();
        Ok((fs::read_to_string(log)?, seconds))
    }
}

/// Makes 1, 2, 4, … random constraints always true, until the formula is satisfiable. The
/// constraints keep their numbers, so the proof is not rejected for a mere miscount.
fn neighbour(formula: &Text, is_satisfiable: impl Fn(&Text) -> Result<bool>) -> Result<Text> {
    let mut lines: Vec<String> = formula.text.lines().map(str::to_owned).collect();
    let relaxed = lines.iter().map(|line| always_true(line, formula.is_opb));
    let mut relaxed: Vec<_> = (0..)
        .zip(relaxed)
        .filter_map(|(i, line)| Some((i, line?)))
        .collect();
    Rng::with_seed(0).shuffle(&mut relaxed);
    let mut count = 1;
    while !relaxed.is_empty() {
        for (number, line) in relaxed.split_off(relaxed.len().saturating_sub(count)) {
            lines[number] = line;
        }
        count *= 2;
        let (text, is_opb) = (lines.join("\n") + "\n", formula.is_opb);
        let neighbour = Text { text, is_opb };
        if is_satisfiable(&neighbour)? {
            return Ok(neighbour);
        }
    }
    bail!("no satisfiable neighbour was found")
}

/// A line to take the place of this one, if it holds a constraint.
fn always_true(line: &str, is_opb: bool) -> Option<String> {
    let mut words = line.split_whitespace();
    if !is_opb {
        return words
            .next()?
            .parse::<i64>()
            .is_ok()
            .then(|| format!("1 -1 {line}"));
    }
    let name = words.find(|word| word.starts_with(|c: char| c.is_alphabetic() || c == '~'))?;
    let name = name.trim_start_matches('~');
    let operator = [">=", "<=", "="]
        .into_iter()
        .find(|operator| line.contains(operator))?;
    (!line.starts_with('*')).then(|| format!("+1 {name} +1 ~{name} {operator} 1 ;"))
}
