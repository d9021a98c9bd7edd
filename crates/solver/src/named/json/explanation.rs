//! Explanations and witnesses as JSON.

use edgecsp_core::explain::{Barrier, Conflict};
use edgecsp_core::{ConstraintId, Var};
use edgecsp_planar::{Kuratowski, KuratowskiKind, Refutation};
use serde_json::{Value, json};

use crate::Explanation;
use crate::named::refutation::{self, Step};
use crate::named::{Naming, conflicts, naming};

/// Any explanation but that of an optimum, whose exact numbers do not fit a [`Value`].
pub(super) fn explanation(explanation: &Explanation, names: &dyn Naming) -> Value {
    match explanation {
        Explanation::Barrier(found) => barrier(found, names),
        Explanation::Conflicts(found) => {
            let proved: usize = found.iter().map(|conflict| conflict.lower_bound).sum();
            let list = found.iter().map(|found| conflict(found, names)).collect();
            with(
                json!({ "kind": "conflicts", "lower_bound": proved }),
                "conflicts",
                list,
            )
        }
        Explanation::AllPairs => json!({"kind": "all_pairs"}),
        Explanation::Prices { .. } | Explanation::Cases => Value::Null,
        Explanation::EmptyConstraint(constraint) => {
            let key = names.problem().graph().map_or("constraint", |_| "vertex");
            json!({ "kind": "empty", key: names.constraint(*constraint) })
        }
        Explanation::Refutation(found) => {
            let kind = match found {
                Refutation::Propagation { .. } => "propagation",
                Refutation::Cycle(_) => "cycle",
                Refutation::Sum(_) => "sum",
            };
            let steps = refutation::steps(found, names).into_iter();
            let steps = steps.map(|(constraint, found)| step(&found, constraint, names));
            with(json!({ "kind": kind }), "steps", steps.collect())
        }
    }
}

pub(super) fn kuratowski(witness: &Kuratowski, names: &dyn Naming) -> Value {
    let kind = match witness.kind {
        KuratowskiKind::K5 => "K5",
        _ => "K3,3",
    };
    let branches = witness
        .branch_vertices
        .iter()
        .map(|&vertex| vertex as usize);
    let object =
        json!({ "kind": kind, "branch_vertices": vertices(&Vec::from_iter(branches), names) });
    with(
        object,
        "edges",
        witness
            .edges
            .iter()
            .map(|&edge| variable(edge, names))
            .collect(),
    )
}

/// The name of a variable, or the names of the two ends of an edge.
pub(super) fn variable(index: usize, names: &dyn Naming) -> Value {
    match names.problem().graph() {
        Some(graph) => vertices(&graph.edges()[index].map(|end| end as usize), names),
        None => names.variable(Var::new(index)).into(),
    }
}

fn vertices(vertices: &[usize], names: &dyn Naming) -> Value {
    vertices
        .iter()
        .map(|&vertex| naming::vertex(names, vertex))
        .collect()
}

fn barrier(barrier: &Barrier, names: &dyn Naming) -> Value {
    let components = barrier.odd_components.iter();
    let object = json!({
        "kind": "barrier",
        "barrier": vertices(&barrier.vertices, names),
        "needy": vertices(&barrier.needy, names),
        "deficiency": barrier.deficiency(),
    });
    with(
        object,
        "odd_components",
        components.map(|members| vertices(members, names)).collect(),
    )
}

fn conflict(conflict: &Conflict, names: &dyn Naming) -> Value {
    let [constraints, variables] = conflicts::nouns(names);
    let labels = conflict.constraints.iter().map(|&c| names.constraint(c));
    let members = conflict
        .variables
        .iter()
        .map(|var| variable(var.index(), names));
    let object = json!({ "lower_bound": conflict.lower_bound });
    with(
        with(object, constraints, labels.collect()),
        variables,
        members.collect(),
    )
}

fn step(step: &Step, constraint: ConstraintId, names: &dyn Naming) -> Value {
    let value =
        |(name, value): &refutation::Value| json!({ "variable": name, "value": u8::from(*value) });
    let object = match step {
        Step::Forces(forced) => json!({ "forces": value(forced) }),
        Step::AllowsNothing => json!({ "conflict": true }),
        Step::Implies(given, then) => json!({ "if": value(given), "then": value(then) }),
        Step::Sum(terms, odd) => json!({ "variables": terms, "sum": u8::from(*odd) }),
    };
    let key = names.line(constraint).map_or("constraint", |_| "line");
    with(object, key, naming::place(names, constraint).into())
}

/// `object` with one more key, whose value is moved where `json!` would copy it.
fn with(mut object: Value, key: &str, value: Value) -> Value {
    object[key] = value;
    object
}
