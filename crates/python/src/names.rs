//! The caller's names for the parts of a problem.

use std::borrow::Cow;

use edgecsp_solver::{ConstraintId, Formula, Naming, Problem as View, Var};

use crate::problem::Problem;

/// A formula whose variables are called 1, 2, 3 and so on.
pub struct Numbered(pub Formula);

impl Naming for Numbered {
    fn problem(&self) -> View<'_> {
        View::Formula(&self.0)
    }

    fn variable(&self, variable: Var) -> Cow<'_, str> {
        (variable.index() + 1).to_string().into()
    }
}

pub struct Names {
    pub problem: Problem,
    /// For the vertices of a graph, or the variables of an instance. A file has names of its own.
    pub labels: Option<Vec<String>>,
}

impl Names {
    fn has_vertices(&self) -> bool {
        let view = self.problem.view();
        view.graph().is_some() || matches!(view, View::Costs(_))
    }
}

impl Naming for Names {
    fn problem(&self) -> View<'_> {
        self.problem.view()
    }

    fn variable(&self, variable: Var) -> Cow<'_, str> {
        match (&self.labels, self.problem.view().graph()) {
            (Some(labels), Some(graph)) => {
                let [a, b] = graph.edges()[variable.index()].map(|end| &labels[end as usize]);
                format!("{a}–{b}").into()
            }
            (Some(labels), None) => labels[variable.index()].as_str().into(),
            (None, _) => self.problem.input.variable(variable),
        }
    }

    fn constraint(&self, constraint: ConstraintId) -> Cow<'_, str> {
        match &self.labels {
            Some(labels) if self.has_vertices() => labels[constraint.index()].as_str().into(),
            _ => self.problem.input.constraint(constraint),
        }
    }

    fn line(&self, constraint: ConstraintId) -> Option<usize> {
        self.problem.input.line(constraint)
    }

    fn declared_variables(&self) -> Option<Box<dyn Iterator<Item = (String, Option<Var>)> + '_>> {
        self.problem.input.declared_variables()
    }

    fn face_relation(&self) -> Option<String> {
        self.problem.input.face_relation()
    }

    fn clause_relation(&self) -> Option<String> {
        self.problem.input.clause_relation()
    }
}
