//! Contracting a blossom: the instance Iᵇ and its labeling fᵇ.

use std::collections::BTreeMap;

use dmatroid::{Table, Tuple};
use hashbrown::HashSet;

use super::{Blossom, EdgeCsp, Violation};
use crate::{ConstraintId, Labeling, Lit, Var};

/// An instance with one blossom contracted.
///
/// Each constraint C on the blossom keeps its number and has one variable v_C in place of the
/// blossom's. A new last constraint N asks for exactly one v_C. Every v_C takes the number of a
/// deleted variable, and that of C₁, which is inconsistent, takes the number of b₀.
#[derive(Clone, Debug)]
pub struct Contraction {
    pub(super) original: EdgeCsp,
    pub(super) original_labeling: Labeling,
    pub(super) blossom: Blossom,
    csp: EdgeCsp,
    labeling: Labeling,
}

impl Contraction {
    /// Contracts `blossom`, which is checked to be an f-blossom.
    pub fn new(csp: &EdgeCsp, f: &Labeling, blossom: Blossom) -> Result<Self, Violation> {
        blossom.check(csp, f)?;
        let deleted: HashSet<Var> = blossom.walk().variables().iter().copied().collect();
        let mut new_variables = BTreeMap::new();
        for (constraint, around) in blossom.walk().steps() {
            new_variables.entry(constraint).or_insert(around[0]);
        }

        let mut changes = Vec::new();
        for (&constraint, &var) in &new_variables {
            let (table, mut scope) = merge(csp, f, constraint, &deleted);
            scope.push(var.into());
            changes.push((constraint, table, scope));
        }
        let hub = ConstraintId::new(csp.instance().constraint_count());
        let hub_scope: Vec<Lit> = new_variables.values().map(|&var| var.into()).collect();
        changes.push((hub, exactly_one(hub_scope.len()), hub_scope));
        let contracted = csp.with(changes);

        let base = blossom.walk().variables()[0];
        let instance = contracted.instance();
        let labeling = Labeling::from_fn(instance, |port| {
            let (var, constraint) = (instance.literal(port).var(), instance.constraint_of(port));
            match deleted.contains(&var) {
                true => constraint == hub && var == base,
                false => csp.edge(var, constraint).is_ok_and(|old| f.get(old)),
            }
        });
        Ok(Self {
            original: csp.clone(),
            original_labeling: f.clone(),
            blossom,
            csp: contracted,
            labeling,
        })
    }

    /// Iᵇ. Its relations are even Δ-matroids if the original ones are.
    pub fn csp(&self) -> &EdgeCsp {
        &self.csp
    }

    /// fᵇ. It has as many inconsistent variables as f, and is optimal exactly when f is.
    pub fn labeling(&self) -> &Labeling {
        &self.labeling
    }

    /// The blossom that was contracted.
    pub fn blossom(&self) -> &Blossom {
        &self.blossom
    }
}

/// The relation Dᵇ and the literals that it keeps. Its last position, v_D, counts the `deleted`
/// variables that differ from f(D), and at most one may.
fn merge(
    csp: &EdgeCsp,
    f: &Labeling,
    constraint: ConstraintId,
    deleted: &HashSet<Var>,
) -> (Table, Vec<Lit>) {
    let scope = csp.instance().scope(constraint);
    let current = f.tuple(csp.instance(), constraint);
    let (merged, kept): (Vec<usize>, Vec<usize>) =
        (0..scope.len()).partition(|&i| deleted.contains(&scope[i].var()));
    let contract = |alpha: &Tuple| {
        let differs = |&&i: &&usize| alpha.get(i) != current.get(i);
        let changed = merged.iter().filter(differs).count();
        let value = |i: usize| kept.get(i).map_or(changed == 1, |&old| alpha.get(old));
        (changed <= 1).then(|| Tuple::from_fn(kept.len() + 1, value))
    };
    let tuples = csp.table(constraint).tuples().iter().filter_map(contract);
    let table = Table::new(kept.len() + 1, tuples).expect("tuples have one length");
    (table, kept.iter().map(|&i| scope[i]).collect())
}

fn exactly_one(arity: usize) -> Table {
    let tuples = (0..arity).map(|one| Tuple::from_fn(arity, |i| i == one));
    Table::new(arity, tuples).expect("tuples have one length")
}
