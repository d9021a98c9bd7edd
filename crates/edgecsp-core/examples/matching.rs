//! A maximum matching and a general factor of the Petersen graph.

use edgecsp_core::dmatroid::CountSet;
use edgecsp_core::graph::Graph;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let edges = (0..5).flat_map(|i| [[i, (i + 1) % 5], [i, i + 5], [i + 5, (i + 2) % 5 + 5]]);
    let petersen = Graph::new(10, edges.collect())?;
    let show =
        |edges: Vec<usize>| -> Vec<_> { edges.iter().map(|&i| petersen.edges()[i]).collect() };

    println!(
        "a maximum matching: {:?}",
        show(petersen.maximum_matching(1)?)
    );

    let (first, others): (CountSet, CountSet) = ("3".parse()?, "0,2,3".parse()?);
    match petersen.factor(|vertex| if vertex == 0 { &first } else { &others })? {
        Some(edges) => println!("degree 3 at vertex 0 and no degree 1: {:?}", show(edges)),
        None => println!("no such subgraph"),
    }
    Ok(())
}
