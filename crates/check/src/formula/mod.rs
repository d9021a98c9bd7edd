//! Claims about a CNF or OPB formula, through constraints that follow from it.

use std::io::{self, Write};

use crate::ParseError;
use crate::text::Lines;

/// What links the input to the claim.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evidence {}

impl Evidence {
    /// Reads the lines between `question formula` and `input`.
    pub(crate) fn read(_lines: &mut Lines) -> Result<Self, ParseError> {
        Ok(Self {})
    }

    /// Writes the lines between `question formula` and `input`.
    pub(crate) fn write(&self, _out: &mut impl Write) -> io::Result<()> {
        Ok(())
    }
}
