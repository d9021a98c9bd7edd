//! Edge CSPs that are not graph problems, written as `.ecsp` files.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::RangeInclusive;

use crate::error::{Error, size_from};
use crate::rng::Rng;

/// One wide parity constraint, whose variables further constraints tie into unequal pairs. The
/// parity is the wrong one, so the optimum is 1 and a solver has to try every pair.
#[derive(Clone, Copy, Debug)]
pub struct Parity {
    pairs: u32,
}

impl Parity {
    /// The instance on this many variables, rounded up to even.
    pub fn new(variables: u32) -> Result<Self, Error> {
        let pairs = size_from(1, variables)?.div_ceil(2);
        Ok(Self { pairs })
    }

    /// Writes an `.ecsp` file.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let pairs = self.pairs;
        let parity = if pairs.is_multiple_of(2) {
            "odd"
        } else {
            "even"
        };
        write!(out, "{parity}:")?;
        for variable in 1..=2 * pairs {
            write!(out, " x{variable}")?;
        }
        writeln!(out)?;
        for pair in 1..=pairs {
            writeln!(out, "count 1: x{} x{}", 2 * pair - 1, 2 * pair)?;
        }
        Ok(())
    }
}

/// An even Δ-matroid. Bit `i` of a tuple is the value at position `i`.
#[derive(Clone, Debug)]
struct EvenTable {
    arity: u32,
    tuples: Vec<u32>,
}

impl EvenTable {
    /// The index sets with a non-zero Pfaffian in a sparse skew-symmetric matrix over a small
    /// field, twisted by a random tuple.
    fn random(arity: u32, rng: &mut Rng) -> Self {
        let prime = *rng.choose(&[2, 3, 5]);
        let mut entry = |_| match rng.below(2 * arity) {
            0..5 => 1 + rng.below(prime - 1),
            _ => 0,
        };
        let matrix: Vec<u32> = (0..arity * arity).map(&mut entry).collect();

        let mut pfaffians = vec![1];
        for set in 1_u32..1 << arity {
            let row = set.trailing_zeros();
            let columns = (row + 1..arity).filter(|column| set >> column & 1 == 1);
            let signs = [1, prime - 1].into_iter().cycle();
            let terms = columns.zip(signs).map(|(column, sign)| {
                let minor = pfaffians[(set ^ (1 << row) ^ (1 << column)) as usize];
                sign * matrix[(row * arity + column) as usize] * minor
            });
            pfaffians.push(terms.sum::<u32>() % prime);
        }
        let twist = rng.below(1 << arity);
        let feasible = |tuple: &u32| pfaffians[(tuple ^ twist) as usize] != 0;
        let tuples = (0..1 << arity).filter(feasible).collect();
        Self { arity, tuples }
    }
}

/// Constraints on random even tables of a few arities, with every variable in two places.
#[derive(Clone, Debug)]
pub struct Tables {
    pool: Vec<EvenTable>,
    /// Each constraint's place in the pool.
    constraints: Vec<usize>,
    /// The scopes, one after another.
    variables: Vec<u32>,
    /// A weight for each variable, or none at all.
    weights: Vec<i32>,
}

impl Tables {
    const TABLES_PER_ARITY: usize = 100;

    /// Pairs the positions of `count` constraints at random. With `planted`, each constraint hides
    /// one of its tuples and only positions of equal value are paired, so there is a solution.
    pub(crate) fn new(
        count: u32,
        arities: RangeInclusive<u32>,
        planted: bool,
        rng: &mut Rng,
    ) -> Self {
        let arities = arities.flat_map(|arity| std::iter::repeat_n(arity, Self::TABLES_PER_ARITY));
        let pool: Vec<_> = arities.map(|arity| EvenTable::random(arity, rng)).collect();

        let mut constraints = Vec::new();
        let mut positions: [Vec<u32>; 2] = Default::default();
        let mut total = 0_u32;
        while constraints.len() < count as usize {
            let index = rng.index(&pool);
            let EvenTable { arity, ref tuples } = pool[index];
            let hidden = if planted { *rng.choose(tuples) } else { 0 };
            // The last constraint is redrawn until no position is left without a partner.
            let ones = positions[1].len() as u32 + hidden.count_ones();
            let all_paired = ones.is_multiple_of(2) && (total + arity).is_multiple_of(2);
            if constraints.len() + 1 < count as usize || all_paired {
                for place in 0..arity {
                    positions[(hidden >> place & 1) as usize].push(total + place);
                }
                total += arity;
                constraints.push(index);
            }
        }

        // Variables are numbered by first occurrence, which says nothing about the hidden values.
        positions.iter_mut().for_each(|class| rng.shuffle(class));
        let mut links: Vec<&[u32]> = positions.iter().flat_map(|class| class.chunks(2)).collect();
        links.sort_by_cached_key(|link| link[0].min(link[1]));
        let mut variables = vec![0; total as usize];
        for (link, variable) in links.into_iter().zip(1..) {
            link.iter()
                .for_each(|&at| variables[at as usize] = variable);
        }
        Self {
            pool,
            constraints,
            variables,
            weights: Vec::new(),
        }
    }

    /// The same constraints, with weights from −100 to 100 to be minimised.
    pub(crate) fn with_weights(self, rng: &mut Rng) -> Self {
        let weights = (0..self.variables.len() / 2).map(|_| rng.below(201) as i32 - 100);
        Self {
            weights: weights.collect(),
            ..self
        }
    }

    /// Writes an `.ecsp` file.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        for &index in self.constraints.iter().collect::<BTreeSet<_>>() {
            let table = &self.pool[index];
            write!(out, "relation R{index} =")?;
            for tuple in &table.tuples {
                let digit = |place| if tuple >> place & 1 == 1 { '1' } else { '0' };
                write!(out, " {}", String::from_iter((0..table.arity).map(digit)))?;
            }
            writeln!(out)?;
        }
        let mut variables = self.variables.iter();
        for &index in &self.constraints {
            write!(out, "R{index}:")?;
            for variable in variables.by_ref().take(self.pool[index].arity as usize) {
                write!(out, " x{variable}")?;
            }
            writeln!(out)?;
        }
        for (weight, variable) in self.weights.iter().zip(1..) {
            let before = if variable == 1 { "minimize:" } else { "," };
            let after = if variable == self.weights.len() {
                "\n"
            } else {
                ""
            };
            write!(out, "{before} {weight} x{variable}{after}")?;
        }
        Ok(())
    }
}
