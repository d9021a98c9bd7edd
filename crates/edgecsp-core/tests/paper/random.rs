//! Small random instances, and their optimum by brute force.

use edgecsp_core::dmatroid::{CountSet, Relation, Table, Tuple};
use edgecsp_core::{Instance, Labeling, Lit, Var};
use fastrand::Rng;

/// Whether the vectors are linearly independent over GF(2).
pub fn is_independent(mut vectors: impl Iterator<Item = u64>) -> bool {
    let mut basis: Vec<u64> = Vec::new();
    vectors.all(|vector| {
        let rest = basis
            .iter()
            .fold(vector, |rest, known| rest.min(rest ^ known));
        basis.push(rest);
        rest != 0
    })
}

/// The non-singular principal minors of a sparse symmetric matrix over GF(2). They form a
/// Δ-matroid, which is even if the diagonal is zero.
fn binary(arity: usize, diagonal: f32, rng: &mut Rng) -> Relation {
    let mut rows = vec![0u64; arity];
    for i in 0..arity {
        for j in 0..=i {
            let bit = u64::from(rng.f32() < if i == j { diagonal } else { 2.2 / arity as f32 });
            rows[i] |= bit << j;
            rows[j] |= bit << i;
        }
    }
    let is_regular = |&set: &u64| {
        is_independent(
            (0..arity)
                .filter(|i| set >> i & 1 == 1)
                .map(|i| rows[i] & set),
        )
    };
    Table::from_words(arity, (0..1 << arity).filter(is_regular)).into()
}

pub fn even_relation(arity: usize, rng: &mut Rng) -> Relation {
    match rng.u8(..4) {
        0 => Relation::exactly(arity, arity.min(1)),
        _ => binary(arity, 0.0, rng),
    }
}

pub fn coverable_relation(arity: usize, rng: &mut Rng) -> Relation {
    let counts = |counts: [usize; 3]| Relation::count(arity, &CountSet::from_iter(counts));
    match rng.u8(..8) {
        0 => counts([0, 2, 3]),
        1 => counts([0, 1, 3]),
        2 => binary(arity, 0.2, rng),
        _ => even_relation(arity, rng),
    }
}

/// The relations with their ports paired at random, so that loops occur. One port may stay free.
pub fn wire(relations: Vec<Relation>, rng: &mut Rng) -> Instance {
    let port_count = relations.iter().map(Relation::arity).sum();
    let literal = |port: usize| Lit::new(Var::new(port / 2), rng.bool());
    let mut literals: Vec<Lit> = (0..port_count).map(literal).collect();
    rng.shuffle(&mut literals);
    let mut instance = Instance::new();
    for relation in relations {
        let scope = literals.split_off(literals.len() - relation.arity());
        instance.add(relation, scope).unwrap();
    }
    instance
}

/// An instance in the paper's normal form with a valid labeling that has few inconsistent
/// variables, so that trees grow deep.
pub fn labeled(
    relation: fn(usize, &mut Rng) -> Relation,
    size: usize,
    rng: &mut Rng,
) -> (Instance, Labeling) {
    let mut scopes: Vec<Vec<Var>> = vec![Vec::new(); size];
    let variable_count = rng.usize(size..=7 * size / 2);
    for var in (0..variable_count).map(Var::new) {
        let roomy = (0..size).filter(|&c| scopes[c].len() < 8);
        let ends = rng.choose_multiple(roomy, 2);
        ends.iter()
            .filter(|_| ends.len() == 2)
            .for_each(|&c| scopes[c].push(var));
    }
    let mut values = vec![false; variable_count];
    let wrong = [0; 3].map(|_| rng.usize(..variable_count + 2));
    let (mut instance, mut labels) = (Instance::new(), Vec::new());
    for scope in scopes {
        let relation = relation(scope.len(), rng);
        let table = relation.to_table(usize::MAX).unwrap();
        let is_near = |a: &Tuple, b: &Tuple| a.differences(b).count() <= 2;
        let samples = (0..4).map(|_| &table.tuples()[rng.usize(..table.len())]);
        let exchanges = |a: &&Tuple| table.tuples().iter().filter(|b| is_near(a, b)).count();
        let tuple = samples.min_by_key(exchanges).unwrap();
        let literal = |(var, seen): (Var, bool)| {
            values[var.index()] ^= wrong.contains(&var.index());
            labels.push(values[var.index()]);
            Lit::new(var, seen != values[var.index()])
        };
        instance
            .add(relation, scope.into_iter().zip(tuple.iter()).map(literal))
            .unwrap();
    }
    let labeling = Labeling::from_fn(&instance, |port| labels[port.index()]);
    (instance, labeling)
}

/// Tries every assignment. An optimal labeling is one assignment, and a tuple for each constraint
/// that is as close to it as possible, since a variable is inconsistent at one port only.
pub fn optimum(instance: &Instance) -> usize {
    let tables = instance
        .relations()
        .iter()
        .map(|r| r.to_table(usize::MAX).unwrap());
    let tables: Vec<Table> = tables.collect();
    let cost = |bits: u32| {
        let distance = |constraint| {
            let scope: &[Lit] = instance.scope(constraint);
            let value =
                |i: usize| (bits >> scope[i].var().index() & 1 == 1) != scope[i].is_negated();
            let wanted = Tuple::from_fn(scope.len(), value).as_word().unwrap();
            let rows = tables[instance.relation_id(constraint).index()]
                .tuples()
                .iter();
            rows.map(|row| (row.as_word().unwrap() ^ wanted).count_ones())
                .min()
                .unwrap()
        };
        instance.constraints().map(distance).sum::<u32>() as usize
    };
    (0..1 << instance.variable_count()).map(cost).min().unwrap()
}
