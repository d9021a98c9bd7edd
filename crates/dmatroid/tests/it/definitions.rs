//! The paper's definitions, word for word and with no thought for speed. A tuple is a `u64`.

use std::collections::BTreeSet;

pub type Family = BTreeSet<u64>;

/// The single flips that make up `set`.
pub fn flips(set: u64) -> impl Iterator<Item = u64> {
    let bits = (0..64 - set.leading_zeros()).map(|i| 1 << i);
    bits.filter(move |bit| set & bit != 0)
}

fn all(arity: usize) -> u64 {
    (1 << arity) - 1
}

fn distinct_flips(arity: usize) -> impl Iterator<Item = (u64, u64)> {
    flips(all(arity)).flat_map(move |u| flips(all(arity) ^ u).map(move |v| (u, v)))
}

pub fn can_exchange(m: &Family, f: u64, g: u64, v: u64) -> bool {
    flips(f ^ g).any(|u| m.contains(&(f ^ (u | v))))
}

pub fn is_delta_matroid(m: &Family) -> bool {
    let exchanges = |f: u64, g: u64| flips(f ^ g).all(|v| can_exchange(m, f, g, v));
    !m.is_empty() && m.iter().all(|&f| m.iter().all(|&g| exchanges(f, g)))
}

pub fn is_even(m: &Family) -> bool {
    [0, 1]
        .iter()
        .any(|&parity| m.iter().all(|f| f.count_ones() % 2 == parity))
}

/// The basis exchange axiom.
pub fn is_matroid(m: &Family) -> bool {
    let exchanges =
        |a: u64, b: u64| flips(a & !b).all(|x| flips(b & !a).any(|y| m.contains(&(a ^ x ^ y))));
    !m.is_empty() && m.iter().all(|&a| m.iter().all(|&b| exchanges(a, b)))
}

pub fn is_co_independent(arity: usize, m: &Family) -> bool {
    let mut missing = (0..=all(arity)).filter(|f| !m.contains(f));
    !m.is_empty() && missing.all(|f| flips(all(arity)).all(|u| m.contains(&(f ^ u))))
}

pub fn is_self_complementary(arity: usize, m: &Family) -> bool {
    (0..=all(arity)).all(|f| m.contains(&f) == m.contains(&(f ^ all(arity))))
}

pub fn is_interference(m: &Family, base: u64, three: u64) -> bool {
    let mut subsets = (0..=three).filter(|subset| subset & !three == 0);
    subsets.all(|subset| m.contains(&(base ^ subset)) == (subset.count_ones() != 1))
}

pub fn has_interference(arity: usize, m: &Family) -> bool {
    let mut triples = (0..=all(arity)).filter(|set| set.count_ones() == 3);
    triples.any(|three| m.iter().any(|&base| is_interference(m, base, three)))
}

pub fn even_neighbours(arity: usize, m: &Family, alpha: u64) -> Family {
    let steps = distinct_flips(arity).filter(|(u, _)| !m.contains(&(alpha ^ u)));
    let ends = steps.map(|(u, v)| alpha ^ u ^ v);
    ends.filter(|beta| m.contains(beta)).collect()
}

pub fn reachable(arity: usize, m: &Family, alpha: u64) -> Family {
    let mut reached = Family::new();
    let mut waiting = vec![alpha];
    while let Some(beta) = waiting.pop() {
        if reached.insert(beta) {
            waiting.extend(even_neighbours(arity, m, beta));
        }
    }
    reached
}

pub fn same_parity(m: &Family, alpha: u64) -> Family {
    let tuples = m.iter().copied();
    tuples
        .filter(|beta| (alpha ^ beta).count_ones().is_multiple_of(2))
        .collect()
}

fn meets_condition_three(arity: usize, m: &Family, required: &Family, cover: &Family) -> bool {
    required.iter().all(|gamma| {
        distinct_flips(arity).all(|(u, v)| {
            let is_added = cover.contains(&(gamma ^ u ^ v)) && !m.contains(&(gamma ^ u ^ v));
            !is_added || (m.contains(&(gamma ^ u)) && m.contains(&(gamma ^ v)))
        })
    })
}

/// The three conditions; `required` is what α reaches, or for a zebra all tuples of its parity.
pub fn is_cover(arity: usize, m: &Family, required: &Family, cover: &Family) -> bool {
    required.is_subset(cover)
        && meets_condition_three(arity, m, required, cover)
        && is_even(cover)
        && is_delta_matroid(cover)
}

pub fn can_be_paired(m: &Family, f: u64, g: u64, left: u64) -> bool {
    let Some(u) = flips(left).next() else {
        return true;
    };
    flips(left ^ u).map(|v| u | v).any(|pair| {
        m.contains(&(f ^ pair)) && m.contains(&(g ^ pair)) && can_be_paired(m, f, g, left ^ pair)
    })
}

pub fn passes_pairing(m: &Family) -> bool {
    m.iter()
        .all(|&f| m.iter().all(|&g| can_be_paired(m, f, g, f ^ g)))
}
