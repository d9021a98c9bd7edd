//! Instances from files that give only the scopes: the faces of a mesh, and the clauses of a formula.

use edgecsp_core::objective::Costs;
use edgecsp_core::{ConstraintId, Lit, Var};
use hashbrown::{HashMap, HashSet};

use super::{NamedInstance, RelationSpec};
use crate::formula::{Clause, read_clauses};
use crate::mesh::Mesh;
use crate::{Names, Result};

/// The instance with a variable for each vertex of `mesh`, and `relation` on each face.
pub fn from_mesh(mesh: &Mesh, relation: &RelationSpec) -> Result<NamedInstance> {
    let faces = mesh.faces().zip(mesh.lines()).map(|(face, &line)| {
        (
            0,
            face.iter().map(|&vertex| Var::new(vertex as usize).into()),
            line,
        )
    });
    on_scopes(mesh.names(), &[relation], faces)
}

/// Reads DIMACS CNF as constraints, with each clause's literals in their order.
///
/// Every clause gets `relation`, if one is given. Otherwise a clause and its complement become one
/// not-all-equal constraint, and any other stays a clause. An XOR is always a parity.
pub fn from_cnf(text: &str, relation: Option<&RelationSpec>) -> Result<NamedInstance> {
    let (formula, clauses) = read_clauses(text)?;
    let (nae, or) = (
        RelationSpec::NotAllEqual,
        RelationSpec::Count((1..=usize::MAX).into()),
    );
    let key = |clause: &Clause, negated: bool| {
        let key = clause
            .lits
            .iter()
            .map(|lit| (lit.var(), lit.is_negated() != negated));
        Vec::from_iter(std::collections::BTreeSet::from_iter(key))
    };
    let penalty = match relation {
        Some(RelationSpec::Soft(hard, cost)) if **hard == nae => Some(cost),
        _ => None,
    };
    let may_merge = penalty.is_some() || relation.is_none_or(|given| *given == nae);
    let mut copies = HashMap::<_, i64>::new();
    for clause in clauses.iter().filter(|clause| may_merge && !clause.is_xor) {
        *copies.entry(key(clause, false)).or_default() += 1;
    }
    // A clause's kind is its position in `relations`: 0 for an XOR, 1 for a plain clause, 2 for the
    // given relation or not-all-equal, and k + 1 for k soft copies, which pay k times the penalty.
    let most = 2 * copies.values().max().unwrap_or(&0);
    let multiples = penalty
        .into_iter()
        .flat_map(|cost| (2..=most).map(move |times| cost * &times.into()));
    let multiples =
        Vec::from_iter(multiples.map(|cost| RelationSpec::Soft(nae.clone().into(), cost)));
    let mut seen = HashSet::new();
    let scopes = clauses.iter().filter_map(|clause| {
        let kind = match clause.is_xor {
            true => 0,
            false if !may_merge => 2,
            false => {
                let (own, complement) = (key(clause, false), key(clause, true));
                let opposite = copies.get(&complement);
                let kind = match penalty {
                    Some(_) => {
                        1 + copies[&own] + opposite.filter(|_| own != complement).unwrap_or(&0)
                    }
                    None if relation.is_some() || opposite.is_some() => 2,
                    None => 1,
                };
                // The same constraint twice would be two faces.
                seen.insert(own.min(complement)).then_some(kind as usize)?
            }
        };
        Some((kind, clause.lits.iter().copied(), clause.line))
    });
    let relations = [&RelationSpec::Odd, &or, relation.unwrap_or(&nae)];
    let relations = Vec::from_iter(relations.into_iter().chain(&multiples));
    let mut named = on_scopes(formula.names, &relations, scopes)?;
    named.warnings = formula.warnings;
    Ok(named)
}

/// Each of `scopes` comes with its position in `relations`, and its line.
fn on_scopes(
    names: Names,
    relations: &[&RelationSpec],
    scopes: impl Iterator<Item = (usize, impl ExactSizeIterator<Item = Lit>, u32)>,
) -> Result<NamedInstance> {
    let mut named = NamedInstance::empty();
    named.instance.declare_variables(names.len())?;
    named.names = names;
    let (mut costs, mut known) = (Costs::default(), HashMap::new());
    for (kind, scope, line) in scopes {
        let (relation, position) = match known.get(&(kind, scope.len())) {
            Some(&meaning) => meaning,
            None => {
                let meaning = relations[kind].intern(scope.len(), &mut named.instance, &mut costs);
                let meaning = meaning.map_err(|error| error.at_line(line as usize))?;
                *known.entry((kind, scope.len())).or_insert(meaning)
            }
        };
        let constraint: ConstraintId = named.instance.add_interned(relation, scope)?;
        position
            .into_iter()
            .for_each(|position| costs.assign(constraint, position));
        named.lines.push(line);
    }
    named.with_costs(costs)
}
