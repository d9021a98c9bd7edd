//! The slack of a pair, for which the sets that hold both its ends must be found quickly.

use super::{Cost, Fault, Problem, Proof};
use crate::Rejection;

/// No dual, and no sum of nested multipliers, is further from 0. Four of them cannot make up for a
/// cost that [`Cost::floor`] has raised to its limit.
const MOST: u128 = 1 << 119;

#[derive(Clone, Copy, Default)]
struct Set {
    parent: u32,
    /// The outermost set of this one's heavy path, on which each set is its parent's largest child.
    head: u32,
    vertices: u32,
    /// The multipliers of this set and of all that hold it.
    total: i128,
}

/// What the slack needs to know of one end of a pair.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub potential: i128,
    set: u32,
}

/// Duals that fit their problem, and whose sums cannot overflow.
pub(super) struct Slack<'a> {
    pub proof: &'a Proof,
    first_column: usize,
    /// Set 0 holds everything, and has no multiplier.
    sets: Vec<Set>,
}

impl<'a> Slack<'a> {
    pub fn new(proof: &'a Proof, problem: &Problem) -> Result<Self, Rejection> {
        let (vertices, count) = (problem.loads().len(), proof.parents.len());
        let in_sets = if count == 0 { 0 } else { vertices };
        let lengths = [
            proof.potentials.len(),
            proof.multipliers.len(),
            proof.innermost.len(),
        ];
        if lengths != [vertices, count, in_sets]
            || count > if problem.rules().within { vertices } else { 0 }
            || proof.innermost.iter().any(|&set| set as usize > count)
            || (proof.parents.iter().enumerate()).any(|(before, &set)| set as usize > before)
        {
            return Err(Fault::Shape.into());
        }
        let mut sets = vec![Set::default()];
        for (&parent, &multiplier) in proof.parents.iter().zip(&proof.multipliers) {
            if multiplier < 0 {
                return Err(Rejection::NegativeMultiplier { set: sets.len() });
            }
            let total = sets[parent as usize].total.saturating_add(multiplier);
            sets.push(Set {
                parent,
                total,
                ..sets[0]
            });
        }
        let all_caps = proof.cap.saturating_mul(proof.pairs.len() as i128 + 1);
        let totals = sets
            .iter()
            .map(|set| &set.total)
            .chain([&proof.bonus, &all_caps]);
        if proof.cap < 0
            || totals
                .chain(&proof.potentials)
                .any(|x| x.unsigned_abs() > MOST)
        {
            return Err(Rejection::NumberTooLarge);
        }
        (proof.innermost.iter()).for_each(|&set| sets[set as usize].vertices += 1);
        find_heavy_paths(&mut sets);
        let first_column = problem.vertices(1).start;
        Ok(Self {
            proof,
            first_column,
            sets,
        })
    }

    /// Checks that each set is odd, and that all its vertices but one are paired within it.
    pub fn check_sets(&self) -> Result<(), Fault> {
        let mut inside = vec![0; self.sets.len()];
        for &pair in &self.proof.pairs {
            inside[self.common_set(self.ends(pair))] += 2;
        }
        for (index, set) in self.sets.iter().enumerate().skip(1).rev() {
            if inside[index] + 1 != set.vertices {
                return Err(Fault::Set(index));
            }
            inside[set.parent as usize] += inside[index];
        }
        Ok(())
    }

    #[inline]
    pub fn end(&self, side: usize, index: usize) -> End {
        let vertex = side * self.first_column + index;
        End {
            potential: self.proof.potentials[vertex],
            set: self.proof.innermost.get(vertex).copied().unwrap_or(0),
        }
    }

    #[inline]
    pub fn ends(&self, pair: [u32; 2]) -> [End; 2] {
        [0, 1].map(|side| self.end(side, pair[side] as usize))
    }

    /// The slack of a pair with this cost.
    #[inline]
    pub fn of(&self, cost: Cost, ends: [End; 2]) -> i128 {
        self.capped(cost) - self.paid(ends)
    }

    /// A cost as the proof counts it, less the bonus.
    #[inline]
    pub fn capped(&self, cost: Cost) -> i128 {
        4 * cost.floor(self.proof.unit.into()).min(self.proof.cap) - self.proof.bonus
    }

    /// What the potentials and the sets take off the slack of a pair.
    #[inline]
    pub fn paid(&self, ends: [End; 2]) -> i128 {
        ends[0].potential + ends[1].potential - self.sets[self.common_set(ends)].total
    }

    /// The smallest set that holds both ends.
    #[inline]
    fn common_set(&self, ends: [End; 2]) -> usize {
        let (mut a, mut b) = (ends[0].set as usize, ends[1].set as usize);
        while self.sets[a].head != self.sets[b].head {
            // A later head cannot hold a set on the path of an earlier one.
            let later = if self.sets[a].head > self.sets[b].head {
                &mut a
            } else {
                &mut b
            };
            *later = self.sets[self.sets[*later].head as usize].parent as usize;
        }
        a.min(b)
    }
}

/// Adds each set's vertices to those of the sets that hold it, and sets the heads.
fn find_heavy_paths(sets: &mut [Set]) {
    let mut largest_child = vec![(0, 0); sets.len()];
    for index in (1..sets.len()).rev() {
        let (parent, vertices) = (sets[index].parent as usize, sets[index].vertices);
        sets[parent].vertices += vertices;
        largest_child[parent] = largest_child[parent].max((vertices, index));
    }
    for index in 1..sets.len() {
        let parent = sets[index].parent as usize;
        let is_heavy = largest_child[parent].1 == index;
        sets[index].head = if is_heavy {
            sets[parent].head
        } else {
            index as u32
        };
    }
}
