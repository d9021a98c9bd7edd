//! A random problem, and what the definition says about it.

use edgecsp_core::graph::{Degrees, Graph};
use edgecsp_core::objective::{Costs, Decimal, Objective, Sense, Weights};
use edgecsp_core::{ConstraintId, Instance};
use edgecsp_testkit::seeded::{self, Mix, graphs};
use edgecsp_weighted::Size;
use fastrand::Rng;

/// The kinds of problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    /// Matchings: any, largest or perfect
    Matching,
    /// The same with a capacity of 0, 2 or 3
    Capacity,
    /// Factors with ranges and parity ranges
    Factor,
    /// Factors with gaps
    Gaps,
    /// Counts and parities, with negations, free variables and loops
    Counts,
    /// Tables that are products of those
    Products,
    /// Arbitrary tables and counts
    Tables,
    /// Variables that occur more than twice
    Crowded,
    /// Anything, with no objective
    Decide,
    /// Planar cuts, and graphs that are not planar
    Cut,
    /// Costs on tuples and counts that have gadgets
    Costs,
    /// Any costs, and some variables that occur more than twice
    AnyCosts,
    /// Costs on degrees, with or without a gadget, among all factors or the largest
    Loads,
    /// Costs on the faces of a grid that have gadgets
    Faces,
    /// Any self-complementary costs on those
    AnyFaces,
    /// Gaps at most constraints: counts with single gaps, and tables with no gadget
    AllGaps,
}

pub enum Problem {
    Matching(Graph, usize, Size),
    Factor(Graph, Degrees, Size),
    Instance(Instance),
    Planar(Instance),
    Cut(Graph),
}

pub struct Task {
    pub problem: Problem,
    pub objective: Option<Objective>,
    /// Whether the kind is one that needs no split.
    pub is_polynomial: bool,
}

/// How good a solution is. Less is better, and the first number counts only among the largest.
pub type Score = (isize, i128);

impl Task {
    /// One that `is_small` can be judged by exhaustive search.
    pub fn draw(kind: Kind, is_small: bool, rng: &mut Rng) -> Self {
        let size = [Size::Any, Size::Largest, Size::Perfect][rng.usize(..3)];
        let graph = graphs::multigraph(is_small, rng);
        let some = rng.usize(1..=8);
        let mut instance = |products, arbitrary, extra_ports| {
            let mix = Mix {
                products,
                arbitrary,
                extra_ports,
            };
            Problem::Instance(seeded::planted(mix, is_small, rng))
        };
        let mut costs = Costs::default();
        let problem = match kind {
            Kind::Counts => instance(false, 0, 0),
            Kind::Products => instance(true, 0, 0),
            Kind::Tables => instance(true, some, 0),
            Kind::Crowded => instance(true, some % 3, some),
            Kind::Decide => instance(true, some, 2 * (some % 4)),
            Kind::Matching => Problem::Matching(graph, 1, size),
            Kind::Capacity => Problem::Matching(graph, [0, 2, 2, 2, 3, 3][rng.usize(..6)], size),
            Kind::Factor | Kind::Gaps => {
                let gapped = if kind == Kind::Gaps { 2 * some } else { 0 };
                let degrees = graphs::degree_sets(&graph, gapped, rng);
                Problem::Factor(graph, degrees, Size::Any)
            }
            Kind::Costs | Kind::AnyCosts => {
                let arbitrary = if kind == Kind::Costs { 0 } else { some };
                let Problem::Instance(plain) = instance(true, 0, arbitrary % 3) else {
                    unreachable!("an instance was drawn")
                };
                let valued;
                (valued, costs) = seeded::costs::with_costs(&plain, arbitrary, rng);
                Problem::Instance(valued)
            }
            Kind::Loads => {
                let mut degrees = graphs::degree_sets(&graph, 0, rng);
                let all = graphs::degrees_in(&graph, &Vec::from_iter(0..graph.edges().len()));
                for (vertex, &degree) in all.iter().enumerate().skip(some % 3) {
                    let has_gadget = rng.usize(..all.len()) >= some / 2;
                    degrees.set_costs(
                        Some(vertex),
                        &seeded::costs::degree_costs(degree, has_gadget, rng),
                    );
                }
                costs = degrees.costs_in(&graph);
                Problem::Factor(
                    graph,
                    degrees,
                    if size == Size::Largest {
                        size
                    } else {
                        Size::Any
                    },
                )
            }
            Kind::AllGaps => Problem::Instance(seeded::gapped(is_small, rng)),
            Kind::Faces | Kind::AnyFaces => {
                let faces;
                (faces, costs) =
                    seeded::costs::faces(is_small, if kind == Kind::Faces { 0 } else { some }, rng);
                Problem::Planar(faces)
            }
            Kind::Cut => Problem::Cut(graphs::nearly_planar(is_small, rng)),
        };
        let count = match &problem {
            Problem::Instance(instance) | Problem::Planar(instance) => instance.variable_count(),
            Problem::Matching(graph, ..) | Problem::Factor(graph, ..) | Problem::Cut(graph) => {
                graph.edges().len()
            }
        };
        let splits = [
            Kind::Gaps,
            Kind::Tables,
            Kind::Crowded,
            Kind::Decide,
            Kind::AnyCosts,
            Kind::Loads,
            Kind::AnyFaces,
            Kind::AllGaps,
        ];
        let mut objective = (kind != Kind::Decide).then(|| seeded::objective(count, rng));
        if kind == Kind::Cut {
            objective = objective.map(|objective| Objective::maximize(objective.weights));
        }
        if let Some(Objective { sense, weights, .. }) = &objective
            && (!costs.is_empty()
                || matches!(
                    problem,
                    Problem::Planar(_) | Problem::Factor(.., Size::Largest)
                ))
        {
            // Most weights are cut to the size of the costs, so that both matter.
            let modulus = match &problem {
                Problem::Planar(_) => 1,
                Problem::Instance(_) if rng.u8(..8) == 0 => i128::MAX,
                _ => 20,
            };
            let units = (0..count)
                .map(|index| weights.units(index) % modulus)
                .collect();
            let weights = Weights::from_units(units, weights.places() % 2)
                .expect("the weights are no greater");
            objective = Objective::new(*sense, weights).with_costs(costs).ok();
        }
        Self {
            problem,
            objective,
            is_polynomial: !splits.contains(&kind),
        }
    }

    /// The number of values in a solution.
    pub fn width(&self) -> usize {
        match &self.problem {
            Problem::Matching(graph, ..) | Problem::Factor(graph, ..) => graph.edges().len(),
            Problem::Instance(instance) | Problem::Planar(instance) => instance.variable_count(),
            Problem::Cut(graph) => graph.vertex_count(),
        }
    }

    /// The score of `values` by the definition of the problem, if they are a solution.
    pub fn score(&self, values: &[bool]) -> Option<Score> {
        let is_solution = match &self.problem {
            Problem::Matching(graph, capacity, size) => {
                let least = if *size == Size::Perfect { *capacity } else { 0 };
                let mut degrees = graphs::degrees_in(graph, &graphs::chosen(values)).into_iter();
                degrees.all(|degree| (least..=*capacity).contains(&degree))
            }
            Problem::Factor(graph, allowed, _) => {
                let mut degrees = graphs::degrees_in(graph, &graphs::chosen(values))
                    .into_iter()
                    .enumerate();
                degrees.all(|(vertex, degree)| allowed.of(vertex).contains(degree))
            }
            Problem::Instance(instance) | Problem::Planar(instance) => instance.is_solution(values),
            Problem::Cut(_) => true,
        };
        is_solution.then(|| {
            let chosen = self.chosen(values);
            let cost = |&index| self.objective.as_ref().map_or(0, |o| o.cost(index));
            let is_largest = matches!(
                self.problem,
                Problem::Matching(.., Size::Largest) | Problem::Factor(.., Size::Largest)
            );
            let size = if is_largest { chosen.len() as isize } else { 0 };
            (
                -size,
                chosen.iter().map(cost).sum::<i128>() + self.paid(values),
            )
        })
    }

    /// What the constraints or the vertices cost under the `values` of a solution.
    fn paid(&self, values: &[bool]) -> i128 {
        let Some(costs) = self.objective.as_ref().and_then(Objective::costs) else {
            return 0;
        };
        let entries = match &self.problem {
            Problem::Factor(graph, ..) => graphs::degrees_in(graph, &graphs::chosen(values)),
            _ => Vec::new(),
        };
        let cost = |(constraint, position): (ConstraintId, usize)| match &self.problem {
            Problem::Instance(instance) | Problem::Planar(instance) => {
                costs.paid(instance, constraint, values)
            }
            _ => costs.relations()[position].at(entries[constraint.index()]),
        };
        costs.uses().filter_map(cost).sum()
    }

    /// The value of a solution.
    pub fn weight(&self, values: &[bool]) -> Option<Decimal> {
        let (objective, (_, cost)) = (self.objective.as_ref()?, self.score(values)?);
        let units = if objective.sense == Sense::Maximize {
            -cost
        } else {
            cost
        };
        Some(Decimal::new(units, objective.weights.places()))
    }

    fn chosen(&self, values: &[bool]) -> Vec<usize> {
        match &self.problem {
            Problem::Cut(graph) => {
                let sides = |edge: usize| graph.edges()[edge].map(|end| values[end as usize]);
                (0..graph.edges().len())
                    .filter(|&e| sides(e)[0] != sides(e)[1])
                    .collect()
            }
            _ => (0..values.len()).filter(|&index| values[index]).collect(),
        }
    }
}
