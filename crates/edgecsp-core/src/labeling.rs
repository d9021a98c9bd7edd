//! Edge labelings: a value for each half-edge.

use std::hash::{Hash, Hasher};

use dmatroid::Tuple;
use fixedbitset::FixedBitSet;

use crate::{ConstraintId, Instance, Port, Var};

/// The value that each port gives to its variable, before the literal's negation is applied.
#[derive(Clone, Debug, Eq)]
pub struct Labeling {
    values: FixedBitSet,
    /// The digest of the only instance that it may be applied to, if it is tied to one.
    owner: Option<u64>,
}

impl PartialEq for Labeling {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

impl Hash for Labeling {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.values.hash(state);
    }
}

const OTHER_INSTANCE: &str = "the labeling belongs to another instance";

impl Labeling {
    /// The labeling of `instance` that gives each port `value(port)`.
    pub fn from_fn(instance: &Instance, mut value: impl FnMut(Port) -> bool) -> Self {
        let mut values = FixedBitSet::with_capacity(instance.port_count());
        (0..values.len()).for_each(|port| values.set(port, value(Port::new(port))));
        Self::from_bits(values)
    }

    pub(crate) fn from_bits(values: FixedBitSet) -> Self {
        let owner = None;
        Self { values, owner }
    }

    /// Makes this a labeling of `instance` alone, although others may have as many ports.
    #[doc(hidden)]
    pub fn tie_to(&mut self, instance: &Instance) {
        self.owner = Some(instance.digest());
    }

    fn belongs_to(&self, instance: &Instance) -> bool {
        self.port_count() == instance.port_count()
            && self.owner.is_none_or(|owner| owner == instance.digest())
    }

    pub(crate) fn bits(&self) -> &FixedBitSet {
        &self.values
    }

    /// The number of ports labelled.
    pub fn port_count(&self) -> usize {
        self.values.len()
    }

    /// The value at `port`.
    #[inline]
    pub fn get(&self, port: Port) -> bool {
        self.values.contains(port.index())
    }

    /// Flips the value at `port`.
    #[inline]
    pub fn flip(&mut self, port: Port) {
        self.values.toggle(port.index());
    }

    /// The paper's f(C): the tuple that the relation of `constraint` sees, negations applied.
    ///
    /// # Panics
    ///
    /// If `instance` has another number of ports.
    pub fn tuple(&self, instance: &Instance, constraint: ConstraintId) -> Tuple {
        assert_eq!(self.port_count(), instance.port_count(), "{OTHER_INSTANCE}");
        let ports = instance.port_range(constraint);
        let scope = instance.scope(constraint);
        Tuple::from_fn(scope.len(), |i| {
            self.values[ports.start + i] != scope[i].is_negated()
        })
    }

    /// Whether this labels the ports of `instance` and every constraint allows its tuple.
    pub fn is_valid(&self, instance: &Instance) -> bool {
        self.belongs_to(instance) && instance.allows_everywhere(|port| self.values.contains(port))
    }

    /// The variables whose ports disagree, in increasing order.
    ///
    /// # Panics
    ///
    /// If this is no labeling of `instance`.
    pub fn inconsistent_variables(&self, instance: &Instance) -> Vec<Var> {
        let [zero, one] = self.values_seen(instance);
        zero.intersection(&one).map(Var::new).collect()
    }

    /// A value for each variable: true where it has a port and all its ports are true.
    /// It is a solution if the labeling is valid and no variable is inconsistent.
    ///
    /// # Panics
    ///
    /// If this is no labeling of `instance`.
    pub fn assignment(&self, instance: &Instance) -> Vec<bool> {
        let [zero, one] = self.values_seen(instance);
        (0..instance.variable_count())
            .map(|var| one[var] && !zero[var])
            .collect()
    }

    /// For the values 0 and 1, the variables that have a port with that value.
    fn values_seen(&self, instance: &Instance) -> [FixedBitSet; 2] {
        assert!(self.belongs_to(instance), "{OTHER_INSTANCE}");
        let mut seen = [0, 1].map(|_| FixedBitSet::with_capacity(instance.variable_count()));
        for port in (0..instance.port_count()).map(Port::new) {
            seen[usize::from(self.get(port))].insert(instance.literal(port).var().index());
        }
        seen
    }
}
