//! An instance together with the user's names for its parts.

use std::borrow::Cow;

use edgecsp_core::graph::Graph;
use edgecsp_core::{ConstraintId, Instance, Var};

use crate::degrees::Degrees;

/// What the user calls the variables and constraints of an instance. The text is raw: whoever
/// writes it escapes it for the destination.
pub trait Names: Sync {
    /// The name of a variable; for a graph, the ends of the edge.
    fn variable(&self, variable: Var) -> Cow<'_, str>;

    /// A short label for a constraint, such as `line 3`; for a graph, the name of the vertex.
    fn constraint(&self, constraint: ConstraintId) -> Cow<'_, str>;

    /// The constraint as the subject of a sentence.
    fn describe(&self, constraint: ConstraintId) -> String {
        format!("the constraint on {}", self.constraint(constraint))
    }
}

/// What an instance was made from. For a graph, variable `i` is edge `i` and constraint `v` is
/// vertex `v`.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// The instance is the input itself.
    Instance,
    /// `match`.
    Matching { graph: &'a Graph, capacity: usize },
    /// `factor`.
    Factor {
        graph: &'a Graph,
        degrees: &'a Degrees,
    },
    /// The instance was recovered from a formula or reduced from a planar CSP.
    Derived,
}

/// What the solver, certificates, explanations and pictures work on.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub instance: &'a Instance,
    pub names: &'a dyn Names,
    pub origin: Origin<'a>,
}
