//! Exact totals.

use std::collections::BTreeMap;

use edgecsp_core::objective::{Decimal, Number};

use crate::{Count, Problem};
use edgecsp_check::dense::Cost;

/// The exact entry or distance of a pair, unless it is forbidden. Panics if there is no such pair.
pub fn cost(problem: &Problem, pair: [u32; 2]) -> Option<Number> {
    total(problem, &[pair]).map(|total| as_given(problem, total))
}

/// The exact total of the pairs, unless one is forbidden. Floats count with their binary value. An
/// unmatched cost counts against the objective for each unused place. Panics as [`cost`] does.
pub fn value(problem: &Problem, pairs: &[[u32; 2]]) -> Option<Number> {
    let mut total = total(problem, pairs)?;
    if let Count::Unmatched(amount) = problem.rules().count {
        let each = match problem.costs().places() {
            Some(_) => amount.to_string().parse().ok()?,
            None => {
                Cost::of_float(amount.to_f64()).map(|c| number(problem, c.mantissa, c.exponent))?
            }
        };
        let places: i128 = problem.loads().iter().map(|load| load[1] as i128).sum();
        let unused = Decimal::new(places - 2 * pairs.len() as i128, 0);
        total = &total + &(&each * &unused.into());
    }
    Some(as_given(problem, total))
}

fn as_given(problem: &Problem, cost: Number) -> Number {
    if problem.rules().maximize {
        -&cost
    } else {
        cost
    }
}

/// Costs of one exponent are added as integers, since long numbers are slow.
fn total(problem: &Problem, pairs: &[[u32; 2]]) -> Option<Number> {
    let (mut total, mut sums) = (Number::ZERO, BTreeMap::new());
    for pair in pairs {
        let cost = problem.cost(pair.map(|index| index as usize))?;
        let sum: &mut i128 = sums.entry(cost.exponent).or_default();
        *sum = sum.checked_add(cost.mantissa).unwrap_or_else(|| {
            total = &total + &number(problem, *sum, cost.exponent);
            cost.mantissa
        });
    }
    let parts = sums
        .into_iter()
        .map(|(exponent, sum)| number(problem, sum, exponent));
    Some(parts.fold(total, |total, part| &total + &part))
}

/// The number `mantissa` · 2^`exponent` in the decimal unit of the costs.
pub(crate) fn number(problem: &Problem, mantissa: i128, exponent: i32) -> Number {
    let mut number = Decimal::new(mantissa, problem.costs().places().unwrap_or(0)).into();
    // Halving is multiplying by 5 and moving the point.
    let mut halvings = exponent.min(0).unsigned_abs();
    while halvings > 0 {
        let step = halvings.min(50);
        number = &number * &Decimal::new(5_i128.pow(step), step).into();
        halvings -= step;
    }
    &number * &Number::from_binary(1, exponent.max(0).unsigned_abs())
}
