//! Refutations whose every step follows from one constraint.

use dmatroid::{Relation, Tuple};

use super::{Rejection, cancels, known_constraint};
use crate::Problem;

/// The variable at a port has a value. Any negation of the literal is not yet applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PortValue {
    /// The occurrence of the variable.
    pub port: u32,
    /// The value of the variable.
    pub value: bool,
}

/// The variables at some ports of one constraint have a fixed sum over GF(2).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    /// The constraint.
    pub constraint: u32,
    /// Ports of that constraint, in increasing order.
    pub ports: Vec<u32>,
    /// Whether the sum is odd.
    pub odd: bool,
}

/// A [`PortValue`] as its relation sees it.
#[derive(Clone, Copy)]
struct Fact {
    constraint: usize,
    position: usize,
    bit: bool,
}

impl Fact {
    fn of(problem: &Problem, PortValue { port, value }: PortValue) -> Result<Self, Rejection> {
        let port = port as usize;
        let literal = problem
            .literals
            .get(port)
            .ok_or(Rejection::BadPort { port })?;
        let constraint = problem
            .starts
            .partition_point(|&start| start as usize <= port)
            - 1;
        Ok(Self {
            constraint,
            position: port - problem.ports(constraint).start,
            bit: value != literal.is_negated(),
        })
    }

    fn opposite(self) -> Self {
        Self {
            bit: !self.bit,
            ..self
        }
    }

    /// Whether the position counts towards a count or a parity.
    fn counts(self, problem: &Problem) -> bool {
        match problem.relation(self.constraint) {
            Relation::Count(count) => self.bit != count.negated().get(self.position),
            _ => self.bit,
        }
    }
}

/// How many known positions of a constraint do not count, and how many do.
type Tally = [u32; 2];

/// Whether `relation` has a tuple with the known positions. A table is asked through `agrees`,
/// and the other forms through `tally`, so that a step does not cost a wide constraint's arity.
fn has_tuple(relation: &Relation, tally: Tally, agrees: impl Fn(&Tuple) -> bool) -> bool {
    let (fewest, most) = (tally[1] as usize, relation.arity() - tally[0] as usize);
    match relation {
        Relation::Table(table) => table.tuples().iter().any(agrees),
        Relation::Count(count) => count
            .allowed()
            .at_or_above(fewest)
            .is_some_and(|total| total <= most),
        Relation::Parity(parity) => fewest < most || (fewest % 2 == 1) == parity.is_odd(),
    }
}

pub(super) fn check_propagation(
    problem: &Problem,
    forced: &[PortValue],
    conflict: u32,
) -> Result<(), Rejection> {
    let variable = |port: u32| problem.literals[port as usize].variable();
    let mut ports: Vec<u32> = (0..problem.port_count() as u32).collect();
    ports.sort_unstable_by_key(|&port| variable(port));
    let mut values: Vec<Option<bool>> = vec![None; problem.variable_count()];
    let mut tallies = vec![Tally::default(); problem.constraint_count()];
    let agrees = |values: &[Option<bool>], constraint: usize, tuple: &Tuple| {
        let mut pairs = problem.scope(constraint).iter().zip(tuple.iter());
        pairs.all(|(literal, bit)| values[literal.variable()] != Some(bit == literal.is_negated()))
    };

    for (step, &claimed) in forced.iter().enumerate() {
        let denied = Fact::of(problem, claimed)?.opposite();
        let own = variable(claimed.port);
        if values[own].is_some() {
            return Err(Rejection::OutOfSequence { step });
        }
        let mut tally = tallies[denied.constraint];
        tally[usize::from(denied.counts(problem))] += 1;
        let denies = |tuple: &Tuple| {
            tuple.get(denied.position) == denied.bit && agrees(&values, denied.constraint, tuple)
        };
        if has_tuple(problem.relation(denied.constraint), tally, denies) {
            return Err(Rejection::NotImplied { step });
        }
        values[own] = Some(claimed.value);
        let first = ports.partition_point(|&port| variable(port) < own);
        for &port in ports[first..]
            .iter()
            .take_while(|&&port| variable(port) == own)
        {
            let fact = Fact::of(problem, PortValue { port, ..claimed })?;
            tallies[fact.constraint][usize::from(fact.counts(problem))] += 1;
        }
    }
    let conflict = known_constraint(problem, conflict)?;
    if has_tuple(problem.relation(conflict), tallies[conflict], |tuple| {
        agrees(&values, conflict, tuple)
    }) {
        return Err(Rejection::NoContradiction);
    }
    Ok(())
}

pub(super) fn check_cycle(problem: &Problem, steps: &[[PortValue; 2]]) -> Result<(), Rejection> {
    for (step, &[given, then]) in steps.iter().enumerate() {
        let facts = [
            Fact::of(problem, given)?,
            Fact::of(problem, then)?.opposite(),
        ];
        // At one port only the premise is looked at: it must be impossible by itself.
        let facts = &facts[..if given.port == then.port { 1 } else { 2 }];
        let mut tally = Tally::default();
        facts
            .iter()
            .for_each(|fact| tally[usize::from(fact.counts(problem))] += 1);
        let agrees = |tuple: &Tuple| {
            facts
                .iter()
                .all(|fact| tuple.get(fact.position) == fact.bit)
        };
        let constraint = facts[0].constraint;
        if facts.iter().any(|fact| fact.constraint != constraint)
            || has_tuple(problem.relation(constraint), tally, agrees)
        {
            return Err(Rejection::NotImplied { step });
        }
    }
    let statement = |at: PortValue| (problem.literals[at.port as usize].variable(), at.value);
    let before = |step: usize| steps[(step + steps.len() - 1) % steps.len()][1];
    if let Some(step) =
        (0..steps.len()).find(|&step| statement(steps[step][0]) != statement(before(step)))
    {
        return Err(Rejection::OutOfSequence { step });
    }
    let mut premises = steps.iter().map(|step| statement(step[0]));
    match premises.next() {
        Some((variable, value)) if premises.any(|other| other == (variable, !value)) => Ok(()),
        _ => Err(Rejection::NoContradiction),
    }
}

pub(super) fn check_sum(problem: &Problem, equations: &[Equation]) -> Result<(), Rejection> {
    for (step, equation) in equations.iter().enumerate() {
        let constraint = known_constraint(problem, equation.constraint)?;
        let own = problem.ports(constraint);
        let mut positions = Vec::new();
        for port in equation.ports.iter().map(|&port| port as usize) {
            if !own.contains(&port)
                || positions
                    .last()
                    .is_some_and(|&last| own.start + last >= port)
            {
                return Err(Rejection::BadPort { port });
            }
            positions.push(port - own.start);
        }
        if fixed_sum(problem, constraint, &positions) != Some(equation.odd) {
            return Err(Rejection::NotImplied { step });
        }
    }
    let ports = equations.iter().flat_map(|equation| &equation.ports);
    let is_odd = equations.iter().filter(|equation| equation.odd).count() % 2 == 1;
    if is_odd && cancels(ports.map(|&port| problem.literals[port as usize].variable())) {
        Ok(())
    } else {
        Err(Rejection::NoContradiction)
    }
}

/// The sum of the variables at the distinct `positions`, if all tuples of `constraint` agree on it.
pub(super) fn fixed_sum(problem: &Problem, constraint: usize, positions: &[usize]) -> Option<bool> {
    let sum = |bit: &dyn Fn(usize) -> bool| positions.iter().fold(false, |odd, &i| odd != bit(i));
    let (relation, scope) = (problem.relation(constraint), problem.scope(constraint));
    let of_literals = match relation {
        Relation::Table(table) => unanimous(
            table
                .tuples()
                .iter()
                .map(|tuple| Some(sum(&|i| tuple.get(i)))),
        )?,
        Relation::Count(count) => {
            // The number counted among `positions` can be anything between two bounds.
            let sums = count.allowed().ranges().flatten().map(|total| {
                let fewest = total.saturating_sub(scope.len() - positions.len());
                (fewest == total.min(positions.len())).then_some(fewest % 2 == 1)
            });
            unanimous(sums)? != sum(&|i| count.negated().get(i))
        }
        Relation::Parity(parity) => (positions.len() == scope.len()).then_some(parity.is_odd())?,
    };
    Some(of_literals != sum(&|i| scope[i].is_negated()))
}

fn unanimous(mut sums: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let first = sums.next()??;
    sums.all(|sum| sum == Some(first)).then_some(first)
}
