//! `--classify`, and why an instance is outside the theory.

use std::io::Write;

use dmatroid::Tuple;
use edgecsp_core::{ConstraintId, SolveError};
use edgecsp_planar::{Breach, Class, Complexity, Error as Refusal, Reduction, classify};
use serde_json::{Value, json};

use super::Input;
use crate::certificate::wording::listed;
use crate::error::{Error, Exit, Result};
use crate::interrupt;
use crate::problem::Names;
use crate::terminal::{self, counted};

/// The most digits of a tuple in a sentence. JSON has them all.
const DIGITS: usize = 64;

/// Prints the verdict of the dichotomy.
pub fn print(input: &Input, as_json: bool) -> Result<Exit> {
    let classification = classify(&input.instance);
    let (complexity, class, because) = match classification.complexity {
        Complexity::Schaefer(class) => (
            "polynomial",
            Some(class.name()),
            format!("every relation is {class}"),
        ),
        Complexity::EvenDeltaMatroid => (
            "polynomial",
            Some("even-delta-matroid"),
            "every relation R is self-complementary, and dR is an even Δ-matroid".to_owned(),
        ),
        Complexity::NpHard => (
            "NP-hard",
            None,
            "no case of the dichotomy applies".to_owned(),
        ),
    };
    let breaches = classification.breaches.iter();
    interrupt::answering(true, || {
        terminal::print(|out| {
            if as_json {
                let witnesses =
                    breaches.map(|(constraint, breach)| witness(input.line(*constraint), breach));
                let complexity = complexity.to_lowercase();
                let witnesses: Vec<Value> = witnesses.collect();
                return writeln!(
                    out,
                    "{}",
                    json!({ "complexity": complexity, "class": class, "witnesses": witnesses })
                );
            }
            for (constraint, breach) in breaches {
                writeln!(out, "c {}", sentence(input, *constraint, breach))?;
            }
            writeln!(out, "c {because}\ns {}", complexity.to_uppercase())
        })?;
        Ok(Exit::Answered)
    })
}

fn witness(line: u32, breach: &Breach) -> Value {
    let texts = |tuples: &[&Tuple]| Vec::from_iter(tuples.iter().map(|tuple| tuple.to_string()));
    let (condition, tuples, missing) = match breach {
        Breach::Class(class, found) => (
            class.name(),
            Vec::from_iter(&found.members),
            found.missing.clone(),
        ),
        Breach::Complement(tuple) => ("self-complementary", vec![tuple], tuple.complement()),
        Breach::Exchange { from, to, position } => {
            let tuples = texts(&[from, to]);
            return json!({ "condition": "even-delta-matroid", "line": line, "tuples": tuples, "position": position + 1 });
        }
    };
    json!({ "condition": condition, "line": line, "tuples": texts(&tuples), "missing": missing.to_string() })
}

fn brief(tuple: &Tuple) -> String {
    let digits = tuple.to_string();
    digits
        .get(..DIGITS)
        .filter(|_| digits.len() > DIGITS)
        .map_or(digits.clone(), |start| format!("{start}…"))
}

fn sentence(input: &Input, constraint: ConstraintId, breach: &Breach) -> String {
    let subject = input.describe(constraint);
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

/// Why the dichotomy gives no answer, or no edge CSP, in the user's own names.
pub fn reason(refusal: &Refusal, input: &Input) -> Result<String> {
    Ok(match refusal {
        Refusal::NpHard(classification) => {
            let last = classification.breaches.last();
            let last = last.map(|(constraint, breach)| sentence(input, *constraint, breach));
            format!(
                "the language is NP-hard: none of Schaefer's classes holds it; {}",
                last.unwrap_or_default()
            )
        }
        Refusal::NotPlanar(obstacle) => {
            let [one, many] = input.constraint_nouns();
            let count = obstacle.constraints.len();
            let lines = obstacle
                .constraints
                .iter()
                .map(|&constraint| input.line(constraint).to_string());
            format!(
                "not planar: there is no embedding of the {} on {} {}",
                counted(count, one, many),
                if count == 1 { "line" } else { "lines" },
                listed(lines, ", ")
            )
        }
        &Refusal::NotSelfComplementary { constraint } => {
            format!("{} is not self-complementary", input.describe(constraint))
        }
        &Refusal::TooManyTuples { constraint } => format!(
            "{} has more than {} tuples, too many to list its dR",
            input.describe(constraint),
            Reduction::TUPLE_LIMIT
        ),
        Refusal::TooLarge => return Err(Error::input(refusal)),
        Refusal::Engine(SolveError::Internal(defect)) => return Err(Error::internal(defect)),
        _ => return Err(Error::internal(refusal)),
    })
}
