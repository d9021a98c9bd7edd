//! One way to the independent checker, for every kind of problem.

mod demand;
mod optimum;
mod pairs;

use edgecsp_check::graph::{Degrees, MatchingVerdict};
use edgecsp_check::planar::Evidence;
use edgecsp_check::{Certificate, Claim, Question, Rejection, Verdict, formula, objective, planar};
use edgecsp_core::certify;
use edgecsp_core::objective::{Decimal, Number};
pub use pairs::ProvedPairs;
pub(crate) use pairs::check_pairs;

use crate::answer::is_negligible;
use crate::{Problem, Status};

/// What the checker has proved. It says which question the certificate answers, so a caller who
/// did not make the certificate should compare that with their own, or use
/// [`Question::verify`](crate::Question::verify).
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
    /// A solution is the best under an objective.
    Optimum(ProvedOptimum),
    /// The size of a largest subgraph within a capacity, and whether it fills every vertex. Only a
    /// question for a perfect matching gets this.
    PerfectMatching(MatchingVerdict, Status),
    /// The best assignment or pairing, or that there is none.
    Pairs(Box<ProvedPairs>),
}

/// What the checker has proved about an objective.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProvedOptimum {
    /// The best total weight, or the nearest decimal if it has more than 38 digits.
    pub value: Decimal,
    /// The same in full.
    pub exact_value: Number,
    /// If the weights had to be rounded: how much better a solution can be.
    pub error_bound: Option<Number>,
    /// The checker's own verdict, with the goal and the size of the solution. Its value is that of
    /// the [stand-ins](crate::Weights::are_stand_ins), if the weights have them.
    pub verdict: objective::Verdict,
    /// What the solutions are: [`Question::Matching`], [`Question::Factor`] and so on. Any evidence
    /// that the certificate's question held is left out.
    pub question: Question,
    /// Whether the graph came without weights, so that each edge was taken to weigh 1.
    pub is_size: bool,
}

impl ProvedOptimum {
    fn new(verdict: objective::Verdict, question: Question) -> Self {
        let value = Decimal::new(verdict.value, verdict.places);
        Self {
            value,
            exact_value: value.into(),
            error_bound: None,
            verdict,
            question,
            is_size: false,
        }
    }
}

impl Proved {
    /// Whether there is a solution, as far as that is proved.
    pub fn status(&self) -> Status {
        Status::of(match self {
            Self::Planar(is_satisfiable) => Some(*is_satisfiable),
            Self::PerfectMatching(_, status) => return *status,
            Self::Pairs(proved) => Some(proved.pairs.is_some()),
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
    pub(crate) fn is_whole(&self) -> bool {
        match (self, self.verdict()) {
            (Self::Matching(verdict), _) => verdict.size == verdict.at_most,
            (Self::PerfectMatching(_, status), _) => *status != Status::Unknown,
            (Self::Optimum(optimum), _) => (optimum.error_bound.as_ref())
                .is_none_or(|bound| is_negligible(bound, &optimum.exact_value)),
            (Self::Pairs(proved), _) => (proved.error_bound.as_ref())
                .is_none_or(|bound| is_negligible(bound, &proved.value)),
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
    /// The certificate is for an objective that the problem does not have.
    #[error("it is for other weights or another objective, or for another input")]
    OtherObjective,
    /// The certificate is sound, but its lower and upper bounds do not meet, or it shows a solution
    /// and not that this is the best under the problem's objective.
    #[error("the certificate proves only a part of the answer")]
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
    /// The certificate is not for the capacity or the degrees that the question has.
    #[error("it is for another capacity or other degrees")]
    OtherDegrees,
    /// The certificate does not settle what the question optimises, or among which solutions.
    #[error("it is for another objective")]
    OtherGoal,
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
    let problem = problem.into();
    let proved = check(problem, certificate)?;
    let is_any_solution = proved.verdict() == Some(Verdict::Satisfiable);
    match proved.is_whole() && !(is_any_solution && problem.objective().is_some()) {
        true => Ok(proved),
        false => Err(VerifyError::Partial(Box::new(proved))),
    }
}

/// What `certificate` proves, be it whole or not.
pub(crate) fn check(problem: Problem, certificate: &Certificate) -> Result<Proved, VerifyError> {
    if let Problem::Costs(costs) = problem {
        return Ok(Proved::Pairs(Box::new(pairs::check_recorded(
            costs,
            certificate,
        )?)));
    }
    if let Claim::Optimum(optimum) = &certificate.claim {
        return optimum::check(problem, certificate, optimum).map(Proved::Optimum);
    }
    Ok(match (problem.without_weights(), &certificate.question) {
        (Problem::Graph(_), Question::Cut(_)) if certificate.claim == Claim::Nothing => {
            return Err(VerifyError::NoClaim);
        }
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
