//! Exact decimal numbers.

use std::fmt;
use std::str::FromStr;

/// The number `units` / 10^`places`, in lowest terms, so that equal numbers compare equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    units: i128,
    places: u32,
}

/// Why text is no [`Decimal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecimalError {
    /// The text is not a finite number.
    #[error("not a number")]
    NotANumber,
    /// The digits do not fit in 128 bits, or there are more than [`Decimal::MAX_PLACES`] places.
    #[error("too many digits")]
    TooManyDigits,
}

impl Decimal {
    /// The most decimal places that are read from text. The least 64-bit float has 1,074.
    pub const MAX_PLACES: u32 = 1_100;

    /// The number `units` / 10^`places`.
    pub fn new(mut units: i128, mut places: u32) -> Self {
        if units == 0 {
            return Self::default();
        }
        while places > 0 && units % 10 == 0 {
            (units, places) = (units / 10, places - 1);
        }
        Self { units, places }
    }

    /// The digits as an integer.
    pub fn units(self) -> i128 {
        self.units
    }

    /// How many of the digits follow the point.
    pub fn places(self) -> u32 {
        self.places
    }

    /// This number times 10^`places`, if that is an integer of 128 bits.
    pub fn units_at(self, places: u32) -> Option<i128> {
        match places.checked_sub(self.places)? {
            0 => Some(self.units),
            _ if self.units == 0 => Some(0),
            shift => self.units.checked_mul(10_i128.checked_pow(shift)?),
        }
    }
}

impl From<i64> for Decimal {
    fn from(integer: i64) -> Self {
        Self::new(integer.into(), 0)
    }
}

/// Reads `12`, `-0.5`, `+.5`, `3.` and `1.5e-3`.
impl FromStr for Decimal {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (negative, mantissa) = split_sign(mantissa);
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (negative_exponent, exponent) = split_sign(exponent);
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        if whole.len() + fraction.len() == 0
            || exponent.is_empty()
            || ![whole, fraction, exponent].into_iter().all(is_digits)
        {
            return Err(DecimalError::NotANumber);
        }
        let magnitude = magnitude(whole, fraction, negative_exponent, exponent);
        let Self { units, places } = magnitude.ok_or(DecimalError::TooManyDigits)?;
        let units = if negative { -units } else { units };
        Ok(Self { units, places })
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    (text.starts_with('-'), unsigned)
}

fn magnitude(whole: &str, fraction: &str, divide: bool, exponent: &str) -> Option<Decimal> {
    let fraction = fraction.trim_end_matches('0');
    let mut digits = whole.bytes().chain(fraction.bytes());
    let units = digits.try_fold(0_i128, |units, digit| {
        units.checked_mul(10)?.checked_add((digit - b'0').into())
    })?;
    if units == 0 {
        return Some(Decimal::default());
    }
    let exponent = i64::from(exponent.parse::<u32>().ok()?);
    let places = fraction.len() as i64 + if divide { exponent } else { -exponent };
    let shift = u32::try_from(places.unsigned_abs()).ok()?;
    if places < 0 {
        Some(Decimal::new(Decimal::new(units, 0).units_at(shift)?, 0))
    } else {
        (shift <= Decimal::MAX_PLACES).then(|| Decimal::new(units, shift))
    }
}

/// Writes every digit, with no exponent.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places as usize;
        let digits = self.units.unsigned_abs().to_string();
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places));
        let sign = if self.units < 0 { "-" } else { "" };
        write!(f, "{sign}{whole:0>1}")?;
        if places > 0 {
            write!(f, ".{}{fraction}", "0".repeat(places - fraction.len()))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_read_exactly() {
        for (text, written) in [
            ("12", "12"),
            ("-0.50", "-0.5"),
            ("+.5", "0.5"),
            ("3.", "3"),
            ("1.5e-3", "0.0015"),
            ("1.25E+4", "12500"),
            ("100e-2", "1"),
            ("-0e999999999999", "0"),
            ("0.1000000000000000055511", "0.1000000000000000055511"),
        ] {
            assert_eq!(text.parse::<Decimal>().unwrap().to_string(), written);
        }
    }

    #[test]
    fn nothing_is_guessed_or_rounded() {
        for text in ["", ".", "-", "nan", "inf", "1e", "e3", "1.2.3", "--1", "1 "] {
            assert_eq!(text.parse::<Decimal>(), Err(DecimalError::NotANumber));
        }
        for text in ["1e39", "1e-2000", "1e99999999999", &"9".repeat(39)] {
            assert_eq!(text.parse::<Decimal>(), Err(DecimalError::TooManyDigits));
        }
    }
}
