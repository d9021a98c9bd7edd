//! Walks, f-walks and augmenting f-walks.

use hashbrown::HashSet;

use super::EdgeCsp;
use super::violation::{Violation, require};
use crate::{ConstraintId, Labeling, Var};

/// A sequence q₀ C₁ q₁ … Cₖ qₖ of variables and constraints in turn. For Δ-matroids that are not
/// even it may go half a step further and end in a constraint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Walk {
    /// Never empty.
    variables: Vec<Var>,
    /// One fewer than the variables, or as many if the walk ends in a constraint.
    constraints: Vec<ConstraintId>,
}

impl Walk {
    /// The sequence that takes `variables` and `constraints` in turn, from the first variable.
    pub fn new(variables: Vec<Var>, constraints: Vec<ConstraintId>) -> Result<Self, Violation> {
        let alternates = matches!(variables.len().checked_sub(constraints.len()), Some(0 | 1));
        require(alternates && !variables.is_empty(), Violation::WrongShape)?;
        Ok(Self {
            variables,
            constraints,
        })
    }

    /// The walk of length 0 at `var`.
    pub fn at(var: Var) -> Self {
        Self {
            variables: vec![var],
            constraints: Vec::new(),
        }
    }

    /// q₀, q₁, …
    pub fn variables(&self) -> &[Var] {
        &self.variables
    }

    /// C₁, C₂, …
    pub fn constraints(&self) -> &[ConstraintId] {
        &self.constraints
    }

    /// Whether the last node is a constraint.
    pub fn ends_in_constraint(&self) -> bool {
        self.constraints.len() == self.variables.len()
    }

    /// The subwalk q\[i, j\], from variable `i` to variable `j`, reversed if `j` comes before `i`.
    /// There is none if either is out of range.
    pub fn subwalk(&self, i: usize, j: usize) -> Option<Self> {
        let mut variables = self.variables.get(i.min(j)..=i.max(j))?.to_vec();
        let mut constraints = self.constraints[i.min(j)..i.max(j)].to_vec();
        if j < i {
            variables.reverse();
            constraints.reverse();
        }
        Some(Self {
            variables,
            constraints,
        })
    }

    /// Checks that this is a walk: it follows edges of the constraint graph, each at most once.
    pub fn check(&self, csp: &EdgeCsp) -> Result<(), Violation> {
        let mut used = HashSet::new();
        for (constraint, variables) in self.steps() {
            for &var in variables {
                let is_new = used.insert(csp.edge(var, constraint)?);
                require(is_new, Violation::RepeatedEdge(var, constraint))?;
            }
        }
        Ok(())
    }

    /// Checks that this is an f-walk: its ends differ (unless it has length 0), its inner variables
    /// are consistent, and flipping it step by step keeps the labeling valid.
    pub fn check_f_walk(&self, csp: &EdgeCsp, f: &Labeling) -> Result<(), Violation> {
        csp.require_valid(f)?;
        self.check(csp)?;
        require(!self.is_closed(), Violation::WrongShape)?;
        self.require_consistent_inside(csp, f)?;
        let mut f = f.clone();
        for (constraint, variables) in self.steps() {
            let is_allowed = csp.allows(&f, constraint, variables);
            require(is_allowed, Violation::ForbiddenStep(constraint))?;
            csp.flip(&mut f, constraint, variables)?;
        }
        Ok(())
    }

    /// Checks that this is an f-walk from an inconsistent variable to another, or to a constraint.
    pub fn check_augmenting(&self, csp: &EdgeCsp, f: &Labeling) -> Result<(), Violation> {
        self.check_f_walk(csp, f)?;
        require(!self.constraints.is_empty(), Violation::WrongShape)?;
        let last = self.variables.get(self.constraints.len());
        let mut ends = self.variables.first().into_iter().chain(last);
        ends.try_for_each(|&var| require(!csp.is_consistent(f, var), Violation::Consistent(var)))
    }

    /// f ⊕ q: the labeling with every edge of this walk flipped. It need not be valid.
    pub fn flipped(&self, csp: &EdgeCsp, f: &Labeling) -> Result<Labeling, Violation> {
        let fits = f.port_count() == csp.instance().port_count();
        require(fits, Violation::InvalidLabeling)?;
        self.check(csp)?;
        let mut f = f.clone();
        (self.steps())
            .try_for_each(|(constraint, variables)| csp.flip(&mut f, constraint, variables))?;
        Ok(f)
    }

    /// Each constraint with the variable before it and, unless it is the end, the one after.
    pub(super) fn steps(&self) -> impl Iterator<Item = (ConstraintId, &[Var])> {
        let around = |i: usize| &self.variables[i..self.variables.len().min(i + 2)];
        (self.constraints.iter().enumerate()).map(move |(i, &constraint)| (constraint, around(i)))
    }

    /// Appends a constraint and, unless the walk ends there, a variable.
    pub(super) fn push(&mut self, constraint: ConstraintId, var: Option<Var>) {
        self.constraints.push(constraint);
        self.variables.extend(var);
    }

    /// This walk, then `constraint`, then `rest`.
    pub(super) fn joined(mut self, constraint: ConstraintId, rest: &Self) -> Self {
        self.constraints.push(constraint);
        self.constraints.extend(&rest.constraints);
        self.variables.extend(&rest.variables);
        self
    }

    /// Whether the walk moves and ends at its first variable.
    pub(super) fn is_closed(&self) -> bool {
        let length = self.constraints.len();
        length > 0 && self.variables.get(length) == self.variables.first()
    }

    pub(super) fn require_consistent_inside(
        &self,
        csp: &EdgeCsp,
        f: &Labeling,
    ) -> Result<(), Violation> {
        let mut inside = self.variables.iter().take(self.constraints.len()).skip(1);
        inside.try_for_each(|&var| require(csp.is_consistent(f, var), Violation::Inconsistent(var)))
    }
}
