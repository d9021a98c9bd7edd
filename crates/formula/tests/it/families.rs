//! Formulas that put a count or a parity on the edges at each vertex of a graph.

use fastrand::Rng;

use crate::support::Clause;

/// How "at most k" is written. All but the first two are for k = 1 only.
#[derive(Clone, Copy, Debug)]
pub enum Encoding {
    Direct,
    Sequential,
    Ladder,
    Bitwise,
    Product,
    Commander,
    /// Any of them, chosen anew for each constraint.
    Mixed,
}

pub const ENCODINGS: [Encoding; 7] = {
    use Encoding::*;
    [
        Direct, Sequential, Ladder, Bitwise, Product, Commander, Mixed,
    ]
};

/// What a vertex asks of its edges.
#[derive(Clone, Copy)]
pub enum Demand {
    AtLeast(usize),
    AtMost(usize),
    Exactly(usize),
    Parity(bool),
}

pub type Edges = Vec<[usize; 2]>;

pub fn bipartite(left: usize, right: usize) -> Edges {
    (0..left * right)
        .map(|i| [i / right, left + i % right])
        .collect()
}

pub fn complete(order: usize) -> Edges {
    (0..order)
        .flat_map(|v| (0..v).map(move |u| [u, v]))
        .collect()
}

/// The union of `count` random Hamilton cycles, so it may have parallel edges.
pub fn cycles(order: usize, count: usize, rng: &mut Rng) -> Edges {
    let mut tour: Vec<usize> = (0..order).collect();
    let cycle = |_| {
        rng.shuffle(&mut tour);
        Vec::from_iter((0..order).map(|i| [tour[i], tour[(i + 1) % order]]))
    };
    (0..count).flat_map(cycle).collect()
}

/// A board of `side` by `side` squares without two opposite corners.
pub fn mutilated_board(side: usize) -> Edges {
    let squares = 0..side * side;
    let across = squares.clone().filter(|i| i % side > 0).map(|i| [i - 1, i]);
    let edges = across.chain(squares.skip(side).map(|i| [i - side, i]));
    edges
        .filter(|&[a, b]| a > 0 && b < side * side - 1)
        .collect()
}

/// The clauses for `demand(vertex, degree)` at each vertex with an edge.
pub fn encode(
    edges: &[[usize; 2]],
    mut demand: impl FnMut(usize, usize) -> Demand,
    encoding: Encoding,
    rng: &mut Rng,
) -> Vec<Clause> {
    let mut writer = Writer {
        clauses: Vec::new(),
        last: edges.len() as i32,
    };
    for vertex in 0..=edges.iter().flatten().copied().max().unwrap_or(0) {
        let at_vertex = (1..).zip(edges).filter(|(_, edge)| edge.contains(&vertex));
        let lits: Vec<i32> = at_vertex.map(|(number, _)| number).collect();
        let encoding = match encoding {
            Encoding::Mixed => ENCODINGS[rng.usize(..ENCODINGS.len() - 1)],
            chosen => chosen,
        };
        match demand(vertex, lits.len()) {
            _ if lits.is_empty() => {}
            Demand::AtLeast(count) => writer.at_least(&lits, count, encoding),
            Demand::AtMost(count) => writer.at_most(&lits, count, encoding),
            Demand::Exactly(count) => {
                writer.at_least(&lits, count, encoding);
                writer.at_most(&lits, count, encoding);
            }
            Demand::Parity(odd) => writer.parity(&lits, odd),
        }
    }
    writer.clauses
}

/// Renumbers and negates variables, and reorders literals and clauses.
pub fn shuffle(clauses: &mut [Clause], rng: &mut Rng) {
    let mut images: Vec<i32> = (1..=last_variable(clauses)).collect();
    images.iter_mut().for_each(|image| *image *= sign(rng));
    rng.shuffle(&mut images);
    for clause in clauses.iter_mut() {
        (clause.iter_mut())
            .for_each(|lit| *lit = lit.signum() * images[lit.unsigned_abs() as usize - 1]);
        rng.shuffle(clause);
    }
    rng.shuffle(clauses);
}

pub fn last_variable(clauses: &[Clause]) -> i32 {
    clauses
        .iter()
        .flatten()
        .map(|lit| lit.abs())
        .max()
        .unwrap_or(1)
}

pub fn sign(rng: &mut Rng) -> i32 {
    if rng.bool() { 1 } else { -1 }
}

struct Writer {
    clauses: Vec<Clause>,
    last: i32,
}

impl Writer {
    fn fresh(&mut self, count: usize) -> Vec<i32> {
        self.last += count as i32;
        (self.last + 1 - count as i32..=self.last).collect()
    }

    fn parity(&mut self, lits: &[i32], odd: bool) {
        for tuple in (0u32..1 << lits.len()).filter(|tuple| (tuple.count_ones() % 2 == 1) != odd) {
            let differs = |i: usize| {
                if tuple >> i & 1 == 1 {
                    -lits[i]
                } else {
                    lits[i]
                }
            };
            self.clauses.push((0..lits.len()).map(differs).collect());
        }
    }

    fn at_least(&mut self, lits: &[i32], count: usize, encoding: Encoding) {
        let negated: Vec<i32> = lits.iter().map(|lit| -lit).collect();
        match lits.len().checked_sub(count) {
            None => self.clauses.push(Vec::new()),
            Some(_) if count == 1 => self.clauses.push(lits.to_vec()),
            Some(most) => self.at_most(&negated, most, encoding),
        }
    }

    fn at_most(&mut self, lits: &[i32], count: usize, encoding: Encoding) {
        match (encoding, count) {
            _ if count >= lits.len() => {}
            (Encoding::Direct, _) | (_, 0) => self.direct(lits, count + 1, Vec::new()),
            (Encoding::Ladder, 1) => self.ladder(lits),
            (Encoding::Bitwise, 1) => self.bitwise(lits),
            (Encoding::Product, 1) => self.product(lits),
            (Encoding::Commander, 1) => self.commander(lits),
            _ => self.sequential(lits, count),
        }
    }

    /// Adds to `start` the negations of every `width` of `lits`.
    fn direct(&mut self, lits: &[i32], width: usize, start: Clause) {
        if width == 0 {
            return self.clauses.push(start);
        }
        for (i, lit) in lits.iter().enumerate() {
            self.direct(&lits[i + 1..], width - 1, [&start[..], &[-lit]].concat());
        }
    }

    fn sequential(&mut self, lits: &[i32], count: usize) {
        let mut before: Vec<i32> = Vec::new();
        for &lit in lits {
            let after = self.fresh(count.min(before.len() + 1));
            self.clauses.push(vec![-lit, after[0]]);
            for (j, &reached) in before.iter().enumerate() {
                self.clauses.push(vec![-reached, after[j]]);
                self.clauses.push(
                    [-lit, -reached]
                        .iter()
                        .chain(after.get(j + 1))
                        .copied()
                        .collect(),
                );
            }
            before = after;
        }
    }

    fn ladder(&mut self, lits: &[i32]) {
        let rungs = self.fresh(lits.len());
        self.clauses
            .extend([vec![-lits[0], rungs[0]], vec![lits[0], -rungs[0]]]);
        for (&lit, pair) in lits[1..].iter().zip(rungs.windows(2)) {
            self.direct(&[lit, pair[0], -pair[1]], 2, Vec::new());
            self.clauses.push(vec![lit, pair[0], -pair[1]]);
        }
    }

    fn bitwise(&mut self, lits: &[i32]) {
        let bits = self.fresh((lits.len() - 1).ilog2() as usize + 1);
        for (code, lit) in lits.iter().enumerate() {
            for (j, &bit) in bits.iter().enumerate() {
                self.clauses
                    .push(vec![-lit, if code >> j & 1 == 1 { bit } else { -bit }]);
            }
        }
    }

    fn product(&mut self, lits: &[i32]) {
        let width = (lits.len() - 1).isqrt() + 1;
        let (rows, columns) = (self.fresh(lits.len().div_ceil(width)), self.fresh(width));
        for (i, lit) in lits.iter().enumerate() {
            self.clauses
                .extend([vec![-lit, rows[i / width]], vec![-lit, columns[i % width]]]);
        }
        self.direct(&rows, 2, Vec::new());
        self.direct(&columns, 2, Vec::new());
    }

    fn commander(&mut self, lits: &[i32]) {
        let commanders = self.fresh(lits.len().div_ceil(3));
        for (group, commander) in lits.chunks(3).zip(&commanders) {
            let group = [group, &[-commander]].concat();
            self.direct(&group, 2, Vec::new());
            self.clauses.push(group);
        }
        self.direct(&commanders, 2, Vec::new());
    }
}
