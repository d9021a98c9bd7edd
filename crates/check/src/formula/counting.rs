//! Three rules that prove a lemma with weights 1 by counting, without any search.

use std::collections::HashMap;

use super::{Allowed, Row};
use crate::Literal;

/// Whether one of the rules shows that `lemma` follows from `premises`.
pub(super) fn follows(lemma: &Row, premises: &[Row]) -> bool {
    let signs = lemma.literals().map(|l| (l.variable(), l.is_negated()));
    let signs: HashMap<usize, bool> = signs.collect();
    // How many literals of a row are negations of the lemma's; none if it has another variable.
    let opposed = |row: &Row| -> Option<usize> {
        let differs = |l: Literal| Some(usize::from(*signs.get(&l.variable())? != l.is_negated()));
        row.literals().map(differs).sum()
    };
    let Some(opposed) = premises.iter().map(opposed).collect::<Option<Vec<usize>>>() else {
        return false;
    };
    lemma.is_count()
        && (every_subset(lemma, premises, &opposed)
            || every_wrong_parity(lemma, premises, &opposed)
            || same_sum(lemma, premises, &opposed))
}

/// If every `r` of `n` literals make a clause, then fewer than `r` of them are false.
fn every_subset(lemma: &Row, premises: &[Row], opposed: &[usize]) -> bool {
    let n = lemma.terms.len();
    let r = premises.first().map_or(0, |row| row.terms.len());
    r > 0
        && opposed.iter().all(|&count| count == 0)
        && lemma.allowed.covers(n - r + 1, n)
        && binomial(n, r) == Some(distinct_clauses(premises, r))
}

/// A clause on all `n` variables excludes one tuple, and a parity excludes 2^(n-1).
fn every_wrong_parity(lemma: &Row, premises: &[Row], opposed: &[usize]) -> bool {
    let n = lemma.terms.len();
    // Where a clause is false, the lemma's true literals are those that the clause negates.
    matches!(lemma.allowed, Allowed::Parity(_))
        && (1..32).contains(&n)
        && opposed.iter().all(|&sum| !lemma.allowed.contains(sum))
        && distinct_clauses(premises, n) == 1 << (n - 1)
}

/// The premises restrict the lemma's own sum, and the lemma allows whatever they all allow.
fn same_sum(lemma: &Row, premises: &[Row], opposed: &[usize]) -> bool {
    let n = lemma.terms.len();
    let excludes = |row: &Row, opposed: usize, sum: usize| match row.allowed {
        Allowed::Parity(_) => !row.allowed.contains(sum + opposed),
        _ if opposed == 0 => !row.allowed.contains(sum),
        _ => opposed == n && !row.allowed.contains(n - sum),
    };
    let excluded = |sum| (premises.iter().zip(opposed)).any(|(row, &o)| excludes(row, o, sum));
    (premises.iter()).all(|row| row.terms.len() == n && row.is_count())
        && (0..=n).all(|sum| lemma.allowed.contains(sum) || excluded(sum))
}

/// The number of different sets of `length` literals of which some premise needs one to be true.
fn distinct_clauses(premises: &[Row], length: usize) -> usize {
    let is_clause = |row: &&Row| row.terms.len() == length && !row.allowed.contains(0);
    let clauses = premises.iter().filter(is_clause);
    let mut clauses: Vec<Vec<Literal>> = clauses.map(|row| row.literals().collect()).collect();
    clauses.iter_mut().for_each(|clause| clause.sort_unstable());
    clauses.sort_unstable();
    clauses.dedup();
    clauses.len()
}

/// `n` choose `r`, for `r <= n`, unless it overflows.
fn binomial(n: usize, r: usize) -> Option<usize> {
    (0..r.min(n - r)).try_fold(1usize, |ways, i| Some(ways.checked_mul(n - i)? / (i + 1)))
}
