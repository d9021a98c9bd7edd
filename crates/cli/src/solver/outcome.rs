//! What solving an instance can come to.

use edgecsp_core::engine::{Method, Obstruction, Solution, Step};
use edgecsp_core::{ConstraintId, Instance, Labeling};

use crate::report::Status;

/// An optimal labeling from the engine or the reference algorithm.
pub struct Optimum {
    pub labeling: Labeling,
    pub inconsistent: usize,
    pub method: Method,
    /// Present if an option asked for it, whichever algorithm ran.
    pub obstruction: Option<Obstruction>,
    /// Empty unless `--trace` asked for them.
    pub steps: Vec<Step>,
}

impl From<Solution> for Optimum {
    fn from(solution: Solution) -> Self {
        Self {
            labeling: solution.labeling,
            inconsistent: solution.inconsistent,
            method: solution.method,
            obstruction: solution.obstruction,
            steps: solution.steps,
        }
    }
}

/// The result of [`solve`](super::SolverOptions::solve). Each `reason` is a sentence in the user's own names.
pub enum Outcome {
    /// The instance is an edge CSP within the theory.
    Optimal(Box<Optimum>),
    /// `constraint` allows no tuple, so there is no labeling at all.
    NoTuple {
        constraint: ConstraintId,
        reason: String,
    },
    /// The instance is outside the theory, and the SAT solver found `model` or that there is none.
    Fallback {
        reason: String,
        model: Option<Vec<bool>>,
    },
    /// The instance is outside the theory, and there is no answer.
    Unknown { reason: String },
    /// The reference algorithm cannot list a relation. The engine could answer, so nothing falls back.
    TooWide { reason: String },
}

impl Outcome {
    pub fn status(&self) -> Status {
        match self {
            Self::Optimal(optimum) if optimum.inconsistent == 0 => Status::Satisfiable,
            Self::Fallback { model: Some(_), .. } => Status::Satisfiable,
            Self::Optimal(_) | Self::NoTuple { .. } | Self::Fallback { .. } => {
                Status::Unsatisfiable
            }
            Self::Unknown { .. } | Self::TooWide { .. } => Status::Unknown,
        }
    }

    /// The name of the method that answered.
    pub fn method(&self) -> Option<&'static str> {
        match self {
            Self::Optimal(optimum) if optimum.method == Method::Covers => Some("covers"),
            Self::Optimal(_) | Self::NoTuple { .. } => Some("blossom"),
            Self::Fallback { .. } => Some("sat"),
            Self::Unknown { .. } | Self::TooWide { .. } => None,
        }
    }

    pub fn optimum(&self) -> Option<&Optimum> {
        match self {
            Self::Optimal(optimum) => Some(optimum),
            _ => None,
        }
    }

    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Optimal(_) => None,
            Self::NoTuple { reason, .. }
            | Self::Fallback { reason, .. }
            | Self::Unknown { reason }
            | Self::TooWide { reason } => Some(reason),
        }
    }

    /// The solution, if there is one. The caller checks it against the input.
    pub fn solution(&self, instance: &Instance) -> Option<Vec<bool>> {
        match self {
            Self::Optimal(optimum) if optimum.inconsistent == 0 => {
                Some(optimum.labeling.assignment(instance))
            }
            Self::Fallback { model, .. } => model.clone(),
            _ => None,
        }
    }
}
