//! Deriving a row from others.
//!
//! | Row | Its inequalities |
//! |---|---|
//! | a range of sums | one for each end |
//! | a parity | an equation, with the higher binary digits of the sum as new variables |
//! | a table | a clause for each shortest prefix of no tuple |
//! | any other with gaps | one for each end, and two for each gap, with a new variable for the side |

use std::borrow::Cow;
use std::cmp::Reverse;

use edgecsp_core::{Lit, Var};

use super::fact::{Fact, Units};
use super::implication::{prove, prove_all};
use super::inequality::Inequality;
use super::parity::{self, Equation};
use super::writer::{Known, Label};
use super::{Result, Translation, counting};
use crate::allowed::Allowed;
use crate::rows::{Term, having};

/// A weighted row with gaps is taken as a table if it has at most this many variables.
const TABLE_ARITY: usize = 16;

impl Translation<'_> {
    /// Derives the row with these `terms` and `allowed` sums.
    pub(super) fn lemma(
        &mut self,
        terms: Vec<Term>,
        allowed: Allowed,
        premises: &[Cow<Fact>],
    ) -> Result<Fact> {
        let mut fact = Fact {
            terms,
            allowed,
            known: Vec::new(),
            is_parity: false,
        };
        if let [premise] = premises
            && is_same_row(&fact, premise)
        {
            self.writer.comment("same sum");
            (fact.known, fact.is_parity) = (premise.known.clone(), premise.is_parity);
            return Ok(fact);
        }
        let order: Vec<Var> = fact.lits().map(Lit::var).collect();
        let mut known: Vec<&Known> = premises.iter().flat_map(|premise| &premise.known).collect();
        if let Some((lits, odd)) = as_parity(&fact) {
            fact.known = self.parity(&lits, odd, premises, &order)?;
            fact.is_parity = true;
            return Ok(fact);
        }
        let count = counting::every_subset(&Vec::from_iter(fact.lits()), &known, &mut self.writer);
        known.splice(..0, &count);
        let (mut goals, mut definitions) = (ends(&fact.terms, &fact.allowed), Vec::new());
        let sums = fact.allowed.up_to(fact.total());
        let ranges: Vec<_> = sums.ranges().collect();
        if ranges.len() > 1 && fact.total() > order.len() && order.len() <= TABLE_ARITY {
            self.writer.comment("a table");
            goals = table_clauses(&fact.terms, &fact.allowed);
        } else {
            for pair in ranges.windows(2) {
                self.writer.comment("a gap");
                let is_above = self
                    .writer
                    .atom(&Inequality::at_least(&fact.terms, *pair[1].start()));
                goals.push(Inequality::at_most(&fact.terms, *pair[0].end()).unless(is_above.holds));
                fact.known.push(is_above.if_true);
                definitions.push(is_above.if_false);
            }
        }
        known.extend(&definitions);
        // An elimination may leave one variable or none.
        if let [goal] = &goals[..]
            && goal.is_clause()
            && goal.total() <= 1
            && let Some(label) =
                self.add_parities(premises, None, goal.terms.first().map(|term| term.0))
        {
            let inequality = goal.clone();
            fact.known.push(Known { inequality, label });
            return Ok(fact);
        }
        fact.known
            .extend(prove_all(goals, &known, &order, &mut self.writer)?);
        Ok(fact)
    }

    /// The equation of a parity on two or more `lits`.
    fn parity(
        &mut self,
        lits: &[Lit],
        odd: bool,
        premises: &[Cow<Fact>],
        order: &[Var],
    ) -> Result<Vec<Known>> {
        let bit = self.parity_bits.of(lits, &mut self.writer);
        let equation = bit.equation.expect("two literals have an equation");
        let goal = having(bit.is_odd, odd);
        let mut known: Vec<&Known> = premises.iter().flat_map(|premise| &premise.known).collect();
        let counted =
            counting::every_wrong_parity((lits, odd), (goal, &equation), &known, &mut self.writer);
        let label =
            match counted.or_else(|| self.add_parities(premises, Some(&equation), Some(goal))) {
                Some(label) => label,
                None => {
                    known.extend(&equation);
                    prove(Inequality::clause([goal]), &known, order, &mut self.writer)?
                }
            };
        let unit = Units::from([(goal.var(), (goal, label))]);
        Ok((equation
            .iter()
            .map(|side| side.given(&unit, &mut self.writer)))
        .collect())
    }

    /// Derives `goal`, or a contradiction if there is none, if it is the sum modulo 2 of all
    /// `premises` and the `definition`.
    fn add_parities(
        &mut self,
        premises: &[Cow<Fact>],
        definition: Option<&Equation>,
        goal: Option<Lit>,
    ) -> Option<Label> {
        if premises.len() < 2 && definition.is_none() {
            return None;
        }
        let equations = premises
            .iter()
            .map(|premise| premise.equation(&mut self.writer));
        let equations: Vec<Equation> = equations.collect::<Option<_>>()?;
        let equations: Vec<&Equation> = equations.iter().chain(definition).collect();
        parity::need_odd(&equations, goal.as_slice()).then(|| {
            self.writer.comment("a sum of parities");
            parity::at_least_one(&equations, goal.as_slice(), &mut self.writer)
        })
    }
}

/// The inequalities that keep the sum between the least and the greatest that is allowed.
pub(super) fn ends(terms: &[Term], allowed: &Allowed) -> Vec<Inequality> {
    let sums = allowed.up_to(terms.iter().map(|term| term.1).sum());
    let (Some(first), Some(last)) = (sums.ranges().next(), sums.ranges().last()) else {
        return vec![Inequality::FALSE];
    };
    let mut ends = vec![
        Inequality::at_least(terms, *first.start()),
        Inequality::at_most(terms, *last.end()),
    ];
    ends.retain(|end| !end.is_trivial());
    ends
}

/// Whether the rows differ only in the order of their terms, or by negating all of them.
fn is_same_row(one: &Fact, other: &Fact) -> bool {
    let [own, others] = [one, other].map(|fact| Inequality::at_least(&fact.terms, 0));
    let total = one.total();
    let allows_as = |allowed: &Allowed| match (&one.allowed, allowed) {
        (Allowed::Parity(_), _) | (_, Allowed::Parity(_)) => one.allowed == *allowed,
        _ => one.allowed.up_to(total) == allowed.up_to(total),
    };
    (own.terms == others.terms && allows_as(&other.allowed))
        || (own.terms == others.reversed().terms && allows_as(&other.allowed.mirrored(total)))
}

/// The literals of a row that is a parity on two or more, and whether it is odd.
fn as_parity(fact: &Fact) -> Option<(Vec<Lit>, bool)> {
    let (allowed, arity) = (&fact.allowed, fact.terms.len());
    let alternates =
        || (0..arity).all(|count| allowed.contains(count) != allowed.contains(count + 1));
    (arity > 1 && fact.total() == arity && alternates())
        .then(|| (fact.lits().collect(), allowed.contains(1)))
}

/// A clause for each shortest prefix of no tuple, with the heaviest literals first.
fn table_clauses(terms: &[Term], allowed: &Allowed) -> Vec<Inequality> {
    let mut terms = terms.to_vec();
    terms.sort_by_key(|term| Reverse(term.1));
    let mut clauses = Vec::new();
    let mut branches = vec![(Vec::new(), 0, terms.iter().map(|term| term.1).sum())];
    while let Some((clause, low, high)) = branches.pop() {
        if !allowed.meets(low, high) {
            clauses.push(Inequality::clause(clause));
        } else if !allowed.covers(low, high) {
            let (lit, weight) = terms[clause.len()];
            branches.push(([&clause[..], &[lit]].concat(), low, high - weight));
            branches.push(([&clause[..], &[!lit]].concat(), low + weight, high));
        }
    }
    clauses
}
