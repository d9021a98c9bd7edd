//! The embedded SAT solver, for what is outside the theory.
//!
//! It is batsat, a port of MiniSat in pure Rust, so installing needs no C++ compiler.

use batsat::{BasicSolver, SolverInterface, lbool};
use edgecsp_core::Instance;
use edgecsp_formats::formula::Formula;

use crate::error::{Error, Result};

/// A value for each variable of `instance` that satisfies it, or none if there is no solution.
pub fn solve(instance: &Instance) -> Result<Option<Vec<bool>>> {
    solve_formula(&Formula::from_instance(instance))
}

/// A model of `formula`, or none if it has none. The caller checks it against the input.
pub fn solve_formula(formula: &Formula) -> Result<Option<Vec<bool>>> {
    let clauses = formula.to_clauses();
    let mut solver = BasicSolver::default();
    // The solver gets only the variables that occur, however many the formula declares.
    let mut variables: Vec<Option<batsat::Var>> = vec![None; clauses.variable_count()];
    let mut literals = Vec::new();
    for clause in clauses.iter() {
        literals.clear();
        for lit in clause {
            let variable = &mut variables[lit.var().index()];
            let variable = *variable.get_or_insert_with(|| solver.new_var_default());
            literals.push(batsat::Lit::new(variable, !lit.is_negated()));
        }
        if !solver.add_clause_reuse(&mut literals) {
            return Ok(None);
        }
    }
    drop(clauses);

    let answer = solver.solve_limited(&[]);
    if answer == lbool::FALSE {
        return Ok(None);
    }
    if answer != lbool::TRUE {
        return Err(Error::no_answer("the SAT solver gave up"));
    }
    let own = variables[..formula.variable_count()].iter();
    let values = own.map(|variable| variable.is_some_and(|v| solver.value_var(v) == lbool::TRUE));
    Ok(Some(values.collect()))
}
