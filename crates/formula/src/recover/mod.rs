//! Finding the edge CSP that a formula encodes.
//!
//! The work is done on *pieces*: rows that stand for one or more rows of the formula.
//!
//! Invariant: the pieces follow from the formula, and each of their solutions becomes a model when
//! the removed variables are put back, the last one first.

mod budget;
mod clauses;
mod diagram;
mod guess;
mod ledger;
mod merge;
mod modules;
mod obstacle;
mod occurrences;
mod relation;
mod search;
mod simplify;
mod sweep;

use edgecsp_check::formula::Evidence;
use edgecsp_core::{Instance, Lit, Stop, Stopped, Var};

use crate::Formula;
use crate::rows::{RowId, is_true};
use ledger::Ledger;
pub use obstacle::Obstacle;
use search::Search;
use sweep::Sweep;

/// How variables that left the pieces get their values.
#[derive(Clone, Debug)]
enum Removed {
    /// This literal is true.
    Fixed(Lit),
    /// The variable has the value of the literal.
    Equal(Var, Lit),
    /// The auxiliary variables of these rows are found from the inputs, taken in this order.
    Module(Vec<RowId>, Vec<Var>),
}

/// The edge CSP of a formula, and the way back from it.
#[derive(Debug)]
pub struct Recovered<'a> {
    instance: Instance,
    ledger: Ledger<'a>,
    /// The row of each constraint of the instance.
    constraints: Vec<RowId>,
    removed: Vec<Removed>,
}

/// Finds an instance that has a solution exactly when `formula` has a model, in which no variable
/// occurs more than twice and every relation is a Δ-matroid or empty.
pub fn recover(formula: &Formula) -> Result<Recovered<'_>, Obstacle> {
    recover_or_give_up(formula, &Stop::default())
}

/// As [`recover`], but gives up soon after `stop` says so.
pub fn recover_until<'a>(
    formula: &'a Formula,
    stop: &Stop,
) -> Result<Result<Recovered<'a>, Obstacle>, Stopped> {
    let recovered = recover_or_give_up(formula, stop);
    stop.check().map(|()| recovered)
}

fn recover_or_give_up<'a>(formula: &'a Formula, stop: &Stop) -> Result<Recovered<'a>, Obstacle> {
    let _span = tracing::info_span!("recover").entered();
    let (mut ledger, mut removed) = (Ledger::new(formula, stop), Vec::new());
    let constraints = Search::new(&mut ledger, &mut removed).run(formula.rows.ids().collect())?;
    let constraints: Vec<RowId> = (constraints
        .into_iter()
        .map(|id| relation::tidy(&mut ledger, id)))
    .collect();

    const FITS: &str = "a formula is within the limits of an instance";
    let mut instance = Instance::new();
    instance
        .declare_variables(formula.variable_count)
        .expect(FITS);
    for row in constraints.iter().map(|&id| ledger.row(id)) {
        let relation = relation::relation(&Vec::from_iter(row.terms()), row.allowed);
        let relation = relation.expect("only relations are accepted");
        instance
            .add(relation, row.lits.iter().copied())
            .expect(FITS);
    }
    Ok(Recovered {
        instance,
        ledger,
        constraints,
        removed,
    })
}

impl Recovered<'_> {
    /// The edge CSP. It has the formula's variables, of which the removed ones are in no constraint.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The model of the formula that agrees with `solution` on the variables of the instance's
    /// constraints. There is none if `solution` is no solution of the instance.
    pub fn restore(&self, solution: &[bool]) -> Option<Vec<bool>> {
        let mut values = self
            .instance
            .is_solution(solution)
            .then(|| solution.to_vec())?;
        for removed in self.removed.iter().rev() {
            match removed {
                Removed::Fixed(lit) => values[lit.var().index()] = !lit.is_negated(),
                Removed::Equal(var, lit) => values[var.index()] = is_true(*lit, &values),
                Removed::Module(rows, inputs) => {
                    let rows = rows.iter().map(|&id| self.ledger.row(id));
                    Sweep::new(rows, inputs).extend(&mut values)?;
                }
            }
        }
        Some(values)
    }

    /// The steps by which the checker derives the instance from the formula.
    pub fn evidence(&self) -> Evidence {
        self.ledger.evidence(&self.constraints)
    }
}
