//! The JSON keys of answers and of proved claims. Each is defined here and nowhere else.
//!
//! A solution is streamed, so serialising it costs no memory for each value.

mod explanation;
mod objective;
mod pairs;
mod proved;

use std::time::Duration;

use edgecsp_check::Verdict;
use edgecsp_planar::Error as Refusal;
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};

use self::objective::{Optimum, Scored};
use super::distance::activity_name;
use super::{Named, naming};
use crate::answer::Derived;
use crate::question::Kind;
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
        if let Some(outside) = outcome.distance.filter(|_| self.distance().is_some()) {
            let counts =
                json!({"variables": outside.variables, "constraints": outside.constraints});
            map.serialize_entry("outside", &counts)?;
        }
        if !outcome.times.is_empty() {
            let seconds =
                |&(activity, time): &(_, Duration)| (activity_name(activity), time.as_secs_f64());
            map.serialize_entry(
                "time_spent",
                &Value::from_iter(outcome.times.iter().map(seconds)),
            )?;
        }
        for (key, value) in &self.extra_keys {
            map.serialize_entry(key, value)?;
        }
        optional(
            &mut map,
            "objective",
            outcome.score().map(|score| Scored(self, score)),
        )?;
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
        if let Some(Reason::NotPlanar(witness)) = &outcome.reason {
            map.serialize_entry("obstacle", &explanation::kuratowski(witness, self.names))?;
        }
        match outcome.explanation().filter(|_| self.tells_explanation) {
            Some(proof @ (Explanation::Prices { .. } | Explanation::Cases)) => {
                map.serialize_entry("explanation", &Optimum(self, proof))?;
            }
            Some(found) => {
                let found =
                    self.with_edge_csp_names(|names| explanation::explanation(found, names));
                map.serialize_entry("explanation", &found)?;
            }
            None => {}
        }
        if outcome.kind == Kind::Cut && self.values.is_some() {
            map.serialize_entry("size", &self.chosen().len())?;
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
        if let Some(pairing) = outcome.pairing() {
            pairs::answer(&mut map, self, pairing)?;
        }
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
