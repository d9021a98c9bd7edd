//! What the solver and the checker say about a task.

use anyhow::{Context, Result, bail, ensure};
use edgecsp_check::{Certificate, Claim, Fingerprint, Question, planar};
use edgecsp_core::certify;
use edgecsp_core::graph::Graph;
use edgecsp_core::objective::Decimal;
use edgecsp_planar::ValuedReduction;
use edgecsp_weighted::{self as weighted, Options, Outcome, Size, checker_objective};

use super::task::{Problem, Task};

impl Task {
    /// The solver's outcome for anything but a cut.
    pub fn solve(&self, options: &Options) -> Result<Outcome> {
        Ok(match (&self.problem, &self.objective) {
            (Problem::Matching(graph, capacity, size), Some(objective)) => {
                weighted::matching(graph, *capacity, *size, objective, options)?
            }
            (Problem::Factor(graph, degrees, Size::Largest), Some(objective)) => {
                weighted::largest_factor(graph, |vertex| degrees.of(vertex), objective, options)?
            }
            (Problem::Planar(instance), Some(objective)) => {
                ValuedReduction::new(instance, objective)?.optimize(options)?
            }
            (Problem::Factor(graph, degrees, _), Some(objective)) => {
                weighted::factor(graph, |vertex| degrees.of(vertex), objective, options)?
            }
            (Problem::Instance(instance), Some(objective)) => {
                weighted::optimize(instance, objective, options)?
            }
            (Problem::Instance(instance), None) => weighted::decide(instance, options)?,
            _ => bail!("no such task is drawn"),
        })
    }

    /// The certificate of `claim`, for anything but a cut.
    pub fn certificate(&self, claim: Claim) -> Result<Certificate> {
        let of_graph = |graph: &Graph| Fingerprint::of_graph(graph.vertex_count(), graph.edges());
        let (question, input) = match &self.problem {
            Problem::Matching(graph, capacity, _) => {
                (Question::Matching(*capacity), of_graph(graph))
            }
            Problem::Factor(graph, degrees, _) => {
                (Question::Factor(certify::degrees(degrees)), of_graph(graph))
            }
            Problem::Instance(instance) => {
                let input = Fingerprint::of_problem(&certify::problem(instance));
                (Question::Instance, input)
            }
            Problem::Planar(instance) => {
                let objective = self.objective.as_ref().context("faces have an objective")?;
                return Ok(ValuedReduction::new(instance, objective)?
                    .certificate(instance, objective, claim));
            }
            Problem::Cut(_) => bail!("a cut brings its own certificate"),
        };
        let certificate = Certificate::new(question, input, claim);
        Ok(match &self.objective {
            Some(objective) => certificate.weighted(&checker_objective(objective)),
            None => certificate,
        })
    }

    /// The optimum that the checker finds proved.
    pub fn check_optimum(&self, certificate: &Certificate) -> Result<Option<Decimal>> {
        let Some(objective) = &self.objective else {
            ensure!(self.check_solvability(certificate)? == Some(true));
            return Ok(None);
        };
        let weights = checker_objective(objective);
        let verdict = match &self.problem {
            Problem::Matching(graph, ..) | Problem::Factor(graph, ..) | Problem::Cut(graph) => {
                certificate.check_graph_optimum(graph.vertex_count(), graph.edges(), &weights)?
            }
            Problem::Instance(instance) => {
                certificate.check_optimum(&certify::problem(instance), &weights)?
            }
            Problem::Planar(instance) => {
                planar::check_optimum(&certify::problem(instance), &weights, certificate)?
            }
        };
        Ok(Some(Decimal::new(verdict.value, verdict.places)))
    }

    /// Whether the checker finds it proved that there is a solution, or that there is none.
    pub fn check_solvability(&self, certificate: &Certificate) -> Result<Option<bool>> {
        Ok(match &self.problem {
            Problem::Matching(graph, capacity, _) => {
                let verdict = certificate.check_matching(graph.vertex_count(), graph.edges())?;
                (2 * verdict.at_most < capacity * graph.vertex_count()).then_some(false)
            }
            Problem::Factor(graph, ..) | Problem::Cut(graph) => {
                (certificate.check_factor(graph.vertex_count(), graph.edges())?).is_satisfiable()
            }
            Problem::Instance(instance) => {
                (certificate.check(&certify::problem(instance))?).is_satisfiable()
            }
            Problem::Planar(instance) => {
                Some(planar::check(&certify::problem(instance), certificate)?)
            }
        })
    }
}
