//! `edgecsp solve` on CNF and OPB.

use std::borrow::Cow;

use edgecsp_check::Claim;
use edgecsp_check::formula::Evidence;
use edgecsp_core::{ConstraintId, Instance, Var};
use edgecsp_formats::Format;
use edgecsp_formats::formula::{self, Formula, NamedFormula, Objective, Recovered};
use serde_json::json;

use super::Args;
use crate::error::{Error, Exit, Result};
use crate::input::Source;
use crate::problem::{Names, Origin, Problem, name_of};
use crate::report::{Assignment, Report, Stopwatch};
use crate::solver::Outcome;
use crate::terminal::{self, counted};
use crate::{certificate, fallback, progress};

impl Source {
    /// The CNF or OPB formula in the file. Its warnings are printed.
    pub fn formula(self) -> Result<NamedFormula> {
        let named = match self.format {
            Format::Cnf => self.file.parse(formula::read_cnf)?,
            Format::Opb => self.file.parse(formula::read_opb)?,
            _ => return Err(self.wrong_format("a formula")),
        };
        self.file.warn(&named.warnings);
        Ok(named)
    }
}

pub fn run(args: &Args, source: Source, stopwatch: &Stopwatch) -> Result<Exit> {
    let is_cnf = source.format == Format::Cnf;
    let named = source.formula()?;
    stopwatch.finish_reading();
    let formula = &named.formula;
    if let Some(objective) = &named.objective {
        terminal::warn(format_args!(
            "the objective on line {} is not optimised: edgecsp only decides whether the \
             constraints have a solution",
            objective.line
        ));
    }

    let recovered = progress::spin("recovering constraints", || formula::recover(formula));
    let nothing = Instance::new();
    let instance = recovered.as_ref().map_or(&nothing, Recovered::instance);
    let problem = Problem {
        instance,
        names: &ByScope(instance, &named.names),
        origin: Origin::Derived,
        reading: &args.input.recorded(),
    };
    let options = &args.options;
    let outcome = match &recovered {
        Ok(_) => {
            options.pictures.admit(&problem)?;
            if options.wanted().steps {
                options.trace.admit(&problem)?;
            }
            options.solver.optimise(&problem, options.wanted())?
        }
        Err(obstacle) => Outcome::Unknown {
            reason: format!("no edge CSP was found: {}", obstacle.describe(&named.names)),
        },
    };
    let outcome = match outcome {
        Outcome::Unknown { reason } => {
            (options.solver).fall_back(reason, || fallback::solve_formula(formula))?
        }
        answered => answered,
    };
    let recovered = recovered.as_ref().ok();
    let model = checked_model(formula, recovered, &outcome)?;

    let mut report = Report::of(&outcome, stopwatch);
    describe(formula, recovered, is_cnf, &mut report);
    if let Some(objective) = &named.objective {
        refuse(objective, model.as_deref(), &mut report);
    }
    if options.certificate.wants_obstruction() {
        let (evidence, claim) = match (&model, recovered) {
            (Some(model), _) => (Evidence::default(), Claim::Assignment(model.clone())),
            (None, Some(found)) => (found.evidence(), certificate::claim(instance, &outcome)),
            (None, None) => (Evidence::default(), Claim::Nothing),
        };
        let proof = formula.certificate(evidence, claim);
        if proof.claim == Claim::Nothing {
            certificate::record_no_proof(&mut report);
        } else {
            let verdict = progress::spin("checking the answer", || formula.check(&proof));
            certificate::record(verdict.map_err(certificate::refused)?, &mut report)?;
        }
        options
            .certificate
            .save(problem.reading.to_vec(), vec![proof])?;
    }
    report.assignment = model.map(|values| Assignment {
        values: values.into(),
        name: Box::new(|variable| name_of(&named.names, variable)),
        closing_zero: is_cnf,
    });
    if recovered.is_some() {
        return options.finish(&problem, &outcome, report);
    }
    for path in options.pictures.paths().chain(options.trace.paths()) {
        let path = path.display();
        terminal::warn(format_args!(
            "there is no edge CSP to draw, so {path} was not written"
        ));
    }
    options.report.print(&report)
}

/// The values of all the formula's variables, if `outcome` has a solution.
fn checked_model(
    formula: &Formula,
    recovered: Option<&Recovered>,
    outcome: &Outcome,
) -> Result<Option<Vec<bool>>> {
    let model = match (outcome, recovered) {
        (Outcome::Fallback { model, .. }, _) => model.clone(),
        (_, Some(recovered)) => (outcome.solution(recovered.instance()))
            .map(|solution| recovered.restore(&solution).unwrap_or_default()),
        (_, None) => None,
    };
    match model {
        Some(values) if !formula.is_model(&values) => {
            Err(Error::internal("the solution breaks the formula"))
        }
        model => Ok(model),
    }
}

fn describe(formula: &Formula, recovered: Option<&Recovered>, is_cnf: bool, report: &mut Report) {
    let rows = match is_cnf {
        true => counted(formula.row_count(), "clause", "clauses"),
        false => counted(formula.row_count(), "constraint", "constraints"),
    };
    let variables = counted(formula.variable_count(), "variable", "variables");
    report.comment(format!("{variables}, {rows}"));
    let Some(recovered) = recovered else { return };
    let count = recovered.instance().constraint_count();
    report.comment(format!(
        "recovered {}",
        counted(count, "constraint", "constraints")
    ));
    report.field("recovered_constraints", count);
    if report.inconsistent.is_some() {
        report.comment("o counts inconsistent variables of the recovered constraints");
    }
}

/// Says that `objective` played no part, and what `model` happens to score.
fn refuse(objective: &Objective, model: Option<&[bool]>, report: &mut Report) {
    let value = model.map(|model| objective.value(model));
    report.comment(match value {
        Some(value) => format!("the objective is not optimised; this solution gives it {value}"),
        None => "the objective is not optimised".to_owned(),
    });
    let value = value.and_then(|value| i64::try_from(value).ok());
    report.field("objective", json!({"optimised": false, "value": value}));
}

/// Calls a recovered constraint by the file's names for its variables.
struct ByScope<'a>(&'a Instance, &'a edgecsp_formats::Names);

impl Names for ByScope<'_> {
    fn variable(&self, variable: Var) -> Cow<'_, str> {
        name_of(self.1, variable.index())
    }

    fn constraint(&self, constraint: ConstraintId) -> Cow<'_, str> {
        let names = |part: &[edgecsp_core::Lit]| {
            Vec::from_iter(part.iter().map(|lit| self.variable(lit.var()))).join(" ")
        };
        match self.0.scope(constraint) {
            [first @ .., _, _, last] if first.len() > 2 => {
                format!("{{{} … {}}}", names(&first[..2]), self.variable(last.var())).into()
            }
            scope => format!("{{{}}}", names(scope)).into(),
        }
    }

    fn describe(&self, constraint: ConstraintId) -> String {
        match self.0.scope(constraint) {
            [] => "what is left of one constraint after propagating units".to_owned(),
            _ => format!("the constraint on {}", self.constraint(constraint)),
        }
    }
}
