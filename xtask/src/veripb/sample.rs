//! Small random formulas, each with the constraints that it encodes and the lemmas that say so.

use std::fmt::Write;

use dmatroid::{CountSet, Relation, Table};
use edgecsp_check::Literal;
use edgecsp_check::formula::{Allowed, Row, Step};
use edgecsp_core::{Instance, Lit, Var};
use edgecsp_formula::Formula;
use fastrand::Rng;

use super::judge::Text;

/// The most variables of a table, or of a constraint that is written as a clause for each tuple.
const LISTED_ARITY: usize = 5;

/// A line of the file: weighted literals, a comparison and a number.
type Line = (Vec<(i64, Lit)>, &'static str, i64);

/// A row that follows from these lines of the file, and these earlier lemmas.
struct Lemma {
    row: Row,
    lines: std::ops::Range<usize>,
    lemmas: Vec<usize>,
    is_constraint: bool,
}

pub struct Sample {
    /// The constraints, on the first variables of the formula.
    pub instance: Instance,
    variable_count: usize,
    is_opb: bool,
    lines: Vec<Line>,
    lemmas: Vec<Lemma>,
}

impl Sample {
    /// Constraints on the edges at each vertex of a multigraph, of which a few may have a third end.
    pub fn random(rng: &mut Rng) -> Self {
        let order = rng.usize(2..9);
        let mut scopes = vec![Vec::new(); order];
        let (variable_count, third_ends) =
            (rng.usize(order..=3 * order), [0, 0, 1, 5][rng.usize(..4)]);
        let has_signs = rng.bool();
        for variable in (0..variable_count).map(Var::new) {
            let ends = 2 + usize::from(rng.u8(..10) < third_ends) - usize::from(rng.u8(..30) == 0);
            for vertex in rng.choose_multiple(0..order, ends) {
                scopes[vertex].push(Lit::new(variable, has_signs && rng.bool()));
            }
        }
        let mut sample = Self::new(variable_count, rng);
        let favourite = rng.u8(..6);
        for mut scope in scopes.into_iter().filter(|scope| !scope.is_empty()) {
            rng.shuffle(&mut scope);
            let kind = if rng.bool() { favourite } else { rng.u8(..6) };
            sample.constrain(&scope, kind, rng);
        }
        for _ in 0..[0, 0, 0, 1, 2][rng.usize(..5)] {
            sample.constrain(&[Var::new(rng.usize(..variable_count)).into()], 0, rng);
        }
        sample
    }

    /// Three paths from a vertex of degree 0, 2 or 3 to one of degree 1. The bound needs a patch.
    pub fn with_interference(rng: &mut Rng) -> Self {
        let mut sample = Self::new(7, rng);
        let mut lits: Vec<Lit> = (0..7).map(|v| Lit::new(Var::new(v), rng.bool())).collect();
        rng.shuffle(&mut lits);
        let scopes: [&[usize]; 6] = [&[0, 1, 2], &[0, 3], &[1, 4], &[2, 5, 6], &[3, 5], &[4, 6]];
        for (vertex, scope) in scopes.into_iter().enumerate() {
            let counts: &[usize] = if vertex == 0 { &[0, 2, 3] } else { &[1] };
            let scope: Vec<Lit> = scope.iter().map(|&edge| lits[edge]).collect();
            sample.count(&scope, counts.iter().copied().collect(), rng);
        }
        sample
    }

    fn new(variable_count: usize, rng: &mut Rng) -> Self {
        let mut instance = Instance::new();
        instance.declare_variables(variable_count).unwrap();
        Self {
            instance,
            variable_count,
            is_opb: rng.u8(..3) == 0,
            lines: Vec::new(),
            lemmas: Vec::new(),
        }
    }

    fn constrain(&mut self, scope: &[Lit], kind: u8, rng: &mut Rng) {
        let arity = scope.len();
        let count = (rng.usize(..=arity) + rng.usize(..=arity)).div_ceil(2);
        let counts: CountSet = match kind {
            0 => (count..=count).into(),
            1 => [0..=count.min(2), count..=arity][rng.usize(..2)]
                .clone()
                .into(),
            2 => return self.parity(scope, rng.bool(), rng),
            3 | 4 if arity <= LISTED_ARITY => return self.table(scope, kind == 3, rng),
            _ => (0..=arity)
                .filter(|&other| other == count || rng.u8(..5) < 2)
                .collect(),
        };
        self.count(scope, counts, rng);
    }

    fn count(&mut self, scope: &[Lit], counts: CountSet, rng: &mut Rng) {
        let (relation, first) = (Relation::count(scope.len(), &counts), self.lines.len());
        let range = counts
            .ranges()
            .next()
            .filter(|_| counts.ranges().count() == 1);
        match range.filter(|_| self.is_opb && rng.bool()) {
            Some(range) => {
                let terms: Vec<_> = scope.iter().map(|&lit| (1, lit)).collect();
                self.between(&terms, *range.start() as i64, *range.end() as i64, rng);
            }
            None => self.encode(&relation, scope, rng),
        }
        self.lemma(
            row(scope, |_| 1, Allowed::Sums(counts)),
            first,
            Vec::new(),
            true,
        );
        self.instance.add(relation, scope.iter().copied()).unwrap();
    }

    /// One parity, or the sum of two that share a new variable.
    fn parity(&mut self, scope: &[Lit], odd: bool, rng: &mut Rng) {
        let mut halves = Vec::new();
        let mut first = self.lines.len();
        if scope.len() > 1 && rng.bool() {
            let link = [Var::new(self.variable_count).into()];
            self.variable_count += 1;
            let (left, right) = scope.split_at(scope.len() / 2);
            for (half, odd) in [
                ([left, &link].concat(), odd),
                ([right, &link].concat(), false),
            ] {
                self.encode(&Relation::parity(half.len(), odd), &half, rng);
                halves.push(self.lemmas.len());
                self.lemma(
                    row(&half, |_| 1, Allowed::Parity(odd)),
                    first,
                    Vec::new(),
                    false,
                );
                first = self.lines.len();
            }
        } else {
            self.encode(&Relation::parity(scope.len(), odd), scope, rng);
        }
        self.lemma(row(scope, |_| 1, Allowed::Parity(odd)), first, halves, true);
        self.instance
            .add(Relation::parity(scope.len(), odd), scope.iter().copied())
            .unwrap();
    }

    /// Any tuples at all, or those of a weighted sum.
    fn table(&mut self, scope: &[Lit], is_linear: bool, rng: &mut Rng) {
        let first = self.lines.len();
        let terms: Vec<_> = scope.iter().map(|&lit| (rng.i64(0..6), lit)).collect();
        let total = terms.iter().map(|term| term.0).sum();
        let low = rng.i64(0..=total);
        let high = [low, total, rng.i64(low..=total)][rng.usize(..3)];
        let sum = |tuple: usize| {
            (0..scope.len())
                .map(|i| terms[i].0 * (tuple >> i & 1) as i64)
                .sum()
        };
        let is_allowed = |&tuple: &usize| match is_linear {
            true => (low..=high).contains(&sum(tuple)),
            false => rng.u8(..3) == 0,
        };
        let tuples: Vec<usize> = (0..1 << scope.len()).filter(is_allowed).collect();
        let relation =
            Table::from_words(scope.len(), tuples.iter().map(|&tuple| tuple as u64)).into();
        match is_linear && self.is_opb {
            true => self.between(&terms, low, high, rng),
            false => self.encode(&relation, scope, rng),
        }
        let allowed = Allowed::Sums(tuples.into_iter().collect());
        self.lemma(row(scope, |i| 1 << i, allowed), first, Vec::new(), true);
        self.instance.add(relation, scope.iter().copied()).unwrap();
    }

    /// Adds the clauses of the project's own encoder, which may have new variables.
    fn encode(&mut self, relation: &Relation, scope: &[Lit], rng: &mut Rng) {
        let mut alone = Instance::new();
        alone.declare_variables(self.variable_count).unwrap();
        let is_listed = scope.len() <= LISTED_ARITY && rng.u8(..4) == 0;
        let relation = match is_listed {
            true => relation.to_table(1 << LISTED_ARITY).unwrap().into(),
            false => relation.clone(),
        };
        alone.add(relation, scope.iter().copied()).unwrap();
        let clauses = Formula::from_instance(&alone).to_clauses();
        self.variable_count = clauses.variable_count();
        let line = |clause: &[Lit]| (clause.iter().map(|&lit| (1, lit)).collect(), ">=", 1);
        self.lines.extend(clauses.iter().map(line));
    }

    /// Adds linear lines, scaled and with slack, so that the reader has weights to shrink.
    fn between(&mut self, terms: &[(i64, Lit)], low: i64, high: i64, rng: &mut Rng) {
        let factor = rng.i64(1..4);
        let terms: Vec<_> = terms.iter().map(|term| (factor * term.0, term.1)).collect();
        if low == high && rng.bool() {
            return self.lines.push((terms, "=", factor * low));
        }
        self.lines
            .push((terms.clone(), ">=", factor * low - rng.i64(0..factor)));
        self.lines
            .push((terms, "<=", factor * high + rng.i64(0..factor)));
    }

    fn lemma(&mut self, row: Row, first: usize, lemmas: Vec<usize>, is_constraint: bool) {
        let lines = first..self.lines.len();
        self.lemmas.push(Lemma {
            row,
            lines,
            lemmas,
            is_constraint,
        });
    }

    /// The steps from the formula to the instance.
    pub fn steps(&self) -> Vec<Step> {
        // An OPB file ends with a line that names every variable.
        let number = |lemma: usize| (self.lines.len() + usize::from(self.is_opb) + lemma) as u32;
        let mut steps = Vec::new();
        for (index, lemma) in self.lemmas.iter().enumerate() {
            let lines = lemma.lines.clone().map(|line| line as u32);
            let premises = lines.chain(lemma.lemmas.iter().copied().map(number));
            steps.push(Step::Lemma(lemma.row.clone(), premises.collect()));
            steps.extend(lemma.is_constraint.then(|| Step::Constraint(number(index))));
        }
        steps
    }

    pub fn text(&self, rng: &mut Rng) -> Text {
        let text = if self.is_opb {
            self.opb(rng)
        } else {
            self.cnf(rng)
        };
        Text {
            text,
            is_opb: self.is_opb,
        }
    }

    fn cnf(&self, rng: &mut Rng) -> String {
        let mut text = format!("p cnf {} {}\n", self.variable_count, self.lines.len());
        for (terms, ..) in &self.lines {
            let repeated = terms.first().filter(|_| rng.u8(..20) == 0);
            for (_, lit) in terms.iter().chain(repeated) {
                let sign = if lit.is_negated() { "-" } else { "" };
                _ = write!(text, "{sign}{} ", lit.var().index() + 1);
            }
            text += "0\n";
        }
        text
    }

    fn opb(&self, rng: &mut Rng) -> String {
        let stem = ["x", "y", "c"][rng.usize(..3)];
        let objective = ["", "min:", "max:"][rng.usize(..3)];
        let mut text = String::new();
        if !objective.is_empty() {
            _ = writeln!(text, "{objective} +2 {stem}1 -1 {stem}2 ;");
        }
        let all = (0..self.variable_count).map(|variable| (1, Var::new(variable).into()));
        for (terms, operator, sum) in self.lines.iter().chain([&(all.collect(), ">=", 0)]) {
            let mut sum = *sum;
            // Terms that cancel, and negations as negative weights, leave the meaning as it is.
            let has_padding = terms.is_empty() || rng.u8(..10) == 0;
            text += &if has_padding {
                format!("+3 {stem}1 -3 {stem}1 ")
            } else {
                String::new()
            };
            for &(mut weight, mut lit) in terms {
                if rng.bool() {
                    (sum, weight, lit) = (sum - weight, -weight, !lit);
                }
                let sign = if lit.is_negated() { "~" } else { "" };
                _ = write!(text, "{weight:+} {sign}{stem}{} ", lit.var().index() + 1);
            }
            _ = writeln!(text, "{operator} {sum} ;");
        }
        text
    }
}

fn row(scope: &[Lit], weight: impl Fn(usize) -> usize, allowed: Allowed) -> Row {
    let literal = |lit: &Lit| Literal::new(lit.var().index(), lit.is_negated());
    let terms = scope
        .iter()
        .enumerate()
        .map(|(i, lit)| (literal(lit), weight(i)));
    Row::new(terms.collect(), allowed).expect("a scope has distinct variables")
}
