//! Small random instances on which the searches have work to do.

use dmatroid::{Count, Relation, Table, Tuple};
use fastrand::Rng;

use crate::{Instance, Labeling, Lit, Var};

/// Δ-matroids with few exchanges, so that trees grow deep before they find anything.
const EVEN_COUNTS: [(usize, &str); 8] = [
    (1, "1"),
    (2, "1"),
    (2, "1"),
    (3, "1"),
    (3, "1"),
    (4, "1"),
    (4, "2"),
    (4, "0,2"),
];
const EVEN_TABLES: [&str; 7] = [
    "10 01",
    "100 010 001",
    "0000 1100 0011 1111",
    "0000 1100 0110 0011 1111",
    "1000 0100 1110 1101 1011 0111",
    "00000 11000 01100 10010 11110 00101 11101 10111",
    "000000 110000 011000 001100 000110 000011 111100 110110 110011 011110 011011 001111 111111",
];
const INTERFERING_COUNTS: [(usize, &str); 5] = [
    (3, "0,2,3"),
    (3, "0,1,3"),
    (4, "0,2,3"),
    (4, "1,3,4"),
    (5, "0,1,3,5"),
];
const INTERFERING_TABLES: [&str; 2] = [
    "000 110 101 011 111",
    "00000 11000 10100 01100 11100 00011 11011 10111 01111 11111",
];

/// Constraints, each with the tuple that it starts from.
#[derive(Clone, Debug)]
pub(super) struct Draft(pub Vec<(Relation, Vec<Lit>, Tuple)>);

fn relation(has_tables: bool, uneven_share: f32, rng: &mut Rng) -> Relation {
    // Now and then a count takes the zeros at some of its positions.
    let negated = if rng.u8(..4) == 0 { rng.u64(..) } else { 0 };
    let count = |(arity, counts): (usize, &str)| {
        Count::with_negated(Tuple::from_word(arity, negated), &counts.parse().unwrap()).into()
    };
    let table = |tuples: &str| tuples.parse::<Table>().unwrap().into();
    match (has_tables && rng.u8(..3) > 0, rng.f32() < uneven_share) {
        (false, false) => count(rng.choice(EVEN_COUNTS).unwrap()),
        (true, false) => table(rng.choice(EVEN_TABLES).unwrap()),
        (false, true) if rng.u8(..8) == 0 => count((3, "1,2")),
        (true, true) if rng.u8(..8) == 0 => table("000 110 011 001 111"),
        (false, true) => count(rng.choice(INTERFERING_COUNTS).unwrap()),
        (true, true) => table(rng.choice(INTERFERING_TABLES).unwrap()),
    }
}

pub(super) fn tuples(relation: &Relation) -> Vec<Tuple> {
    let arity = relation.arity();
    let all = (0..1 << arity).map(|word| Tuple::from_word(arity, word));
    all.filter(|tuple| relation.contains(tuple)).collect()
}

impl Draft {
    /// Pairs the ports of `size` random constraints, and negates literals so that only a few
    /// variables start out inconsistent.
    pub fn random(size: usize, has_tables: bool, uneven_share: f32, rng: &mut Rng) -> Self {
        let mut constraints = Vec::new();
        let mut ports = Vec::new();
        for index in 0..size {
            let relation = relation(has_tables, uneven_share, rng);
            // A start from which no port may flip alone leaves more to the searches.
            let mut starts = tuples(&relation);
            rng.shuffle(&mut starts);
            let has_exit =
                |tuple: &Tuple| (0..tuple.len()).any(|i| relation.contains(&tuple.flipped(i)));
            let start = starts
                .iter()
                .take(3)
                .min_by_key(|tuple| has_exit(tuple))
                .unwrap()
                .clone();
            ports.extend((0..start.len()).map(|position| (index, position)));
            constraints.push((relation, vec![Var::new(0).into(); start.len()], start));
        }
        rng.shuffle(&mut ports);
        let roots = rng.usize(1..=3);
        for (index, ports) in ports.chunks(2).enumerate() {
            let mut value = rng.bool();
            for &(constraint, position) in ports {
                let (_, scope, start) = &mut constraints[constraint];
                scope[position] = Lit::new(Var::new(index), start.get(position) != value);
                value ^= index < roots;
            }
        }
        Self(constraints)
    }

    pub fn build(&self) -> (Instance, Labeling) {
        let (mut instance, mut values) = (Instance::new(), Vec::new());
        for (relation, scope, start) in &self.0 {
            instance
                .add(relation.clone(), scope.iter().copied())
                .unwrap();
            values.extend(
                start
                    .iter()
                    .zip(scope)
                    .map(|(seen, lit)| seen != lit.is_negated()),
            );
        }
        let start = Labeling::from_fn(&instance, |port| values[port.index()]);
        (instance, start)
    }

    /// The fewest inconsistent variables, by trying every tuple of every constraint.
    pub fn exhaustive_optimum(&self) -> usize {
        // For each choice so far: the variables that have a port with 0, and those with 1.
        let mut choices = vec![[0_u64; 2]];
        for (index, (relation, scope, _)) in self.0.iter().enumerate() {
            let later = self.0[index + 1..]
                .iter()
                .flat_map(|constraint| &constraint.1);
            let open = later.fold(0, |open, lit| open | 1 << lit.var().index());
            let mut longer = Vec::new();
            for tuple in tuples(relation) {
                let mut own = [0; 2];
                for (seen, lit) in tuple.iter().zip(scope) {
                    own[usize::from(seen != lit.is_negated())] |= 1 << lit.var().index();
                }
                longer.extend(choices.iter().map(|choice| {
                    // The value of a consistent variable matters only while it has a port to come.
                    let [zeros, ones] = [choice[0] | own[0], choice[1] | own[1]];
                    [zeros & (open | ones), ones & (open | zeros)]
                }));
            }
            longer.sort_unstable_by_key(|&[zeros, ones]| {
                (zeros & open, ones & open, (zeros & ones).count_ones())
            });
            longer.dedup_by_key(|&mut [zeros, ones]| (zeros & open, ones & open));
            choices = longer;
        }
        (choices[0][0] & choices[0][1]).count_ones() as usize
    }
}
