//! A proved claim as JSON.

use edgecsp_check::objective::Size;
use edgecsp_check::{Question, Verdict};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::Map;

use super::objective::{Exact, error_bound};
use super::optional;
use crate::named::proved::written;
use crate::named::{Naming, naming};
use crate::{Proved, ProvedOptimum};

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
            Proved::Matching(_) | Proved::PerfectMatching(..) => "matching",
            Proved::Factor(..) => "factor",
            Proved::Instance(_) => "instance",
            Proved::Formula(_) => "formula",
            Proved::Planar(_) => "planar",
            Proved::Pairs(proved) if proved.rules.within => "pairing",
            Proved::Pairs(_) => "assignment",
            Proved::Optimum(optimum) => match optimum.question {
                Question::Matching(_) => "matching",
                Question::Factor(_) => "factor",
                Question::Cut(_) => "cut",
                Question::Formula(_) => "formula",
                Question::Planar(_) => "planar",
                _ => "instance",
            },
        };
        map.serialize_entry("problem", problem)?;
        if let Proved::Matching(verdict) | Proved::PerfectMatching(verdict, _) = proved {
            map.serialize_entry("capacity", &verdict.capacity)?;
            map.serialize_entry("size", &verdict.size)?;
            map.serialize_entry("upper_bound", &verdict.at_most)?;
        }
        if !matches!(proved, Proved::Matching(_)) {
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
        if let Proved::Pairs(pairs) = proved {
            super::pairs::claim(&mut map, pairs, proved.is_whole())?;
        }
        if let Proved::Optimum(optimum) = proved {
            map.serialize_entry("objective", &Best(optimum, proved.is_whole()))?;
            map.serialize_entry("size", &optimum.verdict.size)?;
            if let Question::Matching(capacity) = optimum.question {
                map.serialize_entry("capacity", &capacity)?;
            }
        }
        if let Proved::Factor(_, degrees)
        | Proved::Optimum(ProvedOptimum {
            question: Question::Factor(degrees),
            ..
        }) = proved
        {
            let overrides = degrees.overrides.keys().map(|&vertex| {
                let name = naming::vertex(names, vertex as usize);
                (name.into_owned(), written(degrees, Some(vertex)).into())
            });
            map.serialize_entry("degrees", &written(degrees, None))?;
            map.serialize_entry("overrides", &Map::from_iter(overrides))?;
        }
        if let Some(graph) = names.problem().graph() {
            map.serialize_entry("vertices", &graph.vertex_count())?;
            map.serialize_entry("edges", &graph.edges().len())?;
        }
        map.end()
    }
}

/// The key `objective` of a claim, and whether rounding leaves it optimal.
struct Best<'a>(&'a ProvedOptimum, bool);

impl Serialize for Best<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let goal = self.0.verdict.goal;
        let among = match goal.size {
            Size::Largest => "largest",
            Size::Perfect => "perfect",
            _ => "all",
        };
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("value", &Exact(self.0.exact_value.clone()))?;
        map.serialize_entry("optimised", &self.1)?;
        optional(
            &mut map,
            "error_bound",
            self.0.error_bound.as_ref().map(error_bound),
        )?;
        map.serialize_entry(
            "sense",
            if goal.maximize {
                "maximize"
            } else {
                "minimize"
            },
        )?;
        map.serialize_entry("among", among)?;
        map.end()
    }
}
