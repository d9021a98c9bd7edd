//! Telling a certificate for another input from a false one.
//!
//! No proof rests on a fingerprint. Stored certificates hold them, so nothing here may change.

use std::fmt;

use dmatroid::{Relation, Tuple};

use crate::Problem;

/// A 64-bit digest of an input as it was read, the same on every platform and in every release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(pub(crate) u64);

impl Fingerprint {
    /// The digest of a sequence of numbers.
    pub fn of(words: impl IntoIterator<Item = u64>) -> Self {
        words.into_iter().fold(Self(1), Self::then)
    }

    /// The digest of the sequence with `word` added at its end.
    #[inline]
    #[must_use]
    pub fn then(self, word: u64) -> Self {
        let mixed = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Self((mixed ^ mixed >> 32).wrapping_add(1))
    }

    /// The digest of a graph's vertex count and its edges in order.
    pub fn of_graph(vertex_count: usize, edges: &[[u32; 2]]) -> Self {
        let word = |&[u, v]: &[u32; 2]| u64::from(u.min(v)) << 32 | u64::from(u.max(v));
        Self::of(edges.iter().map(word)).then(vertex_count as u64)
    }

    /// The digest of a problem's constraints in order and its variable count.
    pub fn of_problem(problem: &Problem) -> Self {
        let relations: Vec<u64> = problem.relations.iter().map(relation_digest).collect();
        let mut digest = Self::of([]);
        for (constraint, &relation) in problem.relation_of.iter().enumerate() {
            digest = digest.then(relations[relation as usize]);
            for literal in problem.scope(constraint) {
                let word = 2 * literal.variable() as u64 + u64::from(literal.is_negated());
                digest = digest.then(word);
            }
        }
        digest.then(problem.variable_count() as u64)
    }
}

fn relation_digest(relation: &Relation) -> u64 {
    let tuple_digest = |tuple: &Tuple| Fingerprint::of(tuple.ones().map(|i| i as u64)).0;
    let digest = match relation {
        Relation::Table(table) => {
            let tuples = table.tuples().iter().map(tuple_digest);
            Fingerprint::of([0, tuples.fold(0, u64::wrapping_add)])
        }
        Relation::Count(count) => {
            let allowed = count.allowed().ranges().flatten();
            let start = Fingerprint::of([1, tuple_digest(count.negated())]);
            allowed.fold(start, |digest, count| digest.then(count as u64))
        }
        Relation::Parity(parity) => Fingerprint::of([2, u64::from(parity.is_odd())]),
    };
    digest.then(relation.arity() as u64).0
}

/// Sixteen hexadecimal digits.
impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}
