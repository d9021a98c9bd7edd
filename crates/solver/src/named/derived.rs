//! Names for an edge CSP that was made from the input, in the input's own names.

use std::borrow::Cow;

use edgecsp_core::{ConstraintId, Instance, Lit, Var};
use edgecsp_planar::{Reduction, Source};

use super::Naming;
use crate::Problem;

/// What the variables of a planar instance's edge CSP stand for.
pub(crate) const SIDE_MEANING: &str = "the edge a~b is true when a and b differ";

/// Calls a recovered constraint by the formula's names for its variables.
pub(crate) struct ByScope<'a> {
    pub input: &'a dyn Naming,
    pub instance: &'a Instance,
}

impl Naming for ByScope<'_> {
    fn problem(&self) -> Problem<'_> {
        Problem::Instance(self.instance)
    }

    fn variable(&self, variable: Var) -> Cow<'_, str> {
        self.input.variable(variable)
    }

    fn constraint(&self, constraint: ConstraintId) -> Cow<'_, str> {
        let names = |part: &[Lit]| {
            Vec::from_iter(part.iter().map(|lit| self.variable(lit.var()))).join(" ")
        };
        match self.instance.scope(constraint) {
            [first @ .., _, _, last] if first.len() > 2 => {
                format!("{{{} … {}}}", names(&first[..2]), self.variable(last.var())).into()
            }
            scope => format!("{{{}}}", names(scope)).into(),
        }
    }

    fn describe(&self, constraint: ConstraintId) -> String {
        match self.instance.scope(constraint) {
            [] => "what is left of one constraint after propagating units".to_owned(),
            _ => format!("the constraint on {}", self.constraint(constraint)),
        }
    }
}

/// Calls a variable of a planar instance's edge CSP by the two ends of its side.
pub(crate) struct BySide<'a> {
    pub input: &'a dyn Naming,
    pub reduction: &'a Reduction,
}

/// The constraint of the input that `constraint` of the edge CSP comes from.
pub(crate) fn face(reduction: &Reduction, constraint: ConstraintId) -> Option<ConstraintId> {
    match reduction.sources()[constraint.index()] {
        Source::Face(face) | Source::Half(face) => Some(face),
        _ => None,
    }
}

impl Naming for BySide<'_> {
    fn problem(&self) -> Problem<'_> {
        Problem::Instance(self.reduction.edge_csp())
    }

    fn variable(&self, edge: Var) -> Cow<'_, str> {
        let [from, to] = self.reduction.edges()[edge.index()].map(|end| self.input.variable(end));
        format!("{from}~{to}").into()
    }

    fn constraint(&self, constraint: ConstraintId) -> Cow<'_, str> {
        match face(self.reduction, constraint) {
            Some(face) => self.input.constraint(face),
            None => {
                let edge = self.reduction.edge_csp().scope(constraint)[0].var();
                format!("gap at {}", self.variable(edge)).into()
            }
        }
    }

    fn describe(&self, constraint: ConstraintId) -> String {
        match face(self.reduction, constraint) {
            Some(face) => self.input.describe(face),
            None => format!("the {}", self.constraint(constraint)),
        }
    }
}
