//! The CNF and OPB writers.

use std::io::{self, BufWriter, Write};

use edgecsp_formula::{Formula, LinearObjective, LinearRow};

/// Writes [`Formula::to_clauses`] as DIMACS CNF, with variable `i` as `i + 1`.
pub fn write_cnf(output: impl Write, formula: &Formula) -> io::Result<()> {
    formula.to_clauses().write_dimacs(output)
}

/// Writes `formula` in the competition format of OPB, with variable `i` as `x` and `i + 1`.
/// Parities and counts with gaps are written as clauses, with variables added after the formula's.
pub fn write_opb(output: impl Write, formula: &Formula) -> io::Result<()> {
    write_opb_with(output, formula, None)
}

/// As [`write_opb`], with the `min:` or `max:` line of `objective`.
pub fn write_opb_with(
    output: impl Write,
    formula: &Formula,
    objective: Option<&LinearObjective>,
) -> io::Result<()> {
    let linear = formula.to_linear();
    // The format has no empty sum, so a row that allows nothing is written with the first variable.
    let has_empty_row = linear.iter().any(|row| row.terms().next().is_none());
    let variables = linear.variable_count().max(usize::from(has_empty_row));
    let constraints = linear.iter().flat_map(comparisons).count();

    let mut output = BufWriter::new(output);
    writeln!(
        output,
        "* #variable= {variables} #constraint= {constraints}"
    )?;
    if let Some(objective) = objective {
        output.write_all(if objective.is_maximised {
            b"max:"
        } else {
            b"min:"
        })?;
        for (coefficient, lit) in &objective.terms {
            let sign = if lit.is_negated() { "~" } else { "" };
            write!(output, " {coefficient:+} {sign}x{}", lit.var().index() + 1)?;
        }
        writeln!(output, " ;")?;
    }
    for row in linear.iter() {
        for (side, operator, sum) in comparisons(row) {
            let mut limit = side * sum as i64;
            if row.terms().next().is_none() {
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
fn comparisons(row: LinearRow) -> impl Iterator<Item = (i64, &'static str, usize)> {
    let total: usize = row.terms().map(|term| term.1).sum();
    let both = match row.sums().map(|sums| sums.into_inner()) {
        Some((low, high)) if low == high => [Some((1, "=", low)), None],
        Some((low, high)) => [
            (low > 0).then_some((1, ">=", low)),
            (high < total).then_some((-1, ">=", high)),
        ],
        None => [Some((1, ">=", total + 2)), None],
    };
    both.into_iter().flatten()
}
