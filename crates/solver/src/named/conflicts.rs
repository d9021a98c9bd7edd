//! Conflicts in words.

use edgecsp_core::explain::Conflict;

use super::{Naming, SHOWN, omitted};
use crate::words::{Name, listed};

/// What constraints and variables are called, in text and as JSON keys.
pub(super) fn nouns(names: &dyn Naming) -> [&'static str; 2] {
    match names.problem().graph() {
        Some(_) => ["vertices", "edges"],
        None => ["constraints", "variables"],
    }
}

/// `optimum` is the fewest inconsistent variables, if the answer states it.
pub(super) fn lines(
    conflicts: &[Conflict],
    optimum: Option<usize>,
    names: &dyn Naming,
    whole: &str,
) -> Vec<String> {
    let [constraints, variables] = nouns(names);
    let mut lines = Vec::new();
    for conflict in conflicts.iter().take(SHOWN) {
        lines.push(format!(
            "conflict: these {constraints} always disagree on at least {} of these {variables}",
            conflict.lower_bound
        ));
        let labels = conflict.constraints.iter().map(|&c| names.constraint(c));
        let labels = match names.problem().graph() {
            Some(_) => listed(labels.map(|vertex| Name(&vertex).to_string()), " "),
            None => listed(labels.map(String::from), ", "),
        };
        let count = conflict.constraints.len();
        lines.push(format!("  {constraints} ({count}): {labels}"));
        let members = conflict.variables.iter();
        let members = members.map(|&var| Name(&names.variable(var)).to_string());
        let (count, members) = (members.len(), listed(members, " "));
        lines.push(format!("  {variables} ({count}): {members}"));
    }
    lines.extend(omitted(conflicts.len(), "with other constraints", whole));
    let proved: usize = conflicts.iter().map(|conflict| conflict.lower_bound).sum();
    if proved == 0 {
        lines.push(
            "no explanation: the proof needs patches, and is not a list of conflicts".to_owned(),
        );
    } else if let Some(optimum) = optimum.filter(|&optimum| proved < optimum) {
        lines.push(format!(
            "this explains {proved} of the {optimum} inconsistent {variables}"
        ));
    }
    lines
}
