//! What the tasks with costs or faces reach, and the further test of faces.

use anyhow::{Result, ensure};
use dmatroid::{Relation, Valued};
use edgecsp_check::cases::Step;
use edgecsp_check::objective::Proof;
use edgecsp_check::{Certificate, Claim};
use edgecsp_core::{Instance, certify, engine};
use edgecsp_weighted::has_gadget;

use super::Tally;
use super::task::Task;

/// Counts the kinds of gadget in `task`, and the shapes of its proof.
pub fn tally_costs(task: &Task, certificate: &Certificate, tally: &mut Tally) {
    let Claim::Optimum(optimum) = &certificate.claim else {
        return;
    };
    let steps = match &optimum.proof {
        Proof::Whole(steps) => Vec::from_iter(steps),
        Proof::Parts(parts) => parts.iter().flat_map(|part| &part.steps).collect(),
        _ => Vec::new(),
    };
    let has_gaps = |step: &&Step| matches!(step, Step::Duals(duals) if duals.has_gaps);
    tally.add("proved count by count", steps.iter().any(has_gaps).into());
    let is_refuted = |step: &&Step| matches!(step, Step::Bound(_));
    tally.add(
        "optima with a refuted case",
        steps.iter().any(is_refuted).into(),
    );
    let Some(costs) = task
        .objective
        .as_ref()
        .and_then(|objective| objective.costs())
    else {
        return;
    };
    for valued in costs.relations() {
        tally.add(&format!("costs, {}", shape(valued)), 1);
    }
    let is_nested = |step: &&Step| matches!(step, Step::Duals(duals) if duals.sets.iter().any(|set| set.parent.is_some()));
    tally.add(
        "costs, proved with nested sets",
        steps.iter().any(is_nested).into(),
    );
    tally.add(
        "costs, proved by cases",
        steps
            .iter()
            .any(|step| matches!(step, Step::Split(_)))
            .into(),
    );
}

fn shape(valued: &Valued) -> &'static str {
    let costs = Vec::from_iter((0..valued.costs().len()).filter_map(|entry| valued.at(entry)));
    let is_convex = costs
        .windows(3)
        .all(|three| three[0] + three[2] >= 2 * three[1]);
    match (valued.relation(), valued.gadget()) {
        _ if !has_gadget(valued) => "no gadget",
        (Relation::Count(_), _) if !is_convex => "a count with a path",
        (Relation::Count(count), _) if count.allowed().ranges().count() > 1 => "a count with loops",
        (Relation::Count(_), _) => "a count with free edges",
        (_, None) => "a table that is a product",
        (_, Some(gadget))
            if gadget.node_count()
                > gadget.spare().map_or(gadget.base().len(), |last| last + 1) =>
        {
            "a table with a hub"
        }
        (_, Some(gadget)) if gadget.spare().is_some() => "a table with a spare node",
        _ => "a table of pairs",
    }
}

/// Decides the faces of `instance` without their costs, which must agree with `is_satisfiable`.
pub fn decide_faces(instance: &Instance, is_satisfiable: bool, tally: &mut Tally) -> Result<()> {
    let answer = edgecsp_planar::solve(instance, &engine::Options::default().obstruction(true))?;
    let problem = certify::problem(instance);
    let certificate = edgecsp_planar::certify::certificate(&problem, &answer);
    ensure!(edgecsp_check::planar::check(&problem, &certificate)? == is_satisfiable);
    if answer.run.is_some() {
        let is_hard =
            edgecsp_planar::classify(instance).complexity == edgecsp_planar::Complexity::NpHard;
        tally.add("faces decided with a fixed variable", is_hard.into());
        let is_shuffled = edgecsp_planar::Embedding::find(instance).is_err();
        tally.add("faces decided in another order", is_shuffled.into());
    }
    Ok(())
}
