//! From the solver's instances and answers to the checker's problems and claims.
//!
//! The two share no type but the relation, and number variables, constraints and ports alike.

use edgecsp_check::patched::{Ending, Patch, PatchedBound};
use edgecsp_check::{Bound, Claim, Literal, Problem, Sets};

use crate::engine::{self, Obstruction, PatchEnding, Solution};
use crate::graph::Degrees;
use crate::{Instance, Labeling, Port};

/// The checker's copy of `instance`.
pub fn problem(instance: &Instance) -> Problem {
    const FITS: &str = "the checker takes every instance";
    let mut problem = Problem::new(instance.variable_count()).expect(FITS);
    for relation in instance.relations() {
        problem.add_relation(relation.clone());
    }
    for constraint in instance.constraints() {
        let scope = instance.scope(constraint).iter();
        let scope = scope.map(|lit| Literal::new(lit.var().index(), lit.is_negated()));
        let relation = instance.relation_id(constraint).index();
        problem.add_constraint(relation, scope).expect(FITS);
    }
    problem
}

/// The checker's copy of `degrees`.
pub fn degrees(degrees: &Degrees) -> edgecsp_check::graph::Degrees {
    let mut copy = edgecsp_check::graph::Degrees::new(degrees.default_set().clone());
    let overrides = degrees.overrides();
    (copy.overrides).extend(overrides.map(|(vertex, allowed)| (vertex as u32, allowed.clone())));
    #[cfg(feature = "big-numbers")]
    for (vertex, costs) in degrees.costs() {
        (copy.costs).insert(vertex.map(|vertex| vertex as u32), costs.to_string());
    }
    copy
}

/// What `solution`, the engine's answer for `instance`, claims: an assignment if no variable is
/// inconsistent, and a bound otherwise. The lower bound is the optimum if the engine was asked for its
/// [`obstruction`](crate::engine::Options::obstruction), and 0 if not. The bound has patches only
/// where it would fall short without them.
pub fn claim(instance: &Instance, solution: &Solution) -> Claim {
    let obstruction = solution.obstruction.as_ref();
    labeling_claim(
        instance,
        &solution.labeling,
        solution.inconsistent,
        obstruction,
    )
}

/// As [`claim`], for a labeling from anywhere that has `inconsistent` inconsistent variables.
pub fn labeling_claim(
    instance: &Instance,
    labeling: &Labeling,
    inconsistent: usize,
    obstruction: Option<&Obstruction>,
) -> Claim {
    if inconsistent == 0 {
        return Claim::Assignment(labeling.assignment(instance));
    }
    let Some(patched) = obstruction.and_then(|obstruction| obstruction.patched.as_ref()) else {
        return Claim::Bound(bound(labeling, inconsistent, obstruction));
    };
    let patches = patched.patches.iter().map(|own| patch(instance, own));
    let bound = bound(labeling, inconsistent, Some(&patched.sets));
    Claim::Patched(PatchedBound::new(bound, patches.collect()))
}

/// The bound that the sets of `obstruction` prove without patches. It holds for any relations, but
/// can fall short of the optimum where one has interference.
pub fn bound(labeling: &Labeling, inconsistent: usize, obstruction: Option<&Obstruction>) -> Bound {
    let mut sets = Sets::default();
    for set in obstruction.into_iter().flat_map(Obstruction::sets) {
        let base = set.base.map(|base| base.0);
        sets.push(base, set.variables.iter().map(|variable| variable.0));
    }
    let labels = (0..labeling.port_count()).map(|port| labeling.get(Port::new(port)));
    Bound::new(labels.collect(), inconsistent, sets)
}

fn patch(instance: &Instance, own: &engine::Patch) -> Patch {
    let variable = |&port: &Port| instance.literal(port).var().0;
    let ending = match &own.ending {
        PatchEnding::Count(count) => Ending::Count(*count as usize),
        PatchEnding::Tuple(tuple) => Ending::Tuple(tuple.clone()),
    };
    let mut patch = Patch::new(own.constraint.0, ending);
    patch.within = own.within.as_ref().map(variable);
    patch.flips = own.flips.iter().map(|port| port.0).collect();
    for (base, ports) in &own.sets {
        (patch.sets).push(base.map(|base| base.0), ports.iter().map(variable));
    }
    patch
}
