//! The path to the current node of the tree, and the problem that it leaves.

use std::borrow::Cow;

use dmatroid::{Count, CountSet, Relation, Tuple};

use super::Split;
use crate::{Literal, Problem, ProblemError, Rejection};

/// The least and the greatest count that a path leaves to a constraint.
type Limits = (usize, usize);
const UNLIMITED: Limits = (0, usize::MAX);

/// A split on the path, and what it overwrote.
enum Entry {
    Variable(usize, Option<bool>),
    Count(usize, usize, Limits),
}

pub(super) struct Branch<'a> {
    problem: &'a Problem,
    /// The splits from the root down, and whether each is in its second case.
    path: Vec<(Entry, bool)>,
    fixed: Vec<Option<bool>>,
    limits: Vec<Limits>,
}

impl<'a> Branch<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            path: Vec::new(),
            fixed: vec![None; problem.variable_count()],
            limits: vec![UNLIMITED; problem.constraint_count()],
        }
    }

    /// Goes down into the first case of `split`.
    pub fn first_case(&mut self, split: Split) -> Result<(), Rejection> {
        let entry = match split {
            Split::Variable(variable) => {
                let variable = variable as usize;
                let value = self.fixed.get_mut(variable);
                let value = value.ok_or(ProblemError::UnknownVariable(variable))?;
                Entry::Variable(variable, value.replace(false))
            }
            Split::Count {
                constraint,
                at_most,
            } => {
                let (constraint, at_most) = (constraint as usize, at_most as usize);
                if !matches!(self.known_relation(constraint)?, Relation::Count(_)) {
                    return Err(Rejection::NotACount { constraint });
                }
                let before = self.limits[constraint];
                self.limits[constraint].1 = before.1.min(at_most);
                Entry::Count(constraint, at_most, before)
            }
        };
        self.path.push((entry, false));
        Ok(())
    }

    /// Goes from a leaf to the nearest second case that is still open, if there is one.
    pub fn next_case(&mut self) -> bool {
        while let Some((entry, is_second)) = self.path.pop() {
            match entry {
                Entry::Variable(variable, before) if is_second => self.fixed[variable] = before,
                Entry::Variable(variable, _) => self.fixed[variable] = Some(true),
                Entry::Count(constraint, _, before) if is_second => {
                    self.limits[constraint] = before;
                }
                Entry::Count(constraint, at_most, (least, most)) => {
                    self.limits[constraint] = (least.max(at_most.saturating_add(1)), most);
                }
            }
            if !is_second {
                self.path.push((entry, true));
                return true;
            }
        }
        false
    }

    pub fn check_empty(&self, constraint: usize) -> Result<(), Rejection> {
        let whole = self.known_relation(constraint)?;
        let narrowed = self.narrowed(constraint);
        if narrowed.as_ref().unwrap_or(whole).is_empty() {
            Ok(())
        } else {
            Err(Rejection::NotEmpty { constraint })
        }
    }

    /// The problem of the current leaf, as the module's description defines it.
    pub fn leaf(&self) -> Result<Cow<'a, Problem>, ProblemError> {
        let problem = self.problem;
        if self.path.is_empty() && is_edge_csp(problem) {
            return Ok(Cow::Borrowed(problem));
        }
        let mut leaf = problem.without_constraints();
        // For each variable: its latest copy, and how many ports that copy has so far.
        let mut copies: Vec<(usize, u8)> = (0..self.fixed.len()).map(|own| (own, 0)).collect();
        let mut scope = Vec::new();
        for constraint in 0..problem.constraint_count() {
            for literal in problem.scope(constraint) {
                if self.fixed[literal.variable()].is_none() {
                    let (copy, ports) = &mut copies[literal.variable()];
                    if *ports == 2 {
                        (*copy, *ports) = (leaf.variable_count, 0);
                        leaf.variable_count += 1;
                    }
                    *ports += 1;
                    scope.push(Literal::new(*copy, literal.is_negated()));
                }
            }
            if leaf.variable_count > Problem::LIMIT {
                return Err(ProblemError::TooLarge);
            }
            let relation = match (self.narrowed(constraint), problem.valued(constraint)) {
                (Some(relation), Some(valued)) => {
                    leaf.add_valued(valued.on_minor(relation, &self.fixed_ports(constraint)))
                }
                (Some(relation), None) => leaf.add_relation(relation),
                (None, _) => problem.relation_of[constraint] as usize,
            };
            leaf.add_constraint(relation, scope.drain(..))?;
        }
        let is_true = leaf.add_relation(Relation::exactly(1, 1));
        for (variable, value) in self.fixed.iter().enumerate() {
            if let Some(value) = value {
                leaf.add_constraint(is_true, [Literal::new(variable, !value)])?;
            }
        }
        Ok(Cow::Owned(leaf))
    }

    fn known_relation(&self, constraint: usize) -> Result<&'a Relation, Rejection> {
        if constraint < self.problem.constraint_count() {
            Ok(self.problem.relation(constraint))
        } else {
            Err(Rejection::UnknownConstraint { constraint })
        }
    }

    /// The positions of `constraint` whose variables are fixed, with the values that it sees there.
    fn fixed_ports(&self, constraint: usize) -> Vec<(usize, bool)> {
        let scope = self.problem.scope(constraint);
        let seen = |i: usize| Some((i, self.fixed[scope[i].variable()]? != scope[i].is_negated()));
        (0..scope.len()).filter_map(seen).collect()
    }

    /// The relation that the path leaves on the open ports of `constraint`, if it changes anything.
    fn narrowed(&self, constraint: usize) -> Option<Relation> {
        let (scope, fixed) = (self.problem.scope(constraint), self.fixed_ports(constraint));
        let (least, most) = self.limits[constraint];
        if fixed.is_empty() && (least, most) == UNLIMITED {
            return None;
        }
        Some(match self.problem.relation(constraint) {
            Relation::Table(table) => {
                let minor = table.minor(&fixed);
                minor
                    .expect("the positions are distinct and in range")
                    .into()
            }
            Relation::Parity(parity) => {
                let odd = (fixed.iter()).fold(parity.is_odd(), |odd, &(_, value)| odd != value);
                Relation::parity(scope.len() - fixed.len(), odd)
            }
            Relation::Count(count) => {
                let negated = |i: usize| count.negated().get(i);
                let counted = fixed.iter().filter(|&&(i, value)| value != negated(i));
                let counted = counted.count();
                let left = count.allowed().ranges().filter_map(|range| {
                    let high = most.min(*range.end()).checked_sub(counted)?;
                    Some(least.max(*range.start()).saturating_sub(counted)..=high)
                });
                let open = (0..scope.len()).filter(|&i| self.fixed[scope[i].variable()].is_none());
                let open: Tuple = open.map(negated).collect();
                Count::with_negated(open, &CountSet::from_ranges(left)).into()
            }
        })
    }
}

fn is_edge_csp(problem: &Problem) -> bool {
    let mut ports = vec![0_u8; problem.variable_count()];
    problem.literals.iter().all(|literal| {
        ports[literal.variable()] += 1;
        ports[literal.variable()] <= 2
    })
}
