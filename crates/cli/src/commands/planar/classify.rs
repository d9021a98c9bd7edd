//! `--classify`: the verdict of the dichotomy, with its witnesses.

use std::io::Write;

use dmatroid::Tuple;
use edgecsp_solver::planar::{Breach, Complexity, classify, classify_objective};
use edgecsp_solver::{Naming, PlanarFile, describe_breach};
use serde_json::{Value, json};

use crate::error::{Exit, Result};
use crate::{interrupt, terminal};

/// Prints the verdict of the dichotomy.
pub fn print(input: &PlanarFile, as_json: bool) -> Result<Exit> {
    let classification = classify(&input.instance);
    let (mut complexity, mut class, mut because) = match classification.complexity {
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
    let objective = input.objective.as_ref();
    let obstacle = objective.map(|objective| classify_objective(&input.instance, objective).err());
    let obstacle = obstacle.map(|found| found.map(|obstacle| input.explain(obstacle)));
    let on_objective = obstacle.as_ref().map(|obstacle| match obstacle {
        Some(obstacle) => format!("the objective is not known to be polynomial: {obstacle}"),
        None => "the objective is polynomial: dR of every constraint has a gadget".to_owned(),
    });
    // Soft constraints allow every tuple, so with costs the language alone says too little.
    if objective.is_some_and(|objective| objective.costs().is_some()) && class.is_some() {
        (complexity, class) = match obstacle {
            Some(None) => ("polynomial", Some("gadget")),
            _ => ("unknown", None),
        };
        because = format!("without the costs, {because}");
    }
    let breaches = classification.breaches.iter();
    interrupt::answering(true, || {
        terminal::print(|out| {
            if as_json {
                let witnesses =
                    breaches.map(|(constraint, breach)| witness(input.line(*constraint), breach));
                let complexity = complexity.to_lowercase();
                let witnesses: Vec<Value> = witnesses.collect();
                let mut object =
                    json!({ "complexity": complexity, "class": class, "witnesses": witnesses });
                if let Some(obstacle) = &obstacle {
                    object["objective"] =
                        json!({ "polynomial": obstacle.is_none(), "reason": obstacle });
                }
                return writeln!(out, "{object}");
            }
            for (constraint, breach) in breaches {
                writeln!(out, "c {}", describe_breach(input, *constraint, breach))?;
            }
            let mut comments = [because].into_iter().chain(on_objective);
            comments.try_for_each(|comment| writeln!(out, "c {}", terminal::Text(&comment)))?;
            writeln!(out, "s {}", complexity.to_uppercase())
        })?;
        Ok(Exit::Answered)
    })
}

fn witness(line: Option<usize>, breach: &Breach) -> Value {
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
