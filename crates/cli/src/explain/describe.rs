//! An explanation as a few lines of text, and whole under the JSON key `explanation`.

use edgecsp_core::ConstraintId;
use serde_json::{Value, json};

use super::{Barrier, Conflict};
use crate::certificate::wording::listed;
use crate::problem::{Origin, Problem};
use crate::report::Report;
use crate::terminal::{Name, counted};

/// How many components or conflicts are shown in text.
const SHOWN: usize = 5;

pub(super) fn barrier(barrier: &Barrier, problem: &Problem, report: &mut Report) {
    let components = barrier.odd_components.iter();
    let components = components.map(|members| names(members, problem));
    let explanation = json!({
        "kind": "barrier",
        "barrier": names(&barrier.vertices, problem),
        "needy": names(&barrier.needy, problem),
        "deficiency": barrier.deficiency(),
    });
    let components = ("odd_components", components.collect());
    report.field("explanation", with(explanation, components));

    let lines = match problem.origin {
        Origin::Matching { capacity: 1, .. } if barrier.deficiency() == 0 => {
            vec!["no matching is larger: every vertex is matched".to_owned()]
        }
        Origin::Matching { capacity, .. } if barrier.deficiency() == 0 => vec![format!(
            "no subgraph is larger: every vertex has {capacity} of its edges, or all of them"
        )],
        Origin::Matching { capacity: 1, .. } => tutte_berge(barrier, problem),
        _ => tutte(barrier, problem),
    };
    report.comments.extend(lines);
}

fn tutte_berge(barrier: &Barrier, problem: &Problem) -> Vec<String> {
    let (odd, size) = (barrier.odd_components.len(), barrier.vertices.len());
    let components = counted(odd, "odd component", "odd components");
    let mut lines = vec![match size {
        0 => format!("no matching is larger: the graph has {components}"),
        _ => format!("no matching is larger: removing the barrier leaves {components}"),
    }];
    lines.extend(parts(barrier, problem));
    let (reason, sum) = match size {
        0 => ("unmatched", odd.to_string()),
        _ => (
            "unmatched or matched into the barrier",
            format!("{odd} - {size} = {}", barrier.deficiency()),
        ),
    };
    let all = counted(barrier.total_need, "vertex", "vertices");
    lines.push(format!("  an odd component has a vertex that is {reason}"));
    lines.push(format!(
        "  so every matching misses at least {sum} of {all}"
    ));
    lines
}

fn tutte(barrier: &Barrier, problem: &Problem) -> Vec<String> {
    let Barrier {
        supply,
        need,
        need_met,
        total_need,
        ..
    } = *barrier;
    let capacity = match problem.origin {
        Origin::Matching { capacity, .. } => Some(capacity),
        _ => None,
    };
    let mut lines = vec![match capacity {
        Some(capacity) => format!(
            "no subgraph is larger: suppose that every vertex needs {capacity} of its edges, or \
             all if it has fewer"
        ),
        None => "why there is no factor:".to_owned(),
    }];
    lines.extend(parts(barrier, problem));

    let mut terms = Vec::new();
    if !barrier.needy.is_empty() {
        lines.push(format!(
            "  the needy vertices need a total degree of {need}, and without the barrier can \
             reach {need_met}"
        ));
        terms.push(format!("({need} - {need_met})"));
    }
    if !barrier.odd_components.is_empty() {
        let taken = match barrier.needy.is_empty() {
            true => "",
            false => ", not counting edges to needy vertices,",
        };
        lines.push(format!(
            "  an odd component is off by 1: its degrees{taken} must have an odd sum, and its \
             own edges add 2 each"
        ));
        terms.push(barrier.odd_components.len().to_string());
    }
    let (mut sum, deficiency) = (terms.join(" + "), barrier.deficiency());
    if !barrier.vertices.is_empty() {
        lines.push(format!("  the barrier can make up for at most {supply}"));
        sum += &format!(" - {supply}");
    }
    if sum != deficiency.to_string() {
        sum += &format!(" = {deficiency}");
    }
    lines.push(format!("  so the degrees are off by at least {sum}"));
    if capacity.is_some() {
        lines.push(format!(
            "  the needs add up to {total_need}, so the number of edges is at most \
             ({total_need} - {deficiency}) / 2 = {}",
            (total_need - deficiency) / 2
        ));
    }
    lines
}

/// A line for the barrier, the needy vertices and each of the largest odd components.
fn parts(barrier: &Barrier, problem: &Problem) -> Vec<String> {
    let line = |title: &str, members: &[ConstraintId]| {
        let size = counted(members.len(), "vertex", "vertices");
        format!("  {title} ({size}): {}", words(members, problem))
    };
    let groups = [("barrier", &barrier.vertices), ("needy", &barrier.needy)];
    let groups = groups.into_iter().filter(|group| !group.1.is_empty());
    let mut lines: Vec<String> = groups.map(|(title, group)| line(title, group)).collect();

    let components = &barrier.odd_components;
    let (large, single) = components.split_at(components.partition_point(|c| c.len() > 1));
    lines.extend(large.iter().take(SHOWN).map(|c| line("odd component", c)));
    lines.extend(omitted(large.len(), "of several vertices"));
    if !single.is_empty() {
        let count = counted(single.len(), "odd component", "odd components");
        let members = words(&single.concat(), problem);
        lines.push(format!("  {count} of one vertex: {members}"));
    }
    lines
}

pub(super) fn conflicts(conflicts: &[Conflict], problem: &Problem, report: &mut Report) {
    let graph = problem.origin.graph();
    let (constraints, variables) = match graph {
        Some(_) => ("vertices", "edges"),
        None => ("constraints", "variables"),
    };
    let whole = conflicts.iter().map(|conflict| {
        let members = conflict.variables.iter().map(|&variable| match graph {
            Some(graph) => {
                let ends = graph.edges()[variable.index()];
                names(&ends.map(|end| ConstraintId::new(end as usize)), problem)
            }
            None => problem.names.variable(variable).into(),
        });
        let conflict = json!({
            "lower_bound": conflict.lower_bound,
            constraints: names(&conflict.constraints, problem),
        });
        with(conflict, (variables, members.collect()))
    });
    let proved: usize = conflicts.iter().map(|conflict| conflict.lower_bound).sum();
    let explanation = json!({ "kind": "conflicts", "lower_bound": proved });
    let whole = ("conflicts", whole.collect());
    report.field("explanation", with(explanation, whole));

    for conflict in conflicts.iter().take(SHOWN) {
        report.comment(format!(
            "conflict: these {constraints} always disagree on at least {} of these {variables}",
            conflict.lower_bound
        ));
        let labels = conflict.constraints.iter();
        let labels = match graph {
            Some(_) => words(&conflict.constraints, problem),
            None => listed(labels.map(|&c| problem.names.constraint(c).into()), ", "),
        };
        let members = conflict.variables.iter();
        let members = members.map(|&var| Name(&problem.names.variable(var)).to_string());
        let (count, members) = (conflict.constraints.len(), listed(members, " "));
        report.comment(format!("  {constraints} ({count}): {labels}"));
        let count = conflict.variables.len();
        report.comment(format!("  {variables} ({count}): {members}"));
    }
    (report.comments).extend(omitted(conflicts.len(), "with other constraints"));
    if proved == 0 {
        report.comment("no explanation: no certificate was found that rules out a solution");
    } else if let Some(optimum) = report.inconsistent.filter(|&optimum| proved < optimum) {
        report.comment(format!(
            "this explains {proved} of the {optimum} inconsistent {variables}"
        ));
    }
}

/// The report's reason already names the constraint in text.
pub(super) fn empty_constraint(constraint: ConstraintId, problem: &Problem, report: &mut Report) {
    let key = problem.origin.graph().map_or("constraint", |_| "vertex");
    let name = problem.names.constraint(constraint);
    report.field("explanation", json!({ "kind": "empty", key: name }));
}

fn omitted(count: usize, kind: &str) -> Option<String> {
    (count > SHOWN).then(|| format!("  and {} more {kind}; --json lists all", count - SHOWN))
}

fn words(vertices: &[ConstraintId], problem: &Problem) -> String {
    let name = |&vertex| Name(&problem.names.constraint(vertex)).to_string();
    listed(vertices.iter().map(name), " ")
}

fn names(constraints: &[ConstraintId], problem: &Problem) -> Value {
    let name = |&constraint| problem.names.constraint(constraint);
    constraints.iter().map(name).collect()
}

/// `object` with one more key, whose value is moved where `json!` would copy it.
fn with(mut object: Value, (key, value): (&str, Value)) -> Value {
    object[key] = value;
    object
}
