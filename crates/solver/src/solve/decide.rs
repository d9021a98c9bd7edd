//! Questions without an objective. Each kind of problem finds its edge CSP, and
//! [`solve`](Job::solve) takes it from there.

use edgecsp_core::graph::{Degrees, Graph};
use edgecsp_core::{Instance, SolveError, certify};
use edgecsp_formula::{self as formula, Formula};
use edgecsp_planar::Error as Refusal;

use super::{Draft, Job};
use crate::answer::Derived;
use crate::error::Result;
use crate::question::Input;
use crate::{Algorithm, Answer, Error, Explanation, Method, Phase, Reason, Status, Subgraph};

impl Job<'_> {
    /// Answers the question as if it had no objective.
    pub(super) fn decide(&self) -> Result<Draft> {
        match &self.question.input {
            Input::Matching(graph, capacity) => self.largest_matching(graph, *capacity),
            Input::Factor(graph, degrees) => self.any_factor(graph, degrees),
            Input::Cut(_) => Err(Error::internal("a cut has no objective")),
            Input::Instance(instance) => self.solve(instance),
            Input::Planar(instance) => self.by_dichotomy(instance),
            Input::Formula(formula, _) => self.any_model(formula),
            Input::Pairs(..) => unreachable!("pairs take their own route"),
        }
    }

    fn largest_matching(&self, graph: &Graph, capacity: usize) -> Result<Draft> {
        let instance = tracing::info_span!("build").in_scope(|| graph.matching_instance(capacity));
        let mut outcome = self.solve(&instance)?.outcome;
        // The edges that both ends take form a largest matching, however many others disagree.
        let mut largest = (outcome.run.as_ref()).map(|run| run.labeling.assignment(&instance));
        outcome.inconsistent = None;
        if let Some(values) = &largest {
            let is_full = || Subgraph::new(graph, values).has_degrees(|_, found| found == capacity);
            outcome.status = Status::of(Some(!self.question.perfect || is_full()));
        }
        if outcome.status == Status::Unsatisfiable {
            largest = None;
            // A barrier counts only the edges that a vertex has, so it does not show too few.
            let mut vertices = instance.constraints().filter(|_| capacity > 1);
            let needy = vertices.find(|&vertex| instance.scope(vertex).len() < capacity);
            outcome.reason = needy.map(|vertex| Reason::NoDegree {
                vertex: vertex.index(),
                edges: instance.scope(vertex).len(),
                allowed: (capacity..=capacity).into(),
            });
        }
        outcome.derived = Some(Derived::Graph(instance));
        Ok(Answer::new(largest, outcome))
    }

    fn any_factor(&self, graph: &Graph, degrees: &Degrees) -> Result<Draft> {
        let build = tracing::info_span!("build");
        let instance = build.in_scope(|| graph.factor_instance(|vertex| degrees.of(vertex)));
        let mut draft = self.solve(&instance)?;
        if let Some(Reason::NoTuple(constraint)) = draft.outcome.reason {
            draft.outcome.reason = Some(Reason::NoDegree {
                vertex: constraint.index(),
                edges: instance.scope(constraint).len(),
                allowed: degrees.of(constraint.index()).clone(),
            });
        }
        draft.outcome.derived = Some(Derived::Graph(instance));
        Ok(draft)
    }

    /// Solves a planar instance. One that the dichotomy refuses is solved like any other.
    fn by_dichotomy(&self, instance: &Instance) -> Result<Draft> {
        if self.solver.algorithm != Algorithm::Fast {
            return Err(Error::invalid("planar instances need the fast algorithm"));
        }
        match edgecsp_planar::solve(instance, &self.engine_options()) {
            Ok(found) => Ok(self.planar_draft(instance, found)),
            Err(Refusal::Engine(SolveError::Stopped(stopped))) => Ok(self.stopped(stopped)),
            Err(Refusal::Engine(SolveError::Internal(defect))) => Err(Error::internal(defect)),
            Err(Refusal::Engine(error @ SolveError::InvalidStart)) => Err(Error::invalid(error)),
            Err(Refusal::Engine(error)) => Err(Error::internal(error)),
            Err(refusal @ Refusal::TooLarge) => Err(Error::TooLarge(refusal.to_string())),
            Err(refusal) => {
                let mut draft = self.solve(instance)?;
                let outcome = &mut draft.outcome;
                (outcome.inconsistent, outcome.distance) = (None, None);
                if outcome.reason().is_none_or(Reason::is_outside_the_theory) {
                    outcome.reason = Some(Reason::Planar(refusal));
                }
                Ok(draft)
            }
        }
    }

    fn planar_draft(&self, instance: &Instance, found: edgecsp_planar::Answer) -> Draft {
        let method = match found.method {
            edgecsp_planar::Method::Schaefer(class) => Method::Schaefer(class),
            _ => Method::Blossom,
        };
        let certificate = (self.solver.certify)
            .then(|| edgecsp_planar::certify::certificate(&certify::problem(instance), &found));
        let mut draft = Answer::decided(found.assignment, method);
        let outcome = &mut draft.outcome;
        outcome.certificate = certificate;
        if let Some(run) = found.run {
            outcome.run = Some(run.solution.into());
            outcome.derived = Some(Derived::Reduced(run.reduction));
        } else if self.solver.explain {
            outcome.explanation = found.refutation.map(Explanation::Refutation);
        }
        draft
    }

    /// Looks for the edge CSP of `formula`, in turns with the methods for what is outside the theory.
    pub(super) fn any_model(&self, formula: &Formula) -> Result<Draft> {
        if let Some(draft) = self.without_unused_variables(formula)? {
            return Ok(draft);
        }
        self.enter(Phase::TakingTurns);
        let mut decision = formula::decide(formula, &self.decide_options())?;
        let formula::Answer::EdgeCsp(recovered) = &decision.answer else {
            let reason = (decision.obstacle.take()).map_or(Reason::Ungrouped, Reason::NoEdgeCsp);
            return self.decided(
                decision,
                (!self.solver.fallback_alone).then_some(reason),
                None,
            );
        };
        let mut draft = self.solve(recovered.instance())?;
        // A solution that cannot be restored becomes one that fails its check.
        let restore = |values: Vec<bool>| recovered.restore(&values).unwrap_or_default();
        draft.solution = draft.solution.take().map(restore);
        if self.solver.certify && draft.solution.is_none() {
            draft.outcome.derivation = recovered.evidence();
        }
        draft.outcome.derived = Some(Derived::Recovered(recovered.instance().clone()));
        Ok(draft)
    }
}
