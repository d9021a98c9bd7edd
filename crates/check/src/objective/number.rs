//! Arithmetic that is safe on any numbers that a certificate may hold.

use crate::Rejection;

/// Passes a number of which a few can be added or doubled without overflow.
pub(super) fn in_range(number: i128) -> Result<i128, Rejection> {
    if number.unsigned_abs() <= 1 << 124 {
        Ok(number)
    } else {
        Err(Rejection::NumberTooLarge)
    }
}

/// A number that is at most `a + b`, where `i128::MIN` stands for minus infinity.
///
/// The checks only ever ask whether a sum is at least 0, so an underestimate cannot pass wrongly.
pub(super) fn add_below(a: i128, b: i128) -> i128 {
    if a == i128::MIN || b == i128::MIN {
        i128::MIN
    } else {
        a.saturating_add(b)
    }
}

/// The digits of `units` / 10^`places`, with no zero at the end of the fraction.
pub(super) fn decimal(units: i128, places: u32) -> String {
    let (digits, places) = (units.unsigned_abs().to_string(), places as usize);
    let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = padded.split_at(padded.len() - places);
    let sign = if units < 0 { "-" } else { "" };
    match fraction.trim_end_matches('0') {
        "" => format!("{sign}{whole}"),
        fraction => format!("{sign}{whole}.{fraction}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_that_overflows_downwards_never_recovers() {
        let lost = add_below(-i128::MAX, -i128::MAX);
        assert!(add_below(add_below(lost, i128::MAX), i128::MAX) < 0);
        assert_eq!(add_below(i128::MAX, 5), i128::MAX);
    }

    #[test]
    fn decimals_keep_their_digits() {
        let written = [(1250, 2), (-5, 3), (0, 2), (100, 0)].map(|(u, p)| decimal(u, p));
        assert_eq!(written, ["12.5", "-0.005", "0", "100"]);
    }
}
