//! Costs as integers, and the duals that price a pair. The checker's `dense` module defines both.

use edgecsp_check::dense::{Cost, Proof};

use crate::Problem;

/// More quarter units than any change of pairs along a path can cost.
pub(super) const HUGE: i128 = 4 << 110;
/// What a vertex pays for each pair that it lacks of its least load. It outweighs a bonus and a path.
pub(super) const PENALTY: i128 = 3 * HUGE;

/// Costs are rounded down to multiples of 2^`unit`, and lowered to at most `cap` of those.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    pub unit: i32,
    cap: i128,
}

impl Scale {
    /// The finest scale in which no cost up to `size` is capped, and no negative cost is too large.
    pub fn new(problem: &Problem, size: f64) -> Self {
        let most_pairs = problem.capacity(0).min(problem.capacity(1));
        let bits = (HUGE / 4).ilog2() - (2 * most_pairs + 4).ilog2() - 1;
        let size = size.max(-problem.extent()[0]).clamp(5e-324, f64::MAX);
        Self {
            unit: libm::ilogb(size) + 2 - bits as i32,
            cap: 1 << bits,
        }
    }

    /// A cost in quarter units.
    #[inline]
    pub fn quarters(self, cost: Cost) -> i128 {
        4 * cost.floor(self.unit).min(self.cap)
    }

    pub fn is_capped(self, cost: Cost) -> bool {
        cost.floor(self.unit) > self.cap
    }

    /// A float that is above so many quarter units by more than rounding can take from a sum with it.
    #[inline]
    pub fn above(self, quarters: i128) -> f64 {
        let raised = (quarters + 8 + (quarters.abs() >> 46)) as f64;
        libm::scalbn(raised, self.unit - 2).max(f64::MIN) + f64::MIN_POSITIVE
    }

    /// The cap as a float.
    pub fn ceiling(self) -> f64 {
        libm::scalbn(self.cap as f64, self.unit)
    }
}

/// A blossom, or set 0, which holds every vertex.
#[derive(Clone, Copy, Default)]
struct Set {
    parent: u32,
    /// The top of the path that leads here through largest children.
    top: u32,
    /// The sum of the multipliers from set 0 to here.
    depth: i128,
}

/// What the price of a pair takes from one vertex.
#[derive(Clone, Copy, Default)]
pub(super) struct Dual {
    pub potential: i128,
    /// The smallest set that holds the vertex.
    pub set: u32,
}

/// All numbers are quarter units.
pub(super) struct Duals {
    pub scale: Scale,
    pub bonus: i128,
    pub vertices: Vec<Dual>,
    sets: Vec<Set>,
}

impl Duals {
    /// Duals with no sets.
    pub fn new(scale: Scale, bonus: i128, potentials: impl Iterator<Item = i128>) -> Self {
        Self {
            scale,
            bonus,
            vertices: potentials
                .map(|potential| Dual { potential, set: 0 })
                .collect(),
            sets: vec![Set::default()],
        }
    }

    /// Adds sets 1 and on, each as its parent, which comes earlier, and its multiplier.
    pub fn nest(&mut self, sets: impl Iterator<Item = (u32, i128)>) {
        for (parent, multiplier) in sets {
            let depth = self.sets[parent as usize].depth + multiplier;
            self.sets.push(Set {
                parent,
                top: 0,
                depth,
            });
        }
        let mut sizes = vec![1_u32; self.sets.len()];
        for (set, Set { parent, .. }) in self.sets.iter().enumerate().skip(1).rev() {
            sizes[*parent as usize] += sizes[set];
        }
        for set in 1..self.sets.len() {
            let parent = self.sets[set].parent as usize;
            let is_most = 2 * sizes[set] > sizes[parent];
            self.sets[set].top = if is_most {
                self.sets[parent].top
            } else {
                set as u32
            };
        }
    }

    /// The multipliers of a set and of all that hold it.
    #[inline]
    pub fn depth(&self, set: u32) -> i128 {
        self.sets[set as usize].depth
    }

    /// What the duals pay for a pair. Its slack is its cost less this.
    #[inline]
    pub fn payment(&self, a: Dual, b: Dual) -> i128 {
        let (mut x, mut y) = (a.set, b.set);
        loop {
            let tops = [x, y].map(|set| self.sets[set as usize].top);
            match tops[0].cmp(&tops[1]) {
                std::cmp::Ordering::Greater => x = self.sets[tops[0] as usize].parent,
                std::cmp::Ordering::Less => y = self.sets[tops[1] as usize].parent,
                _ => return self.bonus + a.potential + b.potential - self.depth(x.min(y)),
            }
        }
    }

    pub fn proof(&self, pairs: Vec<[u32; 2]>) -> Proof {
        let mut proof = Proof::default();
        let sets = &self.sets[1..];
        (proof.pairs, proof.bonus) = (pairs, self.bonus);
        (proof.unit, proof.cap) = (self.scale.unit as i16, self.scale.cap);
        proof.potentials = self.vertices.iter().map(|dual| dual.potential).collect();
        proof.parents = sets.iter().map(|set| set.parent).collect();
        proof.multipliers = sets
            .iter()
            .map(|set| set.depth - self.depth(set.parent))
            .collect();
        if !sets.is_empty() {
            proof.innermost = self.vertices.iter().map(|dual| dual.set).collect();
        }
        proof
    }
}
