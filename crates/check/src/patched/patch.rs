//! The check of one patch, against the labeling g that the parent module describes.
//!
//! A patch is a lower bound of its own, read against f with some ports flipped. The theorem does
//! not need that labeling to be valid. It needs only that g's tuples have no positive excess, so it
//! is enough to check the tuples that g can have. Then g has an inconsistent variable in at least
//! as many of the patch's sets as are roots. But every variable that is inconsistent in g is so in
//! f too, and fewer sets than that hold such a variable.

use std::collections::{HashMap, HashSet};

use dmatroid::Relation;

use super::blossom::Blossom;
use super::tuples::Tuples;
use super::{Context, Ending, Patch};
use crate::Rejection;
use crate::bound::{Member, NO_SET};

/// A patch with the blossom that it keeps to.
struct Checker<'a> {
    context: &'a Context<'a>,
    patch: &'a Patch,
    blossom: Option<&'a Blossom>,
    flips: HashSet<u32>,
}

impl Context<'_> {
    pub(super) fn check_patches(&self, patches: &[Patch]) -> Result<(), Rejection> {
        let mut blossoms = HashMap::new();
        for (index, patch) in patches.iter().enumerate() {
            self.check_patch(patch, &mut blossoms)
                .map_err(|reason| Rejection::InPatch {
                    patch: index,
                    reason: Box::new(reason),
                })?;
        }
        Ok(())
    }

    /// `blossoms` keeps the sets that have been examined, as many patches may share one.
    fn check_patch(
        &self,
        patch: &Patch,
        blossoms: &mut HashMap<u32, Option<Blossom>>,
    ) -> Result<(), Rejection> {
        let constraint = patch.constraint as usize;
        if constraint >= self.problem.constraint_count() {
            return Err(Rejection::UnknownConstraint { constraint });
        }
        match (&patch.ending, self.problem.relation(constraint)) {
            (Ending::Count(_), Relation::Count(_)) => {}
            (Ending::Tuple(tuple), Relation::Table(table)) if tuple.len() == table.arity() => {}
            _ => return Err(Rejection::WrongEnding { constraint }),
        }
        let mut blossom = None;
        if let Some(variable) = patch.within {
            let set = *self.set_of.get(variable as usize).unwrap_or(&NO_SET);
            let found = blossoms.entry(set).or_insert_with(|| self.blossom(set));
            let around = found.as_ref().filter(|found| found.holds(constraint));
            blossom = Some(around.ok_or(Rejection::NotABlossom { constraint })?);
        }
        let checker = Checker {
            context: self,
            patch,
            blossom,
            flips: patch.flips.iter().copied().collect(),
        };
        let set_of = checker.check_sets()?;
        let touched = self.constraints_of(set_of.keys().copied());
        (touched.into_iter()).try_for_each(|other| checker.check_constraint(other, &set_of))
    }
}

impl Checker<'_> {
    /// Whether g may differ from f on the variables of `set`, which is one of the bound's.
    fn may_change(&self, set: u32) -> bool {
        set != NO_SET && self.blossom.is_none_or(|blossom| blossom.set == set)
    }

    /// Checks each set by itself and counts the roots. Returns the set of each variable.
    fn check_sets(&self) -> Result<HashMap<u32, u32>, Rejection> {
        let Context {
            bound,
            set_of,
            ports_of,
            ..
        } = self.context;
        let mut patch_set_of = HashMap::new();
        let mut excused = 0;
        for (set, (base, variables)) in self.patch.sets.iter().enumerate() {
            if variables.is_empty() {
                return Err(Rejection::EmptySet { set });
            }
            let (mut odd, mut holds_inconsistent) = (false, false);
            for variable in variables.iter().map(|&variable| variable as usize) {
                if !set_of
                    .get(variable)
                    .is_some_and(|&set| self.may_change(set))
                {
                    return Err(Rejection::OutOfScope { set, variable });
                }
                if patch_set_of.insert(variable as u32, set as u32).is_some() {
                    return Err(Rejection::Overlap { set, variable });
                }
                let [a, b] = ports_of[variable];
                let is_inconsistent = bound.labeling[a as usize] != bound.labeling[b as usize];
                holds_inconsistent |= is_inconsistent;
                odd ^= is_inconsistent ^ self.flips.contains(&a) ^ self.flips.contains(&b);
            }
            match base {
                None if !odd => return Err(Rejection::EvenRoot { set }),
                Some(_) if odd => return Err(Rejection::OddBasedSet { set }),
                _ if holds_inconsistent => excused += 1,
                _ => {}
            }
        }
        let roots = self.patch.sets.root_count();
        if roots <= excused {
            return Err(Rejection::TooFewRoots { roots, excused });
        }
        Ok(patch_set_of)
    }

    /// Checks that no tuple that g can give `constraint` has a positive excess.
    fn check_constraint(
        &self,
        constraint: usize,
        set_of: &HashMap<u32, u32>,
    ) -> Result<(), Rejection> {
        let Self { context, patch, .. } = self;
        let current = context.tuple(constraint, |_| false);
        let stem = self.blossom.and_then(|blossom| blossom.stem);
        let (mut members, mut fixed) = (Vec::new(), Vec::new());
        for (position, port) in context.problem.ports(constraint).enumerate() {
            let variable = context.problem.literals[port].variable() as u32;
            if let Some(&set) = set_of.get(&variable) {
                members.push(Member::new(set, position));
            } else if !self.may_change(context.set_at(port)) {
                fixed.push((position, current.get(position) != (stem == Some(port))));
            }
        }
        let tuples = match constraint == patch.constraint as usize {
            true => Tuples::of(&patch.ending),
            false => context.reachable(constraint),
        };
        let reference = context.tuple(constraint, |port| self.flips.contains(&(port as u32)));
        let groups = patch.sets.groups(&mut members, constraint);
        match tuples.have_excess(&reference, &fixed, groups) {
            true => Err(Rejection::Excess { constraint }),
            false => Ok(()),
        }
    }
}
