#![doc = include_str!("../README.md")]

mod answer;
mod costs;
mod error;
#[cfg(feature = "files")]
mod files;
mod named;
mod problem;
mod progress;
mod question;
mod reason;
mod relation;
mod solve;
mod solver;
mod subgraph;
mod verify;
// This serves the command, and may change in any release.
#[doc(hidden)]
pub mod words;

pub use answer::{Answer, Explanation, Found, Method, Outcome, Score, Solution, Status};
pub use costs::{Costs, Pairing};
pub use dmatroid::{self, CountSet, Relation, Valued};
pub use edgecsp_check::{self as check, Certificate, CertificateFile};
pub use edgecsp_core::engine::Start;
pub use edgecsp_core::explain::{Barrier, Conflict};
pub use edgecsp_core::graph::{Degrees, Graph};
pub use edgecsp_core::objective::{
    Costs as ConstraintCosts, CountCosts, Decimal, Number, Objective, Sense, Weights,
};
pub use edgecsp_core::{BuildError, ConstraintId, Instance, Lit, Stop, Stopped, Var};
pub use edgecsp_dense::{self as dense, Metric, Rules};
#[cfg(feature = "draw")]
pub use edgecsp_draw as draw;
#[cfg(feature = "files")]
pub use edgecsp_formats as formats;
#[cfg(feature = "fallback")]
pub use edgecsp_formula::fallback::{SatCommand, SatSolver};
pub use edgecsp_formula::veripb;
pub use edgecsp_formula::{Activity, Formula, LinearObjective, Outside as Distance};
pub use edgecsp_planar as planar;
pub use edgecsp_weighted::Outside;
pub use error::Error;
#[cfg(feature = "files")]
pub use files::{Content, CostFile, Document, PlanarFile, ReadError, read, read_costs};
pub use named::{Named, Naming, describe_breach};
pub use problem::Problem;
pub use progress::{Phase, Progress};
pub use question::Question;
pub use reason::Reason;
pub use relation::{Cover, Finding, Property, RelationFacts, examine, examine_costs};
pub use solve::MatchingGoal;
pub use solver::{Algorithm, Solver};
pub use subgraph::Subgraph;
pub use verify::{Proved, ProvedOptimum, ProvedPairs, VerifyError, verify};
