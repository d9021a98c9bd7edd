//! `--explain` in Schaefer's classes: a refutation in the user's own names.

use edgecsp_core::{ConstraintId, Port};
use edgecsp_planar::{PortValue, Refutation};
use serde_json::{Value, json};

use super::Input;
use crate::problem::Names;
use crate::report::Report;
use crate::terminal::{Name, counted};

/// The most steps that are printed as text. JSON has them all.
const SHOWN: usize = 40;

/// The constraint of each step of `refutation`.
pub fn constraints(refutation: &Refutation, input: &Input) -> Vec<ConstraintId> {
    let owner = |at: &PortValue| input.instance.constraint_of(at.port);
    match refutation {
        Refutation::Propagation { forced, conflict } => {
            forced.iter().map(owner).chain([*conflict]).collect()
        }
        Refutation::Cycle(steps) => steps.iter().map(|step| owner(&step.given)).collect(),
        Refutation::Sum(equations) => equations
            .iter()
            .map(|equation| equation.constraint)
            .collect(),
    }
}

/// Adds the steps of `refutation` to `report`.
pub fn describe(refutation: &Refutation, input: &Input, report: &mut Report) {
    let name = |port: Port| input.variable(input.instance.literal(port).var());
    let text = |at: PortValue| format!("{} = {}", Name(&name(at.port)), u8::from(at.value));
    let data = |at: PortValue| json!({ "variable": name(at.port), "value": u8::from(at.value) });
    let (kind, heading, steps): (_, _, Vec<(String, Value)>) = match refutation {
        Refutation::Propagation { forced, .. } => {
            let steps = forced.iter().map(|&at| {
                (
                    format!("forces {}", text(at)),
                    json!({ "forces": data(at) }),
                )
            });
            let last = ("allows no tuple".to_owned(), json!({ "conflict": true }));
            (
                "propagation",
                "each line holds given the values above it",
                steps.chain([last]).collect(),
            )
        }
        Refutation::Cycle(steps) => {
            let steps = steps.iter().map(|step| {
                let sentence = format!("if {} then {}", text(step.given), text(step.then));
                (
                    sentence,
                    json!({ "if": data(step.given), "then": data(step.then) }),
                )
            });
            (
                "cycle",
                "each value of a variable leads to the other",
                steps.collect(),
            )
        }
        Refutation::Sum(equations) => {
            let steps = equations.iter().map(|equation| {
                let terms = Vec::from_iter(equation.ports.iter().map(|&port| name(port)));
                let shown =
                    Vec::from_iter(terms.iter().map(|term| Name(term).to_string())).join(" + ");
                let sum = u8::from(equation.odd);
                (
                    format!("{shown} = {sum}"),
                    json!({ "variables": terms, "sum": sum }),
                )
            });
            (
                "sum",
                "these equations add up to 0 = 1, modulo 2",
                steps.collect(),
            )
        }
    };
    report.comment(format!("conflict: {heading}"));
    let mut whole = Vec::new();
    for (constraint, (sentence, mut step)) in constraints(refutation, input).into_iter().zip(steps)
    {
        if whole.len() < SHOWN {
            report.comment(format!("  {}: {sentence}", input.constraint(constraint)));
        }
        step["line"] = input.line(constraint).into();
        whole.push(step);
    }
    if whole.len() > SHOWN {
        report.comment(format!(
            "  and {}; --json has them all",
            counted(whole.len() - SHOWN, "more step", "more steps")
        ));
    }
    report.field("explanation", json!({ "kind": kind, "steps": whole }));
}
