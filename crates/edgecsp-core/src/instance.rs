//! Boolean CSP instances in flat arrays.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;

use dmatroid::{Relation, Tuple};
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{BuildError, ConstraintId, Lit, Port, RelationId, Var};

/// Variables and constraints on them. Equal relations are stored once.
///
/// A variable may occur any number of times here; the solvers ask for at most two.
#[derive(Clone, Debug)]
pub struct Instance {
    variable_count: usize,
    relations: Vec<Relation>,
    interned: HashTable<RelationId>,
    hasher: DefaultHashBuilder,
    relation_ids: Vec<RelationId>,
    /// Constraint `c` owns the ports `starts[c]..starts[c + 1]`.
    starts: Vec<u32>,
    literals: Vec<Lit>,
}

impl Default for Instance {
    fn default() -> Self {
        Self::new()
    }
}

impl Instance {
    /// The most variables, constraints or ports that an instance may have.
    pub const LIMIT: usize = 1_000_000_000;

    /// An instance with no variable and no constraint.
    pub fn new() -> Self {
        Self {
            variable_count: 0,
            relations: Vec::new(),
            interned: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            relation_ids: Vec::new(),
            starts: vec![0],
            literals: Vec::new(),
        }
    }

    /// This instance's relations with these constraints, which the caller has made consistent.
    pub(crate) fn with_constraints(
        self,
        variable_count: usize,
        relation_ids: Vec<RelationId>,
        starts: Vec<u32>,
        literals: Vec<Lit>,
    ) -> Self {
        Self {
            variable_count,
            relation_ids,
            starts,
            literals,
            ..self
        }
    }

    /// Makes sure that the variables `0..count` exist, even if no constraint uses them.
    pub fn declare_variables(&mut self, count: usize) -> Result<(), BuildError> {
        if count > Self::LIMIT {
            return Err(BuildError::TooLarge);
        }
        self.variable_count = self.variable_count.max(count);
        Ok(())
    }

    /// Stores `relation`, or finds its equal, for use in any number of constraints.
    pub fn intern(&mut self, relation: Relation) -> RelationId {
        let Self {
            relations,
            interned,
            hasher,
            ..
        } = self;
        let entry = interned.entry(
            hasher.hash_one(&relation),
            |id| relations[id.index()] == relation,
            |id| hasher.hash_one(&relations[id.index()]),
        );
        let id = *entry.or_insert(RelationId::new(relations.len())).get();
        if id.index() == relations.len() {
            relations.push(relation);
        }
        id
    }

    /// Adds a constraint with an interned relation. Variables exist from their first use.
    /// After an error the instance is as it was.
    pub fn add_interned(
        &mut self,
        relation: RelationId,
        scope: impl IntoIterator<Item = impl Into<Lit>>,
    ) -> Result<ConstraintId, BuildError> {
        let known = self.relations.get(relation.index());
        let expected = known.ok_or(BuildError::UnknownRelation)?.arity();
        let start = self.literals.len();
        self.literals.extend(scope.into_iter().map(Into::into));
        let added = &self.literals[start..];
        let variables = added.iter().map(|lit| lit.var().index() + 1).max();
        let outcome = if added.len() != expected {
            Err(BuildError::ArityMismatch {
                expected,
                found: added.len(),
            })
        } else if self.literals.len().max(self.starts.len()) > Self::LIMIT {
            Err(BuildError::TooLarge)
        } else {
            self.declare_variables(variables.unwrap_or(0))
        };
        outcome.inspect_err(|_| self.literals.truncate(start))?;
        self.starts.push(self.literals.len() as u32);
        self.relation_ids.push(relation);
        Ok(ConstraintId::new(self.relation_ids.len() - 1))
    }

    /// Interns `relation` and adds a constraint with it.
    pub fn add(
        &mut self,
        relation: impl Into<Relation>,
        scope: impl IntoIterator<Item = impl Into<Lit>>,
    ) -> Result<ConstraintId, BuildError> {
        let relation = self.intern(relation.into());
        self.add_interned(relation, scope)
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    /// The number of constraints.
    pub fn constraint_count(&self) -> usize {
        self.relation_ids.len()
    }

    /// The number of occurrences of variables.
    pub fn port_count(&self) -> usize {
        self.literals.len()
    }

    /// Every variable, in order.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = Var> + use<> {
        (0..self.variable_count).map(Var::new)
    }

    /// Every constraint, in order.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = ConstraintId> + use<> {
        (0..self.constraint_count()).map(ConstraintId::new)
    }

    /// The distinct relations, indexed by [`RelationId`].
    pub fn relations(&self) -> &[Relation] {
        &self.relations
    }

    /// Which relation `constraint` has.
    #[inline]
    pub fn relation_id(&self, constraint: ConstraintId) -> RelationId {
        self.relation_ids[constraint.index()]
    }

    /// The relation of `constraint`. It applies to the values of the scope's literals.
    #[inline]
    pub fn relation(&self, constraint: ConstraintId) -> &Relation {
        &self.relations[self.relation_id(constraint).index()]
    }

    /// The literals of `constraint`, in order.
    #[inline]
    pub fn scope(&self, constraint: ConstraintId) -> &[Lit] {
        &self.literals[self.port_range(constraint)]
    }

    /// The ports of `constraint`, in the order of its scope.
    #[inline]
    pub fn ports(&self, constraint: ConstraintId) -> impl ExactSizeIterator<Item = Port> + use<> {
        self.port_range(constraint).map(Port::new)
    }

    #[inline]
    pub(crate) fn port_range(&self, constraint: ConstraintId) -> Range<usize> {
        self.starts[constraint.index()] as usize..self.starts[constraint.index() + 1] as usize
    }

    /// Where the ports of each constraint start, and where the last ones end.
    pub(crate) fn port_starts(&self) -> &[u32] {
        &self.starts
    }

    pub(crate) fn literals(&self) -> &[Lit] {
        &self.literals
    }

    /// A hash of the constraints, which tells instances apart within one process.
    pub(crate) fn digest(&self) -> u64 {
        let relations = BuildHasherDefault::<DefaultHasher>::default().hash_one(&self.relations);
        let mix = |digest: u64, word: usize| {
            (digest.rotate_left(23) ^ word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let word = |lit: &Lit| lit.var().index() << 1 | usize::from(lit.is_negated());
        let ids = self.relation_ids.iter().map(|id| id.index());
        ids.chain(self.literals.iter().map(word))
            .fold(relations, mix)
    }

    /// The literal at `port`.
    #[inline]
    pub fn literal(&self, port: Port) -> Lit {
        self.literals[port.index()]
    }

    /// The constraint that `port` belongs to, found in logarithmic time.
    pub fn constraint_of(&self, port: Port) -> ConstraintId {
        ConstraintId::new(
            self.starts
                .partition_point(|&start| start as usize <= port.index())
                - 1,
        )
    }

    /// Whether `assignment`, a value for each variable, satisfies every constraint.
    pub fn is_solution(&self, assignment: &[bool]) -> bool {
        assignment.len() == self.variable_count
            && self.allows_everywhere(|port| assignment[self.literals[port].var().index()])
    }

    /// Whether every constraint allows its tuple when each port gives its variable `value(port)`.
    #[inline]
    pub(crate) fn allows_everywhere(&self, value: impl Fn(usize) -> bool) -> bool {
        self.constraints().all(|constraint| {
            let (start, scope) = (self.port_range(constraint).start, self.scope(constraint));
            let seen = |i: usize| value(start + i) != scope[i].is_negated();
            match self.relation(constraint) {
                Relation::Count(count) => {
                    let counted = (0..scope.len()).filter(|&i| seen(i) != count.negated().get(i));
                    count.allowed().contains(counted.count())
                }
                relation => relation.contains(&Tuple::from_fn(scope.len(), seen)),
            }
        })
    }
}
