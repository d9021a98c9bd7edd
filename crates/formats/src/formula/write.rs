//! The CNF and OPB writers.

use std::io::{self, BufWriter, Write};

use super::Formula;
use super::allowed::Allowed;
use super::encode::Encoder;
use super::rows::Row;

/// Writes [`Formula::to_clauses`] as DIMACS CNF, with variable `i` as `i + 1`.
pub fn write_cnf(output: impl Write, formula: &Formula) -> io::Result<()> {
    let clauses = formula.to_clauses();
    let mut output = BufWriter::new(output);
    writeln!(
        output,
        "p cnf {} {}",
        clauses.variable_count(),
        clauses.iter().len()
    )?;
    for clause in clauses.iter() {
        for lit in clause {
            let sign = if lit.is_negated() { "-" } else { "" };
            write!(output, "{sign}{} ", lit.var().index() + 1)?;
        }
        writeln!(output, "0")?;
    }
    output.flush()
}

/// Writes `formula` in the competition format of OPB, with variable `i` as `x` and `i + 1`.
/// Parities and counts with gaps are written as clauses, with variables added after the formula's.
pub fn write_opb(output: impl Write, formula: &Formula) -> io::Result<()> {
    let mut encoder = Encoder::new(formula.variable_count);
    for row in formula.rows.iter() {
        match row.allowed {
            Allowed::Between(..) => encoder.keep(row.terms(), row.allowed),
            _ => encoder.encode(row),
        }
    }
    let linear = encoder.finish();
    // The format has no empty sum, so a row that allows nothing is written with the first variable.
    let has_empty_row = linear.rows.iter().any(|row| row.len() == 0);
    let variables = linear.variable_count.max(usize::from(has_empty_row));
    let constraints = linear.rows.iter().flat_map(comparisons).count();

    let mut output = BufWriter::new(output);
    writeln!(
        output,
        "* #variable= {variables} #constraint= {constraints}"
    )?;
    for row in linear.rows.iter() {
        for (side, operator, sum) in comparisons(row) {
            let mut limit = side * sum as i64;
            if row.len() == 0 {
                write!(output, "+1 x1 ")?;
            }
            for (lit, weight) in row.terms() {
                let mut coefficient = side * weight as i64;
                if lit.is_negated() {
                    limit -= coefficient;
                    coefficient = -coefficient;
                }
                write!(output, "{coefficient:+} x{} ", lit.var().index() + 1)?;
            }
            writeln!(output, "{operator} {limit} ;")?;
        }
    }
    output.flush()
}

/// The comparisons that `row` takes: a factor for both sides, an operator and a sum.
fn comparisons(row: Row) -> impl Iterator<Item = (i64, &'static str, usize)> {
    let both = match *row.allowed {
        Allowed::Between(low, high) if low == high => [Some((1, "=", low)), None],
        Allowed::Between(low, high) => [
            (low > 0).then_some((1, ">=", low)),
            (high < row.total()).then_some((-1, ">=", high)),
        ],
        _ => [Some((1, ">=", row.total() + 2)), None],
    };
    both.into_iter().flatten()
}
