//! The LP format of CPLEX, which MIP solvers read. It is only written.
//!
//! Variable `i` is `x` and `i + 1`. What is no linear row gets further variables: a choice among the
//! counts or tuples of a constraint, which also carries their costs, or half of a parity's count.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};

use dmatroid::{Relation, Tuple};
use edgecsp_core::objective::{Number, Objective, Sense};
use edgecsp_core::{ConstraintId, Instance, Lit};
use edgecsp_formula::{Formula, LinearObjective};

/// Some readers limit the length of a line.
const TERMS_PER_LINE: usize = 8;
/// The column that is fixed to 1. It stands for a constant, and fills a row that has no term.
const ONE: usize = 0;

/// Writes `instance` with the same solutions, and with the same value for each under `objective`.
pub fn write(
    output: impl Write,
    instance: &Instance,
    objective: Option<&Objective>,
) -> io::Result<()> {
    let costs = objective.and_then(Objective::exact_costs);
    let fits = objective.is_none_or(|own| own.variable_count() == instance.variable_count());
    if !fits || costs.is_some_and(|costs| !costs.fits(instance)) {
        let message = "the objective belongs to another instance";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    let mut program = Program::new(instance.variable_count(), objective.map(|own| own.sense));
    for objective in objective.iter() {
        let weights =
            (0..instance.variable_count()).map(|index| (index + 1, objective.weights.exact(index)));
        program.objective.extend(weights);
    }
    for constraint in instance.constraints() {
        let valued = costs.and_then(|costs| costs.of(constraint));
        program.add_constraint(instance, constraint, valued.map(|own| own.costs()));
    }
    program.write(output)
}

/// The same for a formula. Its parities and its counts with gaps are written as clauses.
pub fn write_formula(
    output: impl Write,
    formula: &Formula,
    objective: Option<&LinearObjective>,
) -> io::Result<()> {
    let linear = formula.to_linear();
    let sense = objective.map(|own| {
        if own.is_maximised {
            Sense::Maximize
        } else {
            Sense::Minimize
        }
    });
    let mut program = Program::new(linear.variable_count(), sense);
    let terms = objective.iter().flat_map(|own| &own.terms);
    let sum = Sum::of(terms.map(|&(weight, lit)| (lit, weight.into())));
    let number = |(&column, &weight)| {
        (
            column,
            edgecsp_core::objective::Decimal::new(weight, 0).into(),
        )
    };
    program.objective.extend(sum.0.iter().map(number));
    for row in linear.iter() {
        let sum = Sum::of(row.terms().map(|(lit, weight)| (lit, weight as i128)));
        program.add_row(
            sum,
            row.sums().map_or([1, 0], |sums| sums.into_inner().into()),
        );
    }
    program.write(output)
}

/// A coefficient for each column.
#[derive(Clone, Default)]
struct Sum(BTreeMap<usize, i128>);

impl Sum {
    fn of(terms: impl Iterator<Item = (Lit, i128)>) -> Self {
        terms.fold(Self::default(), |sum, (lit, weight)| {
            match lit.is_negated() {
                true => sum.plus(ONE, weight).plus(lit.var().index() + 1, -weight),
                false => sum.plus(lit.var().index() + 1, weight),
            }
        })
    }

    fn plus(mut self, column: usize, coefficient: i128) -> Self {
        *self.0.entry(column).or_default() += coefficient;
        self
    }
}

struct Program {
    sense: Sense,
    objective: Vec<(usize, Number)>,
    /// Each sum, with its least and its greatest value.
    rows: Vec<(Sum, [usize; 2])>,
    /// The greatest value of each column. All but [`ONE`] are whole numbers from 0.
    limits: Vec<usize>,
}

impl Program {
    fn new(variables: usize, sense: Option<Sense>) -> Self {
        Self {
            sense: sense.unwrap_or(Sense::Minimize),
            objective: Vec::new(),
            rows: Vec::new(),
            limits: vec![1; variables + 1],
        }
    }

    fn add_column(&mut self, limit: usize) -> usize {
        self.limits.push(limit);
        self.limits.len() - 1
    }

    fn add_row(&mut self, sum: Sum, range: [usize; 2]) {
        self.rows.push((sum, range));
    }

    /// `costs` are by row or by count.
    fn add_constraint(
        &mut self,
        instance: &Instance,
        constraint: ConstraintId,
        costs: Option<&[Number]>,
    ) {
        let scope = instance.scope(constraint);
        let counted = |negated: &Tuple| {
            let signed = scope.iter().zip(negated.iter());
            Sum::of(signed.map(|(&lit, negated)| (if negated { !lit } else { lit }, 1)))
        };
        match instance.relation(constraint) {
            Relation::Parity(parity) => {
                let half = self.add_column(scope.len() / 2);
                self.add_row(
                    counted(&Tuple::zeros(scope.len())).plus(half, -2),
                    [parity.is_odd().into(); 2],
                );
            }
            Relation::Count(count) => match Vec::from_iter(count.allowed().ranges())[..] {
                [ref range] if costs.is_none() => {
                    self.add_row(counted(count.negated()), [*range.start(), *range.end()])
                }
                _ => {
                    let choices = self
                        .add_choice(count.allowed().ranges().flatten(), costs)
                        .into_iter();
                    let sum = choices.fold(counted(count.negated()), |sum, (count, column)| {
                        sum.plus(column, -(count as i128))
                    });
                    self.add_row(sum, [0; 2]);
                }
            },
            Relation::Table(table) => {
                let choices = self.add_choice(0..table.len(), costs);
                for (position, &lit) in scope.iter().enumerate() {
                    let ones = choices
                        .iter()
                        .filter(|(row, _)| table.tuples()[*row].get(position));
                    let own = Sum::of([(lit, 1)].into_iter());
                    self.add_row(
                        ones.fold(own, |sum, &(_, column)| sum.plus(column, -1)),
                        [0; 2],
                    );
                }
            }
        }
    }

    /// Adds a column for each of `entries`, of which exactly one is 1. Returns the entries with their columns.
    fn add_choice(
        &mut self,
        entries: impl Iterator<Item = usize>,
        costs: Option<&[Number]>,
    ) -> Vec<(usize, usize)> {
        let choices = Vec::from_iter(entries.map(|entry| (entry, self.add_column(1))));
        self.add_row(
            Sum(choices.iter().map(|&(_, column)| (column, 1)).collect()),
            [1; 2],
        );
        for (&(entry, column), costs) in choices.iter().zip(costs.iter().cycle()) {
            let cost = &costs[entry];
            self.objective.push((
                column,
                if self.sense == Sense::Maximize {
                    -cost
                } else {
                    cost.clone()
                },
            ));
        }
        choices
    }

    fn write(self, output: impl Write) -> io::Result<()> {
        let out = &mut BufWriter::new(output);
        write!(
            out,
            "{}\n value:",
            if self.sense == Sense::Maximize {
                "Maximize"
            } else {
                "Minimize"
            }
        )?;
        write_terms(
            out,
            self.objective
                .iter()
                .map(|(column, weight)| (*column, weight.to_string())),
        )?;
        writeln!(out, "\nSubject To")?;
        for (mut sum, [least, most]) in self.rows {
            let constant = sum.0.remove(&ONE).unwrap_or(0);
            let sides: &[_] = if least == most {
                &[("=", least)]
            } else {
                &[(">=", least), ("<=", most)]
            };
            for (sign, limit) in sides {
                write_terms(
                    out,
                    sum.0
                        .iter()
                        .map(|(&column, weight)| (column, weight.to_string())),
                )?;
                writeln!(out, " {sign} {}", *limit as i128 - constant)?;
            }
        }
        writeln!(out, "Bounds\n x{ONE} = 1")?;
        let mut columns = self.limits.iter().enumerate().skip(1);
        columns.try_for_each(|(column, limit)| writeln!(out, " 0 <= x{column} <= {limit}"))?;
        writeln!(out, "General")?;
        (0..self.limits.len()).try_for_each(|column| writeln!(out, " x{column}"))?;
        writeln!(out, "End")?;
        out.flush()
    }
}

fn write_terms(
    out: &mut impl Write,
    terms: impl Iterator<Item = (usize, String)>,
) -> io::Result<()> {
    let mut terms = terms
        .filter(|(_, weight)| weight != "0")
        .enumerate()
        .peekable();
    if terms.peek().is_none() {
        return write!(out, " 0 x{ONE}");
    }
    terms.try_for_each(|(index, (column, weight))| {
        let gap = if index > 0 && index % TERMS_PER_LINE == 0 {
            "\n "
        } else {
            ""
        };
        write!(
            out,
            "{gap} {}{weight} x{column}",
            if weight.starts_with('-') { "" } else { "+" }
        )
    })
}
