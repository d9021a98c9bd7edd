//! What a call to the solver comes to.

use std::ops::Deref;
use std::time::Duration;

use edgecsp_check::{Certificate, Claim, Question};
use edgecsp_core::engine::{self, Obstruction, Step};
use edgecsp_core::explain::{Barrier, Conflict};
use edgecsp_core::{ConstraintId, Instance, Labeling};
use edgecsp_planar::{Class, Reduction, Refutation};

use crate::{Proved, Reason, Subgraph};

/// Whether a problem has a solution. The order is from best known to least known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Status {
    /// There is a solution, and the answer holds it.
    Satisfiable,
    /// There is no solution.
    Unsatisfiable,
    /// The question is open. The answer's [`Reason`] says why.
    Unknown,
}

impl Status {
    /// `sat`, `unsat` or `unknown`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Satisfiable => "sat",
            Self::Unsatisfiable => "unsat",
            Self::Unknown => "unknown",
        }
    }

    pub(crate) fn of(is_satisfiable: Option<bool>) -> Self {
        match is_satisfiable {
            Some(true) => Self::Satisfiable,
            Some(false) => Self::Unsatisfiable,
            None => Self::Unknown,
        }
    }
}

/// How an answer was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The blossom algorithm.
    Blossom,
    /// The blossom algorithm, searching through the covers of relations with interference.
    Covers,
    /// The algorithm of one of Schaefer's classes.
    Schaefer(Class),
    /// The SAT solver.
    Fallback,
}

impl Method {
    /// `blossom`, `covers`, `sat` or the name of Schaefer's class.
    pub fn name(self) -> &'static str {
        match self {
            Self::Blossom => "blossom",
            Self::Covers => "covers",
            Self::Schaefer(class) => class.name(),
            Self::Fallback => "sat",
        }
    }
}

impl From<engine::Method> for Method {
    fn from(method: engine::Method) -> Self {
        match method {
            engine::Method::Covers => Self::Covers,
            _ => Self::Blossom,
        }
    }
}

/// Why there is no solution, or no larger matching.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Explanation {
    /// A count on the graph, in the manner of Tutte and Berge.
    Barrier(Barrier),
    /// Groups of constraints that cannot agree, smallest first. They are constraints of the
    /// answer's [`edge_csp`](Outcome::edge_csp) if it has one.
    Conflicts(Vec<Conflict>),
    /// A constraint that allows no tuple, or a vertex with no possible degree.
    EmptyConstraint(ConstraintId),
    /// A short proof in one of Schaefer's classes.
    Refutation(Refutation),
}

/// A solution of type `T` if there is one, and the [`Outcome`] that it dereferences to.
#[derive(Clone, Debug)]
pub struct Answer<T> {
    pub(crate) solution: Option<T>,
    pub(crate) outcome: Outcome,
}

/// What an [`Answer`] can hold: a [`Subgraph`], or a value for each variable.
pub trait Solution: sealed::Solution {}

impl<T: sealed::Solution> Solution for T {}

pub(crate) mod sealed {
    use crate::Subgraph;

    pub trait Solution {
        fn values(&self) -> Option<&[bool]> {
            None
        }

        fn subgraph(&self) -> Option<&Subgraph> {
            None
        }
    }
}

impl sealed::Solution for Vec<bool> {
    fn values(&self) -> Option<&[bool]> {
        Some(self)
    }
}

impl sealed::Solution for Subgraph {
    fn subgraph(&self) -> Option<&Subgraph> {
        Some(self)
    }
}

impl<T> Answer<T> {
    /// The answer "unknown", for this reason.
    pub fn unknown(reason: Reason) -> Self {
        Self::new(None, Outcome::new(Status::Unknown, None).because(reason))
    }

    pub(crate) fn new(solution: Option<T>, outcome: Outcome) -> Self {
        Self { solution, outcome }
    }

    /// The answer of a `method` that found `solution`, or found that there is none.
    pub(crate) fn decided(solution: Option<T>, method: Method) -> Self {
        let status = Status::of(Some(solution.is_some()));
        Self::new(solution, Outcome::new(status, Some(method)))
    }

    /// The solution, which has been checked against the input.
    pub fn solution(&self) -> Option<&T> {
        self.solution.as_ref()
    }

    /// Takes the solution.
    pub fn into_solution(self) -> Option<T> {
        self.solution
    }

    /// Takes the certificate, if the solver was to certify. Where there is no proof it claims
    /// nothing, and can hold the answer's place in a file of many.
    pub fn take_certificate(&mut self) -> Option<Certificate> {
        self.outcome.certificate.take()
    }
}

impl<T> Deref for Answer<T> {
    type Target = Outcome;

    fn deref(&self) -> &Outcome {
        &self.outcome
    }
}

/// All that an [`Answer`] holds besides its solution.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) kind: Kind,
    pub(crate) status: Status,
    pub(crate) method: Option<Method>,
    pub(crate) inconsistent: Option<usize>,
    pub(crate) reason: Option<Reason>,
    pub(crate) explanation: Option<Explanation>,
    /// A claim about the edge CSP from a method other than the engine, until it is certified.
    pub(crate) claim: Option<Claim>,
    pub(crate) certificate: Option<Certificate>,
    pub(crate) proved: Option<Proved>,
    /// Whether the checker accepted the whole answer; none if the solver was not to certify.
    pub(crate) certified: Option<bool>,
    pub(crate) derived: Option<Derived>,
    pub(crate) run: Option<Run>,
    pub(crate) solving_time: Duration,
}

/// The question that was asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Matching { capacity: usize, perfect: bool },
    Factor,
    Instance,
    Formula,
    Planar,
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
            reason: None,
            explanation: None,
            claim: None,
            certificate: None,
            proved: None,
            certified: None,
            derived: None,
            run: None,
            solving_time: Duration::ZERO,
        }
    }

    pub(crate) fn because(mut self, reason: Reason) -> Self {
        self.reason = Some(reason);
        self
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

    /// Why the blossom algorithm did not answer, whether or not another method did.
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_ref()
    }

    /// Why there is no solution, or no larger matching. The SAT solver gives no explanation.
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
