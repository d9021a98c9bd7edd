//! What the checker has proved or refused, in words.

use edgecsp_check::graph::{Degrees, MatchingVerdict};
use edgecsp_check::{Question, Rejection, Verdict};
use edgecsp_core::ConstraintId;

use super::{Naming, naming};
use crate::words::{Name, counted, listed};
use crate::{Proved, ProvedOptimum, Status, VerifyError};

impl Proved {
    /// The claim as a sentence in the `names` of its problem.
    pub fn describe(&self, names: &dyn Naming) -> String {
        let subject = |constraint| names.describe(ConstraintId::new(constraint));
        let on_faces = names
            .face_relation()
            .map(|own| format!("{own} on every face"));
        let relation =
            on_faces.or_else(|| Some(format!("{} on every clause", names.clause_relation()?)));
        match self {
            Self::Matching(verdict) => matching(*verdict),
            Self::PerfectMatching(verdict, status) => {
                let perfect = match verdict.capacity {
                    1 => "perfect matching".to_owned(),
                    capacity => format!("subgraph with degrees {capacity}"),
                };
                let size = matching(*verdict);
                match status {
                    Status::Satisfiable => format!("there is a {perfect}: {size}"),
                    Status::Unsatisfiable => format!("there is no {perfect}: {size}"),
                    Status::Unknown => {
                        format!("whether there is a {perfect} is not proved: {size}")
                    }
                }
            }
            Self::Factor(verdict, degrees) => {
                let empty = |vertex| format!("{} has no possible degree", subject(vertex));
                solvability(*verdict, &factor(degrees, names), "edges", empty)
            }
            Self::Instance(verdict) => {
                let empty = |constraint| format!("{} allows no tuple", subject(constraint));
                solvability(*verdict, "solution", "variables", empty)
            }
            Self::Optimum(optimum) => {
                let mut claim = format!("{} is {}", optimum.verdict.quantity(), value(optimum));
                if let Question::Factor(degrees) = &optimum.question {
                    claim += &format!(", where a factor is a {}", factor(degrees, names));
                }
                if let Some(relation) = relation {
                    claim += &format!(", with {relation}");
                }
                if optimum.is_size {
                    claim += "; every edge weighs 1";
                }
                claim
            }
            Self::Pairs(proved) => proved.describe(),
            Self::Formula(verdict) => formula(*verdict),
            Self::Planar(is_satisfiable) => {
                let article = if *is_satisfiable { "a" } else { "no" };
                let with = relation.map_or(String::new(), |relation| format!(" with {relation}"));
                format!("there is {article} solution{with}")
            }
        }
    }
}

impl VerifyError {
    /// The condition that fails, with the constraint at fault in the `names` of the problem.
    pub fn describe(&self, names: &dyn Naming) -> String {
        match *self {
            Self::Rejected(
                Rejection::Violated { constraint }
                | Rejection::Excess { constraint }
                | Rejection::NotEmpty { constraint },
            ) => format!(
                "{self} (it is {})",
                names.describe(ConstraintId::new(constraint))
            ),
            _ => self.to_string(),
        }
    }
}

/// The best value, or the range that rounding leaves for it.
fn value(optimum: &ProvedOptimum) -> String {
    let value = &optimum.exact_value;
    let Some(bound) = optimum
        .error_bound
        .as_ref()
        .filter(|bound| !bound.is_zero())
    else {
        return value.to_string();
    };
    let (least, most) = match optimum.verdict.goal.maximize {
        true => (value.clone(), value + bound),
        false => (value - bound, value.clone()),
    };
    format!("between {least} and {most}, as the weights had to be rounded")
}

fn matching(verdict: MatchingVerdict) -> String {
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

/// The set of a `vertex` that has its own, or the default, with any costs.
pub(super) fn written(degrees: &Degrees, vertex: Option<u32>) -> String {
    let allowed = vertex.map_or(&degrees.default, |vertex| &degrees.overrides[&vertex]);
    (degrees.costs.get(&vertex).cloned()).unwrap_or_else(|| allowed.to_string())
}

fn factor(degrees: &Degrees, names: &dyn Naming) -> String {
    let factor = format!("subgraph with degrees {}", written(degrees, None));
    if degrees.overrides.is_empty() {
        return factor;
    }
    let overrides = degrees.overrides.keys().map(|&vertex| {
        format!(
            "{} at {}",
            written(degrees, Some(vertex)),
            Name(&naming::vertex(names, vertex as usize))
        )
    });
    format!("{factor} (but {})", listed(overrides, "; "))
}

/// The claim about a `solution`, such as "solution" or "subgraph with degrees 2", whose `parts` are
/// "variables" or "edges". `empty` says why a constraint allows no tuple.
fn solvability(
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
        Verdict::Inconsistent { lower, upper } => {
            format!(
                "there is no {solution}, and {fewest} {}",
                range(lower, upper)
            )
        }
        _ if verdict.is_satisfiable() == Some(false) => format!("there is no {solution}"),
        other => format!("{other:?}"),
    }
}

fn formula(verdict: Verdict) -> String {
    let status = match verdict.is_satisfiable() {
        Some(true) => "the formula is satisfiable",
        Some(false) => "the formula is unsatisfiable",
        None => "whether the formula is satisfiable is not proved",
    };
    match verdict {
        Verdict::Inconsistent { lower, upper } => format!(
            "{status}; among constraints that follow from it, the least number of inconsistent \
             variables is {}",
            range(lower, upper)
        ),
        _ => status.to_owned(),
    }
}

fn range(lower: usize, upper: usize) -> String {
    match lower == upper {
        true => lower.to_string(),
        false => format!("between {lower} and {upper}"),
    }
}
