//! Objectives in words: which one was optimised, its value, and why nothing is better.

use edgecsp_check::objective::Size;
use edgecsp_core::Var;
use edgecsp_core::objective::{Number, Sense};

use super::Named;
use super::reason::relaxed;
use crate::question::{self, Kind, positions};
use crate::words::{Name, counted};
use crate::{Explanation, Outcome, Reason, Score, Status};

/// The most weights that an explanation lists in text.
const SHOWN: usize = 20;

const NOT_OPTIMISED: &str =
    "the objective is not optimised, since the constraints could not be made relations";

/// What an error `bound` means, with the bound rounded up to three digits.
pub(super) fn rounding(bound: &Number) -> String {
    let bound = bound.rounded_up(3);
    format!("the weights had to be rounded, so a solution may be better by up to {bound}")
}

impl Outcome {
    /// Why the solution is not known to be the best although the search ran to its end, if so.
    pub fn warning(&self) -> Option<String> {
        match self
            .error_bound()
            .filter(|_| self.score.is_some_and(|score| !score.is_optimal))
        {
            Some(bound) => Some(rounding(bound)),
            None => self.ignores_objective().then(|| NOT_OPTIMISED.to_owned()),
        }
    }

    /// Whether this is just any model of a formula that has an objective.
    fn ignores_objective(&self) -> bool {
        (self.score.is_some() && self.status != Status::Unsatisfiable)
            && matches!(self.reason, Some(Reason::NoEdgeCsp(_) | Reason::Ungrouped))
    }
}

impl Named<'_> {
    /// What was asked for, such as "heaviest of the largest matchings", if there is an objective.
    pub(super) fn goal(&self) -> Option<String> {
        if let Some(pairing) = self.outcome.pairing() {
            return Some(super::pairs::goal(&pairing.rules));
        }
        let score = self.outcome.score?;
        let best = match (
            score.sense,
            score.is_size && self.names.problem().graph().is_some(),
        ) {
            (Sense::Maximize, _) if score.has_costs => "best",
            (Sense::Minimize, _) if score.has_costs => "cheapest",
            (Sense::Maximize, false) => "heaviest",
            (Sense::Minimize, false) => "lightest",
            (Sense::Maximize, true) => "largest",
            (Sense::Minimize, true) => "smallest",
        };
        Some(match self.outcome.kind {
            Kind::Matching { capacity, size } => match (capacity, size) {
                (1, Size::Perfect) => format!("{best} perfect matching"),
                (1, Size::Largest) => format!("{best} of the largest matchings"),
                (1, _) => format!("{best} matching"),
                (_, Size::Perfect) => format!("{best} subgraph with degrees {capacity}"),
                (_, Size::Largest) => {
                    format!("{best} of the largest subgraphs with degrees at most {capacity}")
                }
                _ => format!("{best} subgraph with degrees at most {capacity}"),
            },
            Kind::Factor {
                size: Size::Largest,
            } => format!("{best} of the largest factors"),
            Kind::Factor { .. } => format!("{best} factor"),
            Kind::Cut if score.sense == Sense::Maximize => "maximum cut".to_owned(),
            Kind::Cut => format!("{best} cut"),
            _ => format!("{best} solution"),
        })
    }

    /// The edges or variables whose weights make up the solution's value.
    pub(super) fn chosen(&self) -> Vec<usize> {
        match (self.subgraph, self.values) {
            (Some(subgraph), _) => subgraph.edges().to_vec(),
            (_, Some(values)) => {
                positions(&question::counted(values, self.names.problem().graph())).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The terms of the solution's value, if the names come with weights. Zeros count only as edges.
    pub(super) fn terms(&self) -> Vec<(usize, Number)> {
        let problem = self.names.problem();
        let Some(weights) = problem.weights() else {
            return Vec::new();
        };
        let terms = self
            .chosen()
            .into_iter()
            .map(|index| (index, weights.exact(index)));
        (terms.filter(|(_, weight)| problem.graph().is_some() || !weight.is_zero())).collect()
    }

    /// The goal and what was found for it, as "heaviest matching: 3 edges, weight 12.5".
    pub(super) fn result(&self) -> Option<String> {
        let (score, goal) = (self.outcome.score?, self.goal()?);
        let value = self.value()?;
        let measure = match (score.has_costs, score.sense) {
            (false, _) => "weight",
            (true, Sense::Minimize) => "cost",
            (true, Sense::Maximize) => "value",
        };
        let amount = match self.names.problem().graph() {
            _ if self.outcome.kind == Kind::Pairs => {
                format!(
                    "{}, total {value}",
                    counted(self.chosen().len(), "pair", "pairs")
                )
            }
            Some(_) if score.is_size => counted(self.chosen().len(), "edge", "edges"),
            Some(_) => format!(
                "{}, {measure} {value}",
                counted(self.chosen().len(), "edge", "edges")
            ),
            None => format!("{measure} {value}"),
        };
        Some(match (score.is_optimal, self.outcome.error_bound()) {
            (true, _) => format!("{goal}: {amount}"),
            (false, Some(_)) => format!("{goal} for the rounded weights: {amount}"),
            (false, None) => format!("{goal} found so far: {amount}"),
        })
    }

    /// The lines of the summary that concern the objective.
    pub(super) fn score_lines(&self, score: Score) -> Vec<String> {
        if self.outcome.ignores_objective() {
            return vec![NOT_OPTIMISED.to_owned()];
        }
        let mut lines = Vec::from_iter(self.result());
        lines.extend(self.outcome.error_bound().map(rounding));
        if !self.outcome.is_stopped() {
            return lines;
        }
        if let Some(bound) = score.bound.filter(|_| !score.is_optimal) {
            let side = match score.sense {
                Sense::Minimize => "below",
                Sense::Maximize => "above",
            };
            lines.push(format!(
                "not optimised: all that is known is that no solution is {side} {bound}"
            ));
        }
        if !score.outside.is_empty() {
            lines.push(
                self.with_edge_csp_names(|names| relaxed(&score.outside, names, score.has_costs)),
            );
        }
        lines
    }

    /// The weights that make up an optimum, and the shape of the proof that nothing is better.
    pub(super) fn optimum_lines(&self, proof: &Explanation, whole: &str) -> Vec<String> {
        let Some(value) = self.outcome.exact_value() else {
            return Vec::new();
        };
        let (terms, paid) = (self.terms(), self.outcome.paid());
        let weights = terms.iter().map(|(index, weight)| {
            format!(
                "  {}: {weight}",
                Name(&self.names.variable(Var::new(*index)))
            )
        });
        let costs = (paid.iter()).map(|(constraint, cost)| {
            format!("  {} costs {cost}", self.names.describe(*constraint))
        });
        let heading = match (terms.len(), paid.len()) {
            (0, 0) => None,
            (_, 0) => Some(format!("these weights add up to {value}:")),
            _ => Some(format!(
                "these costs{} give {value}:",
                if terms.is_empty() { "" } else { " and weights" }
            )),
        };
        let mut lines = Vec::from_iter(heading);
        lines.extend(costs.chain(weights).take(SHOWN));
        if let Some(more @ 1..) = (terms.len() + paid.len()).checked_sub(SHOWN) {
            lines.push(format!("  and {more} more; {whole} lists all"));
        }
        let (shared, chooser) = match (self.outcome.kind, self.names.problem().graph()) {
            (Kind::Cut, _) => ("edge's weight is shared between its two faces", "face"),
            (Kind::Planar, _) if self.outcome.is_through_plane => {
                ("side has a price in each of its two faces", "face")
            }
            (_, Some(_)) => ("edge's weight is shared between its two ends", "vertex"),
            (_, None) => (
                "variable's weight is shared among its constraints",
                "constraint",
            ),
        };
        let prices = format!("each {shared} so that no {chooser} gains by another choice");
        let reason = match *proof {
            Explanation::Prices { odd_sets: 0 } => prices,
            Explanation::Prices { odd_sets } => format!(
                "{prices}, given a toll on crossing {}",
                counted(odd_sets, "odd set", "odd sets")
            ),
            _ => "the solutions split into cases, and each case has a bound of its own".to_owned(),
        };
        let scope = self
            .outcome
            .error_bound()
            .map_or("", |_| " for the rounded weights");
        lines.push(format!("nothing is better{scope}: {reason}"));
        lines
    }
}
