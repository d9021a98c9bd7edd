//! A bound that stays tight where a relation has interference.
//!
//! It needs every relation to be a Δ-matroid and every variable to have at most two ports. The
//! labeling f has r inconsistent variables, and the sets have r roots. *Excess* and *the theorem*
//! are as in `bound.rs`, but here only the tuples that are [reachable](dmatroid::Table::reachable)
//! from f must have no positive excess.
//!
//! Suppose that f is not optimal. By the paper's Lemma `extensionworks` it has an augmenting walk
//! that keeps every constraint at a reachable tuple until the last flip. Each prefix of the walk
//! gives a labeling to which the theorem applies, so its r inconsistent variables all lie in the
//! sets. Hence the walk stays in the sets, and can end only with a single flip inside a constraint
//! C. It gives a labeling g such that:
//!
//! 1. g differs from f only on variables of the sets;
//! 2. every constraint but C has a reachable tuple;
//! 3. the tuple of C is one flip from a reachable one, and has a positive excess;
//! 4. the variables inconsistent in g are those of f, less one.
//!
//! A tuple or count as in 3 is an [`Ending`]. Each needs a [`Patch`], which shows that no such g
//! has it. Then f is optimal.

mod blossom;
mod patch;
mod text;
mod tuples;

use std::cell::OnceCell;
use std::collections::HashSet;

use dmatroid::{Table, Tuple};

use self::tuples::Tuples;
use crate::bound::{Member, NO_SET};
use crate::{Bound, Problem, Rejection, Sets, Verdict};

/// A bound whose sets hold for the reachable tuples, and a patch for each way round them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatchedBound {
    /// The labeling and the sets. Its two bounds must be equal.
    pub bound: Bound,
    /// The patches, in any order.
    pub patches: Vec<Patch>,
}

/// The proof that no augmenting walk leaves `constraint` with this `ending`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Patch {
    /// The constraint in which the walk would end.
    pub constraint: u32,
    /// What the walk would leave it with.
    pub ending: Ending,
    /// A variable of the blossom that the patch keeps to, if it keeps to one.
    pub within: Option<u32>,
    /// The ports at which the patch's own labeling differs from the bound's.
    pub flips: Vec<u32>,
    /// Disjoint sets of variables, which are read against the patch's labeling.
    pub sets: Sets,
}

/// What a constraint holds after a walk has ended inside it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ending {
    /// Any tuple of a count constraint with this count.
    Count(usize),
    /// This tuple of a table, negations applied.
    Tuple(Tuple),
}

impl Patch {
    /// A patch that flips nothing, keeps to no blossom and has no set yet.
    pub fn new(constraint: u32, ending: Ending) -> Self {
        Self {
            constraint,
            ending,
            within: None,
            flips: Vec::new(),
            sets: Sets::default(),
        }
    }
}

/// A bound whose sets have passed their own checks, with what the checks of patches look up.
struct Context<'a> {
    problem: &'a Problem,
    bound: &'a Bound,
    /// The set of each variable.
    set_of: Vec<u32>,
    /// The two ports of each variable that is in a set.
    ports_of: Vec<[u32; 2]>,
    /// For each table, its classes of tuples that reach one another.
    classes: Vec<OnceCell<Vec<Table>>>,
}

impl PatchedBound {
    /// The claim that the labeling of `bound` is optimal. Nothing is checked yet.
    pub fn new(bound: Bound, patches: Vec<Patch>) -> Self {
        Self { bound, patches }
    }

    pub(crate) fn check(&self, problem: &Problem) -> Result<Verdict, Rejection> {
        let (set_of, excessive, verdict) = self.bound.check_all_but_excess(problem)?;
        if self.bound.lower != self.bound.upper {
            return Err(Rejection::LooseBound);
        }
        require_delta_matroids(problem)?;
        let context = Context {
            problem,
            bound: &self.bound,
            set_of,
            ports_of: ports_of_variables(problem)?,
            classes: vec![OnceCell::new(); problem.relations.len()],
        };
        let patched = (self.patches.iter()).map(|patch| (patch.constraint as usize, &patch.ending));
        let patched: HashSet<_> = patched.collect();
        for constraint in excessive {
            let endings = context.endings_with_excess(constraint)?;
            if !(endings.iter()).all(|ending| patched.contains(&(constraint, ending))) {
                return Err(Rejection::MissingPatch { constraint });
            }
        }
        context.check_patches(&self.patches)?;
        Ok(verdict)
    }
}

impl Context<'_> {
    /// The endings at `constraint` that need a patch. Fails if a reachable tuple has an excess.
    fn endings_with_excess(&self, constraint: usize) -> Result<Vec<Ending>, Rejection> {
        let current = self.tuple(constraint, |_| false);
        let (mut members, mut fixed) = (Vec::new(), Vec::new());
        for (position, port) in self.problem.ports(constraint).enumerate() {
            match self.set_at(port) {
                NO_SET => fixed.push((position, current.get(position))),
                set => members.push(Member::new(set, position)),
            }
        }
        let groups = self.bound.sets.groups(&mut members, constraint);
        if (self.reachable(constraint)).have_excess(&current, &[], groups.clone()) {
            return Err(Rejection::ReachableExcess { constraint });
        }
        let mut endings = self.endings(constraint);
        endings.retain(|ending| Tuples::of(ending).have_excess(&current, &fixed, groups.clone()));
        Ok(endings)
    }

    /// The set that holds the variable of `port`.
    fn set_at(&self, port: usize) -> u32 {
        self.set_of[self.problem.literals[port].variable()]
    }

    /// The constraints that have a port of `variables`, which are in sets, in increasing order.
    fn constraints_of(&self, variables: impl Iterator<Item = u32>) -> Vec<usize> {
        let owner = |port| self.problem.starts.partition_point(|&start| start <= port) - 1;
        let ports = variables.flat_map(|variable| self.ports_of[variable as usize]);
        let mut constraints: Vec<usize> = ports.map(owner).collect();
        constraints.sort_unstable();
        constraints.dedup();
        constraints
    }
}

fn require_delta_matroids(problem: &Problem) -> Result<(), Rejection> {
    let mut checked = vec![false; problem.relations.len()];
    for (constraint, &relation) in problem.relation_of.iter().enumerate() {
        let is_new = !std::mem::replace(&mut checked[relation as usize], true);
        if is_new && !problem.relation(constraint).is_delta_matroid() {
            return Err(Rejection::NotDeltaMatroid { constraint });
        }
    }
    Ok(())
}

/// The ports of each variable. Fails if one has more than two.
fn ports_of_variables(problem: &Problem) -> Result<Vec<[u32; 2]>, Rejection> {
    const UNUSED: u32 = u32::MAX;
    let mut ports_of = vec![[UNUSED; 2]; problem.variable_count()];
    for (literal, port) in problem.literals.iter().zip(0..) {
        let variable = literal.variable();
        let free = ports_of[variable].iter_mut().find(|port| **port == UNUSED);
        *free.ok_or(Rejection::ThirdPort { variable })? = port;
    }
    Ok(ports_of)
}
