//! Costs as integers, and the duals that price a pair. The checker's `dense` module defines both.

use edgecsp_check::dense::{Cost, Proof};

use crate::Problem;

/// The most bits of a huge bonus in whole units, which leaves the solver and the checker room.
const MOST_BITS: i32 = 110;
/// The most bits of that bonus times the vertices with which the solver is at its fastest.
const FAST_BITS: i32 = 106;

/// Costs are rounded down to multiples of 2^`unit`, and lowered to at most `cap` of those.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    pub unit: i32,
    cap: i128,
    /// The bonus, in quarter units, that asks for as many pairs as possible.
    pub huge: i128,
    /// Whether that is more than any change of pairs along a path can cost.
    pub is_sure: bool,
}

impl Scale {
    /// A scale in which no cost up to `size` is capped, and no negative one is too large. The unit
    /// is 2^`finest` if that fits.
    ///
    /// The weighted solver is faster on shorter numbers. So unless the bonus `must_be_sure`, it may
    /// be a modest one, which is nearly always enough where every place can be filled.
    pub fn new(problem: &Problem, size: f64, finest: i32, must_be_sure: bool) -> Self {
        let most_pairs = problem.capacity(0).min(problem.capacity(1));
        let path_bits = (2 * most_pairs + 4).ilog2() as i32 + 1;
        let size = size.max(-problem.extent()[0]);
        let top = if size == 0.0 {
            0
        } else {
            libm::ilogb(size) + 2
        };
        let bits = top.saturating_sub(finest).clamp(1, MOST_BITS - path_bits);
        let vertex_bits = (problem.loads().len() + 1).ilog2() as i32;
        let is_sure = must_be_sure || bits + path_bits + vertex_bits <= FAST_BITS;
        Self {
            unit: top - bits,
            cap: 1 << bits,
            huge: 4 << (bits + if is_sure { path_bits } else { 3 }),
            is_sure,
        }
    }

    /// What a vertex pays for each pair that it lacks of its least load: more than a bonus and a path.
    pub fn penalty(self) -> i128 {
        3 * self.huge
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
            let tops = [self.sets[x as usize].top, self.sets[y as usize].top];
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
