//! Replacing each module of a guess by the one constraint that it amounts to.
//!
//! A *module* is a set of pieces. Its *auxiliary* variables occur nowhere else, and the others are
//! its *scope*. The guess may be wrong; a module is replaced only by its exact projection.

use std::cmp::Reverse;

use edgecsp_core::{Lit, Var};
use hashbrown::HashSet;

use super::budget::Budget;
use super::guess::Cut;
use super::ledger::Ledger;
use super::occurrences::{CROWDED, Occurrences};
use super::relation::is_taken;
use super::sweep::Sweep;
use super::{PASS_STEPS, Removed};
use crate::allowed::Allowed;
use crate::rows::{RowId, Term};
use crate::turns::{PROMISING_PRICE, Pace};

/// The most steps that one projection may take.
const PROJECTION_STEPS: usize = 1 << 27;
/// The steps that failures may cost in one guess on a small formula.
const WASTED_STEPS: usize = 1 << 20;
/// What even the smallest failure is charged.
const FAILURE_STEPS: usize = 1 << 13;

/// The most steps for projecting a module that is most of the formula, while the reach is short.
const GIANT_STEPS: usize = 1 << 18;
/// A module with auxiliary variables and a scope of this size is an encoding, and no accident.
const ENCODING_SCOPE: usize = 4;
/// Recovery is promising once one part in this many of the formula has proved to be encodings.
const ENCODED_SHARE: usize = 32;

/// How much work a module gets that is most of the formula. Wrong guesses make such modules, and
/// failing on them takes most of the time, so every guess is first made with a short reach.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    Short,
    Full,
}

impl Reach {
    pub(crate) const ALL: [Self; 2] = [Self::Short, Self::Full];
}

#[derive(Clone, Default)]
struct Module {
    pieces: Vec<RowId>,
    /// Sorted, and without negations.
    scope: Vec<Lit>,
    has_auxiliary: bool,
    has_overused: bool,
}

/// Projects modules, and keeps the work that is lost on wrong guesses within bounds.
pub(super) struct Projector {
    /// The steps that failed projections may still take, before the rest of the guess is skipped.
    waste: Budget,
    /// The pieces and scopes that have failed. Different guesses often lead to the same ones.
    failures: HashSet<(Vec<RowId>, Vec<Var>)>,
    reach: Reach,
    /// Whether a projection has failed that a full reach would have gone on with.
    pub(super) was_cut_short: bool,
    /// The literals in the pieces of the current guess, and in those that proved to be encodings.
    whole_size: usize,
    encoded_size: usize,
}

impl Projector {
    pub(super) fn new(reach: Reach, pace: &Pace) -> Self {
        Self {
            waste: Budget::of(WASTED_STEPS, pace),
            failures: HashSet::new(),
            reach,
            was_cut_short: false,
            whole_size: 0,
            encoded_size: 0,
        }
    }

    /// Replaces the modules of `cut` that have a variable in more than two pieces, where they
    /// project to a relation that the engine takes. Returns whether there was one.
    pub(super) fn replace_modules(
        &mut self,
        ledger: &mut Ledger,
        pieces: &mut Vec<RowId>,
        cut: Cut,
        removed: &mut Vec<Removed>,
    ) -> bool {
        (self.whole_size, self.encoded_size) = (ledger.size(pieces), 0);
        self.waste = Budget::of(WASTED_STEPS + self.whole_size, &ledger.pace);
        let mut is_changed = false;
        let mut kept = Vec::new();
        for family in nest(ledger, split(ledger, pieces, cut)) {
            if self.waste.left() == 0 {
                kept.extend(family.iter().flat_map(|module| &module.pieces));
                continue;
            }
            let mut replace = |module: &Module| {
                (self.replace(ledger, module, removed)).inspect(|_| is_changed = true)
            };
            if family.len() > 1
                && let Some(whole) = replace(&union(&family))
            {
                kept.push(whole);
                continue;
            }
            for module in &family {
                match replace(module) {
                    Some(constraint) => kept.push(constraint),
                    None => kept.extend(&module.pieces),
                }
            }
        }
        kept.retain(|&id| !ledger.row(id).is_trivial());
        *pieces = kept;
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
            if scope.len() >= ENCODING_SCOPE {
                self.encoded_size += ledger.size(&module.pieces);
                if ENCODED_SHARE * self.encoded_size > self.whole_size {
                    ledger.pace.discount(PROMISING_PRICE);
                }
            }
            let inputs = terms.iter().map(|term| term.0.var()).collect();
            removed.push(Removed::Module(module.pieces.clone(), inputs));
        }
        Some(ledger.lemma(&terms, allowed, module.pieces.clone()))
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
        let is_short = self.reach == Reach::Short && 2 * size > self.whole_size;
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
        ledger.pace.spend(2 * PASS_STEPS * size as u64)?;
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

fn split(ledger: &Ledger, pieces: &[RowId], cut: Cut) -> Vec<Module> {
    let occurrences = Occurrences::of_rows(ledger, pieces);
    let (count, module_of) = cut.classes.into_numbers();
    let mut modules = vec![Module::default(); count];
    for (&piece, &number) in pieces.iter().zip(&module_of) {
        modules[number as usize].pieces.push(piece);
    }
    for var in ledger.variables() {
        let users = || {
            occurrences
                .of(var)
                .map(|position| module_of[position] as usize)
        };
        let is_auxiliary =
            !cut.is_input[var.index()] && !ledger.has_cost(var) && users().min() == users().max();
        for number in users() {
            let module = &mut modules[number];
            module.has_overused |= occurrences.is_overused(var);
            module.has_auxiliary |= is_auxiliary;
            if !is_auxiliary && module.scope.last() != Some(&var.into()) {
                module.scope.push(var.into());
            }
        }
    }
    modules
}

/// Puts each module in the family of a module whose scope contains its own. That joins the two
/// halves of an exactly-k, and the parts of an encoding that meet only in its inputs.
fn nest(ledger: &Ledger, modules: Vec<Module>) -> Vec<Vec<Module>> {
    let scopes = modules.iter().map(|module| &module.scope[..]);
    let occurrences = Occurrences::new(ledger.variable_count, scopes);
    let rank = |number: usize| (modules[number].scope.len(), Reverse(number));
    // A *host* is a module whose scope contains another's. A 64-bit sketch of each scope rules out
    // most candidates without comparing the scopes.
    let bit = |lit: &Lit| 1u64 << (lit.var().index() % 64);
    let sketch = |module: &Module| module.scope.iter().fold(0, |bits, lit| bits | bit(lit));
    let sketches: Vec<u64> = modules.iter().map(sketch).collect();
    // Each module takes its largest host. No larger module contains that one, so families do not
    // chain.
    let host_of = |number: usize| {
        let scope = &modules[number].scope;
        let lists = scope.iter().map(|lit| occurrences.of(lit.var()));
        let rivals = lists.min_by_key(ExactSizeIterator::len);
        ledger.pace.spend(
            rivals
                .as_ref()
                .map_or(0, |rivals| rivals.len().min(8 * CROWDED) as u64),
        );
        let rivals = rivals
            .filter(|rivals| rivals.len() <= 8 * CROWDED)
            .into_iter()
            .flatten();
        let contains = |&other: &usize| {
            sketches[number] & !sketches[other] == 0
                && rank(other) > rank(number)
                && (scope.iter()).all(|lit| modules[other].scope.binary_search(lit).is_ok())
        };
        rivals
            .filter(contains)
            .max_by_key(|&other| rank(other))
            .unwrap_or(number)
    };
    let hosts: Vec<usize> = (0..modules.len()).map(host_of).collect();
    let mut families = vec![Vec::new(); modules.len()];
    for (module, host) in modules.into_iter().zip(hosts) {
        families[host].push(module);
    }
    families.retain(|family| !family.is_empty());
    families
}

fn union(family: &[Module]) -> Module {
    let mut whole = Module::default();
    for module in family {
        whole.pieces.extend(&module.pieces);
        whole.scope.extend(&module.scope);
        whole.has_auxiliary |= module.has_auxiliary;
        whole.has_overused |= module.has_overused;
    }
    whole.scope.sort_unstable();
    whole.scope.dedup();
    whole
}
