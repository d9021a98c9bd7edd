//! Constraints from which subsets are picked and solved.

use dmatroid::{CountSet, Relation};
use edgecsp_check::Claim;
use edgecsp_check::cases::Cases;
use edgecsp_core::{ConstraintId, Instance, Lit, SolveError, Stop, certify, engine, explain};
use edgecsp_weighted::Status;

use super::{Error, Outside};
use crate::allowed::Allowed;
use crate::recover::{self, Ledger};
use crate::rows::{Row, RowId};

/// What the choice of a subset needs to know about a constraint.
#[derive(Clone, Copy)]
pub(super) struct Shape<'a> {
    pub(super) lits: &'a [Lit],
    /// The value of a literal that can never break the constraint, if there is one. It is true for
    /// "at least", and false for "at most".
    pub(super) safe_value: Option<bool>,
    /// Whether the number of true literals is odd, if the constraint decides that.
    pub(super) is_odd: Option<bool>,
    /// Whether that is all that the constraint says.
    pub(super) is_parity: bool,
    pub(super) is_clause: bool,
    /// Whether the relation is a Δ-matroid.
    pub(super) is_in_theory: bool,
}

impl<'a> Shape<'a> {
    fn opaque(lits: &'a [Lit], is_in_theory: bool) -> Self {
        Self {
            lits,
            safe_value: None,
            is_odd: None,
            is_parity: false,
            is_clause: false,
            is_in_theory,
        }
    }

    fn of_count(lits: &'a [Lit], allowed: &Allowed, is_in_theory: bool) -> Self {
        let mut shape = Self::opaque(lits, is_in_theory);
        match *allowed {
            Allowed::Parity(odd) => shape.is_odd = Some(odd),
            Allowed::Between(low, high) => {
                shape.safe_value = (low == 0 || high >= lits.len()).then_some(low > 0);
                shape.is_odd = (low == high).then_some(low % 2 == 1);
                shape.is_clause = low == 1 && high >= lits.len();
            }
            Allowed::Ranges(ref counts) => shape.is_odd = common_parity(counts),
        }
        let alternates = |count| allowed.contains(count) != allowed.contains(count + 1);
        shape.is_parity = shape.is_odd.is_some() && (0..lits.len()).all(alternates);
        shape
    }

    pub(super) fn of_row(row: Row<'a>) -> Self {
        let is_plain = row.is_count() && !matches!(row.allowed, Allowed::Ranges(_));
        let is_in_theory = is_plain || recover::is_taken(&Vec::from_iter(row.terms()), row.allowed);
        match row.is_count() {
            true => Self::of_count(row.lits, row.allowed, is_in_theory),
            false => Self::opaque(row.lits, is_in_theory),
        }
    }

    /// The shape of each constraint of `instance`.
    pub(super) fn of_instance(instance: &'a Instance) -> Vec<Self> {
        let describe = |relation: &Relation| {
            let allowed = match relation {
                Relation::Parity(parity) => Some(Allowed::Parity(parity.is_odd())),
                Relation::Count(count) if !count.negated().iter().any(|negated| negated) => {
                    Some(count.allowed().clone().into())
                }
                _ => None,
            };
            (allowed, relation.is_delta_matroid())
        };
        let relations = Vec::from_iter(instance.relations().iter().map(describe));
        let shape = |constraint| match &relations[instance.relation_id(constraint).index()] {
            (Some(allowed), is_in_theory) => {
                Self::of_count(instance.scope(constraint), allowed, *is_in_theory)
            }
            (None, is_in_theory) => Self::opaque(instance.scope(constraint), *is_in_theory),
        };
        instance.constraints().map(shape).collect()
    }
}

fn common_parity(counts: &CountSet) -> Option<bool> {
    let mut parities = counts.ranges().flatten().map(|count| count % 2 == 1);
    let first = parities.next()?;
    parities.all(|odd| odd == first).then_some(first)
}

/// Where the constraints of a pool come from.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    /// Rows that are relations. A certificate may list them in any order.
    Rows(&'a Ledger<'a>, &'a [RowId]),
    /// Constraints of an instance. A certificate lists them in the instance's order.
    Constraints(&'a Instance, &'a [ConstraintId]),
}

/// Constraints, known by their positions.
pub(super) struct Pool<'a> {
    pub(super) source: Source<'a>,
    pub(super) shapes: Vec<Shape<'a>>,
}

/// Constraints of a pool that have no solution.
pub(super) struct Core {
    pub(super) positions: Vec<usize>,
    /// Those constraints, in that order.
    pub(super) instance: Instance,
    /// The proof for `instance`.
    pub(super) claim: Claim,
}

/// The answer for some constraints of a pool.
pub(super) enum Solved {
    Solution(Vec<bool>),
    Refuted(Core),
}

impl<'a> Pool<'a> {
    pub(super) fn of_rows(ledger: &'a Ledger<'a>, ids: &'a [RowId]) -> Self {
        let shapes = ids
            .iter()
            .map(|&id| Shape::of_row(ledger.row(id)))
            .collect();
        Self {
            source: Source::Rows(ledger, ids),
            shapes,
        }
    }

    pub(super) fn variable_count(&self) -> usize {
        match self.source {
            Source::Rows(ledger, _) => ledger.formula.variable_count,
            Source::Constraints(instance, _) => instance.variable_count(),
        }
    }

    pub(super) fn positions(&self) -> Vec<usize> {
        (0..self.shapes.len()).collect()
    }

    /// The number of these constraints and of their literals.
    pub(super) fn size(&self, positions: &[usize]) -> u64 {
        positions
            .iter()
            .map(|&position| 1 + self.shapes[position].lits.len() as u64)
            .sum()
    }

    pub(super) fn outside(&self) -> Outside {
        Outside::of(self.variable_count(), self.shapes.iter().copied())
    }

    fn instance(&self, positions: &[usize]) -> Result<Instance, Error> {
        let mut instance = Instance::new();
        instance.declare_variables(self.variable_count())?;
        for &position in positions {
            let relation = match self.source {
                Source::Rows(ledger, ids) => {
                    let row = ledger.row(ids[position]);
                    recover::relation(&Vec::from_iter(row.terms()), row.allowed)
                        .ok_or(Error::Internal("a row in a pool is no relation"))?
                }
                Source::Constraints(whole, ids) => whole.relation(ids[position]).clone(),
            };
            instance.add(relation, self.shapes[position].lits.iter().copied())?;
        }
        Ok(instance)
    }

    /// Solves these constraints, and narrows a refutation down to those that it needs. There is no
    /// answer if splitting takes more than about `cases` cases, or the run is stopped.
    pub(super) fn solve(
        &self,
        positions: &[usize],
        cases: u64,
        stop: &Stop,
    ) -> Result<Option<Solved>, Error> {
        let mut positions = positions.to_vec();
        if let Source::Constraints(..) = self.source {
            positions.sort_unstable();
        }
        let instance = self.instance(&positions)?;
        let (needed, claim) =
            match answer(&instance, cases.saturating_mul(self.size(&positions)), stop)? {
                None => return Ok(None),
                Some(Answer::Solution(values)) => return Ok(Some(Solved::Solution(values))),
                Some(Answer::Refuted { needed, claim }) => (needed, claim),
            };
        if needed.len() == positions.len() {
            return Ok(Some(Solved::Refuted(Core {
                positions,
                instance,
                claim,
            })));
        }
        let positions = Vec::from_iter(needed.iter().map(|&constraint| positions[constraint]));
        let instance = self.instance(&positions)?;
        let claim = match claim {
            Claim::Cases(cases) => Some(Claim::Cases(Cases::new(
                (0..needed.len() as u32).collect(),
                cases.steps,
            ))),
            _ => prove(&instance, stop)?,
        };
        Ok(claim.map(|claim| {
            Solved::Refuted(Core {
                positions,
                instance,
                claim,
            })
        }))
    }
}

enum Answer {
    Solution(Vec<bool>),
    /// The claim is about the whole instance, though the `needed` constraints alone have no solution.
    Refuted {
        needed: Vec<usize>,
        claim: Claim,
    },
}

/// The proof for an `instance` that is known to be refuted without a split, unless stopped.
pub(super) fn prove(instance: &Instance, stop: &Stop) -> Result<Option<Claim>, Error> {
    match answer(instance, u64::MAX, stop)? {
        Some(Answer::Solution(_)) => Err(Error::Internal("a refuted part has a solution")),
        Some(Answer::Refuted { claim, .. }) => Ok(Some(claim)),
        None => Ok(None),
    }
}

/// The engine's answer; or outside the theory, that of splitting within `budget`.
fn answer(instance: &Instance, budget: u64, stop: &Stop) -> Result<Option<Answer>, Error> {
    let options = engine::Options::default()
        .obstruction(true)
        .stop(stop.clone());
    match engine::solve(instance, &options) {
        Ok(solution) if solution.inconsistent == 0 => {
            return Ok(Some(Answer::Solution(
                solution.labeling.assignment(instance),
            )));
        }
        Ok(solution) => {
            let conflicts = solution
                .obstruction
                .iter()
                .flat_map(|sets| explain::conflicts(instance, sets));
            let needed = match conflicts.into_iter().next() {
                Some(smallest) => smallest.constraints.iter().map(|id| id.index()).collect(),
                None => (0..instance.constraint_count()).collect(),
            };
            let claim = certify::claim(instance, &solution);
            return Ok(Some(Answer::Refuted { needed, claim }));
        }
        Err(SolveError::NoTuple { constraint }) => {
            let (needed, claim) = (
                vec![constraint.index()],
                Claim::EmptyConstraint(constraint.index()),
            );
            return Ok(Some(Answer::Refuted { needed, claim }));
        }
        Err(SolveError::Stopped(_)) => return Ok(None),
        Err(SolveError::Internal(what)) => return Err(Error::Internal(what)),
        Err(_) => {}
    }
    let options = edgecsp_weighted::Options::default()
        .stop(stop.clone())
        .certificate(true)
        .budget(budget);
    let outcome = edgecsp_weighted::decide(instance, &options)?;
    Ok(match (outcome.status, outcome.claim) {
        (Status::Solved, _) => outcome.values.map(Answer::Solution),
        (Status::Infeasible, Some(claim)) => {
            let needed = match &claim {
                Claim::Cases(cases) => cases.constraints.iter().map(|&id| id as usize).collect(),
                _ => (0..instance.constraint_count()).collect(),
            };
            Some(Answer::Refuted { needed, claim })
        }
        _ => None,
    })
}
