//! Objectives in words: which one was optimised, its value, and why nothing is better.

use edgecsp_core::Var;
use edgecsp_core::objective::{Decimal, Sense};

use super::Named;
use crate::answer::Kind;
use crate::solve::crossing_edges;
use crate::words::{Name, counted};
use crate::{Explanation, Reason, Score};

/// The most weights that an explanation lists in text.
const SHOWN: usize = 20;

impl Named<'_> {
    /// What was asked for, such as "heaviest of the largest matchings", if there is an objective.
    pub(super) fn goal(&self) -> Option<String> {
        let score = self.outcome.score?;
        let best = match (
            score.sense,
            score.is_size && self.names.problem().graph().is_some(),
        ) {
            (Sense::Maximize, false) => "heaviest",
            (Sense::Minimize, false) => "lightest",
            (Sense::Maximize, true) => "largest",
            (Sense::Minimize, true) => "smallest",
        };
        Some(match self.outcome.kind {
            Kind::Matching {
                capacity,
                perfect,
                largest,
            } => match (capacity, perfect, largest) {
                (1, true, _) => format!("{best} perfect matching"),
                (1, _, true) => format!("{best} of the largest matchings"),
                (1, ..) => format!("{best} matching"),
                (_, true, _) => format!("{best} subgraph with degrees {capacity}"),
                (_, _, true) => {
                    format!("{best} of the largest subgraphs with degrees at most {capacity}")
                }
                _ => format!("{best} subgraph with degrees at most {capacity}"),
            },
            Kind::Factor => format!("{best} factor"),
            Kind::Cut => "maximum cut".to_owned(),
            _ => format!("{best} solution"),
        })
    }

    /// The edges or variables whose weights make up the solution's value.
    pub(super) fn chosen(&self) -> Vec<usize> {
        match (self.subgraph, self.values, self.names.problem().graph()) {
            (Some(subgraph), ..) => subgraph.edges().to_vec(),
            (_, Some(sides), Some(graph)) => crossing_edges(graph, sides).collect(),
            (_, Some(values), None) => (0..values.len()).filter(|&index| values[index]).collect(),
            _ => Vec::new(),
        }
    }

    /// The terms of the solution's value, if the names come with weights. Zeros count only as edges.
    pub(super) fn terms(&self) -> Vec<(usize, Decimal)> {
        let problem = self.names.problem();
        let Some(weights) = problem.weights() else {
            return Vec::new();
        };
        let counts = |&index: &usize| problem.graph().is_some() || weights.units(index) != 0;
        let chosen = self.chosen().into_iter().filter(counts);
        chosen.map(|index| (index, weights.get(index))).collect()
    }

    /// The goal and what was found for it, as "heaviest matching: 3 edges, weight 12.5".
    pub(super) fn result(&self) -> Option<String> {
        let (score, goal) = (self.outcome.score?, self.goal()?);
        let value = score.value?;
        let amount = match self.names.problem().graph() {
            Some(_) if score.is_size => counted(self.chosen().len(), "edge", "edges"),
            Some(_) => format!(
                "{}, weight {value}",
                counted(self.chosen().len(), "edge", "edges")
            ),
            None => format!("weight {value}"),
        };
        Some(match score.is_optimal {
            true => format!("{goal}: {amount}"),
            false => format!("{goal} found so far: {amount}"),
        })
    }

    /// The lines of the summary that concern the objective.
    pub(super) fn score_lines(&self, score: Score) -> Vec<String> {
        if matches!(
            self.outcome.reason,
            Some(Reason::NoEdgeCsp(_) | Reason::Ungrouped)
        ) {
            return vec![
                "the objective is not optimised, since the constraints are no edge CSP".to_owned(),
            ];
        }
        let mut lines = Vec::from_iter(self.result());
        if !matches!(self.outcome.reason, Some(Reason::Stopped(..))) {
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
                self.with_edge_csp_names(|names| Reason::Relaxed(score.outside).describe(names)),
            );
        }
        lines
    }

    /// The weights that make up an optimum, and the shape of the proof that nothing is better.
    pub(super) fn optimum_lines(&self, proof: &Explanation, whole: &str) -> Vec<String> {
        let Some(value) = self.outcome.value() else {
            return Vec::new();
        };
        let mut lines = Vec::new();
        let terms = self.terms();
        if !terms.is_empty() {
            lines.push(format!("these weights add up to {value}:"));
        }
        for &(index, weight) in terms.iter().take(SHOWN) {
            lines.push(format!(
                "  {}: {weight}",
                Name(&self.names.variable(Var::new(index)))
            ));
        }
        if terms.len() > SHOWN {
            lines.push(format!(
                "  and {} more; {whole} lists all",
                terms.len() - SHOWN
            ));
        }
        let (shared, chooser) = match (self.outcome.kind, self.names.problem().graph()) {
            (Kind::Cut, _) => ("edge's weight is shared between its two faces", "face"),
            (_, Some(_)) => ("edge's weight is shared between its two ends", "vertex"),
            (_, None) => (
                "variable's weight is shared among its constraints",
                "constraint",
            ),
        };
        let prices = format!("each {shared} so that no {chooser} gains by another choice");
        lines.push(match *proof {
            Explanation::Prices { odd_sets: 0 } => format!("nothing is better: {prices}"),
            Explanation::Prices { odd_sets } => format!(
                "nothing is better: {prices}, given a toll on crossing {}",
                counted(odd_sets, "odd set", "odd sets")
            ),
            _ => "nothing is better: the solutions split into cases, and each case has a bound of \
                  its own"
                .to_owned(),
        });
        lines
    }
}
