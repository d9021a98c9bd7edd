//! Python's description of a question, as the solver's.

use edgecsp_solver::formats::graph::{Aim, parse_degree_costs};
use edgecsp_solver::{
    self as solver, Certificate, CountCosts, Degrees, Number, Problem as View, Sense,
};
use pyo3::prelude::*;

use crate::call::{CertificateError, internal, invalid};
use crate::problem::Problem;
use crate::weights::number;

/// A set of degrees, and the vertices that have it.
type Override = (String, Vec<usize>);

/// The attributes of `edgecsp._question.Question`.
#[derive(FromPyObject)]
pub struct Question {
    kind: String,
    capacity: usize,
    degrees: Option<Sets>,
    largest: bool,
    perfect: bool,
    cost_factor: String,
}

impl Question {
    /// This question about `problem`, with its objective. A `certificate` fills in what is "recorded".
    pub fn about<'a>(
        &self,
        problem: &'a Problem,
        certificate: Option<&Certificate>,
    ) -> PyResult<solver::Question<'a>> {
        let view = problem.view();
        let question = match (
            self.kind.as_str(),
            view.graph(),
            view.instance(),
            certificate,
        ) {
            ("recorded", .., Some(certificate)) => solver::Question::recorded(view, certificate)
                .map_err(|fault| CertificateError::new_err(fault.to_string()))?,
            ("matching", Some(graph), ..) => solver::Question::matching(graph, self.capacity),
            ("factor", Some(graph), ..) => {
                let sets = self
                    .degrees
                    .as_ref()
                    .ok_or_else(|| internal("no degrees"))?;
                solver::Question::factor(graph, degrees(sets, &number(&self.cost_factor)?)?)
            }
            ("cut", Some(graph), ..) => solver::Question::cut(graph),
            ("planar", _, Some(instance), _) => solver::Question::planar(instance),
            ("solve", _, Some(instance), _) => solver::Question::instance(instance),
            _ => match view {
                View::Formula(formula) | View::WeightedFormula(formula, _) => {
                    solver::Question::formula(formula, problem.linear.as_deref())
                }
                _ => return Err(internal("the question does not fit the problem")),
            },
        };
        let objective = problem
            .objective
            .as_deref()
            .filter(|_| problem.linear.is_none());
        let question = question.objective(objective.cloned());
        Ok(question.largest(self.largest).perfect(self.perfect))
    }

    /// As much of this question as the rule for "no edge" needs.
    pub fn aim(&self, sense: Sense) -> PyResult<Aim> {
        Ok(match (self.kind.as_str(), &self.degrees) {
            ("cut", _) => Aim::cut(),
            (_, Some((default, overrides))) => {
                let texts = overrides.iter().map(|(text, _)| text).chain([default]);
                let sets = texts.map(|text| Ok(degree_set(text)?.demanded()));
                let sets = sets.collect::<PyResult<Vec<_>>>()?;
                Aim::factor(Some(sense), &sets, self.largest)
            }
            _ => Aim::matching(Some(sense), self.capacity, self.largest || self.perfect),
        })
    }
}

/// The default set of degrees, and each other set with its vertices.
pub type Sets = (String, Vec<Override>);

/// These degrees, with their costs multiplied by `factor`.
pub fn degrees((default, overrides): &Sets, factor: &Number) -> PyResult<Degrees> {
    let mut degrees = Degrees::from(degree_set(default)?.times(factor));
    for (text, vertices) in overrides {
        let allowed = degree_set(text)?.times(factor);
        for &vertex in vertices {
            degrees.set_costs(Some(vertex), &allowed);
        }
    }
    Ok(degrees)
}

fn degree_set(text: &str) -> PyResult<CountCosts> {
    parse_degree_costs(text)
        .map_err(|error| invalid(format_args!("the degrees {text:?}: {}", error.message())))
}

pub fn sense(minimize: bool) -> Sense {
    match minimize {
        true => Sense::Minimize,
        false => Sense::Maximize,
    }
}
