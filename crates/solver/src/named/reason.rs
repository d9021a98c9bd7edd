//! Reasons as sentences.

use std::fmt::{self, Display};

use dmatroid::{ExchangeViolation, Tuple};
use edgecsp_core::{ConstraintId, Instance, Var};
use edgecsp_planar::{Breach, Class, Error as Refusal, Kuratowski, KuratowskiKind, Reduction};
use edgecsp_weighted::Outside;

use super::{Naming, naming};
use crate::Reason;
use crate::words::{Name, counted, listed};

/// The most digits of a tuple in a sentence.
const DIGITS: usize = 64;

impl Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // Indices need no problem behind them.
        f.write_str(&self.describe(&Instance::new()))
    }
}

impl Reason {
    /// The reason as a sentence in these `names`.
    pub(crate) fn describe(&self, names: &dyn Naming) -> String {
        let subject = |constraint: &ConstraintId| names.describe(*constraint);
        match self {
            Self::NoTuple(constraint) => format!("{} allows no tuple", subject(constraint)),
            Self::NoDegree {
                vertex,
                edges,
                allowed,
            } => format!(
                "vertex {} has no possible degree: it has {}, and its set is {allowed}",
                Name(&naming::vertex(names, *vertex)),
                counted(*edges, "edge", "edges"),
            ),
            Self::TooManyOccurrences {
                variable,
                count,
                constraints: [first, second, third],
            } => format!(
                "not an edge CSP: variable {} occurs {count} times, the third in {} (after {} and {})",
                Name(&names.variable(*variable)),
                subject(third),
                names.constraint(*first),
                names.constraint(*second),
            ),
            Self::LongGap {
                constraint,
                below,
                above,
            } => format!(
                "{} is not a Δ-matroid: it allows the {} {below} and {above} and none between, and \
                 a gap of two or more makes the problem NP-hard in general",
                subject(constraint),
                names.problem().graph().map_or("counts", |_| "degrees"),
            ),
            Self::NotDeltaMatroid(constraint, why) => {
                witnessed(subject(constraint) + " is not a Δ-matroid", why)
            }
            Self::NotCoverable(constraint, why) => {
                witnessed(subject(constraint) + " is a Δ-matroid with no cover", why)
            }
            Self::CoverUndecided(constraint, why) => witnessed(
                subject(constraint) + " is a Δ-matroid with no known cover",
                why,
            ),
            Self::TooManyTuples(constraint) => {
                subject(constraint) + " has too many tuples for the reference algorithm"
            }
            Self::NoEdgeCsp(obstacle) => {
                let obstacle = obstacle.describe_with(|variable| names.variable(variable).into());
                format!("no edge CSP was found: {obstacle}")
            }
            Self::Ungrouped => {
                "no edge CSP was found: the run ended before the clauses were grouped".to_owned()
            }
            Self::Planar(refusal) => planar(refusal, names),
            Self::NotPlanar(witness) => kuratowski(witness, names),
            Self::Relaxed(outside) => relaxed(outside, names, false),
            Self::NoGadget(outside, violation) => {
                format!(
                    "{}: {}",
                    relaxed(outside, names, true),
                    failed_exchange(violation)
                )
            }
            Self::Stopped(_, Some(limit)) => {
                format!("the time limit of {} s was reached", limit.as_secs_f64())
            }
            Self::Stopped(stopped, None) => stopped.to_string(),
        }
    }
}

fn witnessed(statement: String, witness: &Option<impl Display>) -> String {
    match witness {
        Some(witness) => format!("{statement}: {witness}"),
        None => statement,
    }
}

fn kuratowski(witness: &Kuratowski, names: &dyn Naming) -> String {
    let vertices = |vertices: &[u32]| {
        let name = |&vertex: &u32| Name(&naming::vertex(names, vertex as usize)).to_string();
        listed(vertices.iter().map(name), " ")
    };
    let joined = match (witness.kind, &witness.branch_vertices[..]) {
        (KuratowskiKind::K5, all) => format!("K5, whose paths join every two of {}", vertices(all)),
        (_, both) => {
            let (left, right) = both.split_at(both.len() / 2);
            format!(
                "K3,3, whose paths join each of {} to each of {}",
                vertices(left),
                vertices(right)
            )
        }
    };
    let edges = witness.edges.iter();
    let edges = edges.map(|&edge| Name(&names.variable(Var::new(edge))).to_string());
    format!(
        "not planar: the graph holds a subdivision of {joined}; its {} edges are {}",
        edges.len(),
        listed(edges, " ")
    )
}

pub(crate) fn failed_exchange(violation: &ExchangeViolation) -> String {
    format!(
        "every exchange between {} and {} at position {} costs more or is forbidden",
        brief(&violation.from),
        brief(&violation.to),
        violation.position + 1
    )
}

pub(super) fn relaxed(outside: &Outside, names: &dyn Naming, has_costs: bool) -> String {
    let mut causes = Vec::new();
    if let Some(first) = outside.first_constraint {
        let [one, many] = naming::nouns(names);
        let fault = match names.problem().graph() {
            _ if has_costs => "a relation or costs for which no matching gadget was found",
            Some(_) => "degrees that are no range or parity range",
            None => "a relation for which no matching gadget was found",
        };
        let count = counted(outside.constraints, one, many);
        causes.push(format!(
            "{count} with {fault} (first {})",
            names.describe(first)
        ));
    }
    if let Some(first) = outside.first_variable {
        let count = counted(outside.variables, "variable", "variables");
        let first = names.variable(first);
        causes.push(format!(
            "{count} with more than two occurrences (first {})",
            Name(&first)
        ));
    }
    format!(
        "relaxing and splitting, which can take exponential time, was needed for {}",
        causes.join(" and for ")
    )
}

fn planar(refusal: &Refusal, names: &dyn Naming) -> String {
    match refusal {
        Refusal::NpHard(classification) => {
            let last = classification.breaches.last();
            let last = last.map(|(constraint, breach)| describe_breach(names, *constraint, breach));
            format!(
                "the language is NP-hard: none of Schaefer's classes holds it; {}",
                last.unwrap_or_default()
            )
        }
        Refusal::NotPlanar(obstacle) => {
            let [one, many] = naming::nouns(names);
            let constraints = &obstacle.constraints;
            let places = constraints
                .iter()
                .map(|&c| naming::place(names, c).to_string());
            let preposition = match constraints.first().and_then(|&first| names.line(first)) {
                Some(_) if constraints.len() == 1 => "on line",
                Some(_) => "on lines",
                None => "numbered",
            };
            format!(
                "not planar: there is no embedding of the {} {preposition} {}",
                counted(constraints.len(), one, many),
                listed(places, ", ")
            )
        }
        &Refusal::NotSelfComplementary { constraint } => {
            format!("{} is not self-complementary", names.describe(constraint))
        }
        &Refusal::TooManyTuples { constraint } => format!(
            "{} has more than {} tuples, too many to list its dR",
            names.describe(constraint),
            Reduction::TUPLE_LIMIT
        ),
        &Refusal::WeightedVariable { variable } => {
            format!(
                "the variable {} has a weight of its own",
                Name(&names.variable(variable))
            )
        }
        Refusal::NoGadget {
            constraint,
            violation,
        } => witnessed(
            format!(
                "no matching gadget was found for dR of {}",
                names.describe(*constraint)
            ),
            &violation.as_ref().map(failed_exchange),
        ),
        _ => refusal.to_string(),
    }
}

fn brief(tuple: &Tuple) -> String {
    let digits = tuple.to_string();
    digits
        .get(..DIGITS)
        .filter(|_| digits.len() > DIGITS)
        .map_or(digits.clone(), |start| format!("{start}…"))
}

/// How `constraint` breaks a condition of the planar dichotomy, as a sentence in these `names`.
pub fn describe_breach(names: &dyn Naming, constraint: ConstraintId, breach: &Breach) -> String {
    let subject = names.describe(constraint);
    match breach {
        Breach::Class(class, found) => {
            let missing = brief(&found.missing);
            let operation = match class {
                Class::ZeroValid | Class::OneValid => {
                    return format!("not {class}: {subject} lacks {missing}");
                }
                Class::Horn => "AND",
                Class::DualHorn => "OR",
                Class::Bijunctive => "majority",
                Class::Affine => "XOR",
            };
            let members = Vec::from_iter(found.members.iter().map(brief)).join(" ");
            format!("not {class}: {subject} has {members} but not their {operation}, {missing}")
        }
        Breach::Complement(tuple) => format!(
            "not self-complementary: {subject} has {} but not {}",
            brief(tuple),
            brief(&tuple.complement())
        ),
        Breach::Exchange { from, to, position } => format!(
            "dR is not a Δ-matroid: for {subject} it has {} and {}, and flipping position {} of the \
             first with any other where they differ leaves it",
            brief(from),
            brief(to),
            position + 1
        ),
    }
}
