//! What the checker has proved, in the user's terms.

use edgecsp_check::graph::MatchingVerdict;
use edgecsp_check::{Rejection, Verdict};

use crate::terminal::counted;

/// The longest list that is shown whole in text.
const LISTED: usize = 16;

/// The claim about a largest subgraph.
pub fn matching(verdict: MatchingVerdict) -> String {
    let subject = match verdict.capacity {
        1 => "a maximum matching".to_owned(),
        capacity => format!("a largest subgraph with degrees at most {capacity}"),
    };
    match (verdict.size, verdict.at_most) {
        (size, at_most) if size == at_most => {
            format!("{subject} has {}", counted(size, "edge", "edges"))
        }
        (size, at_most) => format!("{subject} has between {size} and {at_most} edges"),
    }
}

/// The claim about a `solution`, such as "solution" or "subgraph with degrees 2", whose `parts` are
/// "variables" or "edges". `empty` says why a constraint allows no tuple.
pub fn solvability(
    verdict: Verdict,
    solution: &str,
    parts: &str,
    empty: impl FnOnce(usize) -> String,
) -> String {
    let fewest = format!("the least number of inconsistent {parts} is");
    match verdict {
        Verdict::Satisfiable => format!("there is a {solution}"),
        Verdict::EmptyConstraint(constraint) => {
            format!("there is no {solution}: {}", empty(constraint))
        }
        Verdict::Inconsistent { lower: 0, upper } => {
            format!("{fewest} at most {upper}; whether there is a {solution} is not proved")
        }
        Verdict::Inconsistent { lower, upper } if lower == upper => {
            format!("there is no {solution}, and {fewest} {lower}")
        }
        Verdict::Inconsistent { lower, upper } => {
            format!("there is no {solution}, and {fewest} between {lower} and {upper}")
        }
        other => format!("{other:?}"),
    }
}

/// The remark on a certificate whose `lower` bound is below the optimum.
pub fn shortfall(lower: usize) -> String {
    let proved = match lower {
        0 => "does not rule out a solution",
        _ => "does rule out a solution",
    };
    format!(
        "not certified: no tight certificate was found; the lower bound proved is {lower}, which {proved}"
    )
}

/// The condition that fails, with the user's name for the constraint at fault.
pub fn rejection(fault: &Rejection, describe: impl Fn(usize) -> String) -> String {
    match *fault {
        Rejection::Violated { constraint }
        | Rejection::Excess { constraint }
        | Rejection::NotEmpty { constraint } => format!("{fault} (it is {})", describe(constraint)),
        _ => fault.to_string(),
    }
}

/// The first few `items`, and how many more there are.
pub fn listed(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let count = items.len();
    let limit = if count > LISTED { LISTED - 4 } else { count };
    let more = count - limit;
    let mut shown: Vec<String> = items.take(limit).collect();
    if more > 0 {
        shown.push(format!("and {more} more"));
    }
    shown.join(separator)
}
