//! Random instances: negations, loops and free variables, with relations of a chosen kind.

use dmatroid::{Count, Relation, Table, Tuple};
use edgecsp_core::{Instance, Lit, Var};
use fastrand::Rng;

use super::graphs::{multigraph, range_or_parity, with_gaps};

/// What an instance holds beside ranges, parity ranges and parities.
#[derive(Clone, Copy, Default)]
pub struct Mix {
    /// Whether there are tables that are products of those.
    pub products: bool,
    /// About how many relations are arbitrary tables or counts.
    pub arbitrary: usize,
    /// About how many ports go beyond the second of their variable.
    pub extra_ports: usize,
}

const WIDEST_TABLE: usize = 6;

/// An instance that a hidden assignment solves, but for one constraint in some instances.
/// A small one has at most 12 variables.
pub fn planted(mix: Mix, is_small: bool, rng: &mut Rng) -> Instance {
    let graph = multigraph(is_small, rng);
    let variables = graph.edges().len();
    let mut scopes = vec![Vec::new(); graph.vertex_count()];
    for (variable, ends) in graph.edges().iter().enumerate() {
        let ports = [0, 1, 2][rng.usize(..24).min(2)];
        for &end in &ends[..ports] {
            scopes[end as usize].push(Lit::new(Var::new(variable), rng.u8(..4) == 0));
        }
    }
    for _ in 0..mix.extra_ports.min(variables) {
        let lit = Lit::new(Var::new(rng.usize(..variables)), rng.bool());
        scopes[rng.usize(..graph.vertex_count())].push(lit);
    }

    let hidden: Vec<bool> = (0..variables).map(|_| rng.bool()).collect();
    let (mut instance, slack) = (Instance::new(), rng.usize(..3));
    (instance.declare_variables(variables)).expect("the instance is small");
    for (index, mut scope) in scopes.into_iter().enumerate() {
        rng.shuffle(&mut scope);
        let seen = (scope.iter()).map(|lit| hidden[lit.var().index()] != lit.is_negated());
        let mut planted: Tuple = seen.collect();
        if index == 0 && !planted.is_empty() && rng.bool() {
            planted.flip(0);
        }
        let is_narrow = scope.len() <= WIDEST_TABLE;
        let relation = match rng.usize(..graph.vertex_count()) < mix.arbitrary {
            true if is_narrow && rng.u8(..3) > 0 => any_table(&planted, rng).into(),
            true => count(&planted, rng, with_gaps),
            false if is_narrow && mix.products && rng.bool() => {
                product(&planted, slack, rng).into()
            }
            false if rng.u8(..6) == 0 => Relation::parity(scope.len(), planted.is_odd()),
            false => count(&planted, rng, |own, rng| range_or_parity(own, slack, rng)),
        };
        instance
            .add(relation, scope)
            .expect("the arity is the scope's");
    }
    instance
}

/// An edge CSP in which most constraints have gaps, and which may have no solution. A small one has
/// at most 12 variables, on few enough constraints that they are wide.
pub fn gapped(is_small: bool, rng: &mut Rng) -> Instance {
    let variables = if is_small {
        rng.usize(6..=12)
    } else {
        rng.usize(20..80)
    };
    let mut ports = Vec::from_iter(
        (0..2 * variables).map(|port| Lit::new(Var::new(port / 2), rng.u8(..8) == 0)),
    );
    rng.shuffle(&mut ports);
    let (mut instance, is_mixed) = (Instance::new(), is_small && rng.bool());
    while !ports.is_empty() {
        let scope = ports.split_off(ports.len().saturating_sub(rng.usize(3..=WIDEST_TABLE)));
        let mut allowed = vec![rng.usize(..2).min(scope.len())];
        for step in [[2, 1], [1, 2]][rng.usize(..2)]
            .into_iter()
            .chain([rng.usize(..3)])
        {
            allowed.push(allowed[allowed.len() - 1] + step);
        }
        let relation = match is_mixed && rng.bool() {
            true => any_table(&Tuple::from_fn(scope.len(), |_| rng.bool()), rng).into(),
            false => Relation::count(scope.len(), &allowed.into_iter().collect()),
        };
        instance
            .add(relation, scope)
            .expect("the arity is the scope's");
    }
    instance
}

fn count(
    planted: &Tuple,
    rng: &mut Rng,
    around: impl Fn(usize, &mut Rng) -> dmatroid::CountSet,
) -> Relation {
    let negated = Tuple::from_fn(planted.len(), |_| rng.u8(..4) == 0);
    let allowed = around(planted.differences(&negated).count(), rng);
    Count::with_negated(negated, &allowed).into()
}

fn any_table(planted: &Tuple, rng: &mut Rng) -> Table {
    let density = rng.u8(1..6);
    table(planted.len(), |tuple| {
        tuple == planted || rng.u8(..8) < density
    })
}

/// A product of counts on up to three blocks, whose positions are interleaved.
fn product(planted: &Tuple, slack: usize, rng: &mut Rng) -> Table {
    let blocks: Vec<u8> = planted.iter().map(|_| rng.u8(..3)).collect();
    let within = |tuple: &Tuple, block: u8| -> Tuple {
        let values = tuple.iter().zip(&blocks);
        values
            .filter(|pair| *pair.1 == block)
            .map(|pair| pair.0)
            .collect()
    };
    let around = |own, rng: &mut Rng| range_or_parity(own, slack, rng);
    let factors = [0, 1, 2].map(|block| count(&within(planted, block), rng, around));
    table(planted.len(), |tuple| {
        (0..)
            .zip(&factors)
            .all(|(block, factor)| factor.contains(&within(tuple, block)))
    })
}

fn table(arity: usize, mut allows: impl FnMut(&Tuple) -> bool) -> Table {
    let words = (0..1 << arity).filter(|&word| allows(&Tuple::from_word(arity, word)));
    Table::from_words(arity, words)
}
