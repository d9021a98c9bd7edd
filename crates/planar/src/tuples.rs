//! Operations on tuples, and the negations of a scope.

use dmatroid::Tuple;
use edgecsp_core::Lit;

/// Applies a bitwise `operation` to tuples of one length.
pub(crate) fn combine<const N: usize>(
    tuples: [&Tuple; N],
    operation: impl Fn([u64; N]) -> u64,
) -> Tuple {
    let len = tuples[0].len();
    if len <= 64 {
        return Tuple::from_word(
            len,
            operation(tuples.map(|tuple| tuple.as_word().unwrap_or(0))),
        );
    }
    Tuple::from_fn(len, |i| {
        operation(tuples.map(|tuple| tuple.get(i).into())) & 1 == 1
    })
}

/// The negated positions of `scope`.
pub(crate) fn negations(scope: &[Lit]) -> Tuple {
    Tuple::from_fn(scope.len(), |i| scope[i].is_negated())
}

/// The paper's dT: position `i` says whether positions `i` and `i + 1` differ, cyclically.
pub(crate) fn cyclic_differences(tuple: &Tuple) -> Tuple {
    Tuple::from_fn(tuple.len(), |i| {
        tuple.get(i) != tuple.get((i + 1) % tuple.len())
    })
}
