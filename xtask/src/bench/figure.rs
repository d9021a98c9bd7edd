//! Measured numbers, which are only bounds where a run was stopped.

use std::fmt;

/// A measured number, or what is known of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    Exact(f64),
    Above(f64),
    Below(f64),
    Unknown,
}

use Figure::{Above, Below, Exact, Unknown};

impl Figure {
    pub fn value(self) -> Option<f64> {
        match self {
            Exact(value) | Above(value) | Below(value) => Some(value),
            Unknown => None,
        }
    }

    /// Applies a function that grows with its argument.
    pub fn map(self, rising: impl Fn(f64) -> f64) -> Self {
        match self {
            Exact(value) => Exact(rising(value)),
            Above(value) => Above(rising(value)),
            Below(value) => Below(rising(value)),
            Unknown => Unknown,
        }
    }

    pub fn times(self, other: Self) -> Self {
        match (self, other) {
            (Exact(factor), figure) | (figure, Exact(factor)) => figure.map(|value| value * factor),
            (Above(a), Above(b)) => Above(a * b),
            (Below(a), Below(b)) => Below(a * b),
            _ => Unknown,
        }
    }

    pub fn over(self, other: Self) -> Self {
        self.times(match other {
            Exact(value) => Exact(value.recip()),
            Above(value) => Below(value.recip()),
            Below(value) => Above(value.recip()),
            Unknown => Unknown,
        })
    }

    pub fn geometric_mean(figures: &[Self]) -> Self {
        let product = figures.iter().copied().fold(Exact(1.0), Self::times);
        product.map(|product| product.powf((figures.len() as f64).recip()))
    }

    /// Whether the true number is at most `target`, if that is known.
    pub fn at_most(self, target: f64) -> Option<bool> {
        match self {
            Exact(value) => Some(value <= target),
            Below(value) if value <= target => Some(true),
            Above(value) if value >= target => Some(false),
            _ => None,
        }
    }

    /// Reads what `Display` writes.
    pub fn parse(text: &str) -> Self {
        let figure = match text.split_once(' ') {
            Some((">", number)) => number.parse().map(Above),
            Some(("<", number)) => number.parse().map(Below),
            _ => text.parse().map(Exact),
        };
        figure.unwrap_or(Unknown)
    }
}

/// Writes two significant digits, and all those before the point.
impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (sign, value) = match *self {
            Exact(value) => ("", value),
            Above(value) => ("> ", value),
            Below(value) => ("< ", value),
            Unknown => return f.write_str("?"),
        };
        let decimals = (1.0 - value.log10().floor()).clamp(0.0, 7.0) as usize;
        write!(f, "{sign}{value:.decimals$}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stopped_run_gives_a_bound_in_the_right_direction() {
        assert_eq!(Exact(1.0).over(Above(4.0)), Below(0.25));
        assert_eq!(Above(8.0).over(Exact(4.0)), Above(2.0));
        assert_eq!(Above(8.0).over(Above(4.0)), Unknown);
    }

    #[test]
    fn a_bound_settles_a_target_on_one_side_only() {
        assert_eq!(Below(0.25).at_most(0.5), Some(true));
        assert_eq!(Below(0.25).at_most(0.1), None);
        assert_eq!(Above(2.0).at_most(1.0), Some(false));
        assert_eq!(Above(2.0).at_most(3.0), None);
    }

    #[test]
    fn figures_are_read_as_they_are_written() {
        for figure in [Exact(123.0), Above(1.5), Below(0.00042), Unknown] {
            assert_eq!(Figure::parse(&figure.to_string()), figure);
        }
    }
}
