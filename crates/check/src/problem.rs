//! The problem that a claim is about, in flat arrays.

use std::ops::Range;

use dmatroid::{Relation, Tuple, Valued};

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal(u32);

impl Literal {
    /// The variable with this index, negated or not. An index too large for any problem
    /// saturates, so that it is refused where it is used.
    #[inline]
    pub fn new(variable: usize, negated: bool) -> Self {
        Self((variable.min(Problem::LIMIT) as u32) << 1 | u32::from(negated))
    }

    /// The variable's index.
    #[inline]
    pub fn variable(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Whether the relation sees the opposite of the variable's value.
    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

/// A problem that is not well formed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// There are more than [`Problem::LIMIT`] variables, constraints or ports.
    #[error("the problem is too large")]
    TooLarge,
    /// A constraint names a relation that was not added.
    #[error("there is no relation {0}")]
    UnknownRelation(usize),
    /// A constraint names a variable that the problem does not have.
    #[error("there is no variable {0}")]
    UnknownVariable(usize),
    /// An edge or a degree set names a vertex that the graph does not have.
    #[error("there is no vertex {0}")]
    UnknownVertex(usize),
    /// A scope is not as long as its relation is wide.
    #[error("a relation on {expected} variables is applied to {found}")]
    ArityMismatch {
        /// The relation's arity.
        expected: usize,
        /// The scope's length.
        found: usize,
    },
}

/// Boolean variables and constraints on them, all numbered from 0.
///
/// A variable may occur any number of times. Each occurrence is a *port*; ports are numbered
/// constraint by constraint, in the order of each scope.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) variable_count: usize,
    pub(crate) relations: Vec<Relation>,
    /// The costs on the first relations, where those have any. They come from the weights.
    valued: Vec<Option<Valued>>,
    pub(crate) relation_of: Vec<u32>,
    /// Constraint `c` owns the ports `starts[c]..starts[c + 1]`.
    pub(crate) starts: Vec<u32>,
    pub(crate) literals: Vec<Literal>,
}

impl Problem {
    /// The most variables, constraints or ports that a problem may have.
    pub const LIMIT: usize = i32::MAX as usize;

    /// A problem with the variables `0..variable_count` and no constraint yet.
    pub fn new(variable_count: usize) -> Result<Self, ProblemError> {
        if variable_count > Self::LIMIT {
            return Err(ProblemError::TooLarge);
        }
        Ok(Self {
            variable_count,
            relations: Vec::new(),
            valued: Vec::new(),
            relation_of: Vec::new(),
            starts: vec![0],
            literals: Vec::new(),
        })
    }

    /// Stores a relation for any number of constraints to use, and returns its index.
    pub fn add_relation(&mut self, relation: impl Into<Relation>) -> usize {
        self.relations.push(relation.into());
        self.relations.len() - 1
    }

    /// As [`add_relation`](Self::add_relation), with costs.
    pub(crate) fn add_valued(&mut self, valued: Valued) -> usize {
        let index = self.add_relation(valued.relation().clone());
        self.valued.resize(index, None);
        self.valued.push(Some(valued));
        index
    }

    /// The same variables and stored relations, with no constraint.
    pub(crate) fn without_constraints(&self) -> Self {
        Self {
            variable_count: self.variable_count,
            relations: self.relations.clone(),
            valued: self.valued.clone(),
            relation_of: Vec::new(),
            starts: vec![0],
            literals: Vec::new(),
        }
    }

    /// The costs on the tuples of `constraint`, if it has any.
    #[inline]
    pub(crate) fn valued(&self, constraint: usize) -> Option<&Valued> {
        self.valued
            .get(self.relation_of[constraint] as usize)?
            .as_ref()
    }

    /// The constraints that have costs.
    pub(crate) fn with_costs(&self) -> impl Iterator<Item = usize> {
        (0..self.constraint_count()).filter(|&constraint| self.valued(constraint).is_some())
    }

    /// What the relation of `constraint` sees under `values`.
    #[inline]
    pub(crate) fn tuple(&self, constraint: usize, values: &[bool]) -> Tuple {
        let scope = self.scope(constraint);
        Tuple::from_fn(scope.len(), |i| {
            values[scope[i].variable()] != scope[i].is_negated()
        })
    }

    /// What the constraints cost under a solution.
    pub(crate) fn paid(&self, solution: &[bool]) -> i128 {
        let cost = |constraint| {
            self.valued(constraint)?
                .cost(&self.tuple(constraint, solution))
        };
        self.with_costs().filter_map(cost).sum()
    }

    /// Applies a stored relation to `scope`, and returns the constraint's index.
    /// After an error the problem is as it was.
    pub fn add_constraint(
        &mut self,
        relation: usize,
        scope: impl IntoIterator<Item = Literal>,
    ) -> Result<usize, ProblemError> {
        let start = self.literals.len();
        self.literals.extend(scope);
        self.check_scope(relation, &self.literals[start..])
            .inspect_err(|_| self.literals.truncate(start))?;
        self.starts.push(self.literals.len() as u32);
        self.relation_of.push(relation as u32);
        Ok(self.relation_of.len() - 1)
    }

    fn check_scope(&self, relation: usize, scope: &[Literal]) -> Result<(), ProblemError> {
        let known = self.relations.get(relation);
        let expected = known
            .ok_or(ProblemError::UnknownRelation(relation))?
            .arity();
        let found = scope.len();
        if found != expected {
            return Err(ProblemError::ArityMismatch { expected, found });
        }
        if self.literals.len().max(self.starts.len()).max(relation) > Self::LIMIT {
            return Err(ProblemError::TooLarge);
        }
        let mut variables = scope.iter().map(|literal| literal.variable());
        match variables.find(|&variable| variable >= self.variable_count) {
            Some(variable) => Err(ProblemError::UnknownVariable(variable)),
            None => Ok(()),
        }
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    /// The number of constraints.
    pub fn constraint_count(&self) -> usize {
        self.relation_of.len()
    }

    /// The number of occurrences of variables.
    pub fn port_count(&self) -> usize {
        self.literals.len()
    }

    /// The relation of `constraint`, which applies to the values of its literals.
    ///
    /// # Panics
    ///
    /// If there is no such constraint, as indexing a slice does.
    #[inline]
    pub fn relation(&self, constraint: usize) -> &Relation {
        &self.relations[self.relation_of[constraint] as usize]
    }

    /// The literals of `constraint`, in order.
    ///
    /// # Panics
    ///
    /// If there is no such constraint, as indexing a slice does.
    #[inline]
    pub fn scope(&self, constraint: usize) -> &[Literal] {
        &self.literals[self.ports(constraint)]
    }

    #[inline]
    pub(crate) fn ports(&self, constraint: usize) -> Range<usize> {
        self.starts[constraint] as usize..self.starts[constraint + 1] as usize
    }
}
