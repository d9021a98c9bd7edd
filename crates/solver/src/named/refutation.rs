//! A refutation in one of Schaefer's classes, step by step.

use std::borrow::Cow;

use edgecsp_core::{ConstraintId, Port};
use edgecsp_planar::{PortValue, Refutation};

use super::Naming;
use crate::words::{Name, counted};

/// The most steps that are given as text.
const SHOWN: usize = 40;

/// A variable's name and a value for it.
pub(super) type Value<'a> = (Cow<'a, str>, bool);

/// What one constraint contributes.
pub(super) enum Step<'a> {
    Forces(Value<'a>),
    AllowsNothing,
    Implies(Value<'a>, Value<'a>),
    Sum(Vec<Cow<'a, str>>, bool),
}

/// The steps of `refutation`, each with its constraint.
pub(super) fn steps<'a>(
    refutation: &Refutation,
    names: &'a dyn Naming,
) -> Vec<(ConstraintId, Step<'a>)> {
    let instance = names.problem().instance();
    let instance = instance.expect("the names are of the planar instance");
    let name = |port: Port| names.variable(instance.literal(port).var());
    let value = |at: PortValue| (name(at.port), at.value);
    let owner = |at: PortValue| instance.constraint_of(at.port);
    match refutation {
        Refutation::Propagation { forced, conflict } => {
            let forced = forced
                .iter()
                .map(|&at| (owner(at), Step::Forces(value(at))));
            forced.chain([(*conflict, Step::AllowsNothing)]).collect()
        }
        Refutation::Cycle(steps) => (steps.iter())
            .map(|step| {
                (
                    owner(step.given),
                    Step::Implies(value(step.given), value(step.then)),
                )
            })
            .collect(),
        Refutation::Sum(equations) => (equations.iter())
            .map(|equation| {
                let terms = equation.ports.iter().map(|&port| name(port));
                (
                    equation.constraint,
                    Step::Sum(terms.collect(), equation.odd),
                )
            })
            .collect(),
    }
}

pub(super) fn lines(refutation: &Refutation, names: &dyn Naming, whole: &str) -> Vec<String> {
    let heading = match refutation {
        Refutation::Propagation { .. } => "each line holds given the values above it",
        Refutation::Cycle(_) => "each value of a variable leads to the other",
        Refutation::Sum(_) => "these equations add up to 0 = 1, modulo 2",
    };
    let mut lines = vec![format!("conflict: {heading}")];
    let steps = steps(refutation, names);
    for (constraint, step) in steps.iter().take(SHOWN) {
        lines.push(format!(
            "  {}: {}",
            names.constraint(*constraint),
            sentence(step)
        ));
    }
    if steps.len() > SHOWN {
        let more = counted(steps.len() - SHOWN, "more step", "more steps");
        lines.push(format!("  and {more}; {whole} has them all"));
    }
    lines
}

fn sentence(step: &Step) -> String {
    let text = |(name, value): &Value| format!("{} = {}", Name(name), u8::from(*value));
    match step {
        Step::Forces(forced) => format!("forces {}", text(forced)),
        Step::AllowsNothing => "allows no tuple".to_owned(),
        Step::Implies(given, then) => format!("if {} then {}", text(given), text(then)),
        Step::Sum(terms, odd) => {
            let terms = Vec::from_iter(terms.iter().map(|term| Name(term).to_string()));
            format!("{} = {}", terms.join(" + "), u8::from(*odd))
        }
    }
}
