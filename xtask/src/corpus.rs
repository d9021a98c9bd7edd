//! `cargo xtask corpus DIR`: runs the command on files with known answers.
//!
//! `DIR/manifest.tsv` has a header row and the columns `file` and `expected`, the second a list of
//! `key=value` facts. The key `status` marks a formula, `two_colourable` a mesh, and `matching` or
//! `graphs` a file of graphs. A graph with the key `heaviest` is solved a second time, by weight.
//! The key `optimum` marks costs or points, and `command` says what solves them.
//!
//! A formula in the folder `near/` holds an edge CSP or yields to algebra, so it must be answered
//! without the SAT solver, and certified.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::workspace;

/// The options of this task.
#[derive(clap::Args)]
pub struct Args {
    /// A folder with a manifest.tsv
    dir: PathBuf,
    /// Only the files whose path contains this
    #[arg(long, default_value = "")]
    only: String,
    /// Count a file as failed after this many seconds
    #[arg(long, default_value_t = 60.0)]
    time_limit: f64,
    /// Run this edgecsp instead of building one
    #[arg(long)]
    binary: Option<PathBuf>,
}

/// Runs the task.
pub fn run(args: Args) -> Result<()> {
    let path = args.dir.join("manifest.tsv");
    let manifest = std::fs::read_to_string(&path);
    let manifest = manifest.with_context(|| format!("cannot read {}", path.display()))?;
    let mut rows = rows(&manifest).with_context(|| path.display().to_string())?;
    rows.retain(|(file, _)| file.contains(&args.only));
    ensure!(!rows.is_empty(), "no file of {} is chosen", path.display());

    let scratch = tempfile::tempdir()?;
    let runner = Runner {
        binary: args.binary.map_or_else(workspace::release_binary, Ok)?,
        certificate: scratch.path().join("certificate"),
        time_limit: args.time_limit,
    };
    let width = rows.iter().map(|(file, _)| file.len()).max().unwrap_or(0);
    let mut failed = 0;
    for (file, facts) in &rows {
        match runner.try_file(&args.dir, file, facts) {
            Ok(summary) => println!("ok    {file:width$}  {summary}"),
            Err(error) => {
                failed += 1;
                println!("FAIL  {file:width$}  {error:#}");
            }
        }
    }
    ensure!(failed == 0, "{failed} of {} files failed", rows.len());
    println!("all {} files agree with the manifest", rows.len());
    Ok(())
}

/// What the manifest says about one file.
struct Facts<'a>(HashMap<&'a str, &'a str>);

impl Facts<'_> {
    fn is(&self, key: &str, values: &[&str]) -> bool {
        self.0.get(key).is_some_and(|value| values.contains(value))
    }

    /// Compares `found` with the fact called `key`, if there is one.
    fn compare(&self, key: &str, found: impl Display) -> Result<()> {
        let found = found.to_string();
        match self.0.get(key) {
            Some(&expected) if expected != found => bail!("{key} is {found}, not {expected}"),
            _ => Ok(()),
        }
    }
}

fn rows(manifest: &str) -> Result<Vec<(&str, Facts<'_>)>> {
    let mut lines = (1..).zip(manifest.lines());
    let (_, header) = lines.next().context("no header row")?;
    let column = |name| {
        let position = header.split('\t').position(|heading| heading == name);
        position.with_context(|| format!("no column is called {name}"))
    };
    let (file, expected) = (column("file")?, column("expected")?);
    (lines.filter(|(_, line)| !line.trim().is_empty()))
        .map(|(number, line)| {
            let field = |index| {
                let field = line.split('\t').nth(index);
                field.with_context(|| format!("line {number} has too few columns"))
            };
            let facts = field(expected)?.split(' ');
            let facts = facts.filter_map(|fact| fact.split_once('=')).collect();
            Ok((field(file)?, Facts(facts)))
        })
        .collect()
}

type Judge = fn(&[Value], &Facts) -> Result<String>;

struct Runner {
    binary: PathBuf,
    certificate: PathBuf,
    time_limit: f64,
}

impl Runner {
    /// A summary of the answers, if they agree with `facts` and their certificates hold.
    fn try_file(&self, dir: &Path, file: &str, facts: &Facts) -> Result<String> {
        let has = |key| facts.0.contains_key(key);
        if let Some(command) = facts.0.get("command").filter(|_| has("optimum")) {
            let judge = |_: &[Value], printed: &[u8]| judge_optimum(printed, facts, "optimum");
            return self.try_command(command, &dir.join(file), &[], judge);
        }
        let (command, judge): (&str, Judge) = match () {
            () if has("status") && file.starts_with("near/") => ("solve", judge_near_formula),
            () if has("status") => ("solve", judge_formula),
            () if has("two_colourable") => ("planar", judge_mesh),
            () if has("matching") || has("graphs") => ("match", judge_graphs),
            () => bail!("the manifest gives no answer to compare with"),
        };
        let file = dir.join(file);
        let summary = self.try_command(command, &file, &[], |answers, _| judge(answers, facts))?;
        if !has("heaviest") {
            return Ok(summary);
        }
        let by_weight = ["--maximize", "weight"];
        let heaviest = self.try_command("match", &file, &by_weight, |_, printed| {
            judge_optimum(printed, facts, "heaviest")
        })?;
        Ok(format!("{summary:38} {heaviest}"))
    }

    /// Runs `command` on `file`, and hands its answers to `judge`, both parsed and as printed.
    fn try_command(
        &self,
        command: &str,
        file: &Path,
        options: &[&str],
        judge: impl FnOnce(&[Value], &[u8]) -> Result<String>,
    ) -> Result<String> {
        let mut solve = self.command(command, file);
        solve
            .args(options)
            .args(["--json", "--certificate"])
            .arg(&self.certificate);
        let start = Instant::now();
        let printed = succeed(&mut solve)?.stdout;
        let seconds = start.elapsed().as_secs_f64();
        let answers = serde_json::Deserializer::from_slice(&printed).into_iter();
        let answers = answers.collect::<Result<Vec<Value>, _>>()?;
        ensure!(!answers.is_empty(), "nothing was printed");
        let summary = judge(&answers, &printed)?;

        let is_certified = answers.iter().all(|answer| answer["certified"] == true);
        if is_certified {
            succeed(
                self.command("check", file)
                    .args(options)
                    .arg(&self.certificate),
            )?;
        } else {
            // Only the SAT solver's "no" comes without a proof.
            let [status, method] = ["status", "method"].map(|key| &answers[0][key]);
            ensure!(status == "unsat" && method == "sat", "not certified");
        }
        let proof = if is_certified { "checked" } else { "no proof" };
        Ok(format!("{seconds:7.3} s  {proof:8}  {summary}"))
    }

    fn command(&self, name: &str, file: &Path) -> Command {
        let mut command = Command::new(&self.binary);
        command.arg(name).arg(file);
        command.arg(format!("--time-limit={}", self.time_limit));
        command
    }
}

fn succeed(command: &mut Command) -> Result<Output> {
    let output = command.output().context("cannot start edgecsp")?;
    if !output.status.success() {
        let printed = [output.stderr, output.stdout].concat();
        let printed = String::from_utf8_lossy(&printed).replace('\n', " ");
        bail!("{}: {printed:.300}", output.status);
    }
    Ok(output)
}

/// The status and the method, which must not be the fallback if `is_in_theory`.
fn status_and_method(answer: &Value, is_in_theory: bool) -> Result<[&str; 2]> {
    let [status, method] = ["status", "method"].map(|key| answer[key].as_str().unwrap_or("none"));
    ensure!(!is_in_theory || method != "sat", "the fallback was used");
    Ok([status, method])
}

fn judge_formula(answers: &[Value], facts: &Facts) -> Result<String> {
    let is_edge_csp = facts.is("edge_csp", &["direct", "after_projecting_aux"]);
    let [status, method] = status_and_method(&answers[0], is_edge_csp)?;
    facts.compare("status", status.to_uppercase())?;
    Ok(format!("{status} by {method}"))
}

fn judge_near_formula(answers: &[Value], facts: &Facts) -> Result<String> {
    status_and_method(&answers[0], true)?;
    judge_formula(answers, facts)
}

/// Takes the answer as it was printed, since a parsed number has lost its last digits.
fn judge_optimum(printed: &[u8], facts: &Facts, key: &str) -> Result<String> {
    type Object<'a> = HashMap<&'a str, &'a RawValue>;
    let answer: Object = serde_json::from_slice(printed)?;
    let objective = answer
        .get("objective")
        .context("the answer has no objective")?;
    let objective: Object = serde_json::from_str(objective.get())?;
    let [value, optimised] =
        ["value", "optimised"].map(|key| objective.get(key).map_or("none", |raw| raw.get()));
    ensure!(optimised == "true", "the objective is not optimised");
    facts.compare(key, value)?;
    Ok(format!("{key} {value}"))
}

fn judge_mesh(answers: &[Value], facts: &Facts) -> Result<String> {
    let is_planar = facts.is("planar_incidence_graph", &["yes"]);
    let [status, method] = status_and_method(&answers[0], is_planar)?;
    facts.compare("two_colourable", if status == "sat" { "yes" } else { "no" })?;
    Ok(format!("{status} by {method}"))
}

fn judge_graphs(answers: &[Value], facts: &Facts) -> Result<String> {
    let column = |key: &str| -> Result<Vec<u64>> {
        let numbers = answers.iter().map(|answer| answer[key].as_u64());
        (numbers.collect::<Option<_>>()).with_context(|| format!("an answer has no {key}"))
    };
    let sizes = column("size")?;
    let size: u64 = sizes.iter().sum();
    let edges: u64 = column("edges")?.iter().sum();
    let mut histogram = BTreeMap::new();
    for &size in &sizes {
        *histogram.entry(size).or_insert(0) += 1;
    }
    let bars = (histogram.iter()).map(|(size, count)| format!("{size}:{count}"));

    facts.compare("graphs", answers.len())?;
    for vertices in column("vertices")? {
        facts.compare("vertices", vertices)?;
    }
    facts.compare("edges", edges)?;
    facts.compare("edges_total", edges)?;
    facts.compare("loop_records", column("dropped_loops")?.iter().sum::<u64>())?;
    facts.compare("matching", size)?;
    facts.compare("matching_total", size)?;
    facts.compare("matchings", joined(sizes.iter().map(u64::to_string)))?;
    facts.compare("matching_histogram", joined(bars))?;
    Ok(match answers.len() {
        1 => format!("matching {size}"),
        count => format!("{count} graphs, matchings {size} in all"),
    })
}

fn joined(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn agrees(judge: Judge, answer: &Value, facts: &str) -> bool {
        let manifest = format!("expected\tfile\n{facts}\tname\n");
        judge(std::slice::from_ref(answer), &rows(&manifest).unwrap()[0].1).is_ok()
    }

    #[test]
    fn a_weight_must_agree_in_every_digit() {
        let manifest = "expected\tfile\nheaviest=37.9104204882345348\tname\n";
        let agrees = |value: &str, optimised: bool| {
            let printed = format!(r#"{{"objective":{{"value":{value},"optimised":{optimised}}}}}"#);
            judge_optimum(
                printed.as_bytes(),
                &rows(manifest).unwrap()[0].1,
                "heaviest",
            )
            .is_ok()
        };
        assert!(agrees("37.9104204882345348", true));
        assert!(!agrees("37.9104204882345349", true));
        assert!(!agrees("37.9104204882345348", false));
    }

    #[test]
    fn each_kind_of_disagreement_is_noticed() {
        let fallback = json!({"status": "sat", "method": "sat"});
        assert!(agrees(judge_formula, &fallback, "status=SAT edge_csp=no"));
        assert!(!agrees(judge_formula, &fallback, "status=UNSAT"));
        assert!(!agrees(judge_formula, &fallback, "edge_csp=direct"));
        assert!(!agrees(judge_near_formula, &fallback, "status=SAT"));
        assert!(agrees(judge_mesh, &fallback, "two_colourable=yes"));
        assert!(!agrees(judge_mesh, &fallback, "two_colourable=no"));
        assert!(!agrees(judge_mesh, &fallback, "planar_incidence_graph=yes"));

        let graph = json!({"vertices": 5, "edges": 4, "size": 2, "dropped_loops": 0});
        assert!(agrees(
            judge_graphs,
            &graph,
            "matching=2 matching_histogram=2:1"
        ));
        for facts in [
            "matching=1",
            "vertices=4",
            "edges=5",
            "graphs=2",
            "matchings=1",
        ] {
            assert!(!agrees(judge_graphs, &graph, facts), "{facts}");
        }
    }
}
