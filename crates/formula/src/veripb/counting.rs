//! The two rules by which many clauses make one count or one parity.

use edgecsp_core::Lit;
use hashbrown::HashMap;

use super::inequality::{Inequality, Weight};
use super::parity::Equation;
use super::writer::{Expression, Known, Label, Writer};
use crate::rows::having;

/// The clauses among `premises` that have `length` literals, by their sorted literals.
fn clauses(premises: &[&Known], length: usize) -> HashMap<Vec<Lit>, Label> {
    let is_wanted = |known: &&&Known| {
        let inequality = &known.inequality;
        inequality.is_clause() && inequality.terms.len() == length
    };
    let lits = |known: &Known| known.inequality.terms.iter().map(|term| term.0).collect();
    let wanted = premises.iter().filter(is_wanted);
    wanted.map(|known| (lits(known), known.label)).collect()
}

/// If every r of the n `lits` make a clause of `premises`, derives that n − r + 1 are true.
///
/// Let S(m, F) say that if the literals F are false, then d = m − r + 1 + |F| of the first m are
/// true. If F has r − 1 literals, that is a sum of m clauses. Otherwise it is d − 1 times
/// S(m − 1, F), plus S(m − 1, F and literal m), divided by d. The goal is S(n, nothing).
pub(super) fn every_subset(
    lits: &[Lit],
    premises: &[&Known],
    writer: &mut Writer,
) -> Option<Known> {
    let (n, r) = (lits.len(), premises.first()?.inequality.terms.len());
    if !(1..n).contains(&r) {
        return None;
    }
    let mut lits = lits.to_vec();
    lits.sort_unstable();
    let clauses = clauses(premises, r);
    // F in decreasing order, and for each of its prefixes the latest m, with S(m, that prefix).
    let mut assumed: Vec<Lit> = Vec::new();
    let mut stack: Vec<(usize, usize, Option<Expression>)> = vec![(n, r - 1, None)];
    let proved = loop {
        let (last, m, proved) = stack.pop()?;
        let finished = if assumed.len() + 1 == r {
            let clause = |&lit: &Lit| {
                let key: Vec<Lit> = [lit]
                    .into_iter()
                    .chain(assumed.iter().rev().copied())
                    .collect();
                clauses.get(&key).copied()
            };
            Expression::sum(
                lits[..last]
                    .iter()
                    .map(clause)
                    .collect::<Option<Vec<_>>>()?,
            )
        } else if m < last {
            stack.push((last, m, proved));
            assumed.push(lits[m]);
            stack.push((m, r - 1 - assumed.len(), None));
            continue;
        } else {
            proved?
        };
        let Some((_, m, proved)) = stack.last_mut() else {
            break finished;
        };
        assumed.pop();
        *m += 1;
        let d = (*m + 1 + assumed.len() - r) as Weight;
        *proved = Some(match proved.take() {
            None => finished,
            Some(before) => before.times(d - 1).plus(finished).divided(d),
        });
    };
    writer.comment("every subset");
    let inequality = Inequality::count(lits, n - r + 1);
    let label = writer.pol(proved);
    let label = writer.weaken(label, &inequality);
    Some(Known { inequality, label })
}

/// If `premises` have a clause against every tuple of `lits` that is not as `odd` says, derives
/// `goal`, which is the literal of their parity bit with this `equation` that agrees with `odd`.
///
/// The lines are the nodes of a tree over all the variables but the last, from the leaves up.
pub(super) fn every_wrong_parity(
    (lits, odd): (&[Lit], bool),
    (goal, equation): (Lit, &Equation),
    premises: &[&Known],
    writer: &mut Writer,
) -> Option<Label> {
    let n = lits.len();
    if n >= 32 || premises.len() < 1 << (n - 1) {
        return None;
    }
    let mut lits = lits.to_vec();
    lits.sort_unstable();
    // The clause against the tuples that start with the lowest `length` bits of `tuple`.
    let against = |tuple: usize, length: usize| {
        let lits = lits[..length].iter().enumerate();
        lits.map(move |(i, &lit)| having(lit, tuple >> i & 1 == 0))
    };
    let clauses = clauses(premises, n);
    let leaves = (0..1usize << (n - 1)).map(|start| {
        let last = usize::from((start.count_ones() % 2 == 1) == odd);
        let clause = clauses.get(&Vec::from_iter(against(start | last << (n - 1), n)))?;
        Some(vec![*clause, equation[0].label, equation[1].label])
    });
    let mut hints: Vec<Vec<Label>> = leaves.collect::<Option<_>>()?;
    writer.comment("every wrong parity");
    for length in (1..n).rev() {
        let mut parents = vec![Vec::new(); hints.len() / 2];
        for (start, hints) in hints.into_iter().enumerate() {
            let clause = Inequality::clause(against(start, length).chain([goal]));
            parents[start % (1 << (length - 1))].push(writer.rup(&clause, hints));
        }
        hints = parents;
    }
    Some(writer.rup(&Inequality::clause([goal]), hints.pop()?))
}
