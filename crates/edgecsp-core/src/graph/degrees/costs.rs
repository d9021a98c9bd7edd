//! Costs on the degrees of a factor.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::Degrees;
use crate::ConstraintId;
use crate::graph::{Graph, count_degrees};
use crate::objective::{Costs, CountCosts, Number};

/// The sets that have costs, by vertex. The default has no vertex.
pub(super) type Costly = BTreeMap<Option<usize>, CountCosts>;

impl Degrees {
    /// Gives `vertex` a set that may have costs, in place of any earlier one. With no vertex, it
    /// becomes the default.
    pub fn set_costs(&mut self, vertex: Option<usize>, costs: &CountCosts) {
        match vertex {
            Some(vertex) => self.set(vertex, &costs.allowed()),
            None => *self = std::mem::take(self).with_default(costs.allowed()),
        }
        if costs.has_costs() {
            self.costs.insert(vertex, costs.clone());
        }
    }

    /// The set that `vertex` was given, or the default with no vertex, with any costs.
    pub fn given(&self, vertex: Option<usize>) -> Option<CountCosts> {
        let allowed = vertex.map_or(Some(&self.default), |vertex| self.get(vertex))?;
        Some((self.costs.get(&vertex).cloned()).unwrap_or_else(|| allowed.clone().into()))
    }

    /// The sets that have costs, each with its vertex. The default comes first, with none.
    pub fn costs(&self) -> impl Iterator<Item = (Option<usize>, &CountCosts)> {
        self.costs.iter().map(|(&vertex, costs)| (vertex, costs))
    }

    /// The costs on the constraints of the [factor instance](Graph::factor_instance) of `graph`.
    pub fn costs_in(&self, graph: &Graph) -> Costs<Number> {
        let (mut all, mut stored) = (Costs::default(), HashMap::new());
        if self.costs.is_empty() {
            return all;
        }
        let degrees = count_degrees(graph.vertex_count(), graph.edges());
        for (vertex, degree) in degrees.into_iter().enumerate() {
            if let Some(costs) = self.costs.get(&self.get(vertex).map(|_| vertex)) {
                let store = || all.store(costs.with_arity(degree as usize));
                let position = *stored.entry((costs, degree)).or_insert_with(store);
                all.assign(ConstraintId::new(vertex), position);
            }
        }
        all
    }
}

impl From<CountCosts> for Degrees {
    fn from(default: CountCosts) -> Self {
        let mut degrees = Self::default();
        degrees.set_costs(None, &default);
        degrees
    }
}
