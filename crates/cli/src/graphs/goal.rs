//! What is asked of a graph: its instance, and the way from an outcome back to checked edges.

use edgecsp_core::Instance;
use edgecsp_core::graph::Graph;
use edgecsp_formats::graph::NamedGraph;

use crate::degrees::Degrees;
use crate::error::{Error, Result};
use crate::problem::{Origin, name_of};
use crate::report::{Report, Stopwatch, Subgraph};
use crate::solver::Outcome;
use crate::terminal::counted;

/// The subgraph that is wanted.
pub enum Goal {
    /// A largest one with degrees at most `capacity`.
    Matching { capacity: usize },
    /// Any one with these degrees.
    Factor(Degrees),
}

impl Goal {
    pub(super) fn instance(&self, graph: &Graph) -> Instance {
        let _span = tracing::info_span!("build").entered();
        match self {
            Self::Matching { capacity } => graph.matching_instance(*capacity),
            Self::Factor(degrees) => graph.factor_instance(|vertex| degrees.of(vertex)),
        }
    }

    pub(super) fn origin<'a>(&'a self, graph: &'a Graph) -> Origin<'a> {
        match self {
            &Self::Matching { capacity } => Origin::Matching { graph, capacity },
            Self::Factor(degrees) => Origin::Factor { graph, degrees },
        }
    }

    /// The report of `outcome`, whose edges have been checked against the graph.
    pub(super) fn report<'a>(
        &self,
        named: &'a NamedGraph,
        instance: &Instance,
        outcome: &Outcome,
        stopwatch: &Stopwatch,
    ) -> Result<Report<'a>> {
        let values = match (self, outcome.optimum()) {
            (Self::Matching { .. }, Some(optimum)) => Some(optimum.labeling.assignment(instance)),
            _ => outcome.solution(instance),
        };
        let edges = values.map(|values| chosen_edges(&named.graph, &values));
        if (edges.as_ref()).is_some_and(|edges| !self.allows(&named.graph, edges)) {
            return Err(Error::internal("a vertex has a degree that is not allowed"));
        }

        let mut report = match self {
            Self::Matching { .. } if edges.is_some() => Report::new(stopwatch),
            _ => Report::of(outcome, stopwatch),
        };
        describe(named, &mut report);
        if let Some(edges) = edges {
            let size = counted(edges.len(), "edge", "edges");
            report.comment(format!("{}: {size}", self.title()));
            report.subgraph = Some(Subgraph {
                edges,
                name: Box::new(|vertex| name_of(&named.names, vertex)),
            });
        }
        Ok(report)
    }

    fn title(&self) -> String {
        match self {
            Self::Matching { capacity: 1 } => "maximum matching".to_owned(),
            Self::Matching { capacity } => {
                format!("largest subgraph with degrees at most {capacity}")
            }
            Self::Factor(_) => "factor".to_owned(),
        }
    }

    /// Whether `edges` give every vertex a degree that it may have.
    fn allows(&self, graph: &Graph, edges: &[[u32; 2]]) -> bool {
        let mut counts = vec![0u32; graph.vertex_count()];
        for &end in edges.as_flattened() {
            counts[end as usize] += 1;
        }
        (counts.iter().enumerate()).all(|(vertex, &count)| match self {
            Self::Matching { capacity } => count as usize <= *capacity,
            Self::Factor(degrees) => degrees.of(vertex).contains(count as usize),
        })
    }
}

fn chosen_edges(graph: &Graph, values: &[bool]) -> Vec<[u32; 2]> {
    (graph.edges().iter().zip(values))
        .filter_map(|(&ends, &chosen)| chosen.then_some(ends))
        .collect()
}

/// Adds the size of the graph and what its reader dropped.
fn describe(named: &NamedGraph, report: &mut Report) {
    let (vertices, edges) = (named.graph.vertex_count(), named.graph.edges().len());
    report.field("vertices", vertices);
    report.field("edges", edges);
    report.field("dropped_loops", named.loops);
    report.field("dropped_repeats", named.repeats);
    report.comment(format!(
        "{}, {}",
        counted(vertices, "vertex", "vertices"),
        counted(edges, "edge", "edges")
    ));
    if named.loops + named.repeats > 0 {
        report.comment(format!(
            "dropped {} and {}",
            counted(named.loops, "loop", "loops"),
            counted(named.repeats, "repeated edge", "repeated edges")
        ));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_that_break_a_degree_are_refused() {
        let path = Graph::new(3, vec![[0, 1], [1, 2]]).unwrap();
        let matching = Goal::Matching { capacity: 1 };
        assert!(matching.allows(&path, &[[0, 1]]));
        assert!(!matching.allows(&path, path.edges()));
        let cover = Goal::Factor(Degrees {
            default: (1..=2).into(),
            overrides: Default::default(),
        });
        assert!(cover.allows(&path, path.edges()));
        assert!(!cover.allows(&path, &[[0, 1]]));
    }
}
