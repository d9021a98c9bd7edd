//! Problems small enough to change freely and to solve by trying everything.

use edgecsp_check::dmatroid::{Count, Relation, Table, Tuple};
use edgecsp_check::{Bound, Claim, Literal, Problem, Sets};
use fastrand::Rng;

pub type Set = (Option<u32>, Vec<u32>);

pub fn bits(text: &str) -> Vec<bool> {
    let digits = text.chars().filter(|c| *c != ' ');
    digits.map(|digit| digit == '1').collect()
}

pub fn bound(labeling: &[bool], inconsistent: usize, list: &[Set]) -> Claim {
    let mut sets = Sets::default();
    for (base, variables) in list {
        sets.push(*base, variables.iter().copied());
    }
    Claim::Bound(Bound::new(labeling.to_vec(), inconsistent, sets))
}

pub fn rows(relation: &Relation) -> Vec<Tuple> {
    let arity = relation.arity();
    let tuples = (0..1 << arity).map(|word| Tuple::from_word(arity, word));
    tuples.filter(|tuple| relation.contains(tuple)).collect()
}

/// Any relation that allows a tuple, Δ-matroid or not.
pub fn random_relation(random: &mut Rng, arity: usize) -> Relation {
    let relation = match random.u8(..6) {
        0 => Relation::parity(arity, random.bool()),
        1 | 2 => {
            let words = (0..random.u8(1..5)).map(|_| random.u64(..));
            Table::from_words(arity, words).into()
        }
        _ => {
            let negated = Tuple::from_fn(arity, |_| random.u8(..4) == 0);
            let counts = (0..random.u8(1..4)).map(|_| random.usize(..=arity));
            Count::with_negated(negated, &counts.collect()).into()
        }
    };
    if relation.is_empty() {
        return Relation::exactly(arity, 0);
    }
    relation
}

#[derive(Clone, Debug)]
pub struct Small {
    pub variables: usize,
    pub constraints: Vec<(Relation, Vec<Literal>)>,
}

impl Small {
    pub fn new(variables: usize, constraints: &[(Relation, &[usize])]) -> Self {
        let plain = |scope: &[usize]| scope.iter().map(|&v| Literal::new(v, false)).collect();
        let constraints = (constraints.iter())
            .map(|(relation, scope)| (relation.clone(), plain(scope)))
            .collect();
        Self {
            variables,
            constraints,
        }
    }

    /// Most variables occur twice, perhaps in one constraint; some once or three times.
    pub fn random(random: &mut Rng) -> Self {
        let variables = random.usize(2..=6);
        let mut scopes = vec![Vec::new(); random.usize(2..=5)];
        for variable in 0..variables {
            for _ in 0..[2, 2, 2, 2, 2, 2, 1, 3][random.usize(..8)] {
                let constraint = random.usize(..scopes.len());
                scopes[constraint].push(Literal::new(variable, random.u8(..4) == 0));
            }
        }
        let constraints = (scopes.into_iter())
            .map(|scope| (random_relation(random, scope.len()), scope))
            .collect();
        Self {
            variables,
            constraints,
        }
    }

    pub fn problem(&self) -> Problem {
        let mut problem = Problem::new(self.variables).unwrap();
        for (relation, scope) in &self.constraints {
            let relation = problem.add_relation(relation.clone());
            problem.add_constraint(relation, scope.clone()).unwrap();
        }
        problem
    }

    /// The first constraint that `values` break.
    pub fn broken(&self, values: &[bool]) -> Option<usize> {
        let seen = |literal: &Literal| values[literal.variable()] != literal.is_negated();
        let mut constraints = self.constraints.iter();
        constraints
            .position(|(relation, scope)| !relation.contains(&scope.iter().map(seen).collect()))
    }

    pub fn valid_labelings(&self) -> Vec<Vec<bool>> {
        let mut labelings = vec![Vec::new()];
        for (relation, scope) in &self.constraints {
            let mut longer = Vec::new();
            for row in rows(relation) {
                let labels = || row.iter().zip(scope).map(|(v, l)| v != l.is_negated());
                let extend = |start: &Vec<bool>| start.iter().copied().chain(labels()).collect();
                longer.extend(labelings.iter().map(extend));
            }
            labelings = longer;
        }
        labelings
    }

    pub fn inconsistent(&self, labeling: &[bool]) -> usize {
        let mut seen = [0_u32; 2];
        let ports = self.constraints.iter().flat_map(|(_, scope)| scope);
        for (literal, &label) in ports.zip(labeling) {
            seen[usize::from(label)] |= 1 << literal.variable();
        }
        (seen[0] & seen[1]).count_ones() as usize
    }

    pub fn optimal_labeling(&self) -> Vec<bool> {
        let labelings = self.valid_labelings().into_iter();
        labelings.min_by_key(|f| self.inconsistent(f)).unwrap()
    }

    pub fn optimum(&self) -> usize {
        self.inconsistent(&self.optimal_labeling())
    }
}
