//! Assignments and pairings in words.

use std::borrow::Cow;

use edgecsp_core::objective::Number;
use edgecsp_dense::{Count, LeftOver, Rules};

use super::{Named, naming};
use crate::costs::shown;
use crate::words::{Name, counted, listed};
use crate::{Pairing, ProvedPairs, Status};

/// What `rules` ask for, such as "cheapest of the largest assignments".
pub(super) fn goal(rules: &Rules) -> String {
    let best = if rules.maximize { "best" } else { "cheapest" };
    let kind = if rules.within {
        "pairing"
    } else {
        "assignment"
    };
    match rules.count {
        Count::Exactly(count) => format!("{best} {kind} of {}", counted(count, "pair", "pairs")),
        Count::Unmatched(cost) => {
            format!("{best} {kind} where leaving one out costs {}", amount(cost))
        }
        _ => format!("{best} of the largest {kind}s"),
    }
}

/// A cost as a decimal, where a certificate has it with an exponent.
fn amount(cost: impl ToString) -> String {
    let written = cost.to_string();
    written
        .parse::<Number>()
        .map_or(written, |number| number.to_string())
}

/// The rest of `rules`, as clauses that each start with a comma.
fn conditions(rules: &Rules) -> String {
    let mut text = String::new();
    for (side, (loads, usual)) in ["row", "column"]
        .iter()
        .zip(rules.loads.iter().zip(Rules::default().loads))
    {
        if !loads.overrides.is_empty() {
            text += &format!(", with degrees that differ from {side} to {side}");
        } else if *loads != usual {
            text += &format!(", with degrees {} at each {side}", loads.default);
        }
    }
    text.extend(
        rules
            .max_cost
            .map(|limit| format!(", with no pair above {}", amount(limit))),
    );
    text.extend(
        rules
            .forbid
            .map(|cost| format!(", with no pair at {}", amount(cost))),
    );
    text
}

impl ProvedPairs {
    pub(super) fn describe(&self) -> String {
        let (goal, conditions) = (goal(&self.rules), conditions(&self.rules));
        let Some(pairs) = &self.pairs else {
            return format!("there is no solution, and so no {goal}{conditions}");
        };
        let (size, total) = (counted(pairs.len(), "pair", "pairs"), self.shown_value());
        let rounding = self.error_bound.as_ref().map(super::objective::rounding);
        let rounding = rounding.map_or(String::new(), |words| format!("; {words}"));
        let nearly = if self.is_exact {
            ""
        } else {
            ", to within 2^-53 of it"
        };
        format!("the {goal} has {size} and the total {total}{nearly}{conditions}{rounding}")
    }

    pub(super) fn shown_value(&self) -> Number {
        shown(&self.value, self.are_floats)
    }
}

impl<'a> Named<'a> {
    /// The solution's value as it is printed: exact, or the nearest float if the costs are floats.
    pub fn value(&self) -> Option<Number> {
        let value = self.outcome.exact_value()?;
        Some((self.outcome.pairing()).map_or_else(|| value.clone(), |found| found.shown(value)))
    }

    pub(super) fn member(&self, pairing: &Pairing, member: &LeftOver) -> Cow<'a, str> {
        naming::vertex(self.names, pairing.vertex(member.side, member.index))
    }

    /// A line for each side and each reason for which some are left over.
    pub(super) fn left_over_lines(&self, pairing: &Pairing) -> Vec<String> {
        let mut groups: Vec<Vec<&LeftOver>> = Vec::new();
        for member in &pairing.left_over {
            let is_alike =
                |other: &LeftOver| (other.side, other.reason) == (member.side, member.reason);
            match groups.iter_mut().find(|group| is_alike(group[0])) {
                Some(group) => group.push(member),
                None => groups.push(vec![member]),
            }
        }
        let state = match self.outcome.status {
            Status::Unsatisfiable => "short in the best attempt",
            _ => "left over",
        };
        let line = |group: &Vec<&LeftOver>| {
            let who = match (pairing.rules.within, group[0].side) {
                (true, _) => group.len().to_string(),
                (_, 0) => counted(group.len(), "row", "rows"),
                _ => counted(group.len(), "column", "columns"),
            };
            let names =
                (group.iter()).map(|member| Name(&self.member(pairing, member)).to_string());
            format!(
                "{who} {state} ({}): {}",
                group[0].reason,
                listed(names, " ")
            )
        };
        groups.iter().map(line).collect()
    }

    /// Why the answer holds for all pairs.
    pub(super) fn all_pairs_line(&self) -> String {
        match self.outcome.status {
            Status::Unsatisfiable => "no choice among all the pairs that are allowed meets the demands",
            _ => "nothing is better: each member has a price, and no pair at all beats the prices of its two ends",
        }
        .to_owned()
    }

    /// The points with their pairs. The members of a matrix stand in two lines, or in a circle.
    #[cfg(feature = "draw")]
    pub(super) fn pairs_picture(&self, pairing: &Pairing) -> edgecsp_draw::PairsPicture<'_> {
        let [rows, columns] = pairing.shape;
        let name = |vertex| naming::vertex(self.names, vertex).into_owned();
        let first_column = (!pairing.rules.within).then_some(rows);
        let picture =
            edgecsp_draw::PairsPicture::new(pairing.vertex(1, columns), first_column, name)
                .pairs(self.subgraph.map_or(&[], |subgraph| subgraph.ends()));
        let heading = self
            .result()
            .unwrap_or_else(|| "no solution was found".to_owned());
        let picture = picture.heading(heading[..1].to_uppercase() + &heading[1..]);
        match self.names.problem() {
            crate::Problem::Costs(costs) => picture.places(&costs.places),
            _ => picture,
        }
    }
}
