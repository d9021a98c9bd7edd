//! What the reduction makes of each constraint, before there is an embedding.

use dmatroid::Valued;
use edgecsp_core::collections::UnionFind;
use edgecsp_core::objective::{Costs, Objective};
use edgecsp_core::{ConstraintId, Instance, Lit};

use super::Style;
use super::difference::Difference;
use crate::Error;

/// The constraints of an instance by [kind](Costs::kind).
pub(crate) struct Faces<'a> {
    instance: &'a Instance,
    pub costs: &'a Costs,
    /// dR of each kind in use, and the first constraint that has it.
    pub kinds: Vec<Option<(Difference, ConstraintId)>>,
    /// The literals that should be true, by a constraint on that variable alone. There is at most
    /// one in each component, so complementing that costs nothing else.
    pub anchors: Vec<Lit>,
}

impl<'a> Faces<'a> {
    /// With an `objective`, the edge CSP has its costs, and is one that can be split.
    pub fn new(
        instance: &'a Instance,
        objective: Option<&'a Objective>,
        style: Style,
    ) -> Result<Self, Error> {
        let costs = objective.and_then(Objective::costs).unwrap_or(Costs::NONE);
        let kind_count = instance.relations().len() + costs.relations().len();
        let mut faces = Self {
            instance,
            costs,
            kinds: (0..kind_count).map(|_| None).collect(),
            anchors: Vec::new(),
        };
        let mut anchors = Vec::new();
        for constraint in instance.constraints() {
            let anchor = faces.anchor(constraint);
            anchors.extend(anchor.map(|lit| (constraint, lit)));
            let kind = costs.kind(instance, constraint);
            if faces.kinds[kind].is_none() {
                let difference =
                    faces.difference(constraint, anchor.is_some(), style, objective.is_some())?;
                faces.kinds[kind] = Some((difference, constraint));
            }
        }
        faces.anchors = one_in_each_component(instance, anchors)?;
        Ok(faces)
    }

    /// The literal that `constraint` prefers, if it is on one variable and prefers a value.
    fn anchor(&self, constraint: ConstraintId) -> Option<Lit> {
        let &[lit] = self.instance.scope(constraint) else {
            return None;
        };
        let valued = valued(self.instance, self.costs, constraint);
        let rank = |value| {
            valued
                .cost(&[value].into_iter().collect())
                .map(std::cmp::Reverse)
        };
        (rank(false) != rank(true))
            .then(|| Lit::new(lit.var(), lit.is_negated() != (rank(false) > rank(true))))
    }

    fn difference(
        &self,
        constraint: ConstraintId,
        is_anchor: bool,
        style: Style,
        may_be_split: bool,
    ) -> Result<Difference, Error> {
        let relation = self.instance.relation(constraint);
        let own = self.costs.of(constraint);
        let difference = match own {
            _ if is_anchor => Difference::with_costs(
                &valued(self.instance, self.costs, constraint),
                own.is_some(),
            ),
            Some(valued) if valued.complement_violation().is_none() => {
                Difference::with_costs(valued, true)
            }
            None if relation.is_self_complementary() => {
                Difference::of(relation, style, may_be_split)
            }
            _ => return Err(Error::NotSelfComplementary { constraint }),
        };
        difference.ok_or(Error::TooManyTuples { constraint })
    }
}

/// The relation of `constraint` with its costs, which may all be 0.
pub(crate) fn valued(instance: &Instance, costs: &Costs, constraint: ConstraintId) -> Valued {
    let free = || Valued::free(instance.relation(constraint).clone());
    costs.of(constraint).map_or_else(free, Clone::clone)
}

/// For each constraint, whether it means the same in any order of its variables.
pub(crate) fn symmetric(instance: &Instance, costs: &Costs) -> Vec<bool> {
    let is_symmetric = |valued: Valued| {
        let arity = valued.relation().arity();
        let turned = Vec::from_iter((1..=arity).map(|position| position % arity));
        let swapped = Vec::from_iter([1, 0].into_iter().chain(2..arity));
        arity < 2 || (valued.is_kept_by(&turned) && valued.is_kept_by(&swapped))
    };
    let mut kinds = vec![None; instance.relations().len() + costs.relations().len()];
    let of = |own| {
        *kinds[costs.kind(instance, own)]
            .get_or_insert_with(|| is_symmetric(valued(instance, costs, own)))
    };
    instance.constraints().map(of).collect()
}

fn one_in_each_component(
    instance: &Instance,
    anchors: Vec<(ConstraintId, Lit)>,
) -> Result<Vec<Lit>, Error> {
    if anchors.len() > 1 {
        let mut components = UnionFind::new(instance.variable_count());
        for pair in instance
            .constraints()
            .flat_map(|own| instance.scope(own).windows(2))
        {
            components.union(pair[0].var().index(), pair[1].var().index());
        }
        let mut is_taken = vec![false; instance.variable_count()];
        for &(constraint, lit) in &anchors {
            if std::mem::replace(&mut is_taken[components.find(lit.var().index())], true) {
                return Err(Error::NotSelfComplementary { constraint });
            }
        }
    }
    Ok(anchors.into_iter().map(|(_, lit)| lit).collect())
}
