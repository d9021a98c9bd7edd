//! Each distinct relation, classified once and put in the form that the searches read.

use std::sync::{Arc, OnceLock};

use dmatroid::{Covering, Table};
use rayon::prelude::*;

use super::counts::Counts;
use super::tuples::Tuples;
use super::{Options, words};
use crate::error::find_covering;
use crate::{ConstraintId, Instance, RelationId, SolveError, Stop};

pub(super) enum Relation {
    Count(Counts),
    Table(TableRelation),
}

pub(super) struct TableRelation {
    pub tuples: Tuples,
    /// Present exactly when the table has interference.
    pub covers: Option<Covers>,
}

/// The paper's M_α for each tuple α, computed and checked when first needed.
pub(super) struct Covers {
    table: Table,
    covering: Arc<dyn Covering>,
    by_tuple: Vec<OnceLock<Option<Tuples>>>,
    /// The constraint that the error names if the covering breaks the definition.
    first_use: ConstraintId,
}

impl TableRelation {
    /// The relation to search in while the constraint holds `tuple`: the cover of that tuple if there
    /// is interference, and the table itself otherwise.
    pub fn searched_from(&self, tuple: &[u64]) -> Result<&Tuples, SolveError> {
        let Some(covers) = &self.covers else {
            return Ok(&self.tuples);
        };
        let index = self.tuples.index_of(tuple);
        let index = index.ok_or(SolveError::Internal("a tuple left its relation"))?;
        let cover = covers.by_tuple[index].get_or_init(|| {
            let alpha = words::to_tuple(tuple, covers.table.arity());
            let cover = covers.covering.cover(&alpha).ok()?;
            dmatroid::check_cover(&covers.table, &alpha, &cover).ok()?;
            Some(Tuples::new(&cover))
        });
        cover.as_ref().ok_or(SolveError::InvalidCovering {
            constraint: covers.first_use,
        })
    }
}

impl Relation {
    pub fn has_interference(&self) -> bool {
        match self {
            Self::Count(counts) => counts.has_interference(),
            Self::Table(table) => table.covers.is_some(),
        }
    }

    fn new(
        relation: &dmatroid::Relation,
        covering: Option<&Arc<dyn Covering>>,
        constraint: ConstraintId,
        stop: &Stop,
    ) -> Result<Self, SolveError> {
        let not_delta_matroid = SolveError::NotDeltaMatroid { constraint };
        let table = match relation {
            dmatroid::Relation::Parity(parity) => {
                return Ok(Self::Count(Counts::of_parity(parity)));
            }
            dmatroid::Relation::Count(count) => {
                return Counts::new(count.allowed())
                    .map(Self::Count)
                    .ok_or(not_delta_matroid);
            }
            dmatroid::Relation::Table(table) => table,
        };
        stop.check()?;
        if table.exchange_violation().is_some() {
            return Err(not_delta_matroid);
        }
        let tuples = Tuples::new(table);
        if table.is_even() || table.interference_minor().is_none() {
            return Ok(Self::Table(TableRelation {
                tuples,
                covers: None,
            }));
        }
        let covering = match covering {
            Some(covering) => Arc::clone(covering),
            None => Arc::new(find_covering(table, constraint, stop)?),
        };
        let by_tuple = table.tuples().iter().map(|_| OnceLock::new()).collect();
        let covers = Covers {
            table: table.clone(),
            covering,
            by_tuple,
            first_use: constraint,
        };
        Ok(Self::Table(TableRelation {
            tuples,
            covers: Some(covers),
        }))
    }
}

/// The first constraint that uses each relation, if any does.
pub(super) fn first_uses(instance: &Instance) -> Vec<Option<ConstraintId>> {
    let mut first_uses = vec![None; instance.relations().len()];
    for constraint in instance.constraints() {
        first_uses[instance.relation_id(constraint).index()].get_or_insert(constraint);
    }
    first_uses
}

/// Prepares each relation of `instance`, none of which may be empty, and appends the one that
/// allows both values of a free variable. An error names the first constraint outside the theory.
pub(super) fn classify(
    instance: &Instance,
    first_uses: &[Option<ConstraintId>],
    options: &Options,
) -> Result<Vec<Relation>, SolveError> {
    let unconstrained = || Relation::Count(Counts::interval(0, 1));
    let relations = instance.relations().par_iter().zip(first_uses).enumerate();
    let outcomes: Vec<_> = relations
        .with_min_len(64)
        .map(|(index, (relation, first_use))| {
            let Some(constraint) = *first_use else {
                return Ok(unconstrained());
            };
            let covering = options.coverings.get(&RelationId::new(index));
            Relation::new(relation, covering, constraint, &options.stop)
                .map_err(|error| (constraint, error))
        })
        .collect();
    let errors = outcomes.iter().filter_map(|outcome| outcome.as_ref().err());
    if let Some((_, error)) = errors.min_by_key(|(constraint, _)| *constraint) {
        return Err(error.clone());
    }
    Ok(outcomes
        .into_iter()
        .flatten()
        .chain([unconstrained()])
        .collect())
}
