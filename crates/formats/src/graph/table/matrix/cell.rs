//! What one cell of a matrix says.

use crate::graph::table::words;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cell {
    /// Nothing, or a dash: no edge.
    Blank,
    /// A number, with 0 for no edge. The value only serves to recognise the matrix; weights are
    /// read from the text.
    Number(f64),
    /// A word for yes or for no.
    Answer(bool),
    /// A mark for a missing or infinite value: no edge, and no weight.
    Missing,
    /// Any other text.
    Word,
}

impl Cell {
    pub(super) fn of(text: &str) -> Self {
        let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        match text {
            "0" => Self::Number(0.0),
            "" | "-" | "–" | "—" | "." => Self::Blank,
            _ => match text
                .parse()
                .or_else(|_| text.replace(',', ".").replace('−', "-").parse::<f64>())
            {
                Ok(value) if text.bytes().any(|byte| byte.is_ascii_digit()) => Self::Number(value),
                Ok(_) => Self::Missing,
                Err(_) if is_among(&["x", "y", "yes", "true", "✓", "✔"]) => Self::Answer(true),
                Err(_) if is_among(&["n", "no", "false"]) => Self::Answer(false),
                Err(_) if text == "∞" || words::MISSING.contains(&text) => Self::Missing,
                Err(_) => Self::Word,
            },
        }
    }

    pub(super) fn is_edge(self) -> bool {
        match self {
            Self::Number(value) => value != 0.0,
            Self::Answer(is_yes) => is_yes,
            Self::Blank | Self::Missing | Self::Word => false,
        }
    }

    /// Whether the cell says no more than yes or no.
    pub(super) fn is_bit(self) -> bool {
        !matches!(self, Self::Number(value) if value != 0.0 && value != 1.0) && self != Self::Word
    }

    /// Whether the text could not be a value, and so must be a label.
    pub(super) fn is_label(text: &str) -> bool {
        Self::of(text) == Self::Word
    }
}
