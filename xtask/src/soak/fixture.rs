//! A case as an `.ecsp` file, with its starting labeling and its runs in comments.

use dmatroid::Relation;

use super::case::{Case, Node};
use super::run::Run;

pub fn write(title: &str, case: &Case, runs: &[Run]) -> String {
    let mut lines: Vec<String> = title.lines().map(|line| format!("# {line}")).collect();
    lines.extend(runs.iter().map(|run| format!("# run: {run}")));
    lines.extend(case.nodes.iter().map(constraint_line));
    lines.join("\n") + "\n"
}

/// The comment gives the value of each port, before its negation.
fn constraint_line(node: &Node) -> String {
    let relation = match &node.relation {
        Relation::Table(table) if table.arity() > 0 => {
            let rows: Vec<String> = table.tuples().iter().map(ToString::to_string).collect();
            format!("table {}", rows.join(" "))
        }
        Relation::Count(count) => {
            let allowed = count.allowed().ranges().flatten().map(|n| n.to_string());
            format!("count {}", allowed.collect::<Vec<_>>().join(","))
        }
        Relation::Parity(parity) if parity.is_odd() => "odd".to_owned(),
        _ => "even".to_owned(),
    };
    let (mut scope, mut start) = (String::new(), String::new());
    for (position, lit) in node.scope.iter().enumerate() {
        let inner = matches!(&node.relation, Relation::Count(c) if c.negated().get(position));
        let sign = if inner != lit.is_negated() { "!" } else { "" };
        scope += &format!(" {sign}x{}", lit.var().index());
        start.push(if node.start.get(position) != lit.is_negated() {
            '1'
        } else {
            '0'
        });
    }
    format!("{relation}:{scope}  # start: {start}")
}
