//! A maximum matching, and the barrier which shows that none is larger.

use edgecsp_solver::{Graph, Solver, verify};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let graph = Graph::from_edges([[0, 1], [0, 2], [0, 3]])?;
    let answer = Solver::new().matching(&graph)?;
    println!("{:?}, since {:?}", answer.solution(), answer.barrier());
    verify(&graph, answer.certificate())?;
    Ok(())
}
