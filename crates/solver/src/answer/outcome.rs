//! All that an answer holds besides its solution.

use std::time::Duration;

use edgecsp_check::formula::Evidence;
use edgecsp_check::{Certificate, Claim, Question};
use edgecsp_core::engine::{self, Obstruction, Step};
use edgecsp_core::explain::{Barrier, Conflict};
use edgecsp_core::objective::{Decimal, Number};
use edgecsp_core::{ConstraintId, Instance, Labeling};
use edgecsp_planar::Reduction;

use crate::question::Kind;
use crate::{Activity, Distance, Explanation, Method, Pairing, Proved, Reason, Score, Status};

/// All that an [`Answer`](crate::Answer) holds besides its solution.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) kind: Kind,
    pub(crate) status: Status,
    pub(crate) method: Option<Method>,
    pub(crate) inconsistent: Option<usize>,
    pub(crate) score: Option<Score>,
    /// The value of the solution, in full.
    pub(crate) exact_value: Option<Number>,
    pub(crate) error_bound: Option<Number>,
    pub(crate) paid: Vec<(ConstraintId, Number)>,
    /// Whether an objective was optimised on the edge CSP of a planar instance.
    pub(crate) is_through_plane: bool,
    pub(crate) reason: Option<Reason>,
    pub(crate) explanation: Option<Explanation>,
    /// A claim about the edge CSP from a method other than the engine, until it is certified.
    pub(crate) claim: Option<Claim>,
    /// The steps from a formula to the constraints that the claim is about, until it is certified.
    pub(crate) derivation: Evidence,
    pub(crate) certificate: Option<Certificate>,
    pub(crate) proved: Option<Proved>,
    /// Whether the checker accepted the whole answer; none if the solver was not to certify.
    pub(crate) certified: Option<bool>,
    pub(crate) derived: Option<Derived>,
    pub(crate) run: Option<Run>,
    pub(crate) pairing: Option<Box<Pairing>>,
    pub(crate) core: Option<Instance>,
    pub(crate) distance: Option<Distance>,
    pub(crate) times: Vec<(Activity, Duration)>,
    pub(crate) solving_time: Duration,
}

/// The edge CSP that was made from the input.
#[derive(Clone, Debug)]
pub(crate) enum Derived {
    /// A variable for each edge and a constraint for each vertex.
    Graph(Instance),
    /// Constraints on a formula's own variables.
    Recovered(Instance),
    /// A variable for each side of a planar instance.
    Reduced(Reduction),
}

/// The optimal labeling of an edge CSP.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub labeling: Labeling,
    pub inconsistent: usize,
    pub obstruction: Option<Obstruction>,
    pub steps: Vec<Step>,
}

impl From<engine::Solution> for Run {
    fn from(solution: engine::Solution) -> Self {
        Self {
            labeling: solution.labeling,
            inconsistent: solution.inconsistent,
            obstruction: solution.obstruction,
            steps: solution.steps,
        }
    }
}

impl Outcome {
    pub(crate) fn new(status: Status, method: Option<Method>) -> Self {
        Self {
            kind: Kind::Instance,
            status,
            method,
            inconsistent: None,
            score: None,
            exact_value: None,
            error_bound: None,
            paid: Vec::new(),
            is_through_plane: false,
            reason: None,
            explanation: None,
            claim: None,
            derivation: Evidence::default(),
            certificate: None,
            proved: None,
            certified: None,
            derived: None,
            run: None,
            pairing: None,
            core: None,
            distance: None,
            times: Vec::new(),
            solving_time: Duration::ZERO,
        }
    }

    pub(crate) fn because(mut self, reason: Reason) -> Self {
        self.reason = Some(reason);
        self
    }

    pub(crate) fn is_stopped(&self) -> bool {
        matches!(self.reason, Some(Reason::Stopped(..)))
    }

    /// Whether there is a solution. A matching that need not be perfect always exists.
    pub fn status(&self) -> Status {
        self.status
    }

    /// How the answer was reached; none if it is unknown.
    pub fn method(&self) -> Option<Method> {
        self.method
    }

    /// The fewest inconsistent variables of any labeling of the edge CSP, where the engine found
    /// that for a factor, an instance or a formula.
    pub fn inconsistent(&self) -> Option<usize> {
        self.inconsistent
    }

    /// How good the solution is, if there is an objective.
    pub fn score(&self) -> Option<&Score> {
        self.score.as_ref()
    }

    /// The exact total weight of the solution, if there is an objective. After a time limit it may
    /// not be the best, which the [`score`](Self::score) tells. A total of more than 38 digits is
    /// only in [`exact_value`](Self::exact_value).
    pub fn value(&self) -> Option<Decimal> {
        self.score?.value
    }

    /// The same total, of any size.
    pub fn exact_value(&self) -> Option<&Number> {
        self.exact_value.as_ref()
    }

    /// If the weights had to be rounded: how much better than this one a solution can be. The
    /// score is optimal only if that is at most 2^−53 of the value.
    pub fn error_bound(&self) -> Option<&Number> {
        self.error_bound.as_ref()
    }

    /// For an assignment or a pairing: the pairs by row and column, and who is left over.
    pub fn pairing(&self) -> Option<&Pairing> {
        self.pairing.as_deref()
    }

    /// The constraints or vertices that cost anything in the solution, in order, each with that cost.
    pub fn paid(&self) -> &[(ConstraintId, Number)] {
        &self.paid
    }

    /// Why the blossom algorithm did not answer, whether or not another method did.
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_ref()
    }

    /// Why there is no solution, or no better one. The SAT solver gives no explanation.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.explanation.as_ref()
    }

    /// The explanation, if it is a barrier. That of a maximum matching always is.
    pub fn barrier(&self) -> Option<&Barrier> {
        match &self.explanation {
            Some(Explanation::Barrier(barrier)) => Some(barrier),
            _ => None,
        }
    }

    /// The explanation, if it is a list of conflicts.
    pub fn conflicts(&self) -> Option<&[Conflict]> {
        match &self.explanation {
            Some(Explanation::Conflicts(conflicts)) => Some(conflicts),
            _ => None,
        }
    }

    /// The proof of the answer, for [`verify`](crate::verify), if there is one.
    pub fn certificate(&self) -> Option<&Certificate> {
        (self.certificate.as_ref()).filter(|certificate| !is_placeholder(certificate))
    }

    /// Whether the independent checker has accepted the whole answer.
    pub fn is_certified(&self) -> bool {
        self.certified == Some(true)
    }

    /// What the checker accepted, which can be less than the answer says.
    pub fn proved(&self) -> Option<&Proved> {
        self.proved.as_ref()
    }

    /// The edge CSP that was made from a graph, a formula or a planar instance.
    pub fn edge_csp(&self) -> Option<&Instance> {
        self.derived.as_ref().map(Derived::instance)
    }

    /// For a formula that is no edge CSP: the constraints that follow from it and have no solution,
    /// if the solver was to explain.
    pub fn core(&self) -> Option<&Instance> {
        self.core.as_ref()
    }

    /// How much of the input is outside the theory, if the engine could not take it.
    pub fn distance(&self) -> Option<Distance> {
        self.distance
    }

    /// Where the time went, if the run was stopped while methods were taking turns.
    pub fn times(&self) -> &[(Activity, Duration)] {
        &self.times
    }

    /// The engine's steps, if the solver was to keep them.
    pub fn steps(&self) -> &[Step] {
        self.run.as_ref().map_or(&[], |run| &run.steps)
    }

    /// How long it took to find and check the solution, without certifying and explaining.
    pub fn solving_time(&self) -> Duration {
        self.solving_time
    }
}

impl Derived {
    pub fn instance(&self) -> &Instance {
        match self {
            Self::Graph(instance) | Self::Recovered(instance) => instance,
            Self::Reduced(reduction) => reduction.edge_csp(),
        }
    }
}

/// Whether `certificate` only holds the place of an answer that has no proof.
pub(crate) fn is_placeholder(certificate: &Certificate) -> bool {
    let is_own_proof = match &certificate.question {
        Question::Planar(evidence) => *evidence != Default::default(),
        _ => false,
    };
    certificate.claim == Claim::Nothing && !is_own_proof
}
