//! Lifting: from an improvement of the contracted instance to one of the original.

use super::{Contraction, Violation, Walk, augmenting_walk};
use crate::{Labeling, Var};

impl Contraction {
    /// Turns a labeling of Iᵇ that is better than fᵇ into a labeling of I that is better than f.
    /// The result is checked; it can fail only if a relation is not an even Δ-matroid.
    pub fn lift(&self, better: &Labeling) -> Result<Labeling, Violation> {
        let (csp, b) = (&self.original, self.blossom.walk().variables());
        let p = augmenting_walk(self.csp(), self.labeling(), better, Some(b[0]))?;

        // Follow p. If it leads to the blossom, leave it as soon as the blossom can be entered:
        // until then the blossom stays one for the changed labeling.
        let meets_blossom = p.variables().iter().any(|var| b.contains(var));
        let mut f = self.original_labeling.clone();
        for (constraint, around) in p.steps() {
            if meets_blossom && let Some(arc) = self.arc_to_base(&f, around[0]) {
                f = arc.flipped(csp, &f)?;
                break;
            }
            csp.flip(&mut f, constraint, around)?;
        }
        csp.require_better(&f, &self.original_labeling)?;
        Ok(f)
    }

    /// The walk from `x` into the blossom and round it to b₀, if `x` can enter it. Where a
    /// constraint is on the blossom more than once, the order of preference avoids shortcuts.
    fn arc_to_base(&self, f: &Labeling, x: Var) -> Option<Walk> {
        let (walk, times) = (self.blossom.walk(), self.blossom.times());
        let (k, turn) = (times.len(), self.blossom.turn());
        // The way (j, i) is the step x Cⱼ bᵢ, where i = j goes on to bₖ and i = j − 1 back to b₀.
        let is_open = |&(j, i): &(usize, usize)| {
            (self.original).allows(f, walk.constraints()[j - 1], &[x, walk.variables()[i]])
        };
        let onward = (turn..=k).rev().map(|j| (j, j));
        let back = (1..=turn).map(|j| (j, j - 1));
        let (j, i) = onward.chain(back).find(is_open).or_else(|| {
            let over_the_turn = (1..=k).flat_map(|j| [(j, j), (j, j - 1)]);
            (over_the_turn.filter(is_open)).max_by_key(|&(j, _)| times[j - 1])
        })?;
        let rest = walk.subwalk(i, if i == j { k } else { 0 })?;
        Some(Walk::at(x).joined(walk.constraints()[j - 1], &rest))
    }
}
