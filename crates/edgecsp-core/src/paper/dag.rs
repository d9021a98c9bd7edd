//! f-DAGs: the invariant of the search, and the reason why its walks can be flipped.

use hashbrown::{HashMap, HashSet};

use super::EdgeCsp;
use super::violation::{Violation, require};
use crate::{ConstraintId, Labeling, Var};

/// The node Cᵗ: a copy of a constraint with a timestamp.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Visit {
    /// C.
    pub constraint: ConstraintId,
    /// t.
    pub time: usize,
}

/// A directed graph on variables and visits, given by its edges.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dag {
    entries: Vec<(Var, Visit)>,
    children: Vec<(Var, Visit)>,
}

impl Dag {
    /// Adds the edge v → Cᵗ.
    pub fn add_entry(&mut self, var: Var, visit: Visit) {
        self.entries.push((var, visit));
    }

    /// Adds the edge Cᵗ → v.
    pub fn add_child(&mut self, visit: Visit, var: Var) {
        self.children.push((var, visit));
    }

    /// The edges v → Cᵗ.
    pub fn entries(&self) -> impl Iterator<Item = (Var, Visit)> {
        self.entries.iter().copied()
    }

    /// The edges Cᵗ → v.
    pub fn children(&self) -> impl Iterator<Item = (Visit, Var)> {
        self.children.iter().map(|&(var, visit)| (visit, var))
    }

    /// Checks the six conditions on an f-DAG, in the paper's order.
    pub fn check(&self, csp: &EdgeCsp, f: &Labeling) -> Result<(), Violation> {
        csp.require_valid(f)?;
        let edges = || self.entries.iter().chain(&self.children).copied();

        // 1 and 2: each edge lies over its own edge of the constraint graph.
        let mut used = HashSet::new();
        for (var, visit) in edges() {
            let is_new = used.insert(csp.edge(var, visit.constraint)?);
            require(is_new, Violation::RepeatedEdge(var, visit.constraint))?;
        }

        // 3: a variable has at most one parent.
        let mut parents = HashMap::new();
        for (visit, var) in self.children() {
            let is_first = parents.insert(var, visit).is_none();
            require(is_first, Violation::TwoParents(var))?;
        }

        // 4: timestamps are distinct and grow along every path.
        let mut owners = HashMap::new();
        for (_, Visit { constraint, time }) in edges() {
            let owner = *owners.entry(time).or_insert(constraint);
            require(owner == constraint, Violation::OutOfOrder(time))?;
        }
        for (var, visit) in self.entries() {
            let is_later = (parents.get(&var)).is_none_or(|parent| parent.time < visit.time);
            require(is_later, Violation::OutOfOrder(visit.time))?;
        }

        // 5 and 6: an entry can be exchanged for any variable of its visit, and for none of a later one.
        for (u, Visit { constraint, time }) in self.entries() {
            for (v, other) in edges().filter(|&(v, other)| v != u && other.constraint == constraint)
            {
                let is_exchange = csp.allows(f, constraint, &[u, v]);
                if other.time == time {
                    require(is_exchange, Violation::ForbiddenStep(constraint))?;
                } else if other.time > time {
                    require(!is_exchange, Violation::Shortcut(v, constraint))?;
                }
            }
        }
        Ok(())
    }
}
