//! What can go wrong when building a relation.

/// A tuple, table or operation that is not well formed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A tuple was written with something other than 0 and 1.
    #[error("expected a tuple of the digits 0 and 1, found {0:?}")]
    NotADigit(char),
    /// Two things that must have the same number of variables do not.
    #[error("expected {expected} variables, found {found}")]
    ArityMismatch {
        /// The arity that was needed.
        expected: usize,
        /// The arity that was given.
        found: usize,
    },
}
