//! Drawings of an instance in the plane, with each constraint as a face.

mod glue;
mod polygons;
mod wheels;

use std::borrow::Cow;

use edgecsp_core::{BuildError, ConstraintId, Instance, Port};
use fixedbitset::FixedBitSet;
use prefetch_index::prefetch_index;

use crate::Error;
use crate::planarity::{self, Crossing};
use crate::shrink::shrink;
use polygons::Polygons;
use wheels::Wheels;

/// A drawing of an instance without crossings. Each variable is a point, and each constraint is a
/// polygon through its variables, in their order or in the reverse.
///
/// The *side* of a port runs from its variable to the next one of the scope, cyclically. The
/// regions between the polygons are the *gaps*, and every side borders one gap. A gap with two
/// sides is an edge that two polygons share; any other gap is a face without a constraint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Embedding {
    /// For each side, the next one along its gap.
    following: Vec<u32>,
    mirrored: FixedBitSet,
    /// The constraints, each sharing a variable with an earlier one unless it opens a component.
    order: Vec<u32>,
    digest: u64,
}

/// Constraints that cannot be drawn in the plane together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// The constraints, in increasing order.
    pub constraints: Vec<ConstraintId>,
    /// Whether it is known that dropping any one of them leaves a planar instance. Establishing
    /// that takes quadratic time, so it is left undone for a large obstacle.
    pub minimal: bool,
}

/// A constraint, and its positions in their order round its face.
pub(crate) type Order = (ConstraintId, Vec<u32>);

impl Embedding {
    /// The most variables, constraints or occurrences in an instance that is to be embedded.
    pub const LIMIT: usize = 400_000_000;

    /// Embeds `instance` in linear time.
    ///
    /// # Errors
    ///
    /// [`Error::NotPlanar`] with a small [`Obstacle`], or [`Error::TooLarge`].
    pub fn find(instance: &Instance) -> Result<Self, Error> {
        Ok(Self::find_reordering(instance, Vec::new)?.0)
    }

    /// The embedding of `instance` as it is or, failing that, with new orders for the constraints
    /// that `symmetric` marks. The instance in those orders comes with it.
    pub(crate) fn find_reordering(
        instance: &Instance,
        symmetric: impl FnOnce() -> Vec<bool>,
    ) -> Result<(Self, Cow<'_, Instance>, Vec<Order>), Error> {
        let _span = tracing::info_span!("embed").entered();
        let sizes = [
            instance.variable_count(),
            instance.constraint_count(),
            instance.port_count(),
        ];
        if sizes.iter().any(|&size| size > Self::LIMIT) {
            return Err(Error::TooLarge);
        }
        let (polygons, digest) = (Polygons::new(instance), digest(instance));
        let as_it_is = |embedding| Ok((embedding, Cow::Borrowed(instance), Vec::new()));
        if let Some(embedding) = glue::glue(&polygons, digest) {
            return as_it_is(embedding);
        }
        tracing::debug!("gluing does not settle the instance");
        let wheels = Wheels::new(&polygons, |_| false);
        if let Ok(rotation) = planarity::embed(wheels.node_count, &wheels.edges) {
            return as_it_is(wheels.embedding(&polygons, &rotation, digest));
        }
        let symmetric = symmetric();
        let is_free = |constraint: ConstraintId| {
            instance.scope(constraint).len() > 3 && symmetric.get(constraint.index()) == Some(&true)
        };
        let wheels = Wheels::new(&polygons, |own| is_free(ConstraintId::new(own as usize)));
        let rotation = planarity::embed(wheels.node_count, &wheels.edges).map_err(|crossing| {
            Error::NotPlanar(obstacle(instance, &polygons, &wheels, crossing, is_free))
        })?;
        let order =
            |own: ConstraintId| (own, Wheels::order(&polygons, own.index() as u32, &rotation));
        let orders = Vec::from_iter(
            instance
                .constraints()
                .filter(|&own| is_free(own))
                .map(order),
        );
        let ordered = reordered(instance, &orders).map_err(|_| Error::TooLarge)?;
        Ok((Self::find(&ordered)?, Cow::Owned(ordered), orders))
    }

    /// Whether the scope of `constraint` runs the other way round from those not mirrored.
    pub fn is_mirrored(&self, constraint: ConstraintId) -> bool {
        self.mirrored.contains(constraint.index())
    }

    /// The sides along the gap that `side` borders, starting with `side`. Each starts where the
    /// one before it ends, if the sides of mirrored constraints are read backwards.
    ///
    /// # Panics
    ///
    /// If the instance has no such port, as indexing a slice does.
    pub fn gap(&self, side: Port) -> impl Iterator<Item = Port> + '_ {
        std::iter::successors(Some(side), move |last| {
            Some(self.following(*last)).filter(|&next| next != side)
        })
    }

    /// The other side of the gap that `side` borders, if the gap has exactly two.
    pub(crate) fn twin(&self, side: Port) -> Option<Port> {
        let other = self.following(side);
        (other != side && self.following(other) == side).then_some(other)
    }

    /// The side after `side` along its gap.
    #[inline]
    pub(crate) fn following(&self, side: Port) -> Port {
        Port::new(self.following[side.index()] as usize)
    }

    /// Starts to load what [`following`](Self::following) will read.
    #[inline]
    pub(crate) fn prefetch(&self, side: Port) {
        prefetch_index(&self.following, side.index());
    }

    /// Whether `instance` has the scopes that were embedded, as far as a digest can tell.
    pub(crate) fn fits(&self, instance: &Instance) -> bool {
        (self.order.len(), self.following.len())
            == (instance.constraint_count(), instance.port_count())
            && self.digest == digest(instance)
    }

    /// The number of gaps. Each component has its own outer gap.
    pub fn gap_count(&self) -> usize {
        let mut seen = FixedBitSet::with_capacity(self.following.len());
        let mut count = 0;
        for (side, &next) in self.following.iter().enumerate() {
            if !seen.put(side) {
                count += 1;
                let mut next = next as usize;
                while !seen.put(next) {
                    next = self.following[next] as usize;
                }
            }
        }
        count
    }

    /// The constraints, each sharing a variable with an earlier one unless it opens a component.
    pub(crate) fn order(&self) -> impl Iterator<Item = ConstraintId> + '_ {
        self.order
            .iter()
            .map(|&index| ConstraintId::new(index as usize))
    }
}

/// `instance` with some scopes in new `orders`, which are listed by increasing constraint.
fn reordered(instance: &Instance, orders: &[Order]) -> Result<Instance, BuildError> {
    let (mut ordered, mut orders) = (Instance::new(), orders.iter().peekable());
    ordered.declare_variables(instance.variable_count())?;
    let relations = instance
        .relations()
        .iter()
        .map(|own| ordered.intern(own.clone()));
    let relations = Vec::from_iter(relations);
    for constraint in instance.constraints() {
        let (scope, order) = (
            instance.scope(constraint),
            orders.next_if(|own| own.0 == constraint),
        );
        let literal = |at: usize| scope[order.map_or(at, |order| order.1[at] as usize)];
        let relation = relations[instance.relation_id(constraint).index()];
        ordered.add_interned(relation, (0..scope.len()).map(literal))?;
    }
    Ok(ordered)
}

/// A digest of the variables in each scope.
fn digest(instance: &Instance) -> u64 {
    let mix = |digest: u64, word: usize| {
        (digest.rotate_left(23) ^ word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    instance.constraints().fold(0, |digest, constraint| {
        let scope = instance.scope(constraint);
        scope
            .iter()
            .map(|lit| lit.var().index())
            .fold(mix(digest, scope.len()), mix)
    })
}

fn obstacle(
    instance: &Instance,
    polygons: &Polygons,
    wheels: &Wheels,
    at: Crossing,
    is_free: impl Fn(ConstraintId) -> bool,
) -> Obstacle {
    /// How many corners all trials together may look at.
    const BUDGET: usize = 1 << 19;

    let _span = tracing::info_span!("obstacle").entered();
    let edges = planarity::nonplanar_subgraph(wheels.node_count, &wheels.edges, at);
    let owners = edges
        .iter()
        .map(|&edge| polygons.owners[wheels.corner(edge) as usize]);
    let mut constraints: Vec<_> = owners
        .map(|owner| ConstraintId::new(owner as usize))
        .collect();
    constraints.sort_unstable();
    constraints.dedup();
    let corners: usize = constraints.iter().map(|&c| instance.scope(c).len()).sum();
    let budget = BUDGET / corners.div_ceil(constraints.len().max(1)).max(1);
    let minimal = shrink(&mut constraints, budget, |rest| {
        let wheels = Wheels::new(&Polygons::subset(instance, rest), |own| {
            is_free(rest[own as usize])
        });
        !planarity::is_planar(wheels.node_count, &wheels.edges)
    });
    Obstacle {
        constraints,
        minimal,
    }
}
