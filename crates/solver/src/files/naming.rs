//! The names and lines that files give to the parts of their problems.

use std::borrow::Cow;

use edgecsp_core::{ConstraintId, Var};
use edgecsp_formats::Names;
use edgecsp_formats::ecsp::NamedInstance;
use edgecsp_formats::formula::NamedFormula;
use edgecsp_formats::graph::NamedGraph;

use crate::words::Name;
use crate::{Naming, Problem};

pub(super) fn name_of(names: &Names, index: usize) -> Cow<'_, str> {
    let name = names.get(index);
    (name.as_text()).map_or_else(|| name.to_string().into(), Cow::from)
}

impl Naming for NamedGraph {
    fn problem(&self) -> Problem<'_> {
        match &self.weights {
            Some(weights) => Problem::WeightedGraph(&self.graph, weights),
            None => Problem::Graph(&self.graph),
        }
    }

    fn constraint(&self, vertex: ConstraintId) -> Cow<'_, str> {
        name_of(&self.names, vertex.index())
    }

    fn describe(&self, vertex: ConstraintId) -> String {
        let name = Name(&self.constraint(vertex)).to_string();
        match self.left_vertices {
            Some(left) if vertex.index() < left => format!("left vertex {name}"),
            Some(_) => format!("right vertex {name}"),
            None => format!("vertex {name}"),
        }
    }
}

impl Naming for NamedInstance {
    fn problem(&self) -> Problem<'_> {
        match &self.objective {
            Some(objective) => Problem::WeightedInstance(&self.instance, objective),
            None => Problem::Instance(&self.instance),
        }
    }

    fn variable(&self, variable: Var) -> Cow<'_, str> {
        name_of(&self.names, variable.index())
    }

    fn describe(&self, constraint: ConstraintId) -> String {
        let line = self.constraint(constraint);
        match self.relation_name(constraint) {
            Some(relation) => format!("the constraint {} on {line}", Name(relation)),
            None => format!("the constraint on {line}"),
        }
    }

    fn line(&self, constraint: ConstraintId) -> Option<usize> {
        Some(self.lines[constraint.index()] as usize)
    }
}

impl Naming for NamedFormula {
    fn problem(&self) -> Problem<'_> {
        match &self.objective {
            Some(objective) => Problem::WeightedFormula(&self.formula, objective),
            None => Problem::Formula(&self.formula),
        }
    }

    fn declared_variables(&self) -> Option<Box<dyn Iterator<Item = (String, Option<Var>)> + '_>> {
        Some(Box::new(NamedFormula::declared_variables(self)?))
    }

    fn variable(&self, variable: Var) -> Cow<'_, str> {
        name_of(&self.names, variable.index())
    }
}
