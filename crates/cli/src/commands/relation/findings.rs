//! Each question about a relation, with its answer and its witness.

use dmatroid::{
    Construction, Coverability, Covered, Covering, PAIRING_STEPS, Pairing, Relation, Table, Tuple,
    check_cover, find_covering, find_zebra_covering,
};
use hashbrown::HashMap;

use crate::error::{Error, Result};

/// The most tuples, and the most digits, to which a count or a parity is expanded.
const EXPANDED_TUPLES: usize = 1 << 16;
const EXPANDED_DIGITS: usize = 1 << 22;
/// The most digits of a table whose tuples, covers and dR are listed without `--full`.
const LISTED_DIGITS: usize = 160;

pub struct Findings {
    /// The tuples, if they are to be listed.
    pub table: Option<Table>,
    /// dR, if it is to be listed.
    pub differences: Option<Table>,
    pub answers: Vec<Answer>,
}

pub struct Answer {
    /// The JSON key.
    pub key: &'static str,
    /// The name in text.
    pub label: &'static str,
    pub verdict: Verdict,
    /// Why; it may be empty.
    pub witness: String,
    pub covers: Vec<Cover>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Yes,
    No,
    Undecided,
    NotApplicable,
}

/// M_α, with the tuples α that it serves.
pub struct Cover {
    pub of: Table,
    pub tuples: Table,
}

type Outcome = (Verdict, String);

fn answer(key: &'static str, label: &'static str, (verdict, witness): Outcome) -> Answer {
    Answer {
        key,
        label,
        verdict,
        witness,
        covers: Vec::new(),
    }
}

/// "No" with the counterexample if there is one, and otherwise "yes".
fn unless(counterexample: Option<impl ToString>) -> Outcome {
    match counterexample {
        Some(witness) => (Verdict::No, witness.to_string()),
        None => (Verdict::Yes, String::new()),
    }
}

fn both(pair: Option<(Tuple, Tuple)>, predicate: &str) -> Outcome {
    unless(pair.map(|(a, b)| format!("{} and {} {predicate}", a.brief(), b.brief())))
}

fn not_expanded() -> Outcome {
    (
        Verdict::Undecided,
        "there are too many tuples to list".to_owned(),
    )
}

pub fn examine(relation: &Relation, full: bool) -> Result<Findings> {
    let width = relation.arity().max(1);
    let table = match relation {
        Relation::Table(table) => Some(table.clone()),
        _ => relation.to_table(EXPANDED_TUPLES.min(EXPANDED_DIGITS / width)),
    };
    let table = table.as_ref();
    let is_listed = table.is_some_and(|table| full || table.len() * width <= LISTED_DIGITS);
    let differences = table.map(Table::cyclic_differences);

    let is_delta_matroid = delta_matroid(relation);
    let applies = is_delta_matroid.0 == Verdict::Yes;
    let mut answers = vec![answer("delta_matroid", "Δ-matroid", is_delta_matroid)];
    answers.extend(classes(relation, applies));
    answers.extend(coverings(table, applies, is_listed)?);
    let complement = relation.complement_violation();
    let complement =
        complement.map(|tuple| format!("it holds {} but not its complement", tuple.brief()));
    answers.extend([
        answer(
            "pairing_test",
            "passes the pairing test",
            table.map_or_else(not_expanded, pairing),
        ),
        answer(
            "self_complementary",
            "self-complementary",
            unless(complement),
        ),
        answer(
            "dr_even_delta_matroid",
            "dR is an even Δ-matroid",
            differences
                .clone()
                .map_or_else(not_expanded, |dr| delta_matroid(&dr.into())),
        ),
    ]);
    Ok(Findings {
        table: table.filter(|_| is_listed).cloned(),
        differences: differences.filter(|_| is_listed),
        answers,
    })
}

fn delta_matroid(relation: &Relation) -> Outcome {
    match relation.is_empty() {
        true => unless(Some("there is no tuple")),
        false => unless(relation.exchange_violation()),
    }
}

/// The classes of Δ-matroids that a few tuples refute.
fn classes(relation: &Relation, applies: bool) -> [Answer; 4] {
    let ask = |key, label, test: fn(&Relation) -> Outcome| match applies {
        true => answer(key, label, test(relation)),
        false => answer(key, label, (Verdict::NotApplicable, String::new())),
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
fn coverings(table: Option<&Table>, applies: bool, is_listed: bool) -> Result<[Answer; 2]> {
    let found = |key, label, find: fn(&Table) -> Coverability| {
        let mut covers = Vec::new();
        let outcome = match table.map(find) {
            _ if !applies => (Verdict::NotApplicable, String::new()),
            None => (Verdict::Yes, describe(Construction::Compact).to_owned()),
            Some(Coverability::Covered(covered)) => {
                if is_listed && covered.construction() != Construction::Even {
                    covers = list_covers(&covered).map_err(Error::internal)?;
                }
                (Verdict::Yes, describe(covered.construction()).to_owned())
            }
            Some(Coverability::NotCoverable(witness)) => (Verdict::No, witness.to_string()),
            Some(Coverability::Undecided(limit)) => (Verdict::Undecided, limit.to_string()),
            Some(other) => return Err(Error::internal(format_args!("unexpected {other:?}"))),
        };
        Ok(Answer {
            covers,
            ..answer(key, label, outcome)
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

fn pairing(table: &Table) -> Outcome {
    match table.pairing_test() {
        Pairing::Passed => (
            Verdict::Yes,
            "this proves nothing: it may or may not be matching realizable".to_owned(),
        ),
        Pairing::Failed(a, b) => both(
            Some((a, b)),
            "cannot be paired, so it is not matching realizable",
        ),
        _ => (
            Verdict::Undecided,
            format!("the test stopped after {PAIRING_STEPS} steps"),
        ),
    }
}
