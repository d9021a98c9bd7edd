//! Colours the corners of a tetrahedron so that no face has one colour only.
use edgecsp_solver::{Instance, Relation, Solver, Var, verify};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut mesh = Instance::new();
    for face in [[0, 1, 2], [0, 3, 1], [1, 3, 2], [2, 3, 0]] {
        mesh.add(Relation::not_all_equal(3), face.map(Var::new))?;
    }
    let answer = Solver::new().planar(&mesh)?;
    println!("{:?}", answer.solution());
    Ok(verify(&mesh, answer.certificate()).map(drop)?)
}
