//! The embedded SAT solver, for what is outside the theory.
//!
//! It is batsat, a port of MiniSat in pure Rust, so installing needs no C++ compiler.

use std::cell::Cell;

use batsat::{Callbacks, SolverInterface, lbool};
use edgecsp_core::{Stop, Stopped};

use crate::Formula;

/// The decisions, or the clauses loaded, between two looks at the clock.
const STEPS_BETWEEN_CHECKS: usize = 64;

/// Ends the search when the run is stopped.
struct Watch<'a> {
    stop: &'a Stop,
    steps: Cell<usize>,
    stopped: Cell<Option<Stopped>>,
}

impl Callbacks for Watch<'_> {
    fn stop(&self) -> bool {
        if self
            .steps
            .replace(self.steps.get() + 1)
            .is_multiple_of(STEPS_BETWEEN_CHECKS)
        {
            self.stopped.set(self.stop.check().err());
        }
        self.stopped.get().is_some()
    }
}

/// A model of `formula`, or none if it has none. The caller checks it against the input.
pub fn solve(formula: &Formula, stop: &Stop) -> Result<Option<Vec<bool>>, Stopped> {
    let clauses = formula.to_clauses();
    let watch = Watch {
        stop,
        steps: Cell::new(0),
        stopped: Cell::new(None),
    };
    let mut solver = batsat::Solver::new(batsat::SolverOpts::default(), watch);
    // The solver gets only the variables that occur, however many the formula declares.
    let mut variables: Vec<Option<batsat::Var>> = vec![None; clauses.variable_count()];
    let mut literals = Vec::new();
    for (position, clause) in clauses.iter().enumerate() {
        if position.is_multiple_of(STEPS_BETWEEN_CHECKS) {
            stop.check()?;
        }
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
        return Err(stop.check().expect_err("only a stop ends the search early"));
    }
    let own = variables[..formula.variable_count()].iter();
    let values = own.map(|variable| variable.is_some_and(|v| solver.value_var(v) == lbool::TRUE));
    Ok(Some(values.collect()))
}
