//! Certificates and explanations. Neither is handed out before it has been checked.

use edgecsp_check::cases::Step;
use edgecsp_check::objective::Proof;
use edgecsp_check::planar::Evidence;
use edgecsp_check::{Certificate, Claim, Fingerprint, Question as Asked};
use edgecsp_core::explain::{Barrier, conflicts};
use edgecsp_core::graph::Graph;
use edgecsp_core::{Instance, certify};
use edgecsp_weighted::checker_objective;

use super::Job;
use crate::answer::is_placeholder;
use crate::error::Result;
use crate::question::{Goal, Input, positions};
use crate::{Error, Explanation, Outcome, Phase, Proved, Reason, Status, verify};

impl Job<'_> {
    /// Builds the certificate of `outcome` and runs the checker, if the solver is to certify or the
    /// explanation of an optimum rests on that.
    pub(super) fn certify(
        &self,
        outcome: &mut Outcome,
        values: Option<&[bool]>,
        goal: Option<&Goal>,
    ) -> Result<()> {
        let claim =
            (outcome.certificate.as_ref().map(|made| &made.claim)).or(outcome.claim.as_ref());
        if let Some(Claim::Optimum(optimum)) = claim.filter(|_| self.solver.explain) {
            outcome.explanation = Some(match &optimum.proof {
                Proof::Whole(steps) if let [Step::Duals(duals)] = &steps[..] => {
                    Explanation::Prices {
                        odd_sets: duals.sets.len(),
                    }
                }
                _ => Explanation::Cases,
            });
        } else if !self.solver.certify {
            return Ok(());
        }
        let _span = tracing::info_span!("certify").entered();
        self.enter(Phase::Checking);
        let certificate = match outcome.certificate.take() {
            Some(made) => made,
            None => self.certificate(outcome, values, goal),
        };
        let proved = (!is_placeholder(&certificate))
            .then(|| verify::check(self.question.problem(), &certificate))
            .transpose()
            .map_err(Error::refused)?;
        let is_whole = proved
            .as_ref()
            .map(|proved| self.proves(proved, outcome, values, goal));
        let is_whole = is_whole.transpose()?.unwrap_or(false);
        if self.solver.certify {
            (outcome.certified, outcome.proved) = (Some(is_whole), proved);
            outcome.certificate = Some(certificate);
        }
        Ok(())
    }

    fn certificate(
        &self,
        outcome: &mut Outcome,
        values: Option<&[bool]>,
        goal: Option<&Goal>,
    ) -> Certificate {
        let claim = match (outcome.claim.take(), values, &self.question.input) {
            (Some(claim), ..) => claim,
            // The engine's labeling is of the recovered constraints, and a model needs none of them.
            (None, Some(model), Input::Formula(..)) => Claim::Assignment(model.to_vec()),
            _ => self.claim(outcome, values),
        };
        let is_optimum = matches!(claim, Claim::Optimum(_));
        let of_graph = |graph: &Graph| Fingerprint::of_graph(graph.vertex_count(), graph.edges());
        let of_instance = |instance| Fingerprint::of_problem(&certify::problem(instance));
        let certificate = match &self.question.input {
            Input::Matching(graph, capacity) => {
                Certificate::new(Asked::Matching(*capacity), of_graph(graph), claim)
            }
            Input::Factor(graph, degrees) => Certificate::new(
                Asked::Factor(certify::degrees(degrees)),
                of_graph(graph),
                claim,
            ),
            Input::Cut(graph) => Certificate::new(Asked::Cut(Vec::new()), of_graph(graph), claim),
            Input::Planar(instance) if !is_optimum => Certificate::new(
                Asked::Planar(Evidence::Direct),
                of_instance(instance),
                claim,
            ),
            Input::Instance(instance) | Input::Planar(instance) => {
                Certificate::new(Asked::Instance, of_instance(instance), claim)
            }
            Input::Pairs(..) => unreachable!("pairs take their own route"),
            Input::Formula(formula, _) => {
                formula.certificate(std::mem::take(&mut outcome.derivation), claim)
            }
        };
        match goal.filter(|_| is_optimum) {
            Some(goal) => certificate.weighted(&checker_objective(&goal.objective)),
            None => certificate,
        }
    }

    /// What the engine's run or the `values` claim. It is nothing where the SAT solver says no, or
    /// where nobody answers.
    fn claim(&self, outcome: &Outcome, values: Option<&[bool]>) -> Claim {
        let empty = outcome.reason().and_then(Reason::empty_constraint);
        match (outcome.run.as_ref().zip(self.edge_csp(outcome)), values) {
            (Some((run, instance)), _) => {
                let obstruction = run.obstruction.as_ref();
                certify::labeling_claim(instance, &run.labeling, run.inconsistent, obstruction)
            }
            (None, Some(values)) => Claim::Assignment(values.to_vec()),
            (None, None) => empty.map_or(Claim::Nothing, |empty| {
                Claim::EmptyConstraint(empty.index())
            }),
        }
    }

    /// The instance that the engine was given.
    fn edge_csp<'a>(&'a self, outcome: &'a Outcome) -> Option<&'a Instance> {
        outcome.edge_csp().or(self.question.problem().instance())
    }

    /// Whether `proved` is all that `outcome` says. It is an error if the two contradict each other.
    fn proves(
        &self,
        proved: &Proved,
        outcome: &Outcome,
        values: Option<&[bool]>,
        goal: Option<&Goal>,
    ) -> Result<bool> {
        let is_optimal = outcome.score.is_some_and(|score| score.is_optimal);
        let settled = (self.question).settle(proved.clone(), goal.filter(|_| is_optimal));
        let status = settled.map_or(proved.status(), |settled| settled.status());
        let contradiction = match proved {
            Proved::Matching(verdict)
                if values.is_some_and(|values| positions(values).count() != verdict.size) =>
            {
                "a subgraph of another size"
            }
            Proved::Optimum(optimum) if outcome.exact_value() != Some(&optimum.exact_value) => {
                "another value"
            }
            _ if (status == Status::Satisfiable) != (outcome.status == Status::Satisfiable) => {
                "the opposite answer"
            }
            _ => {
                let fewest = outcome.inconsistent.zip(proved.verdict());
                return Ok(match fewest {
                    Some((stated, verdict)) => verdict.optimum() == Some(stated),
                    None if proved.verdict().is_some() => status != Status::Unknown,
                    None => proved.is_whole(),
                });
            }
        };
        Err(Error::refused(format_args!(
            "the certificate is for {contradiction}"
        )))
    }

    /// If the solver is to explain, says why `outcome` has no solution or no larger matching.
    pub(super) fn explain(&self, outcome: &mut Outcome) -> Result<()> {
        if !self.solver.explain && !self.question.perfect {
            return Ok(());
        }
        let _span = tracing::info_span!("explain").entered();
        if let Some(constraint) = outcome.reason().and_then(Reason::empty_constraint) {
            outcome.explanation = Some(Explanation::EmptyConstraint(constraint));
            return Ok(());
        }
        let is_explained =
            outcome.kind.is_free_matching() || outcome.status == Status::Unsatisfiable;
        let run = outcome.run.as_ref().filter(|_| is_explained);
        let Some((run, instance)) = run.zip(self.edge_csp(outcome)) else {
            return Ok(());
        };
        let missing = || Error::internal("the solver returned no obstruction");
        let (labeling, obstruction) =
            (&run.labeling, run.obstruction.as_ref().ok_or_else(missing)?);
        let barrier = match self.question.input {
            Input::Matching(graph, 1) => {
                Barrier::of_matching(graph, instance, labeling, obstruction)
            }
            Input::Factor(..) if obstruction.lower_bound() == 0 => None,
            Input::Matching(graph, _) | Input::Factor(graph, _) => {
                Barrier::of_factor(graph, instance, labeling, obstruction)
            }
            _ => None,
        };
        // A barrier is counted on the graph itself, so only conflicts need the checker.
        if barrier.is_none() && outcome.proved.is_none() {
            let checked = self.claim(outcome, None).check(&certify::problem(instance));
            checked.map_err(Error::refused)?;
        }
        outcome.explanation = Some(match barrier {
            Some(barrier) => Explanation::Barrier(barrier),
            None => Explanation::Conflicts(conflicts(instance, obstruction)),
        });
        Ok(())
    }
}
