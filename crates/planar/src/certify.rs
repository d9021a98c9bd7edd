//! From an answer of the planar front end to its certificate.

use edgecsp_check::planar::{self as checked, Evidence, Rule};
use edgecsp_check::{Certificate, Claim, Fingerprint, Problem, Question};
use edgecsp_core::{ConstraintId, certify};

use crate::{Answer, PortValue, Reduction, Refutation, Source};

/// The certificate of `answer` for `problem`, the checker's copy of the instance. It is for
/// [`edgecsp_check::planar::check`], which accepts a "no" of the engine only if the engine was
/// asked for its [`obstruction`](edgecsp_core::engine::Options::obstruction).
pub fn certificate(problem: &Problem, answer: &Answer) -> Certificate {
    let (evidence, claim) = if let Some(values) = &answer.assignment {
        (Evidence::Direct, Claim::Assignment(values.clone()))
    } else if let Some(run) = &answer.run {
        let claim = certify::claim(run.reduction.edge_csp(), &run.solution);
        (Evidence::Reduction(reduction(&run.reduction)), claim)
    } else {
        (
            answer
                .refutation
                .as_ref()
                .map_or(Evidence::Direct, refutation),
            Claim::Nothing,
        )
    };
    Certificate::new(
        Question::Planar(evidence),
        Fingerprint::of_problem(problem),
        claim,
    )
}

fn index(constraint: ConstraintId) -> u32 {
    constraint.index() as u32
}

pub(crate) fn reduction(reduction: &Reduction) -> checked::Reduction {
    let edges = reduction
        .edges()
        .iter()
        .map(|ends| ends.map(|end| end.index() as u32));
    let mut derived = checked::Reduction::new(edges.collect());
    for (constraint, positions) in &reduction.orders {
        derived.reorder(index(*constraint), positions.clone());
    }
    let edge_csp = reduction.edge_csp();
    for (constraint, source) in edge_csp.constraints().zip(reduction.sources()) {
        let rule = match *source {
            Source::Face(face) => Rule::Face(index(face)),
            Source::Half(face) => Rule::Sum(index(face)),
            _ => Rule::Walk,
        };
        derived.push(
            rule,
            edge_csp
                .scope(constraint)
                .iter()
                .map(|lit| lit.var().index() as u32),
        );
    }
    derived
}

fn refutation(refutation: &Refutation) -> Evidence {
    let at = |at: &PortValue| checked::PortValue {
        port: at.port.index() as u32,
        value: at.value,
    };
    match refutation {
        Refutation::Propagation { forced, conflict } => Evidence::Propagation {
            forced: forced.iter().map(at).collect(),
            conflict: index(*conflict),
        },
        Refutation::Cycle(steps) => Evidence::Cycle(
            steps
                .iter()
                .map(|step| [at(&step.given), at(&step.then)])
                .collect(),
        ),
        Refutation::Sum(equations) => {
            let equations = equations.iter().map(|equation| checked::Equation {
                constraint: index(equation.constraint),
                ports: equation
                    .ports
                    .iter()
                    .map(|port| port.index() as u32)
                    .collect(),
                odd: equation.odd,
            });
            Evidence::Sum(equations.collect())
        }
    }
}
