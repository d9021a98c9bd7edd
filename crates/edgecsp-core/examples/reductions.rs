//! The paper's reductions on small problems: `cargo run -p edgecsp-core --example reductions`.

use edgecsp_core::dmatroid::{Relation, Table};
use edgecsp_core::graph::Graph;
use edgecsp_core::reductions::{
    delta_matroid_parity, matroid_matching, matroid_parity, realized_relation,
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Which corners of a hexagon can be deleted so that the rest has a perfect matching?
    let hexagon = Graph::new(6, (0..6).map(|v| [v, (v + 1) % 6]).collect())?;
    let realized = realized_relation(&hexagon, &[0, 1, 2, 3])?;
    println!(
        "a hexagon with four terminals realises {:?}",
        realized.tuples()
    );

    let best = delta_matroid_parity(&realized.into(), &[[0, 2], [1, 3]])?;
    println!("its tuple {} splits {} pairs", best.tuple, best.split_pairs);

    // The spanning trees of a square 0, 1, 2, 3 in which edges 4 and 5 double edges 0 and 1.
    let trees: Table = "111000 110100 101100 011100 011010 010110 001110 101001 100101 001101 \
                        001011 000111"
        .parse()?;
    let trees = Relation::from(trees);
    let best = matroid_parity(&trees, &[[0, 4], [1, 2], [3, 5]])?;
    println!(
        "the spanning tree {} holds {} whole pair",
        best.tuple, best.full_pairs
    );

    let best = matroid_matching(&hexagon, &Relation::exactly(6, 5))?;
    println!(
        "within five corners, {}, edges {:?} are a largest matching",
        best.basis, best.edges
    );
    Ok(())
}
