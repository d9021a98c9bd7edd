//! Objectives as JSON, with every digit of their numbers.

use edgecsp_core::objective::{Number, Sense};
use serde::ser::{Error, Serialize, SerializeMap, Serializer};
use serde_json::value::RawValue;

use super::{explanation, optional};
use crate::named::Named;
use crate::{Explanation, Score};

/// A number that is written with its exact digits, where a float would round them.
pub(super) struct Exact(pub Number);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let digits = RawValue::from_string(self.0.to_string());
        digits.map_err(S::Error::custom)?.serialize(serializer)
    }
}

/// An error bound, rounded up to the digits of a float.
pub(super) fn error_bound(bound: &Number) -> Exact {
    Exact(bound.rounded_up(15))
}

/// The key `objective` of an answer.
pub(super) struct Scored<'a>(pub &'a Named<'a>, pub &'a Score);

impl Serialize for Scored<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(answer, score) = *self;
        let sense = match score.sense {
            Sense::Minimize => "minimize",
            Sense::Maximize => "maximize",
        };
        let bound = score.bound.filter(|&bound| Some(bound) != score.value);
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("value", &answer.value().map(Exact))?;
        map.serialize_entry("optimised", &score.is_optimal)?;
        optional(&mut map, "bound", bound.map(|bound| Exact(bound.into())))?;
        optional(
            &mut map,
            "error_bound",
            answer.outcome.error_bound().map(error_bound),
        )?;
        map.serialize_entry("sense", sense)?;
        optional(&mut map, "goal", answer.goal())?;
        map.end()
    }
}

/// The key `explanation` of an optimum.
pub(super) struct Optimum<'a>(pub &'a Named<'a>, pub &'a Explanation);

impl Serialize for Optimum<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(answer, proof) = *self;
        let term = |(index, weight)| (explanation::variable(index, answer.names), Exact(weight));
        let mut map = serializer.serialize_map(None)?;
        match proof {
            Explanation::Prices { odd_sets } => {
                map.serialize_entry("kind", "prices")?;
                map.serialize_entry("odd_sets", odd_sets)?;
            }
            _ => map.serialize_entry("kind", "cases")?,
        }
        map.serialize_entry(
            "weights",
            &Vec::from_iter(answer.terms().into_iter().map(term)),
        )?;
        let paid = answer.outcome.paid().iter();
        let paid = paid
            .map(|(constraint, cost)| (answer.names.constraint(*constraint), Exact(cost.clone())));
        let has_costs = answer.outcome.score.is_some_and(|score| score.has_costs);
        optional(&mut map, "costs", has_costs.then(|| Vec::from_iter(paid)))?;
        map.end()
    }
}
