//! The input that an answer or a certificate is about.

use edgecsp_core::Instance;
use edgecsp_core::graph::Graph;
use edgecsp_formula::Formula;

use crate::Naming;

/// An input of any kind. A reference to a graph, an instance, a formula or a file converts into it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Problem<'a> {
    /// The graph of a matching or a factor. Variable `i` is edge `i`, and constraint `v` is vertex `v`.
    Graph(&'a Graph),
    /// An edge CSP, a planar CSP or any other instance.
    Instance(&'a Instance),
    /// Clauses, parities and linear constraints.
    Formula(&'a Formula),
}

impl<'a> Problem<'a> {
    /// The graph, if the problem is one.
    pub fn graph(self) -> Option<&'a Graph> {
        match self {
            Self::Graph(graph) => Some(graph),
            _ => None,
        }
    }

    /// The instance, if the problem is one.
    pub fn instance(self) -> Option<&'a Instance> {
        match self {
            Self::Instance(instance) => Some(instance),
            _ => None,
        }
    }
}

impl<'a, N: Naming + ?Sized> From<&'a N> for Problem<'a> {
    fn from(named: &'a N) -> Self {
        named.problem()
    }
}
