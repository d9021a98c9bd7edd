//! Which constraints of an instance have costs on their tuples.

use dmatroid::{Tuple, Valued};

use crate::{BuildError, ConstraintId, Instance, Lit};

/// Marks a constraint that has no costs.
const FREE: u32 = u32::MAX;

/// The valued relations of some constraints. Any number of constraints can share one.
///
/// ```
/// use edgecsp_core::dmatroid::{Relation, Valued};
/// use edgecsp_core::objective::Costs;
/// use edgecsp_core::{Instance, Var};
///
/// let (mut instance, mut costs) = (Instance::new(), Costs::default());
/// let soft = Valued::free(Relation::not_all_equal(3)).or_else(5).unwrap();
/// let face = costs.add(&mut instance, soft, (0..3).map(Var::new))?;
/// assert_eq!(costs.paid(&instance, face, &[true; 3]), Some(&5));
/// # Ok::<(), edgecsp_core::BuildError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Costs<C = i128> {
    relations: Vec<Valued<C>>,
    /// For each constraint up to the last with costs, a position in `relations` or `FREE`.
    positions: Vec<u32>,
}

impl Costs {
    /// No costs at all.
    pub const NONE: &'static Self = &Self {
        relations: Vec::new(),
        positions: Vec::new(),
    };
}

impl<C> Costs<C> {
    /// Adds a constraint with these costs to `instance`.
    pub fn add(
        &mut self,
        instance: &mut Instance,
        valued: Valued<C>,
        scope: impl IntoIterator<Item = impl Into<Lit>>,
    ) -> Result<ConstraintId, BuildError> {
        let constraint = instance.add(valued.relation().clone(), scope)?;
        let position = self.store(valued);
        self.assign(constraint, position);
        Ok(constraint)
    }

    /// Stores `valued` for any number of constraints to use, and returns its position.
    pub fn store(&mut self, valued: Valued<C>) -> usize {
        self.relations.push(valued);
        self.relations.len() - 1
    }

    /// Gives `constraint` the stored costs at `position`, which must be on its own relation.
    ///
    /// # Panics
    ///
    /// If nothing is stored there.
    pub fn assign(&mut self, constraint: ConstraintId, position: usize) {
        assert!(position < self.relations.len(), "no such stored costs");
        let length = self.positions.len().max(constraint.index() + 1);
        self.positions.resize(length, FREE);
        self.positions[constraint.index()] = position as u32;
    }

    /// Whether no constraint has costs.
    pub fn is_empty(&self) -> bool {
        self.positions.is_empty()
    }

    /// The stored relations, by position.
    pub fn relations(&self) -> &[Valued<C>] {
        &self.relations
    }

    /// The position of the costs of `constraint`, if it has any.
    #[inline]
    pub fn position(&self, constraint: ConstraintId) -> Option<usize> {
        let position = *self.positions.get(constraint.index())?;
        (position != FREE).then_some(position as usize)
    }

    /// The costs of `constraint`, if it has any.
    #[inline]
    pub fn of(&self, constraint: ConstraintId) -> Option<&Valued<C>> {
        Some(&self.relations[self.position(constraint)?])
    }

    /// The *kind* of `constraint`: its place among the relations of `instance`, followed by the stored ones.
    #[inline]
    pub fn kind(&self, instance: &Instance, constraint: ConstraintId) -> usize {
        match self.position(constraint) {
            Some(position) => instance.relations().len() + position,
            None => instance.relation_id(constraint).index(),
        }
    }

    /// The constraints with costs in increasing order, each with the position of those.
    pub fn uses(&self) -> impl Iterator<Item = (ConstraintId, usize)> + Clone {
        let constraints = (0..self.positions.len()).map(ConstraintId::new);
        constraints.filter_map(|constraint| Some((constraint, self.position(constraint)?)))
    }

    /// What `constraint` of `instance` costs under `values`, if it has costs and allows them.
    pub fn paid(
        &self,
        instance: &Instance,
        constraint: ConstraintId,
        values: &[bool],
    ) -> Option<&C> {
        let (valued, scope) = (self.of(constraint)?, instance.scope(constraint));
        let seen = |i: usize| values[scope[i].var().index()] != scope[i].is_negated();
        valued.cost(&Tuple::from_fn(scope.len(), seen))
    }

    /// Whether each constraint with costs is one of `instance`, and has the relation that they are on.
    pub fn fits(&self, instance: &Instance) -> bool {
        let mut compared = vec![None; self.relations.len()];
        self.positions.len() <= instance.constraint_count()
            && self.uses().all(|(constraint, position)| {
                let id = instance.relation_id(constraint);
                compared[position].replace(id) == Some(id)
                    || self.relations[position].relation() == instance.relation(constraint)
            })
    }

    /// The same constraints, with what `convert` makes of each stored relation and its position.
    pub fn map<D>(&self, mut convert: impl FnMut(usize, &Valued<C>) -> Valued<D>) -> Costs<D> {
        let relations = self.relations.iter().enumerate();
        Costs {
            relations: relations.map(|(at, valued)| convert(at, valued)).collect(),
            positions: self.positions.clone(),
        }
    }
}
