//! Maximum cuts with known values, and Kuratowski subgraphs. The weighted soak has the random tests.

use edgecsp_core::graph::Graph;
use edgecsp_core::objective::Weights;
use edgecsp_planar::{CutError, Kuratowski, KuratowskiKind, maximum_cut};
use edgecsp_weighted::{Options, checker_weights};

fn certified_value(vertex_count: usize, edges: &[[u32; 2]], weights: &[i64]) -> i128 {
    let graph = Graph::new(vertex_count, edges.to_vec()).unwrap();
    let weights = Weights::from(weights.to_vec());
    let cut = maximum_cut(&graph, &weights, &Options::default().certificate(true)).unwrap();
    let certificate = cut.certificate.unwrap();
    let verdict = certificate.check_graph_optimum(vertex_count, edges, &checker_weights(&weights));
    assert_eq!(verdict.unwrap().value, cut.value.units());
    cut.value.units()
}

fn obstacle(vertex_count: usize, edges: Vec<[u32; 2]>) -> Kuratowski {
    let weights = Weights::ones(edges.len());
    let graph = Graph::new(vertex_count, edges).unwrap();
    match maximum_cut(&graph, &weights, &Options::default()) {
        Err(CutError::NotPlanar(found)) => found,
        other => panic!("{other:?}"),
    }
}

#[test]
fn bridges_loops_and_components_are_cut_each_by_itself() {
    // A triangle with a bridge and a loop, a lone vertex, and a double edge.
    let edges = [[0, 1], [1, 2], [2, 0], [2, 3], [3, 3], [5, 6], [6, 5]];
    assert_eq!(
        certified_value(7, &edges, &[1, 2, 3, 4, 50, 7, -6]),
        5 + 4 + 1
    );
    assert_eq!(certified_value(7, &edges, &[-1, -2, 3, -4, 50, 6, -7]), 2);
    assert_eq!(certified_value(0, &[], &[]), 0);
}

#[test]
fn a_wheel_loses_every_second_spoke() {
    const RIM: u32 = 2_000;
    let edges = (0..RIM).flat_map(|v| [[v, (v + 1) % RIM], [v, RIM]]);
    let edges: Vec<[u32; 2]> = edges.collect();
    let value = certified_value(RIM as usize + 1, &edges, &vec![1; edges.len()]);
    assert_eq!(value, (RIM + RIM / 2).into());
}

#[test]
fn the_subgraph_leaves_out_what_hangs_from_it() {
    let mut edges: Vec<[u32; 2]> = (1..6).flat_map(|u| (1..u).map(move |v| [u, v])).collect();
    edges.extend([[0, 1], [0, 6], [6, 6]]);
    let found = obstacle(7, edges);
    assert_eq!(found.kind, KuratowskiKind::K5);
    assert_eq!(found.branch_vertices, [1, 2, 3, 4, 5]);
    assert_eq!(found.edges, Vec::from_iter(0..10));
}

#[test]
fn the_sides_of_k33_are_listed_apart() {
    let mut edges: Vec<[u32; 2]> = [0, 2, 4]
        .iter()
        .flat_map(|&u| [[u, 1], [u, 3], [u, 5]])
        .collect();
    edges[0] = [0, 6];
    edges.push([6, 1]);
    let found = obstacle(7, edges);
    assert_eq!(found.kind, KuratowskiKind::K33);
    assert_eq!(
        (found.branch_vertices, found.edges.len()),
        (vec![0, 2, 4, 1, 3, 5], 10)
    );
}
