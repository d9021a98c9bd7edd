//! The degrees that the vertices of a factor may have.

#[cfg(feature = "big-numbers")]
mod costs;

use dmatroid::CountSet;
use hashbrown::HashMap;

/// Marks a vertex that has no set of its own.
const NO_SET: u32 = u32::MAX;

/// A set of allowed degrees for each vertex: a default, and sets of their own for some vertices.
///
/// `Degrees::default()` has the empty set as its default.
///
/// ```
/// use edgecsp_core::graph::Degrees;
///
/// let mut degrees = Degrees::new(2..=2);
/// degrees.set(0, &(0..=1).into());
/// assert!(degrees.of(0).contains(1) && !degrees.of(1).contains(1));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Degrees {
    default: CountSet,
    /// The distinct sets that vertices have been given, and the position of each.
    sets: Vec<CountSet>,
    positions: HashMap<CountSet, u32>,
    /// For each vertex up to the last with a set of its own, a position in `sets` or `NO_SET`.
    set_of: Vec<u32>,
    #[cfg(feature = "big-numbers")]
    costs: costs::Costly,
}

impl Degrees {
    /// The same degrees at every vertex.
    pub fn new(default: impl Into<CountSet>) -> Self {
        Self::default().with_default(default)
    }

    /// These degrees, with another set for the vertices that have none of their own.
    #[must_use]
    pub fn with_default(mut self, default: impl Into<CountSet>) -> Self {
        self.default = default.into();
        #[cfg(feature = "big-numbers")]
        self.costs.remove(&None);
        self
    }

    /// Gives `vertex` a set of its own, in place of any earlier one.
    pub fn set(&mut self, vertex: usize, allowed: &CountSet) {
        let position = self.positions.get(allowed).copied().unwrap_or_else(|| {
            let position = self.sets.len() as u32;
            self.sets.push(allowed.clone());
            self.positions.insert(allowed.clone(), position);
            position
        });
        if self.set_of.len() <= vertex {
            self.set_of.resize(vertex + 1, NO_SET);
        }
        self.set_of[vertex] = position;
        #[cfg(feature = "big-numbers")]
        self.costs.remove(&Some(vertex));
    }

    /// The set of `vertex`, if it has one of its own.
    #[inline]
    pub fn get(&self, vertex: usize) -> Option<&CountSet> {
        self.sets.get(*self.set_of.get(vertex)? as usize)
    }

    /// The degrees that `vertex` may have.
    #[inline]
    pub fn of(&self, vertex: usize) -> &CountSet {
        self.get(vertex).unwrap_or(&self.default)
    }

    /// The set of every vertex that has none of its own.
    pub fn default_set(&self) -> &CountSet {
        &self.default
    }

    /// The vertices with a set of their own, in increasing order, each with that set.
    pub fn overrides(&self) -> impl Iterator<Item = (usize, &CountSet)> {
        (0..self.set_of.len()).filter_map(|vertex| Some((vertex, self.get(vertex)?)))
    }
}
