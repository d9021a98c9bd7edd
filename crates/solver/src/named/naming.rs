//! What the user calls the parts of a problem.

use std::borrow::Cow;

use edgecsp_core::graph::Graph;
use edgecsp_core::{ConstraintId, Instance, Var};
use edgecsp_formula::Formula;

use crate::Problem;
use crate::words::Name;

/// A problem with names for its parts. A bare graph, instance or formula calls them by their
/// indices, and a file by the names and lines that it gave them.
///
/// In a graph, variables are edges and constraints are vertices. Names are raw text: whoever writes
/// one escapes it for its destination.
pub trait Naming {
    /// The problem.
    fn problem(&self) -> Problem<'_>;

    /// The name of a variable. By default an edge is called by its ends.
    fn variable(&self, variable: Var) -> Cow<'_, str> {
        let Some(graph) = self.problem().graph() else {
            return variable.index().to_string().into();
        };
        let ends = graph.edges()[variable.index()];
        let [a, b] = ends.map(|end| self.constraint(ConstraintId::new(end as usize)));
        format!("{a}–{b}").into()
    }

    /// The name of a vertex, or a short label for a constraint, such as `line 3`.
    fn constraint(&self, constraint: ConstraintId) -> Cow<'_, str> {
        match self.line(constraint) {
            Some(line) => format!("line {line}").into(),
            None => constraint.index().to_string().into(),
        }
    }

    /// A vertex or a constraint as the subject of a sentence.
    fn describe(&self, constraint: ConstraintId) -> String {
        let (label, [noun, _]) = (self.constraint(constraint), nouns(self));
        match self.line(constraint) {
            Some(_) => format!("the {noun} on {label}"),
            None => format!("{noun} {}", Name(&label)),
        }
    }

    /// The line of a file that a constraint stands on.
    fn line(&self, _constraint: ConstraintId) -> Option<usize> {
        None
    }

    /// If the input declares variables that the problem lacks: the name of each declared one, with
    /// the problem's variable if it has one. A solution shows the others as false.
    fn declared_variables(&self) -> Option<Box<dyn Iterator<Item = (String, Option<Var>)> + '_>> {
        None
    }

    /// The relation on every face, as it is written, if the problem is a mesh.
    fn face_relation(&self) -> Option<String> {
        None
    }

    /// The relation that was put in the place of every clause, if the problem is such a formula.
    fn clause_relation(&self) -> Option<String> {
        None
    }
}

/// What one constraint is called, and several.
pub(crate) fn nouns(names: &(impl Naming + ?Sized)) -> [&'static str; 2] {
    if names.problem().graph().is_some() {
        ["vertex", "vertices"]
    } else if names.face_relation().is_some() {
        ["face", "faces"]
    } else {
        ["constraint", "constraints"]
    }
}

/// The name of the vertex with this index.
pub(crate) fn vertex(names: &dyn Naming, vertex: usize) -> Cow<'_, str> {
    names.constraint(ConstraintId::new(vertex))
}

/// The line of a constraint, or its index if it has none.
pub(crate) fn place(names: &dyn Naming, constraint: ConstraintId) -> usize {
    names.line(constraint).unwrap_or(constraint.index())
}

impl Naming for Graph {
    fn problem(&self) -> Problem<'_> {
        Problem::Graph(self)
    }
}

impl Naming for Instance {
    fn problem(&self) -> Problem<'_> {
        Problem::Instance(self)
    }
}

impl Naming for Formula {
    fn problem(&self) -> Problem<'_> {
        Problem::Formula(self)
    }
}
