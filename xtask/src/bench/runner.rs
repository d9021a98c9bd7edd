//! Prepares inputs and repeats runs, ours and a peer's in turn.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use super::Args;
use super::families::{Family, Job};
use super::measure::{Limit, Measurement, Run};
use super::peers::Peer;
use super::table::grouped;
use crate::workspace::{self, output_of};

/// Without `--runs`, a solver runs this often, or until it has taken [`REPEAT_SECONDS`].
const RUNS: usize = 3;
const REPEAT_SECONDS: f64 = 6.0;
/// Far beyond any of our runs, unless one grows quadratically.
const OUR_LIMIT: Limit = Limit::Enforced(60);

/// A question about a file.
pub struct Task {
    pub label: String,
    /// edgecsp's command, the file, and the options that define the problem.
    pub args: Vec<OsString>,
    /// The input files, the main one first.
    pub files: Vec<PathBuf>,
    /// The answer, where it is known beforehand.
    pub status: Option<&'static str>,
}

pub struct Runner<'a> {
    pub args: &'a Args,
    pub edgecsp: PathBuf,
    /// The folder of the peers and the generated inputs.
    pub cache: PathBuf,
    /// Our figures by task, so that suites can share them.
    measured: HashMap<Vec<OsString>, Measurement>,
}

impl<'a> Runner<'a> {
    pub fn new(args: &'a Args) -> Result<Self> {
        let cache = workspace::root().join("target/bench");
        fs::create_dir_all(cache.join("inputs"))?;
        Ok(Self {
            args,
            edgecsp: workspace::release_binary()?,
            cache,
            measured: HashMap::new(),
        })
    }

    /// `size`, or a hundredth of it under `--quick`.
    pub fn scaled(&self, size: u32) -> u32 {
        if self.args.quick { size / 100 } else { size }
    }

    /// The member of `family` with this size. Its files are generated once and kept.
    pub fn task(&self, family: Family, size: u32) -> Result<Task> {
        let size = size | u32::from(family.job == Job::OddFactor);
        let line = format!("{} {size} --seed {}", family.generate, self.args.seed);
        let stem = self
            .cache
            .join("inputs")
            .join(line.replace("--", "").replace(' ', "-"));
        let file = stem.with_extension(family.job.extension());
        let degrees = family
            .job
            .has_degrees_file()
            .then(|| stem.with_extension("deg"));
        let degrees_option = || {
            degrees
                .iter()
                .flat_map(|path| ["--degrees-file".into(), path.into()])
        };

        let files: Vec<PathBuf> = [file.clone()].into_iter().chain(degrees.clone()).collect();
        if !files.iter().all(|file| file.exists()) {
            let mut generate = Command::new(&self.edgecsp);
            generate.arg("generate").args(line.split(' '));
            output_of(generate.args(degrees_option()).arg("--output").arg(&file))?;
        }
        let (command, options) = family.job.command();
        let mut args: Vec<OsString> = vec![command.into(), file.into()];
        args.extend(
            options
                .into_iter()
                .map(OsString::from)
                .chain(degrees_option()),
        );
        Ok(Task {
            label: format!("{}, {}", family.label, grouped(size.into())),
            args,
            files,
            status: family.status,
        })
    }

    /// Runs edgecsp once with `args` and then `options`.
    pub fn run(&self, args: &[OsString], options: &[&str]) -> Result<Run> {
        let mut command = Command::new(&self.edgecsp);
        command.args(args).args(options);
        Run::of(command, OUR_LIMIT)
    }

    /// Runs edgecsp once on one thread, and checks the answer where it is known.
    fn solve(&self, task: &Task) -> Result<Measurement> {
        let run = self
            .run(&task.args, &["--json", "--threads", "1"])?
            .timed()?;
        if let (Some(answer), Some(status)) = (&run.answer, task.status) {
            let right = answer.status.as_deref() == Some(status);
            ensure!(right, "{}: expected {status}, got {answer}", task.label);
        }
        Ok(run)
    }

    /// Our figures on `task`, measured now unless an earlier suite has them.
    pub fn ours(&mut self, task: &Task) -> Result<Measurement> {
        if !self.measured.contains_key(&task.args) {
            let [ours] = self.in_turn(task, [&|| self.solve(task)])?;
            self.measured.insert(task.args.clone(), ours);
        }
        Ok(self.measured[&task.args].clone())
    }

    /// Our figures and the peer's, which has `seconds` for each run. The answers must agree.
    pub fn beside(&mut self, task: &Task, peer: &Peer, seconds: u32) -> Result<[Measurement; 2]> {
        let quick = self.args.quick.then_some(1);
        let seconds = self.args.peer_limit.or(quick).unwrap_or(seconds);
        let run_peer = || {
            let (command, limit) = peer.command(&task.args, seconds);
            Run::of(command, limit)?.timed()
        };
        let [ours, theirs] = self.in_turn(task, [&|| self.solve(task), &run_peer])?;
        if let (Some(ours), Some(theirs)) = (&ours.answer, &theirs.answer) {
            let (label, peer) = (&task.label, &peer.name);
            let agree = ours.agrees_with(theirs);
            ensure!(
                agree,
                "{label}: edgecsp says {ours:?} and {peer} {theirs:?}"
            );
        }
        self.measured.insert(task.args.clone(), ours.clone());
        Ok([ours, theirs])
    }

    /// The medians of each side. Taking turns spreads a busy moment of the machine over all.
    pub fn in_turn<const SIDES: usize>(
        &self,
        task: &Task,
        sides: [&dyn Fn() -> Result<Measurement>; SIDES],
    ) -> Result<[Measurement; SIDES]> {
        eprintln!("  {}", task.label);
        let mut runs = [const { Vec::new() }; SIDES];
        while runs.iter().any(|runs| self.wants_another(runs)) {
            for (side, runs) in sides.iter().zip(&mut runs) {
                if self.wants_another(runs) {
                    runs.push(side()?);
                }
            }
        }
        Ok(runs.map(|runs| Measurement::median(&runs)))
    }

    fn wants_another(&self, runs: &[Measurement]) -> bool {
        let spent: f64 = runs.iter().filter_map(|run| run.whole.value()).sum();
        let too_few = match self.args.runs {
            Some(wanted) => runs.len() < wanted as usize,
            None => runs.len() < RUNS && spent < REPEAT_SECONDS,
        };
        too_few && runs.iter().all(|run| run.answer.is_some())
    }
}
