//! Solves the CNF or OPB file that is named on the command line.

use edgecsp_solver::{Solver, read, verify};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = read(std::env::args_os().nth(1).ok_or("name a file")?)?.formula()?;
    let answer = Solver::new().formula(&file.formula)?;
    println!("{:?}: {:?}", answer.status(), answer.solution());
    verify(&file, answer.certificate())?;
    Ok(())
}
