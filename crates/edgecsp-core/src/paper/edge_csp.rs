//! Instances in the paper's normal form, and their constraint graphs.

use std::sync::Arc;

use dmatroid::{Relation, Table};

use super::violation::{Violation, require};
use crate::{ConstraintId, Instance, Labeling, Lit, Port, Var};

/// An edge of the constraint graph, seen from its variable.
type End = (ConstraintId, Port);

/// An instance as the paper takes it: every variable lies in two distinct constraints, and every
/// relation is a list of tuples.
///
/// An edge {v, C} of its constraint graph is a [`Port`], so an edge labeling is a [`Labeling`].
/// Variables that occur nowhere are ignored. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct EdgeCsp {
    instance: Arc<Instance>,
    /// The edges at each variable.
    ends: Arc<[Option<[End; 2]>]>,
}

impl EdgeCsp {
    /// The most bits, tuples times arity, to which a count or parity is expanded.
    pub const LISTING_LIMIT: usize = 1 << 22;

    /// Checks the occurrences and lists the tuples of counts and parities. Variables, constraints
    /// and ports keep their numbers.
    pub fn new(instance: &Instance) -> Result<Self, Violation> {
        let mut listed = Instance::new();
        let mut ids = vec![None; instance.relations().len()];
        for constraint in instance.constraints() {
            let known = &mut ids[instance.relation_id(constraint).index()];
            let id = match *known {
                Some(id) => id,
                None => {
                    let table = Self::list_tuples(instance.relation(constraint));
                    let table = table.ok_or(Violation::TooManyTuples(constraint))?;
                    *known.insert(listed.intern(table.into()))
                }
            };
            let added = listed.add_interned(id, instance.scope(constraint).iter().copied());
            added.expect("the copy is as large as the original");
        }
        Self::from_tables(listed)
    }

    pub(super) fn list_tuples(relation: &Relation) -> Option<Table> {
        match relation {
            Relation::Table(table) => Some(table.clone()),
            _ => relation.to_table(Self::LISTING_LIMIT / relation.arity().max(1)),
        }
    }

    fn from_tables(instance: Instance) -> Result<Self, Violation> {
        let mut first = vec![None; instance.variable_count()];
        let mut ends = vec![None; instance.variable_count()];
        for constraint in instance.constraints() {
            for port in instance.ports(constraint) {
                let var = instance.literal(port).var();
                let here = (constraint, port);
                require(ends[var.index()].is_none(), Violation::NotAnEdge(var))?;
                if let Some(there) = first[var.index()].replace(here) {
                    require(there.0 != constraint, Violation::NotAnEdge(var))?;
                    ends[var.index()] = Some([there, here]);
                }
            }
        }
        let is_free = |var: &Var| first[var.index()].is_some() && ends[var.index()].is_none();
        match instance.variables().find(is_free) {
            Some(var) => Err(Violation::NotAnEdge(var)),
            None => Ok(Self {
                instance: instance.into(),
                ends: ends.into(),
            }),
        }
    }

    /// This instance with the constraints in `changes` replaced, or added if they are new.
    /// `changes` is sorted by constraint and leaves every variable in two constraints or none.
    pub(super) fn with(&self, changes: Vec<(ConstraintId, Table, Vec<Lit>)>) -> Self {
        let mut changes = changes.into_iter().peekable();
        let mut instance = Instance::new();
        let mut ids = vec![None; self.instance.relations().len()];
        for constraint in (0..).map(ConstraintId::new) {
            let added = match changes.next_if(|change| change.0 == constraint) {
                Some((_, table, scope)) => instance.add(table, scope),
                None if constraint.index() >= self.instance.constraint_count() => break,
                None => {
                    let id = *ids[self.instance.relation_id(constraint).index()]
                        .get_or_insert_with(|| {
                            instance.intern(self.table(constraint).clone().into())
                        });
                    instance.add_interned(id, self.instance.scope(constraint).iter().copied())
                }
            };
            added.expect("each scope fits its table");
        }
        Self::from_tables(instance).expect("the changes keep the normal form")
    }

    /// The instance, with every relation a table.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The relation of `constraint`.
    pub fn table(&self, constraint: ConstraintId) -> &Table {
        match self.instance.relation(constraint) {
            Relation::Table(table) => table,
            _ => unreachable!("every relation was listed"),
        }
    }

    /// The two constraints that hold `var`, or none if it occurs nowhere.
    pub fn constraints_of(&self, var: Var) -> impl Iterator<Item = ConstraintId> + use<> {
        self.ends_of(var).map(|(constraint, _)| constraint)
    }

    /// The edge {`var`, `constraint`} of the constraint graph.
    pub fn edge(&self, var: Var, constraint: ConstraintId) -> Result<Port, Violation> {
        let end = self.ends_of(var).find(|end| end.0 == constraint);
        end.map(|(_, port)| port)
            .ok_or(Violation::NotInScope(var, constraint))
    }

    /// Whether `f` gives the two edges at `var` the same value.
    pub fn is_consistent(&self, f: &Labeling, var: Var) -> bool {
        self.ends_of(var).filter(|end| f.get(end.1)).count() != 1
    }

    /// The number of variables that are inconsistent in `f`.
    pub fn inconsistent_count(&self, f: &Labeling) -> usize {
        let variables = self.instance.variables();
        variables.filter(|&v| !self.is_consistent(f, v)).count()
    }

    fn ends_of(&self, var: Var) -> impl Iterator<Item = End> + use<> {
        let ends = self.ends.get(var.index()).copied().flatten();
        ends.into_iter().flatten()
    }

    /// The variables of `constraint`.
    fn scope(&self, constraint: ConstraintId) -> impl Iterator<Item = Var> {
        self.instance.scope(constraint).iter().map(|lit| lit.var())
    }

    /// Whether f(C) ⊕ `flipped` lies in C. It does not if a variable is outside the scope.
    pub(super) fn allows(&self, f: &Labeling, constraint: ConstraintId, flipped: &[Var]) -> bool {
        let edges = flipped.iter().map(|&var| self.edge(var, constraint));
        edges.clone().all(|edge| edge.is_ok()) && {
            let first = self.instance.port_range(constraint).start;
            let mut tuple = f.tuple(&self.instance, constraint);
            (edges.flatten()).for_each(|port| tuple.flip(port.index() - first));
            self.table(constraint).contains(&tuple)
        }
    }

    /// The paper's W: the variables w ≠ v with f(C) ⊕ v ⊕ w in C, in the order of the scope.
    pub(super) fn exchanges(&self, f: &Labeling, constraint: ConstraintId, v: Var) -> Vec<Var> {
        let current = f.tuple(&self.instance, constraint);
        let Some(entry) = self.scope(constraint).position(|var| var == v) else {
            return Vec::new();
        };
        let entered = current.flipped(entry);
        let is_exchange = |i| i != entry && self.table(constraint).contains(&entered.flipped(i));
        let scope = self.scope(constraint).enumerate();
        scope
            .filter(|&(i, _)| is_exchange(i))
            .map(|(_, w)| w)
            .collect()
    }

    /// Flips the edges from `constraint` to `flipped`.
    pub(super) fn flip(
        &self,
        f: &mut Labeling,
        constraint: ConstraintId,
        flipped: &[Var],
    ) -> Result<(), Violation> {
        (flipped.iter()).try_for_each(|&var| self.edge(var, constraint).map(|port| f.flip(port)))
    }

    pub(super) fn require_valid(&self, f: &Labeling) -> Result<(), Violation> {
        require(f.is_valid(&self.instance), Violation::InvalidLabeling)
    }

    /// Requires `g` to be valid, with fewer inconsistent variables than `f`.
    pub(super) fn require_better(&self, g: &Labeling, f: &Labeling) -> Result<(), Violation> {
        self.require_valid(g)?;
        let is_better = self.inconsistent_count(g) < self.inconsistent_count(f);
        require(is_better, Violation::NoImprovement)
    }
}
