//! A sentence for each step, in the user's own names.

use edgecsp_core::engine::Step;
use edgecsp_core::{ConstraintId, Port, Var};

use super::Run;
use super::replay::Replay;
use crate::counted;

/// A word for the kind of a step, and a sentence about it. Neither is escaped.
pub type Caption = (&'static str, String);

/// `was_planted` tells whether the step plants a tree where one already stood.
pub fn of_step(run: &Run, step: &Step, after: &Replay, was_planted: bool) -> Caption {
    let name = |variable: &Var| (run.variable)(*variable);
    let place = |constraint: &ConstraintId| run.scene.nodes[constraint.index()].name.clone();
    let variable_at = |port: &Port| run.instance.literal(*port).var();
    let left = still_inconsistent(run, after);
    match step {
        Step::Start { .. } => ("Start", format!("The first labeling has {left}.")),
        Step::Plant { root } if was_planted => (
            "Plant",
            format!(
                "The tree of {} starts again, now growing alone.",
                name(root)
            ),
        ),
        Step::Plant { root } => (
            "Plant",
            format!("A tree starts at {}, whose ends disagree.", name(root)),
        ),
        Step::Grow { root, entry } => {
            let entered = place(&run.instance.constraint_of(*entry));
            let (root, via) = (name(root), name(&variable_at(entry)));
            (
                "Grow",
                format!("The tree of {root} enters {entered} by {via}."),
            )
        }
        Step::Contract {
            bridge,
            constraints,
            ..
        } => {
            let (bridge, cycle) = (
                name(bridge),
                listed(after.cycle(*bridge, constraints).iter().map(place)),
            );
            (
                "Contract",
                format!("{bridge} closes a cycle through {cycle}. It becomes a blossom."),
            )
        }
        Step::Lift { bridge } => (
            "Lift",
            format!(
                "The walk is led round the blossom that {} closed.",
                name(bridge)
            ),
        ),
        Step::Flip { ports } => {
            let walk = listed(ports.iter().map(|port| name(&variable_at(port))));
            (
                "Flip",
                format!("The walk over {walk} is flipped, which leaves {left}."),
            )
        }
        Step::Fell { root } => ("Fell", format!("The tree of {} is taken down.", name(root))),
        Step::Close { root } => (
            "Close",
            format!(
                "The tree of {} can grow no further and has found no walk.",
                name(root)
            ),
        ),
        Step::Trial { constraint } => (
            "Trial",
            format!("{} tries tuples of the other parity.", place(constraint)),
        ),
        other => ("Step", format!("{other:?}")),
    }
}

pub fn of_end(run: &Run, after: &Replay) -> Caption {
    let mut text = format!(
        "The labeling is optimal, with {}.",
        still_inconsistent(run, after)
    );
    if run.steps.len() == 1 {
        text += &format!(" No search was needed; {}.", run.advice);
    }
    ("End", text)
}

fn still_inconsistent(run: &Run, after: &Replay) -> String {
    counted(after.inconsistent().len(), run.scene.inconsistent_noun())
}

/// Each name once, in order.
fn listed(names: impl Iterator<Item = String>) -> String {
    let mut distinct = Vec::new();
    for name in names {
        if !distinct.contains(&name) {
            distinct.push(name);
        }
    }
    distinct.join(", ")
}
