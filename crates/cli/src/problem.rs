//! An instance together with the user's names for its parts.

use std::borrow::Cow;

use edgecsp_core::graph::Graph;
use edgecsp_core::{ConstraintId, Instance, Var};
use edgecsp_formats::ecsp::NamedInstance;
use edgecsp_formats::graph::NamedGraph;

use crate::degrees::Degrees;
use crate::terminal::Name;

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

impl<'a> Origin<'a> {
    /// The graph, if the instance was made from one.
    pub fn graph(self) -> Option<&'a Graph> {
        match self {
            Self::Matching { graph, .. } | Self::Factor { graph, .. } => Some(graph),
            Self::Instance | Self::Derived => None,
        }
    }
}

/// What the solver, certificates, explanations and pictures work on.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub instance: &'a Instance,
    pub names: &'a dyn Names,
    pub origin: Origin<'a>,
    /// The options under which the input was read, for a certificate to record.
    pub reading: &'a [(String, String)],
}

/// The name that a file gives to `index`.
pub fn name_of(names: &edgecsp_formats::Names, index: usize) -> Cow<'_, str> {
    let name = names.get(index);
    name.as_text()
        .map_or_else(|| name.to_string().into(), Cow::from)
}

impl Names for NamedInstance {
    fn variable(&self, variable: Var) -> Cow<'_, str> {
        name_of(&self.names, variable.index())
    }

    fn constraint(&self, constraint: ConstraintId) -> Cow<'_, str> {
        format!("line {}", self.lines[constraint.index()]).into()
    }

    fn describe(&self, constraint: ConstraintId) -> String {
        let line = self.constraint(constraint);
        match self.relation_name(constraint) {
            Some(relation) => format!("the constraint {} on {line}", Name(relation)),
            None => format!("the constraint on {line}"),
        }
    }
}

impl Names for NamedGraph {
    fn variable(&self, variable: Var) -> Cow<'_, str> {
        let [a, b] = self.graph.edges()[variable.index()].map(|end| self.names.get(end as usize));
        format!("{a}–{b}").into()
    }

    fn constraint(&self, constraint: ConstraintId) -> Cow<'_, str> {
        name_of(&self.names, constraint.index())
    }

    fn describe(&self, constraint: ConstraintId) -> String {
        format!("vertex {}", Name(&self.constraint(constraint)))
    }
}
