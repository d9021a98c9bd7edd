//! Replacing each [module](super::modules) of a guess by the one constraint that it amounts to.
//!
//! The guess may be wrong, so a module is replaced only by its exact projection.

use edgecsp_core::Var;
use hashbrown::HashSet;

use super::Removed;
use super::budget::Budget;
use super::ledger::Ledger;
use super::modules::{Module, Modules};
use super::relation::is_taken;
use super::sweep::Sweep;
use crate::allowed::Allowed;
use crate::rows::{RowId, Term};
use crate::turns::Pace;

/// The most steps that one projection may take.
const PROJECTION_STEPS: usize = 1 << 27;
/// The steps that starting a projection costs for each literal.
const SETUP_STEPS: u64 = 32;
/// The steps that failures may cost in one guess on a small formula.
const WASTED_STEPS: usize = 1 << 20;
/// What even the smallest failure is charged.
const FAILURE_STEPS: usize = 1 << 13;

/// The most steps for projecting a module that is most of the formula, while the reach is short.
const GIANT_STEPS: usize = 1 << 18;
/// On up to this many literals, a wrong guess costs too little to be worth putting off.
const SMALL: usize = 1 << 8;
/// The free steps that recovery earns for each step of a projection that bears out a promising guess.
const REWARD: u64 = 2;

/// How much work the guesses get. Failing on wrong guesses takes most of the time, so all guesses
/// are made with one reach before any is made with the next.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    /// Only [promising](Modules::is_promising) guesses are followed, unless the formula is small.
    Promising,
    /// Every guess is followed, but a module that is most of the formula gets few steps.
    Short,
    Full,
}

impl Reach {
    pub(crate) const ALL: [Self; 3] = [Self::Promising, Self::Short, Self::Full];
}

/// Projects modules, and keeps the work that is lost on wrong guesses within bounds.
pub(super) struct Projector {
    /// The steps that failed projections may still take, before the rest of the guess is skipped.
    waste: Budget,
    /// The pieces and scopes that have failed. Different guesses often lead to the same ones.
    failures: HashSet<(Vec<RowId>, Vec<Var>)>,
    reach: Reach,
    /// Whether work was left out that a longer reach would have done.
    pub(super) was_cut_short: bool,
    /// The literals in the pieces of the current guess.
    whole_size: usize,
}

impl Projector {
    pub(super) fn new(reach: Reach, pace: &Pace) -> Self {
        Self {
            waste: Budget::of(WASTED_STEPS, pace),
            failures: HashSet::new(),
            reach,
            was_cut_short: false,
            whole_size: 0,
        }
    }

    /// Replaces those `modules` of `pieces` that have a variable in more than two pieces, where they
    /// project to a relation that the engine takes. Returns whether there was one.
    pub(super) fn replace_modules(
        &mut self,
        ledger: &mut Ledger,
        pieces: &mut Vec<RowId>,
        modules: &Modules,
        removed: &mut Vec<Removed>,
    ) -> bool {
        let is_promising = modules.is_promising(ledger.variable_count);
        self.whole_size = ledger.size(pieces);
        if self.reach == Reach::Promising && !is_promising && self.whole_size > SMALL {
            self.was_cut_short = true;
            return false;
        }
        self.waste = Budget::of(WASTED_STEPS + self.whole_size, &ledger.pace);
        let mut is_changed = false;
        let mut replace = |module: &Module| {
            let before = ledger.pace.spent();
            let constraint = self.replace(ledger, module, removed)?;
            if is_promising {
                ledger.pace.earn(REWARD * (ledger.pace.spent() - before));
            }
            is_changed = true;
            Some(constraint)
        };
        let mut kept = Vec::new();
        for family in modules.families().iter() {
            if family.len() > 1
                && let Some(whole) = replace(&modules.union(family))
            {
                kept.push(whole);
                continue;
            }
            for module in family.iter().map(|&number| modules.get(number)) {
                match replace(&module) {
                    Some(constraint) => kept.push(constraint),
                    None => kept.extend(&*module.pieces),
                }
            }
        }
        if is_changed {
            kept.retain(|&id| !ledger.row(id).is_trivial());
            *pieces = kept;
        }
        is_changed
    }

    fn replace(
        &mut self,
        ledger: &mut Ledger,
        module: &Module,
        removed: &mut Vec<Removed>,
    ) -> Option<RowId> {
        let is_one_piece = module.pieces.len() == 1 && !module.has_auxiliary;
        if is_one_piece || !module.has_overused || module.scope.len() < 2 {
            return None;
        }
        // Known encodings are at most quadratic in their scope. A larger module is a hard problem
        // of its own, and is left alone.
        if module.has_auxiliary && module.pieces.len() / 8 > module.scope.len().pow(2) + 4 {
            return None;
        }
        let scope: Vec<Var> = module.scope.iter().map(|lit| lit.var()).collect();
        let (terms, allowed) = self.project(ledger, &module.pieces, &scope)?;
        if module.has_auxiliary {
            // A module with no solution is no encoding, so the guess was wrong.
            if allowed == Allowed::nothing() {
                return None;
            }
            let inputs = terms.iter().map(|term| term.0.var()).collect();
            removed.push(Removed::Module(module.pieces.to_vec(), inputs));
        }
        Some(ledger.lemma(&terms, allowed, module.pieces.to_vec()))
    }

    /// What `pieces` say about `scope`, if the engine takes it.
    pub(super) fn project(
        &mut self,
        ledger: &Ledger,
        pieces: &[RowId],
        scope: &[Var],
    ) -> Option<(Vec<Term>, Allowed)> {
        let size = ledger.size(pieces);
        if self.waste.left() == 0 || scope.len().saturating_mul(size) > PROJECTION_STEPS {
            return None;
        }
        let key = (pieces.to_vec(), scope.to_vec());
        if self.failures.contains(&key) {
            return None;
        }
        let is_short = self.reach != Reach::Full && 2 * size > self.whole_size;
        let steps = if is_short {
            GIANT_STEPS
        } else {
            PROJECTION_STEPS
        };
        // Each input takes at least one pass over the pieces.
        if is_short && scope.len() * pieces.len() > steps {
            self.was_cut_short = true;
            return None;
        }
        ledger.pace.spend(SETUP_STEPS * size as u64)?;
        let sweep = |inputs: &[Var]| Sweep::new(pieces.iter().map(|&id| ledger.row(id)), inputs);
        let mut budget = Budget::of(steps, &ledger.pace);
        // Try breadth-first order, which works on shuffled files, and then the file's own order.
        let tour = sweep(scope).tour();
        let orders = [Some(&tour[..]), Some(scope).filter(|&scope| scope != tour)];
        let mut diagrams = (orders.into_iter().flatten())
            .filter_map(|order| Some((sweep(order).diagram(&mut budget)?, order)));
        let row = diagrams
            .next()
            .and_then(|(diagram, order)| diagram.row(order));
        let row = row.filter(|(terms, allowed)| is_taken(terms, allowed));
        tracing::trace!(pieces = pieces.len(), scope = scope.len(), ?row, "module");
        if row.is_none() {
            self.was_cut_short |= is_short && budget.left() == 0;
            self.waste
                .spend(steps - budget.left() + FAILURE_STEPS + 32 * size);
            self.failures.insert(key);
        }
        row
    }
}
