//! The `.ecsp` writer.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use dmatroid::Relation;
use edgecsp_core::Instance;
use edgecsp_core::objective::{Costs, Number, Objective};
use hashbrown::HashSet;

use super::objective::write_line;
use super::{RelationSpec, is_separator};
use crate::Names;

/// How many names go on a `variables:` line.
const NAMES_PER_LINE: usize = 16;

/// Writes `instance`, calling variable `i` by `names.get(i)`.
///
/// [`read`](super::read) gives back the same variables and constraints in the same order, except
/// that a count's negated positions become negated literals. Characters that the format reserves
/// become `_` in a name, and a number is appended if that makes two alike. It is an error if there are
/// fewer names than variables.
pub fn write(output: impl Write, instance: &Instance, names: &Names) -> io::Result<()> {
    write_with(output, instance, None, names)
}

/// As [`write()`], with the `objective` of `instance` and its costs on constraints.
pub fn write_with(
    output: impl Write,
    instance: &Instance,
    objective: Option<&Objective>,
    names: &Names,
) -> io::Result<()> {
    let none = Costs::default();
    let costs = objective.and_then(Objective::exact_costs).unwrap_or(&none);
    if !costs.fits(instance) {
        let message = "the objective's costs belong to other constraints";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    if names.len() < instance.variable_count() {
        let message = "there are fewer names than variables";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    let names = writable(names);
    let mut output = BufWriter::new(output);
    let heads = write_definitions(&mut output, instance, costs)?;
    if !variables_appear_in_order(instance) {
        for first in (0..instance.variable_count()).step_by(NAMES_PER_LINE) {
            output.write_all(b"variables:")?;
            for variable in (first..instance.variable_count()).take(NAMES_PER_LINE) {
                write!(output, " {}", names.get(variable))?;
            }
            writeln!(output)?;
        }
    }
    for constraint in instance.constraints() {
        write!(output, "{}:", heads[costs.kind(instance, constraint)])?;
        let relation = instance.relation(constraint);
        for (position, literal) in instance.scope(constraint).iter().enumerate() {
            let twisted = matches!(relation, Relation::Count(c) if c.negated().get(position));
            let negated = literal.is_negated() != twisted;
            output.write_all(if negated { b" !" } else { b" " })?;
            write!(output, "{}", names.get(literal.var().index()))?;
        }
        writeln!(output)?;
    }
    (objective.into_iter()).try_for_each(|own| write_line(&mut output, own, &names))?;
    output.flush()
}

/// Defines the tables that several constraints share. Returns each kind's text before a colon.
fn write_definitions(
    output: &mut impl Write,
    instance: &Instance,
    costs: &Costs<Number>,
) -> io::Result<Vec<String>> {
    let mut uses = vec![0usize; instance.relations().len() + costs.relations().len()];
    for constraint in instance.constraints() {
        uses[costs.kind(instance, constraint)] += 1;
    }
    let mut defined = 0;
    let mut heads = Vec::with_capacity(uses.len());
    let plain = instance.relations().iter().map(|relation| match relation {
        Relation::Table(table) => RelationSpec::Table(table.clone()),
        Relation::Count(count) => RelationSpec::Count(count.allowed().clone()),
        Relation::Parity(parity) if parity.is_odd() => RelationSpec::Odd,
        Relation::Parity(_) => RelationSpec::Even,
    });
    for (spec, uses) in plain
        .chain(costs.relations().iter().map(RelationSpec::from))
        .zip(uses)
    {
        let mut head = spec.to_string();
        if uses > 1 && spec.arity().is_some() {
            defined += 1;
            let tuples = head.trim_start_matches("table ");
            writeln!(output, "relation R{defined} = {tuples}")?;
            head = format!("R{defined}");
        }
        heads.push(head);
    }
    Ok(heads)
}

/// Whether the constraints alone would give a reader every variable under its own index.
fn variables_appear_in_order(instance: &Instance) -> bool {
    let mut literals = instance.constraints().flat_map(|c| instance.scope(c));
    let seen = literals.try_fold(0, |seen, literal| {
        let index = literal.var().index();
        (index <= seen).then_some(seen.max(index + 1))
    });
    seen == Some(instance.variable_count())
}

/// Distinct names that the reader takes as they are.
pub(super) fn writable(names: &Names) -> Cow<'_, Names> {
    let is_reserved = |c: char| is_separator(c) || c.is_control() || matches!(c, '#' | ':');
    let is_plain =
        |name: &str| !(name.is_empty() || name.starts_with('!') || name.contains(is_reserved));
    let texts = || names.iter().filter_map(|name| name.as_text());
    let mut plain = HashSet::new();
    let changed = texts().filter(|name| !(is_plain(name) && plain.insert(*name)));
    if changed.count() == 0 {
        return Cow::Borrowed(names);
    }
    let mut taken = HashSet::new();
    let renamed = texts().map(|name| {
        let mut renamed = name.replace(is_reserved, "_");
        if renamed.is_empty() || renamed.starts_with('!') {
            renamed.insert(0, '_');
        }
        let belongs_to_another = |renamed: &str| renamed != name && plain.contains(renamed);
        while belongs_to_another(&renamed) || !taken.insert(renamed.clone()) {
            renamed = format!("{renamed}_{}", taken.len());
        }
        renamed
    });
    Cow::Owned(renamed.collect())
}
