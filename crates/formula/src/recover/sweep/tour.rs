//! The order in which the inputs are assigned.

use std::collections::VecDeque;

use edgecsp_core::{Lit, Var};

use super::Sweep;

impl Sweep<'_> {
    /// The inputs in an order that keeps the states few: from one end of the encoding, always on
    /// to the nearest input that is left.
    pub(in super::super) fn tour(&self) -> Vec<Var> {
        let is_auxiliary = |term: &(Lit, usize)| term.0.var().index() >= self.input_count;
        let is_road: Vec<bool> = self
            .terms
            .iter()
            .map(|t| t.iter().any(is_auxiliary))
            .collect();
        let mut seen_in = vec![usize::MAX; self.variables.len() + self.terms.len()];
        let mut is_left = vec![true; self.input_count];
        // The nearest input that is left, or the farthest in search 0.
        let mut search = |from: usize, search: usize, is_left: &[bool]| {
            let mut is_new = |item: usize| std::mem::replace(&mut seen_in[item], search) != search;
            let (mut queue, mut found) = (VecDeque::from([from]), None);
            while let Some(var) = queue.pop_front().filter(|_| search == 0 || found.is_none()) {
                found = Some(var)
                    .filter(|&var| is_left.get(var) == Some(&true))
                    .or(found);
                for &(row, ..) in &self.uses[var] {
                    if is_road[row] && is_new(self.variables.len() + row) {
                        let neighbours = self.terms[row].iter().map(|term| term.0.var().index());
                        queue.extend(neighbours.filter(|&neighbour| is_new(neighbour)));
                    }
                }
            }
            found.or_else(|| is_left.iter().position(|&left| left))
        };
        let mut order = Vec::with_capacity(self.input_count);
        let mut at = 0;
        while order.len() < self.input_count {
            at = search(at, order.len(), &is_left).unwrap_or(at);
            is_left[at] = false;
            order.push(self.variables[at]);
        }
        order
    }
}
