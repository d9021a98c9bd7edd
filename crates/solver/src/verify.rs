//! One way to the independent checker, for every kind of problem.

use edgecsp_check::graph::{Degrees, MatchingVerdict};
use edgecsp_check::planar::Evidence;
use edgecsp_check::{Certificate, Question, Rejection, Verdict, formula, planar};
use edgecsp_core::certify;

use crate::{Problem, Status};

/// What the checker has proved. It says which question the certificate answers, so a caller who
/// did not make the certificate should compare that with their own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proved {
    /// The size of a largest subgraph with degrees at most a capacity.
    Matching(MatchingVerdict),
    /// Whether there is a subgraph with these degrees.
    Factor(Verdict, Degrees),
    /// Whether the instance has a solution.
    Instance(Verdict),
    /// Whether the formula has a model. Bounds are about constraints that follow from it.
    Formula(Verdict),
    /// Whether the planar instance has a solution.
    Planar(bool),
}

impl Proved {
    /// Whether there is a solution, as far as that is proved.
    pub fn status(&self) -> Status {
        Status::of(match self {
            Self::Planar(is_satisfiable) => Some(*is_satisfiable),
            _ => self.verdict().map_or(Some(true), Verdict::is_satisfiable),
        })
    }

    pub(crate) fn verdict(&self) -> Option<Verdict> {
        match self {
            Self::Factor(verdict, _) | Self::Instance(verdict) | Self::Formula(verdict) => {
                Some(*verdict)
            }
            _ => None,
        }
    }

    /// Whether no gap is left between a lower and an upper bound.
    fn is_whole(&self) -> bool {
        match (self, self.verdict()) {
            (Self::Matching(verdict), _) => verdict.size == verdict.at_most,
            (_, Some(Verdict::Inconsistent { lower, upper })) => lower == upper,
            _ => true,
        }
    }
}

/// Why a certificate does not prove a whole answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// There is no certificate, or it only holds the place of an answer that has no proof.
    #[error("the certificate makes no claim")]
    NoClaim,
    /// The certificate's question cannot be asked of this kind of problem.
    #[error("it is for another kind of problem")]
    OtherKind,
    /// The certificate is sound, but its lower and upper bounds do not meet.
    #[error("the certificate leaves a gap between its bounds")]
    Partial(Box<Proved>),
    /// A condition on the input itself fails.
    #[error(transparent)]
    Rejected(Rejection),
    /// A condition on a formula, or on what is derived from it, fails.
    #[error(transparent)]
    Formula(#[from] formula::Error),
    /// A condition on what is derived from a planar instance fails.
    #[error(transparent)]
    Planar(#[from] planar::Rejection),
}

impl From<Rejection> for VerifyError {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::NoClaim => Self::NoClaim,
            rejection => Self::Rejected(rejection),
        }
    }
}

/// Runs the independent checker on `certificate`. `Ok` means that its whole claim is proved.
///
/// ```
/// use edgecsp_solver::{Graph, Solver, verify};
///
/// let path = Graph::from_edges([[0, 1], [1, 2]])?;
/// let answer = Solver::new().matching(&path)?;
/// assert!(verify(&path, answer.certificate()).is_ok());
/// assert!(verify(&Graph::from_edges([[0, 1], [2, 3]])?, answer.certificate()).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify<'a>(
    problem: impl Into<Problem<'a>>,
    certificate: impl Into<Option<&'a Certificate>>,
) -> Result<Proved, VerifyError> {
    let certificate = certificate.into().ok_or(VerifyError::NoClaim)?;
    let proved = check(problem.into(), certificate)?;
    match proved.is_whole() {
        true => Ok(proved),
        false => Err(VerifyError::Partial(Box::new(proved))),
    }
}

/// What `certificate` proves, be it whole or not.
pub(crate) fn check(problem: Problem, certificate: &Certificate) -> Result<Proved, VerifyError> {
    Ok(match (problem, &certificate.question) {
        (Problem::Graph(graph), Question::Matching(_)) => {
            Proved::Matching(certificate.check_matching(graph.vertex_count(), graph.edges())?)
        }
        (Problem::Graph(graph), Question::Factor(degrees)) => {
            let verdict = certificate.check_factor(graph.vertex_count(), graph.edges())?;
            Proved::Factor(verdict, degrees.clone())
        }
        (Problem::Instance(instance), Question::Instance) => {
            Proved::Instance(certificate.check(&certify::problem(instance))?)
        }
        (Problem::Instance(instance), Question::Planar(evidence)) => {
            match planar::check(&certify::problem(instance), certificate) {
                // A direct claim is about the input's own constraints, which have names.
                Err(planar::Rejection::Claim(fault)) if *evidence == Evidence::Direct => {
                    return Err(fault.into());
                }
                checked => Proved::Planar(checked?),
            }
        }
        (Problem::Formula(formula), Question::Formula(_)) => {
            Proved::Formula(formula.check(certificate)?)
        }
        _ => return Err(VerifyError::OtherKind),
    })
}
