//! An edge CSP that follows from the input.
//!
//! Each edge stands for the sum of its two ends. Every rule gives a constraint that those sums
//! satisfy in any solution of the input, so if the edge CSP has no solution, the input has none. A
//! tuple of dR costs the least of the tuples that it comes from, so the sums cost no more than the solution.

use std::collections::{BTreeMap, HashMap};

use dmatroid::{Count, Relation, Tuple, Valued};

use super::refutation::fixed_sum;
use super::{Rejection, cancels, known_constraint};
use crate::{Literal, Problem};

/// The most tuples of a count or parity that are listed to find its dR.
const TUPLE_LIMIT: usize = 1 << 16;

/// Why a constraint of the edge CSP holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Edge `i` joins variables `i` and `i + 1` of this constraint, cyclically, in its
    /// [order](Reduction::reorder). The relation is dR.
    Face(u32),
    /// This constraint fixes the sum of its variables, and the ends of the edges are those
    /// variables, up to pairs. The relation is that parity.
    Sum(u32),
    /// The ends of the edges cancel in pairs, as along a closed walk. The relation is even parity.
    Walk,
}

/// Edges, and constraints on them that are each given by a rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reduction {
    edges: Vec<[u32; 2]>,
    /// Each rule, and where its edges end in `scopes`.
    rules: Vec<(Rule, usize)>,
    scopes: Vec<u32>,
    pub(super) orders: BTreeMap<u32, Vec<u32>>,
}

impl Reduction {
    /// An edge CSP with a variable for each of `edges`, a pair of the input's variables.
    pub fn new(edges: Vec<[u32; 2]>) -> Self {
        Self {
            edges,
            ..Self::default()
        }
    }

    /// Adds a constraint on `edges`.
    pub fn push(&mut self, rule: Rule, edges: impl IntoIterator<Item = u32>) {
        self.scopes.extend(edges);
        self.rules.push((rule, self.scopes.len()));
    }

    /// Says that `constraint` has its `positions` in this order round its face. Its relation and
    /// costs must be the same in that order.
    pub fn reorder(&mut self, constraint: u32, positions: Vec<u32>) {
        self.orders.insert(constraint, positions);
    }

    pub(crate) fn has_orders(&self) -> bool {
        !self.orders.is_empty()
    }

    /// The ends of each edge.
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// The rule and the edges of each constraint.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = (Rule, &[u32])> {
        self.rules.iter().enumerate().map(|(index, &(rule, end))| {
            let start = self.rules[..index].last().map_or(0, |previous| previous.1);
            (rule, &self.scopes[start..end])
        })
    }

    /// The edge CSP, if each constraint follows from `input` by its rule.
    pub(crate) fn derive(&self, input: &Problem) -> Result<Problem, Rejection> {
        let is_known = |edge: usize| {
            let ends = self.edges.get(edge);
            ends.is_some_and(|ends| {
                ends.iter()
                    .all(|&end| (end as usize) < input.variable_count())
            })
        };
        let mut mentioned =
            (0..self.edges.len()).chain(self.scopes.iter().map(|&edge| edge as usize));
        if let Some(edge) = mentioned.find(|&edge| !is_known(edge)) {
            return Err(Rejection::BadEdge { edge });
        }
        let mut derivation = Derivation {
            input,
            edges: &self.edges,
            orders: &self.orders,
            derived: Problem::new(self.edges.len()).map_err(crate::Rejection::from)?,
            differences: vec![None; input.relations.len()],
            parities: HashMap::new(),
        };
        for (index, (rule, edges)) in self.constraints().enumerate() {
            let found = match rule {
                Rule::Face(face) => derivation.face(known_constraint(input, face)?, edges)?,
                Rule::Sum(face) => derivation.parity(Some(known_constraint(input, face)?), edges),
                Rule::Walk => derivation.parity(None, edges),
            };
            let (relation, negated) = found.ok_or(Rejection::NotDerived { constraint: index })?;
            let scope = edges.iter().zip(negated.iter());
            let scope = scope.map(|(&edge, negated)| Literal::new(edge as usize, negated));
            derivation
                .derived
                .add_constraint(relation, scope)
                .map_err(crate::Rejection::from)?;
        }
        Ok(derivation.derived)
    }
}

struct Derivation<'a> {
    input: &'a Problem,
    edges: &'a [[u32; 2]],
    orders: &'a BTreeMap<u32, Vec<u32>>,
    derived: Problem,
    /// Where dR of each of the input's relations is stored in `derived`.
    differences: Vec<Option<usize>>,
    parities: HashMap<(usize, bool), usize>,
}

/// A relation of the derived problem and the positions that it sees negated; none if the rule fails.
type Derived = Option<(usize, Tuple)>;

impl Derivation<'_> {
    fn ends(&self, edge: u32) -> [usize; 2] {
        self.edges[edge as usize].map(|end| end as usize)
    }

    /// The relation of `constraint` with its costs, which may all be 0.
    fn valued(&self, constraint: usize) -> Valued {
        let free = || Valued::free(self.input.relation(constraint).clone());
        self.input
            .valued(constraint)
            .map_or_else(free, Clone::clone)
    }

    /// The literals of `constraint` in their order round its face, if that keeps its meaning.
    fn around(&self, constraint: usize) -> Option<Vec<Literal>> {
        let scope = self.input.scope(constraint);
        let Some(order) = self.orders.get(&(constraint as u32)) else {
            return Some(scope.to_vec());
        };
        let order = Vec::from_iter(order.iter().map(|&position| position as usize));
        let mut sorted = order.clone();
        sorted.sort_unstable();
        (sorted.into_iter().eq(0..scope.len()) && self.valued(constraint).is_kept_by(&order))
            .then(|| order.iter().map(|&position| scope[position]).collect())
    }

    fn face(&mut self, constraint: usize, edges: &[u32]) -> Result<Derived, Rejection> {
        let Some(scope) = self.around(constraint) else {
            return Ok(None);
        };
        let joins = |(i, &edge): (usize, &u32)| {
            let [from, to] = [i, (i + 1) % scope.len()].map(|i| scope[i].variable());
            [[from, to], [to, from]].contains(&self.ends(edge))
        };
        if edges.len() != scope.len() || !edges.iter().enumerate().all(joins) {
            return Ok(None);
        }
        let slot = self.input.relation_of[constraint] as usize;
        let relation = match self.differences[slot] {
            Some(stored) => stored,
            None => {
                let valued = difference_relation(&self.valued(constraint));
                let valued = valued.ok_or(Rejection::TooManyTuples { constraint })?;
                *self.differences[slot].insert(match self.input.valued(constraint) {
                    Some(_) => self.derived.add_valued(valued),
                    None => self.derived.add_relation(valued.relation().clone()),
                })
            }
        };
        let negated = Tuple::from_fn(scope.len(), |i| scope[i].is_negated());
        Ok(Some((relation, differences(&negated))))
    }

    fn parity(&mut self, constraint: Option<usize>, edges: &[u32]) -> Derived {
        let (scope, odd) = match constraint {
            None => (&[][..], false),
            Some(constraint) => {
                let scope = self.input.scope(constraint);
                (
                    scope,
                    fixed_sum(self.input, constraint, &Vec::from_iter(0..scope.len()))?,
                )
            }
        };
        let ends = edges.iter().flat_map(|&edge| self.ends(edge));
        if !cancels(ends.chain(scope.iter().map(|literal| literal.variable()))) {
            return None;
        }
        let relation = self.parities.entry((edges.len(), odd));
        let relation = relation.or_insert_with(|| {
            self.derived
                .add_relation(Relation::parity(edges.len(), odd))
        });
        Some((*relation, Tuple::zeros(edges.len())))
    }
}

fn differences(tuple: &Tuple) -> Tuple {
    Tuple::from_fn(tuple.len(), |i| {
        tuple.get(i) != tuple.get((i + 1) % tuple.len())
    })
}

/// dR with its costs, unless that needs too many tuples listed.
fn difference_relation(valued: &Valued) -> Option<Valued> {
    let arity = valued.relation().arity();
    // If the inner counts are all alike, all that matters about the differences is whether there
    // are any. Their number is always even.
    if let Relation::Count(count) = valued.relation()
        && (1..arity).all(|total| valued.at(total) == valued.at(1))
    {
        let cost = |changes: usize| match changes {
            0 => [0, arity]
                .iter()
                .filter_map(|&total| valued.at(total))
                .min(),
            _ => valued.at(1),
        };
        let changes = (0..=arity)
            .step_by(2)
            .filter(|&changes| cost(changes).is_some());
        let count = Count::with_negated(differences(count.negated()), &changes.collect());
        return Some(Valued::from_fn(count, |changes| {
            *cost(changes).unwrap_or(&0)
        }));
    }
    let limit = match valued.relation() {
        Relation::Table(_) => usize::MAX,
        _ => TUPLE_LIMIT,
    };
    let table = valued.to_table(limit)?;
    Valued::table(
        arity,
        table
            .rows()
            .map(|(tuple, &cost)| (differences(tuple), cost)),
    )
    .ok()
}
