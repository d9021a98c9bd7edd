//! The JSON keys of answers and of proved claims. Each is defined here and nowhere else.
//!
//! A solution is streamed, so serialising it costs no memory for each value.

use edgecsp_check::Verdict;
use edgecsp_core::ConstraintId;
use edgecsp_core::explain::{Barrier, Conflict};
use edgecsp_planar::{Error as Refusal, Refutation};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Map, Value, json};

use super::refutation::{self, Step};
use super::{Named, Naming, conflicts, naming};
use crate::answer::Derived;
use crate::{Explanation, Proved, Reason};

impl Named<'_> {
    /// Adds a key of the caller's own to the JSON object, such as a fact about the file.
    pub fn add_key(&mut self, key: &'static str, value: impl Into<Value>) {
        self.extra_keys.push((key, value.into()));
    }
}

impl Serialize for Named<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let outcome = self.outcome;
        let mut map = serializer.serialize_map(None)?;
        if self.states_status() {
            map.serialize_entry("status", outcome.status.name())?;
            optional(
                &mut map,
                "method",
                outcome.method.map(|method| method.name()),
            )?;
        }
        optional(&mut map, "inconsistent", outcome.inconsistent)?;
        optional(&mut map, "reason", self.reason())?;
        if let Some(graph) = self.names.problem().graph() {
            map.serialize_entry("vertices", &graph.vertex_count())?;
            map.serialize_entry("edges", &graph.edges().len())?;
        }
        if let Some(Derived::Recovered(instance)) = &outcome.derived {
            map.serialize_entry("recovered_constraints", &instance.constraint_count())?;
        }
        for (key, value) in &self.extra_keys {
            map.serialize_entry(key, value)?;
        }
        match (&outcome.proved, outcome.proved().and_then(Proved::verdict)) {
            (_, Some(Verdict::Inconsistent { lower, .. })) => {
                map.serialize_entry("lower_bound", &lower)?
            }
            (Some(Proved::Matching(verdict)), _) if !outcome.is_certified() => {
                map.serialize_entry("upper_bound", &verdict.at_most)?;
            }
            _ => {}
        }
        if let Some(Reason::Planar(Refusal::NotPlanar(obstacle))) = &outcome.reason {
            let places = obstacle
                .constraints
                .iter()
                .map(|&c| naming::place(self.names, c));
            map.serialize_entry("obstacle", &Vec::from_iter(places))?;
        }
        if let Some(found) = outcome.explanation().filter(|_| self.tells_explanation) {
            let found = self.with_edge_csp_names(|names| explanation(found, names));
            map.serialize_entry("explanation", &found)?;
        }
        optional(
            &mut map,
            "assignment",
            self.values.map(|_| Assignment(self)),
        )?;
        optional(
            &mut map,
            "size",
            self.subgraph.map(|subgraph| subgraph.len()),
        )?;
        optional(&mut map, "subgraph", self.subgraph.map(|_| Edges(self)))?;
        map.serialize_entry("certified", &outcome.is_certified())?;
        map.end()
    }
}

fn optional<M: SerializeMap>(
    map: &mut M,
    key: &str,
    value: Option<impl Serialize>,
) -> Result<(), M::Error> {
    value.map_or(Ok(()), |value| map.serialize_entry(key, &value))
}

struct Assignment<'a>(&'a Named<'a>);

impl Serialize for Assignment<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let values = self.0.assignment().into_iter().flatten();
        serializer.collect_map(values.map(|(name, value)| (name, u8::from(value))))
    }
}

struct Edges<'a>(&'a Named<'a>);

impl Serialize for Edges<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.edges().into_iter().flatten())
    }
}

fn explanation(explanation: &Explanation, names: &dyn Naming) -> Value {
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
        .map(|&variable| match names.problem().graph() {
            Some(graph) => vertices(
                &graph.edges()[variable.index()].map(|end| end as usize),
                names,
            ),
            None => names.variable(variable).into(),
        });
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

impl Proved {
    /// The claim in the `names` of its problem, with the keys that `edgecsp check --json` prints.
    pub fn named<'a>(&'a self, names: &'a dyn Naming) -> impl Serialize + 'a {
        NamedClaim(self, names)
    }
}

struct NamedClaim<'a>(&'a Proved, &'a dyn Naming);

impl Serialize for NamedClaim<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(proved, names) = *self;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("claim", &proved.describe(names))?;
        let problem = match proved {
            Proved::Matching(_) => "matching",
            Proved::Factor(..) => "factor",
            Proved::Instance(_) => "instance",
            Proved::Formula(_) => "formula",
            Proved::Planar(_) => "planar",
        };
        map.serialize_entry("problem", problem)?;
        if let Proved::Matching(verdict) = proved {
            map.serialize_entry("capacity", &verdict.capacity)?;
            map.serialize_entry("size", &verdict.size)?;
            map.serialize_entry("upper_bound", &verdict.at_most)?;
        } else {
            map.serialize_entry("status", proved.status().name())?;
        }
        optional(
            &mut map,
            "inconsistent",
            proved.verdict().and_then(Verdict::optimum),
        )?;
        if let Some(Verdict::Inconsistent { lower, upper }) = proved.verdict() {
            map.serialize_entry("lower_bound", &lower)?;
            map.serialize_entry("upper_bound", &upper)?;
        }
        if let Proved::Factor(_, degrees) = proved {
            let overrides = degrees.overrides.iter().map(|(&vertex, allowed)| {
                let name = naming::vertex(names, vertex as usize);
                (name.into_owned(), allowed.to_string().into())
            });
            map.serialize_entry("degrees", &degrees.default.to_string())?;
            map.serialize_entry("overrides", &Map::from_iter(overrides))?;
        }
        if let Some(graph) = names.problem().graph() {
            map.serialize_entry("vertices", &graph.vertex_count())?;
            map.serialize_entry("edges", &graph.edges().len())?;
        }
        map.end()
    }
}
