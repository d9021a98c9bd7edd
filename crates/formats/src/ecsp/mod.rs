//! `.ecsp` files: one constraint a line, as `RELATION: VARIABLES`.

pub(crate) mod costs;
mod faces;
mod objective;
mod read;
mod spec;
mod write;

use edgecsp_core::objective::{Costs, Number, Objective};
use edgecsp_core::{ConstraintId, Instance};

pub use faces::{from_cnf, from_mesh};
pub use objective::write_objective;
pub use read::read;
pub use spec::{RelationSpec, parse_count_set};
pub use write::{write, write_with};

use crate::{Names, Result, Warning};

/// An instance with the names and lines that its file gave it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedInstance {
    /// Constraints in the order of the file, variables in the order of first appearance.
    /// A variable may occur any number of times.
    pub instance: Instance,
    /// The name of each variable.
    pub names: Names,
    /// The line of each constraint, counted from 1.
    pub lines: Vec<u32>,
    /// The `relation NAME = ...` lines, in order.
    pub definitions: Vec<(String, RelationSpec)>,
    /// The `minimize:` or `maximize:` line, with a weight for each variable, and any costs on
    /// constraints. Costs without such a line are minimised.
    pub objective: Option<Objective>,
    /// What was odd about the file.
    pub warnings: Vec<Warning>,
    /// The constraints that use a definition, in increasing order, each with its definition.
    uses: Vec<(ConstraintId, u32)>,
}

impl NamedInstance {
    fn empty() -> Self {
        Self {
            instance: Instance::new(),
            names: Names::default(),
            lines: Vec::new(),
            definitions: Vec::new(),
            objective: None,
            warnings: Vec::new(),
            uses: Vec::new(),
        }
    }

    fn with_costs(mut self, costs: Costs<Number>) -> Result<Self> {
        if !costs.is_empty() {
            let objective = Objective::of_costs(
                self.objective.as_ref(),
                self.instance.variable_count(),
                costs,
            );
            self.objective = Some(objective.map_err(|_| objective::too_many_digits())?);
        }
        Ok(self)
    }

    /// The name by which `constraint` calls its relation, if it uses a definition.
    pub fn relation_name(&self, constraint: ConstraintId) -> Option<&str> {
        let found = self
            .uses
            .binary_search_by_key(&constraint, |&(user, _)| user);
        let (name, _) = self.definitions.get(self.uses[found.ok()?].1 as usize)?;
        Some(name)
    }
}

/// Whether `c` separates variables, or tuples.
fn is_separator(c: char) -> bool {
    c == ',' || c.is_whitespace()
}
