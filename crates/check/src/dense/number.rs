//! Exact costs, and the amounts that the rules name.

use std::fmt;
use std::str::FromStr;

use super::Invalid;

/// The exact number `mantissa` · 2^`exponent`, in the decimal unit of its matrix if that has one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Cost {
    /// It is above `i128::MIN`.
    pub mantissa: i128,
    /// It is 0 for an integer entry.
    pub exponent: i32,
}

impl Cost {
    /// [`floor`](Self::floor) goes no further from 0.
    pub const LIMIT: i128 = 1 << 120;

    /// The value of a float, if it is finite.
    #[inline]
    pub fn of_float(float: f64) -> Option<Self> {
        let (biased, fraction) = (float.to_bits() >> 52 & 0x7ff, float.to_bits() << 12 >> 12);
        let size = (fraction | biased.min(1) << 52) as i64;
        float.is_finite().then_some(Self {
            mantissa: if float < 0.0 { -size } else { size }.into(),
            exponent: biased.max(1) as i32 - 1075,
        })
    }

    /// The cost in units of 2^`unit`, rounded down and kept within [`LIMIT`](Self::LIMIT).
    #[inline]
    pub fn floor(self, unit: i32) -> i128 {
        let shift = self.exponent - unit;
        if shift < 0 {
            (self.mantissa >> (-shift).min(127)).clamp(-Self::LIMIT, Self::LIMIT)
        } else if self.mantissa.unsigned_abs().leading_zeros() as i32 >= shift + 8 {
            self.mantissa << shift
        } else {
            self.mantissa.signum() * Self::LIMIT
        }
    }

    /// Whether the cost is a whole multiple of 2^`unit`.
    pub fn is_multiple(self, unit: i32) -> bool {
        self.mantissa == 0 || self.exponent + self.mantissa.trailing_zeros() as i32 >= unit
    }

    /// The odd mantissa with its exponent, which equal costs share.
    pub(super) fn lowest_terms(self) -> Option<(i128, i32)> {
        let zeros = self.mantissa.trailing_zeros();
        Some((
            self.mantissa.checked_shr(zeros)?,
            self.exponent + zeros as i32,
        ))
    }
}

/// An exact decimal of up to 38 significant digits. Beside costs that are floats, it stands for the
/// nearest 64-bit float.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Amount {
    digits: i128,
    exponent: i16,
}

impl Amount {
    /// The nearest float, which is finite.
    pub fn to_f64(self) -> f64 {
        (self.to_string().parse()).expect("an amount is written like a float")
    }

    /// The amount times `factor` · 10^`places`, rounded down, and whether that is exact. It is
    /// `None` beyond 128 bits.
    pub(super) fn floor(self, factor: i128, places: u32) -> Option<(i128, bool)> {
        let shift = i64::from(self.exponent) + i64::from(places);
        let power = 10_i128.checked_pow(shift.unsigned_abs().min(39) as u32);
        let digits = self.digits.checked_mul(factor)?;
        if shift >= 0 && digits != 0 {
            return Some((digits.checked_mul(power?)?, true));
        }
        let power = power.unwrap_or(i128::MAX);
        Some((digits.div_euclid(power), digits % power == 0))
    }

    pub(super) fn is_negative(self) -> bool {
        self.digits < 0
    }
}

impl From<i64> for Amount {
    fn from(integer: i64) -> Self {
        (integer.to_string().parse()).expect("it has at most 19 digits")
    }
}

/// Reads `12`, `-0.5` and `1.5e100`, within the range of floats.
impl FromStr for Amount {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let read = || {
            text.parse::<f64>().ok().filter(|float| float.is_finite())?;
            let (mantissa, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
            let whole = mantissa.find('.').unwrap_or(mantissa.len());
            let digits = mantissa.replace('.', "");
            let digits = digits.trim_end_matches('0');
            if matches!(digits, "" | "-" | "+") {
                return Some((0, 0));
            }
            let shift = whole as i64 - digits.len() as i64;
            let exponent = i64::from(power.parse::<i32>().ok()?) + shift;
            (exponent >= -1100).then_some((digits.parse().ok()?, exponent as i16))
        };
        let (digits, exponent) = read().ok_or(Invalid::Amount)?;
        Ok(Self { digits, exponent })
    }
}

/// Writes the digits and their power of ten, such as `25e-1`.
impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.exponent {
            0 => write!(f, "{}", self.digits),
            exponent => write!(f, "{}e{exponent}", self.digits),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_are_read_exactly_or_not_at_all() {
        let read = |text: &str| text.parse::<Amount>().map(|amount| amount.to_string());
        let exact = [
            ("2.50", "25e-1"),
            ("-100.", "-1e2"),
            ("-.0e9", "0"),
            ("+.07E3", "7e1"),
        ];
        for (text, written) in exact {
            assert_eq!(read(text).unwrap(), written);
        }
        for text in [
            "",
            "nan",
            "inf",
            "1e400",
            "1..",
            "1e-99999",
            &"7".repeat(39),
        ] {
            assert_eq!(read(text), Err(Invalid::Amount));
        }
    }

    #[test]
    fn rounding_goes_down_and_stops_at_the_limit() {
        let floor = |float, unit| Cost::of_float(float).unwrap().floor(unit);
        assert_eq!([floor(2.75, -1), floor(-2.75, -1)], [5, -6]);
        assert_eq!([floor(5e-324, -1074), floor(-5e-324, 900)], [1, -1]);
        assert_eq!([floor(1.0, -119), floor(0.0, -2000)], [1 << 119, 0]);
        assert_eq!([floor(1e300, 0), floor(-3.0, -119)], [1 << 120, -1 << 120]);
    }
}
