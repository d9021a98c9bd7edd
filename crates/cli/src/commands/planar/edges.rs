//! The edge CSP of a planar instance in the user's names: `--emit-edge-csp`, `--dot`, `--trace`,
//! and `--explain` after the engine.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use edgecsp_core::{ConstraintId, Var};
use edgecsp_formats::ecsp;
use edgecsp_planar::{Embedding, EngineRun, Reduction, Source, Style};
use hashbrown::HashMap;

use super::outputs::not_written;
use super::{Input, verdict};
use crate::error::{Error, Result};
use crate::explain::{self, Explanation};
use crate::files;
use crate::options::SolveOptions;
use crate::problem::{Names, Origin, Problem};
use crate::report::Report;
use crate::solver::Outcome;
use crate::terminal::{self, Output};

const MEANING: &str = "the edge a~b is true when a and b differ";

struct Edges<'a> {
    input: &'a Input,
    reduction: &'a Reduction,
}

impl Edges<'_> {
    /// The constraint of the input that `constraint` comes from.
    fn face(&self, constraint: ConstraintId) -> Option<ConstraintId> {
        match self.reduction.sources()[constraint.index()] {
            Source::Face(face) | Source::Half(face) => Some(face),
            _ => None,
        }
    }

    fn write(&self, out: &mut Output) -> io::Result<()> {
        // Edges with the same ends are told apart by a number.
        let mut uses: HashMap<String, usize> = HashMap::new();
        let names = self.reduction.edge_csp().variables().map(|edge| {
            let plain = self.variable(edge).into_owned();
            let mut name = plain.clone();
            while uses.contains_key(&name) {
                let count = uses.entry_ref(&plain).or_default();
                *count += 1;
                name = format!("{plain}~{}", *count + 1);
            }
            uses.insert(name.clone(), 0);
            name
        });
        writeln!(
            out,
            "# dR on each face and even parity on each gap; {MEANING}"
        )?;
        ecsp::write(out, self.reduction.edge_csp(), &names.collect())
    }
}

impl Names for Edges<'_> {
    fn variable(&self, edge: Var) -> Cow<'_, str> {
        let [from, to] = self.reduction.edges()[edge.index()].map(|end| self.input.variable(end));
        format!("{from}~{to}").into()
    }

    fn constraint(&self, constraint: ConstraintId) -> Cow<'_, str> {
        match self.face(constraint) {
            Some(face) => self.input.constraint(face),
            None => {
                let edge = self.reduction.edge_csp().scope(constraint)[0].var();
                format!("gap at {}", self.variable(edge)).into()
            }
        }
    }

    fn describe(&self, constraint: ConstraintId) -> String {
        match self.face(constraint) {
            Some(face) => self.input.describe(face),
            None => format!("the {}", self.constraint(constraint)),
        }
    }
}

/// The paper's edge CSP, or why there is none.
fn reduce(input: &Input) -> Result<Result<Reduction, String>> {
    let embedding = Embedding::find(&input.instance);
    match embedding.and_then(|embedding| Reduction::new(&input.instance, &embedding, Style::Paper))
    {
        Ok(reduction) => Ok(Ok(reduction)),
        Err(refusal) => verdict::reason(&refusal, input).map(Err),
    }
}

/// Prints the paper's edge CSP.
pub fn print(input: &Input) -> Result<()> {
    let reduction = &reduce(input)?
        .map_err(|reason| Error::no_answer(format!("there is no edge CSP: {reason}")))?;
    terminal::print(|out| Edges { input, reduction }.write(out))
}

/// Writes the paper's edge CSP, or warns that there is none.
pub fn write(path: &Path, input: &Input) -> Result<()> {
    match &reduce(input)? {
        Ok(reduction) => files::write(path, |out| Edges { input, reduction }.write(out))?,
        Err(reason) => not_written(path, reason),
    }
    Ok(())
}

/// Does what `options` ask for with the engine's run. Returns the constraints of the input in the
/// smallest conflict, if a picture is to show them.
pub fn annotate(
    options: &SolveOptions,
    input: &Input,
    run: &EngineRun,
    report: &mut Report,
) -> Result<Vec<ConstraintId>> {
    if !options.explain.wants_obstruction() && options.picture_paths().next().is_none() {
        return Ok(Vec::new());
    }
    let edges = Edges {
        input,
        reduction: &run.reduction,
    };
    let problem = Problem {
        instance: run.reduction.edge_csp(),
        names: &edges,
        origin: Origin::Derived,
        reading: &[],
    };
    let outcome = Outcome::Optimal(Box::new(run.solution.clone().into()));
    if options.wanted().steps {
        options.trace.admit(&problem)?;
    }
    if options.explain.wants_obstruction() && run.solution.inconsistent > 0 {
        report.comment(format!("in the edge CSP, {MEANING}"));
    }
    options.explain.run(&problem, &outcome, report)?;
    options.pictures.write_dot(&problem, &outcome)?;
    options.trace.run(&problem, &outcome, report)?;
    if options.pictures.svg.is_some()
        && let Some(Explanation::Conflicts(conflicts)) = explain::find(&problem, &outcome)?
        && let Some(smallest) = conflicts.first()
    {
        return Ok(smallest
            .constraints
            .iter()
            .filter_map(|&constraint| edges.face(constraint))
            .collect());
    }
    Ok(Vec::new())
}
