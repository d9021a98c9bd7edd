//! The forest T of Algorithm 1: steps 1 to 5, up to the first augmenting walk or blossom.
//!
//! Invariant: T is an f-DAG. The "no shortcuts" condition holds because a visit takes all of its
//! children at once.

use std::collections::VecDeque;

use super::{Blossom, Dag, EdgeCsp, Violation, Visit, Walk};
use crate::{ConstraintId, Labeling, Var};

/// A directed forest whose roots are the inconsistent variables.
#[derive(Clone, Debug)]
pub struct Forest<'a> {
    csp: &'a EdgeCsp,
    f: &'a Labeling,
    /// Indexed by variable.
    places: Vec<Place>,
    /// The edge v → Cᵗ of each visit, at index t − 1.
    entries: Vec<(Var, ConstraintId)>,
    /// The edges {v, C} that step 2 may still pick.
    unexplored: VecDeque<(Var, ConstraintId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Outside,
    Root,
    ChildOf(Visit),
}

/// What one visit leads to.
#[derive(Debug)]
pub enum Growth<'a> {
    /// The forest has one more visit, with its children.
    Grown(Forest<'a>),
    /// No edge is left to pick. If the relations are even Δ-matroids, the labeling is optimal.
    Exhausted,
    /// Two trees met (step 4c).
    Augmenting(Walk),
    /// A tree met itself (step 4d).
    Blossom {
        /// walk(r), from the root to the blossom. It has length 0 if the two sides meet at the
        /// root, and is longer if they meet at a constraint.
        stem: Walk,
        /// A blossom for the labeling with the stem flipped.
        blossom: Blossom,
    },
}

/// A path of T from a root, with the timestamps of its constraints.
struct Branch {
    walk: Walk,
    times: Vec<usize>,
}

impl<'a> Forest<'a> {
    /// Step 1: each variable that is inconsistent in the valid labeling `f` is a root.
    pub fn new(csp: &'a EdgeCsp, f: &'a Labeling) -> Result<Self, Violation> {
        csp.require_valid(f)?;
        let mut places = vec![Place::Outside; csp.instance().variable_count()];
        let mut unexplored = VecDeque::new();
        for root in csp.instance().variables() {
            if !csp.is_consistent(f, root) {
                places[root.index()] = Place::Root;
                unexplored.extend(csp.constraints_of(root).map(|c| (root, c)));
            }
        }
        Ok(Self {
            csp,
            f,
            places,
            entries: Vec::new(),
            unexplored,
        })
    }

    /// Steps 2 to 5, once.
    pub fn grow(mut self) -> Growth<'a> {
        let (csp, f) = (self.csp, self.f);
        // Step 2.
        let Some((v, constraint)) = self.unexplored.pop_front() else {
            return Growth::Exhausted;
        };
        // Steps 3 and 5.
        self.entries.push((v, constraint));
        let time = self.entries.len();
        let visit = Visit { constraint, time };
        // Step 4.
        for w in csp.exchanges(f, constraint, v) {
            match self.places[w.index()] {
                // Step 4a.
                Place::Outside => {
                    self.places[w.index()] = Place::ChildOf(visit);
                    let onward = csp.constraints_of(w).filter(|&next| next != constraint);
                    self.unexplored.extend(onward.map(|next| (w, next)));
                }
                // Step 4b.
                Place::ChildOf(parent) if parent.constraint == constraint => {}
                // Steps 4c and 4d.
                _ => return meet(&self.branch(v), visit, &self.branch(w)),
            }
        }
        Growth::Grown(self)
    }

    /// The edges of the forest.
    pub fn dag(&self) -> Dag {
        let mut dag = Dag::default();
        for (time, &(var, constraint)) in (1..).zip(&self.entries) {
            dag.add_entry(var, Visit { constraint, time });
        }
        for (var, place) in self.csp.instance().variables().zip(&self.places) {
            if let Place::ChildOf(visit) = *place {
                dag.add_child(visit, var);
            }
        }
        dag
    }

    /// The paper's walk(v).
    fn branch(&self, mut var: Var) -> Branch {
        let mut steps = Vec::new();
        while let Place::ChildOf(visit) = self.places[var.index()] {
            steps.push((visit, var));
            var = self.entries[visit.time - 1].0;
        }
        let mut walk = Walk::at(var);
        (steps.iter().rev()).for_each(|&(visit, child)| walk.push(visit.constraint, Some(child)));
        let times = steps.iter().rev().map(|(visit, _)| visit.time).collect();
        Branch { walk, times }
    }
}

/// What arises when `visit`, entered from the end v of one branch, reaches the end w of another.
fn meet<'a>(to_v: &Branch, visit: Visit, to_w: &Branch) -> Growth<'a> {
    let part = |branch: &Branch, i, j| branch.walk.subwalk(i, j).expect("within the branch");
    let (v, w) = (to_v.times.len(), to_w.times.len());
    if to_v.walk.variables()[0] != to_w.walk.variables()[0] {
        return Growth::Augmenting(part(to_v, 0, v).joined(visit.constraint, &part(to_w, w, 0)));
    }

    // The branches share their first r visits. If r = 0 they part at the root (case 1). Otherwise
    // they part at the visit Rˢ, and variable r of the first is the paper's r (case 2).
    let pairs = to_v.times.iter().zip(&to_w.times);
    let r = pairs.take_while(|(a, b)| a == b).count();
    let mut walk = part(to_v, r, v).joined(visit.constraint, &part(to_w, w, r));
    let mut times = to_v.times[r..].to_vec();
    times.push(visit.time);
    times.extend(to_w.times[r..].iter().rev());
    if r > 0 {
        walk.push(
            to_v.walk.constraints()[r - 1],
            Some(to_v.walk.variables()[r]),
        );
        times.push(to_v.times[r - 1]);
    }
    Growth::Blossom {
        stem: part(to_v, 0, r),
        blossom: Blossom::new(walk, times).expect("the walk returns to r"),
    }
}
