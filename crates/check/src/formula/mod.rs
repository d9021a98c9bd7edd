//! Claims about a CNF or OPB formula, through constraints that follow from it.
//!
//! A formula is a list of [`Row`]s. A model is checked on those rows. A refutation is a list of
//! [`Step`]s that fix variables, add lemmas and pick the constraints of an edge CSP, followed by a
//! claim about that CSP. Every model of the formula has the fixed values and satisfies every
//! lemma, so it is a solution of the CSP; if the CSP has none, the formula has no model.

mod cases;
mod counting;
mod learnt;
mod optimum;
mod propagator;
mod row;
mod text;

pub use learnt::{Event, LearntClauses};
pub use optimum::check_optimum;
pub use row::{Allowed, Row};

use crate::{Certificate, Claim, Fingerprint, Problem, Question, Rejection, Verdict};

/// What links the formula to the claim. A model needs no steps.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evidence {
    /// The steps, in order.
    pub steps: Vec<Step>,
}

/// One step of [`Evidence`]. Rows are numbered from 0: those of the formula, then the lemmas.
/// A step reads each row that it names with the values fixed so far put in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Fixes the variables to which this row leaves only one value.
    Propagate(u32),
    /// Adds a row that follows from the rows with these numbers.
    Lemma(Row, Vec<u32>),
    /// Makes this row the next constraint of the edge CSP.
    Constraint(u32),
    /// Adds the row that allows nothing, as these clauses refute the rows by unit propagation.
    Learn(LearntClauses),
}

/// Why a certificate for a formula is refused. Steps, rows and variables count from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The certificate is for something else, or its claim about the edge CSP fails.
    #[error(transparent)]
    Claim(#[from] Rejection),
    /// The model breaks this row of the formula.
    #[error("the assignment breaks row {0} of the formula, counting from 0")]
    Violated(usize),
    /// This row has a variable that the formula lacks.
    #[error("row {0} has a variable that the formula lacks")]
    UnknownVariable(usize),
    /// This step names a row that does not exist yet.
    #[error("step {0} names a row that does not exist")]
    UnknownRow(usize),
    /// No rule shows that the lemma of this step follows from its premises.
    #[error("the lemma of step {0} is not shown to follow from its premises")]
    DoesNotFollow(usize),
    /// The row that this step makes a constraint is no count, parity or table.
    #[error("step {0} names a row that is no count, parity or table")]
    NotARelation(usize),
    /// Unit propagation does not refute the negation of a learnt clause.
    #[error("learnt clause {clause} of step {step} does not follow by unit propagation")]
    NotImplied {
        /// The step.
        step: usize,
        /// The number of the clause among those that the step learns.
        clause: usize,
    },
    /// A clause is forgotten that is not yet learnt, or is already forgotten.
    #[error("step {step} forgets clause {clause}, which it does not have")]
    UnknownClause {
        /// The step.
        step: usize,
        /// The number that was given.
        clause: usize,
    },
    /// Unit propagation finds no conflict after the last learnt clause of this step.
    #[error("the learnt clauses of step {0} do not end in a conflict")]
    NoConflict(usize),
}

/// The fingerprint of the formula with these `rows` on `variable_count` variables.
pub fn fingerprint(variable_count: usize, rows: &[Row]) -> Fingerprint {
    Fingerprint::of(rows.iter().map(Row::digest)).then(variable_count as u64)
}

/// Checks `certificate` for the formula with these `rows` on `variable_count` variables.
///
/// Bounds in the verdict are about the certificate's edge CSP; satisfiability is the formula's.
pub fn check(
    variable_count: usize,
    rows: &[Row],
    certificate: &Certificate,
) -> Result<Verdict, Error> {
    let Question::Formula(evidence) = &certificate.question else {
        return Err(Rejection::OtherQuestion.into());
    };
    certificate.expect_input(fingerprint(variable_count, rows))?;
    if let Some(row) = rows.iter().position(|row| !row.fits(variable_count)) {
        return Err(Error::UnknownVariable(row));
    }
    match &certificate.claim {
        Claim::Assignment(values) => check_model(variable_count, rows, values),
        claim => match claim.check(&evidence.derive(variable_count, rows)?.0)? {
            // A solution of some consequences of the formula says nothing about the formula.
            Verdict::Satisfiable => Err(Rejection::NoClaim.into()),
            verdict => Ok(verdict),
        },
    }
}

fn check_model(expected: usize, rows: &[Row], values: &[bool]) -> Result<Verdict, Error> {
    let found = values.len();
    if found != expected {
        return Err(Rejection::AssignmentLength { expected, found }.into());
    }
    match rows.iter().position(|row| !row.holds(values)) {
        Some(row) => Err(Error::Violated(row)),
        None => Ok(Verdict::Satisfiable),
    }
}

impl Evidence {
    /// Evidence made of `steps`. Nothing is checked yet.
    pub fn new(steps: Vec<Step>) -> Self {
        Self { steps }
    }

    /// Checks each step, and returns the constraints that were picked and the values that were fixed.
    fn derive(
        &self,
        variable_count: usize,
        formula: &[Row],
    ) -> Result<(Problem, Vec<Option<bool>>), Error> {
        let mut problem = Problem::new(variable_count).map_err(Rejection::from)?;
        let contradiction = Row::contradiction();
        let mut rows: Vec<&Row> = formula.iter().collect();
        let mut fixed = vec![None; variable_count];
        for (index, step) in self.steps.iter().enumerate() {
            let read = |&number: &u32| match rows.get(number as usize) {
                Some(row) => Ok(row.given(&fixed)),
                None => Err(Error::UnknownRow(index)),
            };
            match step {
                Step::Propagate(number) => {
                    for literal in read(number)?.forced() {
                        fixed[literal.variable()] = Some(!literal.is_negated());
                    }
                }
                Step::Lemma(lemma, numbers) => {
                    let premises = numbers.iter().map(read).collect::<Result<Vec<_>, _>>()?;
                    if !lemma.fits(variable_count) {
                        return Err(Error::UnknownVariable(rows.len()));
                    }
                    if !counting::follows(lemma, &premises) && !cases::follows(lemma, &premises) {
                        return Err(Error::DoesNotFollow(index));
                    }
                    rows.push(lemma);
                }
                Step::Learn(clauses) => {
                    clauses.check(&rows, &fixed, index)?;
                    rows.push(&contradiction);
                }
                Step::Constraint(number) => {
                    let row = read(number)?;
                    let relation = row.relation().ok_or(Error::NotARelation(index))?;
                    let relation = problem.add_relation(relation);
                    let added = problem.add_constraint(relation, row.literals());
                    added.map_err(Rejection::from)?;
                }
            }
        }
        Ok((problem, fixed))
    }
}
