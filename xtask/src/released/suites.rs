//! Runs the released tests, and compares their results with the list of exceptions.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use super::exceptions::{EXCEPTIONS, Exception};

/// A test target of the release, built against today's crates.
pub struct Suite {
    /// The crate's folder and the target, as in `cli-it`.
    pub name: String,
    pub executable: PathBuf,
}

/// A test's suite and name, and whether it passed.
type Outcome = (String, bool);

pub fn run(suites: &[Suite], workspace: &Path, filters: &[String]) -> Result<()> {
    let (mut faults, mut seen) = (Vec::new(), Vec::new());
    for Suite { name, executable } in suites {
        let output = Command::new(executable)
            .args(filters)
            .current_dir(workspace)
            .env("INSTA_UPDATE", "no")
            .env("INSTA_WORKSPACE_ROOT", workspace)
            .output()?;
        let printed = String::from_utf8_lossy(&output.stdout);
        ensure!(
            printed.contains("\ntest result: "),
            "{name} did not finish:\n{printed}"
        );
        let outcomes = outcomes(name, &printed);
        let found = faults_among(&outcomes, EXCEPTIONS);
        if !found.is_empty() {
            println!("{printed}");
        }
        let passed = outcomes.iter().filter(|outcome| outcome.1).count();
        println!("{name}: {passed} of {} tests pass", outcomes.len());
        faults.extend(found);
        seen.extend(outcomes.into_iter().map(|outcome| outcome.0));
    }
    ensure!(!seen.is_empty(), "no test ran");
    for Exception { test, reason } in EXCEPTIONS {
        if seen.iter().any(|name| name == test) {
            println!("excepted: {test}\n  {reason}");
        } else if filters.is_empty() {
            faults.push(format!("{test} is listed as an exception, but is no test"));
        }
    }
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    Ok(())
}

/// Reads the lines `test NAME ... ok` and `test NAME ... FAILED`.
fn outcomes(suite: &str, printed: &str) -> Vec<Outcome> {
    let outcome = |line: &str| {
        let (name, result) = line.strip_prefix("test ")?.split_once(" ... ")?;
        (!result.starts_with("ignored")).then(|| (format!("{suite} {name}"), result == "ok"))
    };
    printed.lines().filter_map(outcome).collect()
}

fn faults_among(outcomes: &[Outcome], exceptions: &[Exception]) -> Vec<String> {
    let fault = |(test, passed): &Outcome| match (
        passed,
        exceptions.iter().any(|other| other.test == test),
    ) {
        (false, false) => Some(format!("{test} passed in the release, and fails now")),
        (true, true) => Some(format!("{test} passes, so its exception is stale")),
        _ => None,
    };
    outcomes.iter().filter_map(fault).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_failure_and_a_stale_exception_are_faults() {
        let printed = "test kept ... ok\ntest broken ... FAILED\ntest corrected ... FAILED\n\
                       test stale ... ok\ntest slow ... ignored\ntest result: FAILED.";
        let exceptions = ["it corrected", "it stale"].map(|test| Exception { test, reason: "" });
        assert_eq!(
            faults_among(&outcomes("it", printed), &exceptions),
            [
                "it broken passed in the release, and fails now",
                "it stale passes, so its exception is stale"
            ]
        );
    }
}
