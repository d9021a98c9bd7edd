//! Each question about a relation, with its answer and its witness.

use std::collections::HashMap;

use dmatroid::{
    Construction, Coverability, Covered, Covering, PAIRING_STEPS, Pairing, Relation, Table, Tuple,
    check_cover, find_covering, find_zebra_covering,
};

use super::realization::realizable;
use super::{Cover, Finding, Property, RelationFacts};
use crate::error::{Error, Result};

/// The most tuples, and the most digits, to which a count or a parity is expanded.
const EXPANDED_TUPLES: usize = 1 << 16;
const EXPANDED_DIGITS: usize = 1 << 22;
/// The most digits of a table whose tuples, covers and dR are listed unless all is to be listed.
const LISTED_DIGITS: usize = 160;

type Witnessed = (Finding, String);

fn property(key: &'static str, label: &'static str, (finding, witness): Witnessed) -> Property {
    Property {
        key,
        label,
        finding,
        witness,
        covers: Vec::new(),
    }
}

/// "No" with the counterexample if there is one, and otherwise "yes".
fn unless(counterexample: Option<impl ToString>) -> Witnessed {
    match counterexample {
        Some(witness) => (Finding::No, witness.to_string()),
        None => (Finding::Yes, String::new()),
    }
}

fn both(pair: Option<(Tuple, Tuple)>, predicate: &str) -> Witnessed {
    unless(pair.map(|(a, b)| format!("{} and {} {predicate}", a.brief(), b.brief())))
}

fn not_expanded() -> Witnessed {
    (
        Finding::Undecided,
        "there are too many tuples to list".to_owned(),
    )
}

/// Tests `relation` for each property that matters to the solver. Its tuples, covers and dR are
/// listed if they are short, or if `list_all` is set.
///
/// ```
/// use edgecsp_solver::{Finding, Relation, examine};
///
/// let facts = examine(&Relation::count(3, &[0, 3].into_iter().collect()), false)?;
/// let first = &facts.properties[0];
/// assert_eq!((first.key, first.finding), ("delta_matroid", Finding::No));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn examine(relation: &Relation, list_all: bool) -> Result<RelationFacts> {
    let width = relation.arity().max(1);
    let table = match relation {
        Relation::Table(table) => Some(table.clone()),
        _ => relation.to_table(EXPANDED_TUPLES.min(EXPANDED_DIGITS / width)),
    };
    let table = table.as_ref();
    let is_listed = table.is_some_and(|table| list_all || table.len() * width <= LISTED_DIGITS);
    let differences = table.map(Table::cyclic_differences);

    let is_delta_matroid = delta_matroid(relation);
    let applies = is_delta_matroid.0 == Finding::Yes;
    let mut properties = vec![property("delta_matroid", "Δ-matroid", is_delta_matroid)];
    properties.extend(classes(relation, applies));
    properties.extend(coverings(table, applies, is_listed)?);
    let complement = relation.complement_violation();
    let complement =
        complement.map(|tuple| format!("it holds {} but not its complement", tuple.brief()));
    let pairing = table.map_or_else(not_expanded, pairing);
    let gadget = table
        .and_then(Table::gadget)
        .map(|found| found.with_base_of_ones());
    let realizable = realizable(relation, gadget.as_ref(), pairing.0);
    properties.extend([
        property("pairing_test", "passes the pairing test", pairing),
        property(
            "self_complementary",
            "self-complementary",
            unless(complement),
        ),
        property(
            "dr_even_delta_matroid",
            "dR is an even Δ-matroid",
            differences
                .clone()
                .map_or_else(not_expanded, |dr| delta_matroid(&dr.into())),
        ),
        property("matching_realizable", "matching realizable", realizable),
    ]);
    Ok(RelationFacts {
        edge_costs: None,
        arity: relation.arity(),
        tuple_count: relation.tuple_count(),
        table: table.filter(|_| is_listed).cloned(),
        differences: differences.filter(|_| is_listed),
        properties,
        gadget,
    })
}

fn delta_matroid(relation: &Relation) -> Witnessed {
    match relation.is_empty() {
        true => unless(Some("there is no tuple")),
        false => unless(relation.exchange_violation()),
    }
}

/// The classes of Δ-matroids that a few tuples refute.
fn classes(relation: &Relation, applies: bool) -> [Property; 4] {
    let ask = |key, label, test: fn(&Relation) -> Witnessed| match applies {
        true => property(key, label, test(relation)),
        false => property(key, label, (Finding::NotApplicable, String::new())),
    };
    [
        ask("even", "even", |r| {
            both(r.parity_violation(), "differ in parity")
        }),
        ask("matroid", "matroid", |r| {
            both(r.size_violation(), "differ in their number of ones")
        }),
        ask("interference_free", "interference-free", |r| {
            unless(r.interference_minor())
        }),
        ask("co_independent", "co-independent", |r| {
            both(
                r.co_independence_violation(),
                "are one flip apart, and both missing",
            )
        }),
    ]
}

/// Even-zebra and coverable. `table` is missing only for a count or a parity.
fn coverings(table: Option<&Table>, applies: bool, is_listed: bool) -> Result<[Property; 2]> {
    let found = |key, label, find: fn(&Table) -> Coverability| {
        let mut covers = Vec::new();
        let outcome = match table.map(find) {
            _ if !applies => (Finding::NotApplicable, String::new()),
            None => (Finding::Yes, describe(Construction::Compact).to_owned()),
            Some(Coverability::Covered(covered)) => {
                if is_listed && covered.construction() != Construction::Even {
                    covers = list_covers(&covered).map_err(Error::internal)?;
                }
                (Finding::Yes, describe(covered.construction()).to_owned())
            }
            Some(Coverability::NotCoverable(witness)) => (Finding::No, witness.to_string()),
            Some(Coverability::Undecided(limit)) => (Finding::Undecided, limit.to_string()),
            Some(other) => return Err(Error::internal(format_args!("unexpected {other:?}"))),
        };
        Ok(Property {
            covers,
            ..property(key, label, outcome)
        })
    };
    Ok([
        found("zebra", "even-zebra", find_zebra_covering)?,
        found("coverable", "coverable", find_covering)?,
    ])
}

fn describe(construction: Construction) -> &'static str {
    match construction {
        Construction::Even => "by itself",
        Construction::InterferenceFree => "by its even and its odd tuples",
        Construction::CoIndependent => "by all tuples of each parity",
        Construction::Compact => {
            "by the counts of each parity, from the least allowed to the greatest"
        }
        Construction::Closure => "by products of the covers of its direct factors",
        Construction::Reachable => "by the tuples that each tuple reaches",
        _ => "by covers that a search found",
    }
}

/// The distinct covers, each checked. Tuples that reach each other share theirs.
fn list_covers(covered: &Covered) -> Result<Vec<Cover>, dmatroid::Error> {
    let table = covered.table();
    let mut served: HashMap<Table, Vec<Tuple>> = HashMap::new();
    for class in table.reachable_classes() {
        let alpha = &class.tuples()[0];
        let cover = covered.cover(alpha)?;
        check_cover(table, alpha, &cover)?;
        served
            .entry(cover)
            .or_default()
            .extend_from_slice(class.tuples());
    }
    let mut covers = Vec::new();
    for (tuples, of) in served {
        let of = Table::new(table.arity(), of)?;
        covers.push(Cover { of, tuples });
    }
    covers.sort_by_cached_key(|cover| cover.of.to_string());
    Ok(covers)
}

fn pairing(table: &Table) -> Witnessed {
    match table.pairing_test() {
        Pairing::Passed => (Finding::Yes, "this proves nothing by itself".to_owned()),
        Pairing::Failed(a, b) => both(
            Some((a, b)),
            "cannot be paired, so it is not matching realizable",
        ),
        _ => (
            Finding::Undecided,
            format!("the test stopped after {PAIRING_STEPS} steps"),
        ),
    }
}
