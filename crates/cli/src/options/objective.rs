//! `--maximize` and `--minimize`.

use edgecsp_formats::graph::NamedGraph;
use edgecsp_solver::{Objective, Sense, Weights};

use crate::input::GraphOptions;

#[derive(clap::Args)]
pub struct ObjectiveOptions {
    /// Find the greatest total of WHAT: size, weight, or the name of a column or attribute
    #[arg(
        long,
        alias = "maximise",
        value_name = "WHAT",
        conflicts_with = "minimize"
    )]
    maximize: Option<String>,

    /// Find the least total of WHAT
    #[arg(long, alias = "minimise", value_name = "WHAT")]
    minimize: Option<String>,
}

impl ObjectiveOptions {
    /// Whether less or more is better, if there is an objective.
    pub fn sense(&self) -> Option<Sense> {
        let maximize = self.maximize.as_ref().map(|_| Sense::Maximize);
        maximize.or(self.minimize.as_ref().map(|_| Sense::Minimize))
    }

    /// Makes `input` read the weights that the objective names.
    pub fn apply_to(&self, input: &mut GraphOptions) {
        match (&self.maximize, &self.minimize) {
            (Some(what), _) => input.weigh_by("--maximize", what),
            (_, Some(what)) => input.weigh_by("--minimize", what),
            _ => {}
        }
    }

    /// The objective for a graph that was read after [`apply_to`](Self::apply_to).
    pub fn of(&self, named: &NamedGraph) -> Option<Objective> {
        Some(Objective::new(self.sense()?, weights_of(named)))
    }
}

/// The weights that were read, or 1 for each edge.
pub fn weights_of(named: &NamedGraph) -> Weights {
    let ones = || Weights::ones(named.graph.edges().len());
    named.weights.clone().unwrap_or_else(ones)
}
