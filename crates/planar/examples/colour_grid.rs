//! Colours a triangulated grid so that no triangle has one colour, one step of the solver at a time.

use edgecsp_planar::dmatroid::Relation;
use edgecsp_planar::edgecsp_core::{Instance, Var, engine};
use edgecsp_planar::{Embedding, Reduction, Style, classify};

const SIDE: usize = 12;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut instance = Instance::new();
    for corner in (0..SIDE * (SIDE - 1)).filter(|corner| corner % SIDE + 1 < SIDE) {
        for third in [corner + 1, corner + SIDE] {
            let face = [corner, third, corner + SIDE + 1].map(Var::new);
            instance.add(Relation::not_all_equal(3), face)?;
        }
    }
    println!("language: {:?}", classify(&instance).complexity);

    let embedding = Embedding::find(&instance)?;
    let reduction = Reduction::new(&instance, &embedding, Style::Compact)?;
    let edge_csp = reduction.edge_csp();
    println!("edge CSP: {} variables", edge_csp.variable_count());

    let solution = engine::solve(edge_csp, &engine::Options::default())?;
    let colours = reduction.assignment(&solution.labeling.assignment(edge_csp));
    assert!(instance.is_solution(&colours));
    for row in colours.chunks(SIDE) {
        let row: String = row
            .iter()
            .map(|&dark| if dark { "# " } else { ". " })
            .collect();
        println!("{row}");
    }
    Ok(())
}
