//! Removing free variables and loops, as the paper's preliminaries do.

use dmatroid::{Relation, Table};

use crate::{Instance, Lit, SolveError, Var};

/// An instance in which every variable is in two distinct constraints or none. Its first ports are
/// those of `instance`, and an optimal labeling of it is optimal on them.
///
/// A loop is cut in two and joined by an equality. If a variable is free, the instance is doubled
/// and the copies share their free variables: no copy can beat the optimum, and both reach it.
pub(super) fn normal_form(instance: &Instance) -> Result<Instance, SolveError> {
    let mut occurrences = vec![0; instance.variable_count()];
    for constraint in instance.constraints() {
        for variable in instance.scope(constraint).iter().map(|lit| lit.var()) {
            occurrences[variable.index()] += 1;
            if occurrences[variable.index()] > 2 {
                return Err(SolveError::TooManyOccurrences {
                    variable,
                    constraint,
                });
            }
        }
    }

    let too_large = |_| SolveError::Internal("the normal form is too large");
    let copies = 1 + usize::from(occurrences.contains(&1));
    let mut normal = Instance::new();
    let relations = instance.relations().iter();
    let ids: Vec<_> = relations.map(|r| normal.intern(r.clone())).collect();
    let mut last_seen = vec![None; instance.variable_count()];
    let mut loops = Vec::new();
    for copy in 0..copies {
        for constraint in instance.constraints() {
            let rename = |lit: &Lit| {
                let index = lit.var().index();
                let shift = if occurrences[index] == 1 { 0 } else { copy };
                let mut var = Var::new(index + shift * instance.variable_count());
                let here = Some((copy, constraint));
                if std::mem::replace(&mut last_seen[index], here) == here {
                    let half = Var::new(copies * instance.variable_count() + loops.len());
                    loops.push([var, half]);
                    var = half;
                }
                Lit::new(var, lit.is_negated())
            };
            let id = ids[instance.relation_id(constraint).index()];
            let scope = instance.scope(constraint).iter().map(rename);
            normal.add_interned(id, scope).map_err(too_large)?;
        }
    }
    for halves in loops {
        let equality = Relation::from(Table::from_words(2, [0b00, 0b11]));
        normal.add(equality, halves).map_err(too_large)?;
    }
    Ok(normal)
}
