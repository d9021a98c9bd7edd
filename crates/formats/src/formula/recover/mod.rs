//! Finding the edge CSP that a formula encodes.
//!
//! The work is done on *pieces*: rows that stand for one or more rows of the formula. The steps
//! below are tried from the mildest on, until no variable is in more than two pieces.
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
mod simplify;
mod sweep;

use edgecsp_check::formula::Evidence;
use edgecsp_core::{Instance, Lit, Var};

use super::Formula;
use super::rows::{RowId, Term, is_true};
use budget::Budget;
use guess::Guess;
use ledger::Ledger;
pub use obstacle::Obstacle;
use occurrences::Occurrences;
use sweep::Sweep;

/// The guesses at encodings with auxiliary variables, the surest first.
const GUESSES: [Guess; 7] = [
    Guess::RareClauses(3),
    Guess::LongClauses(4),
    Guess::Numbering,
    Guess::Overlaps,
    Guess::Triangles,
    Guess::RareClauses(2),
    Guess::LongClauses(3),
];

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
    let _span = tracing::info_span!("recover").entered();
    let mut search = Search {
        ledger: Ledger::new(formula),
        removed: Vec::new(),
    };
    let constraints = search.run(formula.rows.ids().collect())?;
    let Search {
        mut ledger,
        removed,
    } = search;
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

struct Search<'a> {
    ledger: Ledger<'a>,
    removed: Vec<Removed>,
}

impl Search<'_> {
    /// The constraints of an edge CSP, or else what stands in the way of the plainest grouping.
    fn run(&mut self, rows: Vec<RowId>) -> Result<Vec<RowId>, Obstacle> {
        let mut rows = simplify::propagate(&mut self.ledger, rows, &mut self.removed);
        let mut pieces = self.group(&rows);
        let obstacle = match self.accept(&pieces) {
            Ok(constraints) => return Ok(constraints),
            Err(obstacle) => obstacle,
        };
        if let Some(constraints) = self.attempt(&rows, &pieces, &[Guess::Nested]) {
            return Ok(constraints);
        }
        for merges_equal in [false, true] {
            if merges_equal {
                let Self { ledger, removed } = self;
                let Some(merged) = simplify::merge_equal(ledger, &rows, &pieces, removed) else {
                    break;
                };
                rows = simplify::propagate(ledger, merged, removed);
            }
            let impure = simplify::remove_pure(&self.ledger, &rows, &mut self.removed);
            if merges_equal || impure.len() < rows.len() {
                rows = impure;
                pieces = self.group(&rows);
            }
            let alone = [Guess::Nested]
                .iter()
                .chain(&GUESSES)
                .map(std::slice::from_ref);
            let mut attempts = alone.chain([&GUESSES[..]]);
            if let Some(found) = attempts.find_map(|guesses| self.attempt(&rows, &pieces, guesses))
            {
                return Ok(found);
            }
        }
        Err(obstacle)
    }

    fn group(&mut self, rows: &[RowId]) -> Vec<RowId> {
        let mut pieces = clauses::group(&mut self.ledger, rows);
        self.merge(&mut pieces);
        tracing::debug!(rows = rows.len(), pieces = pieces.len(), "grouped");
        pieces
    }

    fn merge(&mut self, pieces: &mut Vec<RowId>) {
        merge::drop_implied(&self.ledger, pieces);
        merge::merge_same_count(&mut self.ledger, pieces);
    }

    /// Projects the modules of each guess in turn. If that ends in no edge CSP, it is all undone.
    fn attempt(
        &mut self,
        rows: &[RowId],
        pieces: &[RowId],
        guesses: &[Guess],
    ) -> Option<Vec<RowId>> {
        let removed_before = self.removed.len();
        let mut pieces = pieces.to_vec();
        for &guess in guesses {
            for guess in [guess, Guess::Nested] {
                let cut = guess.cut(&self.ledger, rows, &pieces);
                let is_changed =
                    modules::project(&mut self.ledger, &mut pieces, cut, &mut self.removed);
                if is_changed {
                    self.merge(&mut pieces);
                }
                tracing::debug!(?guess, pieces = pieces.len(), "projected");
                match self.accept(&pieces) {
                    Ok(constraints) => return Some(constraints),
                    Err(_) if !is_changed => break,
                    Err(_) => {}
                }
            }
        }
        self.removed.truncate(removed_before);
        None
    }

    /// The pieces as the constraints of an edge CSP, if they are that.
    fn accept(&mut self, pieces: &[RowId]) -> Result<Vec<RowId>, Obstacle> {
        let ledger = &mut self.ledger;
        let allows_nothing = |&&id: &&RowId| {
            let row = ledger.row(id);
            row.is_count() && !row.allowed.meets(0, row.len())
        };
        if let Some(&empty) = pieces.iter().find(allows_nothing) {
            return Ok(vec![empty]);
        }
        let occurrences = Occurrences::of_rows(ledger, pieces);
        let counts = ledger
            .variables()
            .rev()
            .map(|var| (var, occurrences.of(var).len()));
        if let Some((variable, constraints @ 3..)) = counts.max_by_key(|&(_, count)| count) {
            return Err(Obstacle::Overused {
                variable,
                constraints,
            });
        }
        let mut waste = Budget::for_size(0);
        let constraints = pieces.iter().map(|&id| {
            let row = ledger.row(id);
            if relation::is_taken(&Vec::<Term>::from_iter(row.terms()), row.allowed) {
                return Ok(id);
            }
            let scope: Vec<Var> = row.variables().collect();
            match modules::projection(ledger, &[id], &scope, &mut waste) {
                Some((terms, allowed)) => Ok(ledger.lemma(&terms, allowed, vec![id])),
                None => Err(Obstacle::Relation { scope }),
            }
        });
        constraints.collect()
    }
}
