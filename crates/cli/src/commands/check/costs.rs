//! `edgecsp check` on what `assign` and `pair` solved.

use std::path::PathBuf;

use edgecsp_solver::dense::Count;
use edgecsp_solver::{Certificate, Question, Rules, Sense, VerifyError};

use super::Args;
use super::claims::{Claims, rejected};
use crate::costs::Limits;
use crate::error::{Exit, Result};
use crate::input::{CostReading, PointOptions, Recorded};
use crate::progress;

/// The options that only these two commands have. Each of the limits is demanded.
#[derive(clap::Args)]
#[command(next_help_heading = "Required question")]
#[command(mut_arg("max_cost", |arg| arg.help("Reject a certificate that is not for `assign` or `pair` with this limit")))]
#[command(mut_arg("unmatched_cost", |arg| arg.help("The same for the cost of leaving one out")))]
#[command(mut_arg("pairs", |arg| arg.help("The same for the number of pairs")))]
pub struct CostOptions {
    #[command(flatten)]
    limits: Limits,

    /// The second set of points that was given to `assign`
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    to: Option<PathBuf>,

    #[command(flatten)]
    points: PointOptions,
}

impl CostOptions {
    pub(super) fn is_given(&self) -> bool {
        let has_limits = self.limits.applied(Rules::default()) != Rules::default();
        has_limits || self.to.is_some() || !self.points.recorded().is_empty()
    }
}

/// Checks `certificate`, which states these `rules` and was made under the `recorded` options.
pub(super) fn check(
    args: &Args,
    recorded: &Recorded,
    certificate: &Certificate,
    rules: &Rules,
) -> Result<Exit> {
    let mut options = [args.input.recorded(), args.costs.points.recorded()].concat();
    let is_open = |own: &&(String, String)| options.iter().all(|given| given.0 != own.0);
    options.extend(Vec::from_iter(recorded.iter().filter(is_open).cloned()));
    let file = CostReading::open(&args.file, args.costs.to.as_deref(), &options, rules)?.file;

    let (required, mut rules) = (&args.required, args.costs.limits.applied(rules.clone()));
    if required.is_only_for_graphs() || required.largest && rules.count != Count::Most {
        return Err(rejected(VerifyError::OtherGoal));
    }
    rules.maximize =
        (required.objective.sense()).map_or(rules.maximize, |sense| sense == Sense::Maximize);
    if let Some(degrees) = required.degree_sets(&args.input)? {
        // As in `assign`, what is not given is the default.
        rules.loads = Rules::default().loads;
        degrees.load(&file, &mut rules)?;
    }
    let question = match rules.within {
        true => Question::pair(&file.costs, rules),
        false => Question::assign(&file.costs, rules),
    };
    let mut claims = Claims::new(options, 1, args.json);
    claims.record(
        &file,
        progress::spin("checking", || question.verify(certificate)),
    )?;
    claims.print()
}
