//! The JSON keys that only assignments and pairings have.

use edgecsp_dense::{Count, LeftOver, Reason};
use serde::ser::SerializeMap;
use serde_json::json;

use super::objective::{Exact, error_bound};
use super::optional;
use crate::named::{Named, pairs::goal};
use crate::{Pairing, ProvedPairs};

pub(super) fn answer<M: SerializeMap>(
    map: &mut M,
    named: &Named,
    pairing: &Pairing,
) -> Result<(), M::Error> {
    let [rows, columns] = pairing.shape;
    map.serialize_entry("vertices", &pairing.vertex(1, columns))?;
    if !pairing.rules.within {
        map.serialize_entry("rows", &rows)?;
        map.serialize_entry("columns", &columns)?;
    }
    let costs = pairing.costs.iter().map(|cost| Exact(pairing.shown(cost)));
    optional(map, "costs", named.subgraph.map(|_| Vec::from_iter(costs)))?;
    let describe = |member: &LeftOver| {
        let reason = match member.reason {
            Reason::NoPartner => "no_partner",
            Reason::TooDear => "too_dear",
            Reason::Enough => "enough",
            _ => "outnumbered",
        };
        let side = (!pairing.rules.within).then(|| ["row", "column"][member.side]);
        json!({"name": named.member(pairing, member), "side": side, "reason": reason})
    };
    map.serialize_entry(
        "left_over",
        &Vec::from_iter(pairing.left_over.iter().map(describe)),
    )
}

pub(super) fn claim<M: SerializeMap>(
    map: &mut M,
    proved: &ProvedPairs,
    is_whole: bool,
) -> Result<(), M::Error> {
    struct Best<'a>(&'a ProvedPairs, bool);

    impl serde::Serialize for Best<'_> {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let (proved, rules) = (self.0, &self.0.rules);
            let mut map = serializer.serialize_map(None)?;
            map.serialize_entry("value", &Exact(proved.shown_value()))?;
            map.serialize_entry("optimised", &self.1)?;
            optional(
                &mut map,
                "error_bound",
                proved.error_bound.as_ref().map(error_bound),
            )?;
            map.serialize_entry(
                "sense",
                if rules.maximize {
                    "maximize"
                } else {
                    "minimize"
                },
            )?;
            map.serialize_entry(
                "among",
                if rules.count == Count::Most {
                    "largest"
                } else {
                    "all"
                },
            )?;
            map.serialize_entry("goal", &goal(rules))?;
            map.end()
        }
    }

    let size = proved.pairs.as_ref().map(Vec::len);
    optional(map, "objective", size.map(|_| Best(proved, is_whole)))?;
    optional(map, "size", size)
}
