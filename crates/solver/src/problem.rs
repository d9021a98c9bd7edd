//! The input that an answer or a certificate is about.

use edgecsp_core::Instance;
use edgecsp_core::graph::Graph;
use edgecsp_core::objective::{Objective, Weights};
use edgecsp_formula::{Formula, LinearObjective};

use crate::{Costs, Naming};

/// An input of any kind. A reference to a graph, an instance, a formula or a file converts into it,
/// and so do the pairs `(&graph, &weights)`, `(&graph, &objective)` and `(&instance, &objective)`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Problem<'a> {
    /// The graph of a matching or a factor. Variable `i` is edge `i`, and constraint `v` is vertex `v`.
    Graph(&'a Graph),
    /// An edge CSP, a planar CSP or any other instance.
    Instance(&'a Instance),
    /// Clauses, parities and linear constraints.
    Formula(&'a Formula),
    /// A graph with a weight for each edge.
    WeightedGraph(&'a Graph, &'a Weights),
    /// An instance with an objective.
    WeightedInstance(&'a Instance, &'a Objective),
    /// A formula with an objective.
    WeightedFormula(&'a Formula, &'a LinearObjective),
    /// A graph with a weight for each edge, and the sense in which their total is optimised.
    GraphWithObjective(&'a Graph, &'a Objective),
    /// A matrix of costs, or points.
    Costs(&'a Costs<'a>),
}

/// `objective` as weights on the variables of `formula` and a constant, if it fits them.
pub(crate) fn on_variables(
    formula: &Formula,
    objective: &LinearObjective,
) -> Option<(Objective, i128)> {
    let count = formula.variable_count();
    let fits = objective
        .terms
        .iter()
        .all(|term| term.1.var().index() < count);
    fits.then(|| objective.on_variables(count).ok())?
}

impl<'a> Problem<'a> {
    /// The graph, if the problem is one.
    pub fn graph(self) -> Option<&'a Graph> {
        match self {
            Self::Graph(graph)
            | Self::WeightedGraph(graph, _)
            | Self::GraphWithObjective(graph, _) => Some(graph),
            _ => None,
        }
    }

    /// The instance, if the problem is one.
    pub fn instance(self) -> Option<&'a Instance> {
        match self {
            Self::Instance(instance) | Self::WeightedInstance(instance, _) => Some(instance),
            _ => None,
        }
    }

    /// The weight of each edge or variable, if the problem has weights.
    pub fn weights(self) -> Option<&'a Weights> {
        match self {
            Self::WeightedGraph(_, weights) => Some(weights),
            _ => self.objective().map(|objective| &objective.weights),
        }
    }

    pub(crate) fn without_weights(self) -> Self {
        match self {
            Self::WeightedGraph(graph, _) | Self::GraphWithObjective(graph, _) => {
                Self::Graph(graph)
            }
            Self::WeightedInstance(instance, _) => Self::Instance(instance),
            Self::WeightedFormula(formula, _) => Self::Formula(formula),
            _ => self,
        }
    }

    /// The objective on edges or variables, if the problem has one.
    pub(crate) fn objective(self) -> Option<&'a Objective> {
        match self {
            Self::WeightedInstance(_, objective) | Self::GraphWithObjective(_, objective) => {
                Some(objective)
            }
            _ => None,
        }
    }
}

impl<'a, N: Naming + ?Sized> From<&'a N> for Problem<'a> {
    fn from(named: &'a N) -> Self {
        named.problem()
    }
}

impl<'a> From<(&'a Graph, &'a Weights)> for Problem<'a> {
    fn from((graph, weights): (&'a Graph, &'a Weights)) -> Self {
        Self::WeightedGraph(graph, weights)
    }
}

impl<'a> From<(&'a Graph, &'a Objective)> for Problem<'a> {
    fn from((graph, objective): (&'a Graph, &'a Objective)) -> Self {
        Self::GraphWithObjective(graph, objective)
    }
}

impl<'a> From<(&'a Instance, &'a Objective)> for Problem<'a> {
    fn from((instance, objective): (&'a Instance, &'a Objective)) -> Self {
        Self::WeightedInstance(instance, objective)
    }
}

/// Calls everything by its index.
impl Naming for Problem<'_> {
    fn problem(&self) -> Problem<'_> {
        *self
    }
}
