//! Small random problems, and their definitions applied directly.

use edgecsp_solver::{CountSet, Graph, Objective, Sense, Weights};
use fastrand::Rng;

/// A graph with at most 10 edges, loops and parallel ones included.
pub fn multigraph(rng: &mut Rng) -> Graph {
    let vertices = rng.u32(1..=8);
    let edges = (0..rng.usize(..=10)).map(|_| [rng.u32(..vertices), rng.u32(..vertices)]);
    Graph::new(vertices as usize, edges.collect()).unwrap()
}

/// Weights in tenths, with ties, zeros and both signs. One objective in five is the size.
pub fn objective(count: usize, rng: &mut Rng) -> Objective {
    let sense = [Sense::Minimize, Sense::Maximize][rng.usize(..2)];
    let weights = match rng.u8(..5) {
        0 => Weights::ones(count),
        _ => Weights::from_units((0..count).map(|_| rng.i128(-6..12)).collect(), 1).unwrap(),
    };
    Objective::new(sense, weights)
}

pub fn counts(rng: &mut Rng) -> CountSet {
    (0..=4).filter(|_| rng.u8(..5) < 3).collect()
}

pub fn all_assignments(count: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1_u32 << count).map(move |bits| (0..count).map(|i| bits >> i & 1 == 1).collect())
}

pub fn chosen(values: &[bool]) -> Vec<usize> {
    (0..values.len()).filter(|&index| values[index]).collect()
}

pub fn cost(objective: &Objective, chosen: &[usize]) -> i128 {
    chosen.iter().map(|&index| objective.cost(index)).sum()
}

pub fn degrees(graph: &Graph, edges: &[usize]) -> Vec<usize> {
    let mut degrees = vec![0; graph.vertex_count()];
    for end in edges.iter().flat_map(|&edge| graph.edges()[edge]) {
        degrees[end as usize] += 1;
    }
    degrees
}

/// Every subgraph in which `allows(vertex, degree)` holds everywhere.
pub fn subgraphs(graph: &Graph, allows: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let fits = |edges: &Vec<usize>| {
        let mut degrees = degrees(graph, edges).into_iter().enumerate();
        degrees.all(|(vertex, degree)| allows(vertex, degree))
    };
    let all = all_assignments(graph.edges().len()).map(|values| chosen(&values));
    all.filter(fits).collect()
}
