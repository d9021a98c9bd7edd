//! What one cell of a matrix says, in any format.

use super::Entry;
use super::weights::Spelling;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cell {
    /// Nothing, or a dash: no edge.
    Blank,
    /// A number. The value only serves to recognise the matrix; weights are read from the text.
    Number(f64),
    /// A word for yes or for no.
    Answer(bool),
    /// An `x`, which ticks a cell among yes and no, and crosses it out among costs.
    Cross,
    /// A mark for a missing value, or the `M` of textbooks: no edge.
    Missing,
    /// An infinity of either sign.
    Infinite,
    /// Any other text.
    Word,
}

/// Whether `number` has a digit other than 0 before its exponent.
fn has_nonzero_digit(number: &str) -> bool {
    let mut mantissa = number.bytes().take_while(|byte| !b"eE".contains(byte));
    mantissa.any(|byte| matches!(byte, b'1'..=b'9'))
}

impl Cell {
    pub(crate) fn of(text: &str) -> Self {
        let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        let plain = || {
            let value: f64 = text.parse().ok()?;
            (value.is_finite()).then_some(value)
        };
        match text {
            "0" => Self::Number(0.0),
            "" | "-" | "–" | "—" | "." => Self::Blank,
            "M" => Self::Missing,
            _ => match plain().or_else(|| Spelling::of(text)?.roughly()) {
                // Too small for a float.
                Some(0.0) if has_nonzero_digit(text) => Self::Number(f64::MIN_POSITIVE),
                Some(value) => Self::Number(value),
                None if is_among(&["x", "×", "✗", "✘"]) => Self::Cross,
                None if is_among(&["y", "yes", "true", "✓", "✔"]) => Self::Answer(true),
                None if is_among(&["n", "no", "false"]) => Self::Answer(false),
                None => match Entry::of_word(text) {
                    Some(Entry::Missing) => Self::Missing,
                    Some(_) => Self::Infinite,
                    None => Self::Word,
                },
            },
        }
    }

    /// The cell in a format whose cells are all numbers. `None` if it says nothing there.
    pub(super) fn among_numbers(text: &str) -> Option<Self> {
        match Self::of(text) {
            Self::Cross => Some(Self::Missing),
            Self::Blank | Self::Answer(_) | Self::Word => None,
            cell => Some(cell),
        }
    }

    /// Whether the cell is an edge when no option says otherwise.
    pub(super) fn is_edge(self) -> bool {
        match self {
            Self::Number(value) => value != 0.0,
            Self::Answer(is_yes) => is_yes,
            _ => false,
        }
    }

    /// Whether the cell says no more than yes or no.
    pub(crate) fn is_bit(self) -> bool {
        !matches!(self, Self::Number(value) if value != 0.0 && value != 1.0) && self != Self::Word
    }

    /// Whether the text could not be a value, and so must be a label.
    pub(super) fn is_label(text: &str) -> bool {
        Self::of(text) == Self::Word
    }
}
