//! f-blossoms.

use super::violation::{Violation, require};
use super::{Dag, EdgeCsp, Visit, Walk};
use crate::Labeling;

/// A closed walk b₀ C₁ b₁ … Cₖ bₖ with a timestamp for each constraint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Blossom {
    walk: Walk,
    times: Vec<usize>,
}

impl Blossom {
    /// The closed `walk` with the timestamps t₁ … tₖ.
    pub fn new(walk: Walk, times: Vec<usize>) -> Result<Self, Violation> {
        let fits = walk.is_closed() && times.len() == walk.constraints().len();
        require(fits, Violation::WrongShape)?;
        Ok(Self { walk, times })
    }

    /// The closed walk.
    pub fn walk(&self) -> &Walk {
        &self.walk
    }

    /// The timestamps t₁ … tₖ.
    pub fn times(&self) -> &[usize] {
        &self.times
    }

    /// ℓ, counted from 1: the constraint with the latest timestamp, where the two paths meet.
    pub fn turn(&self) -> usize {
        let latest = (1..=self.times.len()).max_by_key(|&i| self.times[i - 1]);
        latest.expect("a closed walk has a constraint")
    }

    /// The two directed paths from b₀ = bₖ to the turn.
    pub fn dag(&self) -> Dag {
        let turn = self.turn();
        let mut dag = Dag::default();
        for (i, ((constraint, around), &time)) in (1..).zip(self.walk.steps().zip(&self.times)) {
            let visit = Visit { constraint, time };
            let (near, far) = match i <= turn {
                true => (around[0], around[1]),
                false => (around[1], around[0]),
            };
            dag.add_entry(near, visit);
            if i == turn {
                dag.add_entry(far, visit);
            } else {
                dag.add_child(visit, far);
            }
        }
        dag
    }

    /// Checks that this is an f-blossom: b₀ alone is inconsistent, and [`dag`](Self::dag) is an
    /// f-DAG with a visit for each step.
    pub fn check(&self, csp: &EdgeCsp, f: &Labeling) -> Result<(), Violation> {
        self.walk.check(csp)?;
        let base = self.walk.variables()[0];
        require(!csp.is_consistent(f, base), Violation::Consistent(base))?;
        self.walk.require_consistent_inside(csp, f)?;
        // The two paths may meet only at the turn, so no two steps share a timestamp.
        let mut times = self.times.clone();
        times.sort_unstable();
        let mut pairs = times.windows(2);
        pairs.try_for_each(|pair| require(pair[0] != pair[1], Violation::OutOfOrder(pair[0])))?;
        self.dag().check(csp, f)
    }
}
