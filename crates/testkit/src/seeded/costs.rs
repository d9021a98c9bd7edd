//! Random costs on constraints, on degrees and on the faces of a grid.

use dmatroid::{Count, CountSet, Relation, Table, Tuple, Valued};
use edgecsp_core::objective::{Costs, CountCosts, Number};
use edgecsp_core::{Instance, Lit, Var};
use fastrand::Rng;

/// The 2-adic valuations of the principal Pfaffians of a random skew-symmetric matrix, on `arity`
/// positions. They obey the exchange rule, and owe nothing to a gadget. Every tuple is even.
pub fn pfaffian_costs(arity: usize, rng: &mut Rng) -> Valued {
    let zeros = rng.u8(..4);
    let mut entry = |_| match rng.u8(..8) < zeros {
        true => 0,
        false => (2 * rng.i128(-4..4) + 1) << rng.u8(..3),
    };
    let matrix = Vec::from_iter((0..arity * arity).map(&mut entry));
    let mut pfaffians = vec![1];
    for set in 1_usize..1 << arity {
        let row = set.trailing_zeros() as usize;
        let columns = (row + 1..arity).filter(|column| set >> column & 1 == 1);
        let term = |(column, sign): (usize, i128)| {
            sign * matrix[row * arity + column] * pfaffians[set ^ 1 << row ^ 1 << column]
        };
        pfaffians.push(
            columns
                .zip([1, -1].into_iter().cycle())
                .map(term)
                .sum::<i128>(),
        );
    }
    let twist = rng.usize(..1 << arity);
    let (twist, scale, shift) = (
        twist ^ (twist.count_ones() as usize & 1),
        rng.i128(1..5),
        rng.i128(-5..5),
    );
    let row = |(set, &pfaffian): (usize, &i128)| {
        let cost = scale * i128::from(pfaffian.trailing_zeros()) + shift;
        (pfaffian != 0).then(|| (Tuple::from_word(arity, (set ^ twist) as u64), cost))
    };
    Valued::table(arity, pfaffians.iter().enumerate().filter_map(row)).expect("one arity")
}

/// Costs on counts up to `arity`. With a gadget, they are convex on a range or a parity range, or
/// convex with a penalty on one parity.
pub fn count_costs(arity: usize, has_gadget: bool, rng: &mut Rng) -> Vec<(usize, i128)> {
    if !has_gadget {
        let counts = Vec::from_iter((0..=arity).filter(|_| rng.u8(..6) > 0));
        return counts
            .into_iter()
            .map(|count| (count, rng.i128(-9..10)))
            .collect();
    }
    let (step, penalty) = [(1, 0), (2, 0), (1, rng.i128(-9..10))][rng.usize(..3)];
    let (least, most) = (rng.usize(..=arity.min(1)), arity - rng.usize(..=arity / 3));
    let (mut cost, mut slope) = (rng.i128(-5..5), rng.i128(-9..5));
    let next = |count: usize| {
        (cost, slope) = (cost + slope, slope + rng.i128(0..4));
        (count, cost + penalty * (count % 2) as i128)
    };
    (least..=most).step_by(step).map(next).collect()
}

/// The same for a set of degrees.
pub fn degree_costs(degree: usize, has_gadget: bool, rng: &mut Rng) -> CountCosts {
    let costs = count_costs(degree + rng.usize(..2), has_gadget, rng).into_iter();
    costs.map(|(count, cost)| (count, number(&cost))).collect()
}

/// A relation with costs, which has a gadget if that is asked for and may have none otherwise.
pub fn valued(arity: usize, has_gadget: bool, rng: &mut Rng) -> Valued {
    let rows = |valued: Valued, kept: usize| {
        let cut = |(tuple, &cost): (&Tuple, &i128)| (tuple.iter().take(kept).collect(), cost);
        Vec::<(Tuple, i128)>::from_iter(valued.rows().map(cut))
    };
    let rows = match (rng.u8(..4), arity) {
        (0, ..=5) => rows(pfaffian_costs(arity, rng), arity),
        // Forgetting the last position leaves tuples of both parities.
        (1, ..=4) => rows(pfaffian_costs(arity + 1, rng), arity),
        (1, 5..=8) => {
            let [left, right] =
                [4, arity - 4].map(|part| rows(pfaffian_costs(part + 1, rng), part));
            let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
            pairs
                .map(|(a, b)| (a.0.iter().chain(b.0.iter()).collect(), a.1 + b.1))
                .collect()
        }
        (2, ..=6) if !has_gadget => {
            let words = Vec::from_iter((0..1 << arity).filter(|_| rng.u8(..4) > 0));
            let row = |word| (Tuple::from_word(arity, word), rng.i128(-9..10));
            words.into_iter().map(row).collect()
        }
        _ => {
            let costs = std::collections::BTreeMap::from_iter(count_costs(arity, has_gadget, rng));
            let negated = Tuple::from_fn(arity, |_| rng.u8(..4) == 0);
            let count = Count::with_negated(negated, &costs.keys().copied().collect());
            let valued = Valued::from_fn(count, |count| costs[&count]);
            return valued
                .to_table(40)
                .filter(|_| rng.u8(..4) == 0)
                .unwrap_or(valued);
        }
    };
    Valued::table(arity, rows).expect("one arity")
}

/// `instance` with costs in place of many of its relations. About `arbitrary` may have no gadget.
pub fn with_costs(
    instance: &Instance,
    arbitrary: usize,
    rng: &mut Rng,
) -> (Instance, Costs<Number>) {
    let (mut changed, mut costs) = (Instance::new(), Costs::default());
    (changed.declare_variables(instance.variable_count())).expect("the instance is small");
    for constraint in instance.constraints() {
        let scope = instance.scope(constraint).iter().copied();
        let has_gadget = rng.usize(..instance.constraint_count()) >= arbitrary;
        let added = match rng.u8(..4) {
            0 => changed.add(instance.relation(constraint).clone(), scope),
            _ => costs.add(
                &mut changed,
                valued(scope.len(), has_gadget, rng).map(number),
                scope,
            ),
        };
        added.expect("the arity is the scope's");
    }
    (changed, costs)
}

/// Triangles, squares, pentagons, hexagons and pairs of a grid with holes, under self-complementary
/// costs, and at most one constraint on a single variable. About `arbitrary` faces may have no
/// gadget. Some faces with a symmetric relation are out of order. A small grid has 12 variables.
pub fn faces(is_small: bool, arbitrary: usize, rng: &mut Rng) -> (Instance, Costs<Number>) {
    let [rows, columns] = if is_small {
        [3, rng.usize(2..=4)]
    } else {
        [rng.usize(4..9); 2]
    };
    let mut polygons = Vec::new();
    for row in 0..rows - 1 {
        let mut column = 0;
        while column + 1 < columns {
            let [a, d] = [row, row + 1].map(|row| row * columns + column);
            let shape = rng.u8(..if column + 2 < columns { 7 } else { 5 });
            column += if shape > 4 { 2 } else { 1 };
            polygons.extend(match shape {
                0 => vec![vec![a, a + 1], vec![a, d]],
                1 | 2 => vec![vec![a, a + 1, d + 1], vec![a, d + 1, d]],
                3 | 4 => vec![vec![a, a + 1, d + 1, d]],
                5 => vec![vec![a, a + 1, a + 2, d + 1, d], vec![a + 2, d + 2, d + 1]],
                _ => vec![vec![a, a + 1, a + 2, d + 2, d + 1, d]],
            });
            polygons.extend((rng.u8(..4) == 0).then(|| vec![d, d + 1]));
        }
    }
    polygons.extend(rng.bool().then(|| vec![rng.usize(..rows * columns)]));
    rng.shuffle(&mut polygons);

    let (mut instance, mut costs, count) = (Instance::new(), Costs::default(), polygons.len());
    (instance.declare_variables(rows * columns)).expect("the instance is small");
    let soft_share = rng.u8(..=4);
    for mut polygon in polygons {
        let (valued, is_symmetric) = face(polygon.len(), rng.usize(..count) >= arbitrary, rng);
        if is_symmetric && rng.bool() {
            rng.shuffle(&mut polygon);
        }
        let scope = Vec::from_iter(
            polygon
                .iter()
                .map(|&at| Lit::new(Var::new(at), rng.u8(..4) == 0)),
        );
        let hard = match (is_symmetric, scope.len()) {
            (true, arity @ (4 | 6)) if rng.u8(..3) == 0 => Relation::parity(arity, rng.bool()),
            (true, arity @ 2..) => Relation::not_all_equal(arity),
            _ => valued.relation().clone(),
        };
        let added = match rng.u8(..4) < soft_share {
            true => costs.add(&mut instance, valued.map(number), scope),
            false => instance.add(hard, scope),
        };
        added.expect("the arity is the scope's");
    }
    (instance, costs)
}

/// The costs of one face, and whether they are symmetric.
fn face(arity: usize, has_gadget: bool, rng: &mut Rng) -> (Valued, bool) {
    let soft = |hard: Relation, cost| (Valued::free(hard).or_else(cost).expect("a count"), true);
    let on_sides = match (rng.u8(..4), arity) {
        (_, 1) => {
            let allowed: CountSet = [0..=0, 1..=1, 0..=1][rng.usize(..3)].clone().into();
            return (
                Valued::from_fn(Relation::count(1, &allowed), |_| rng.i128(-5..5)),
                false,
            );
        }
        (0, _) if !has_gadget => return soft(Relation::not_all_equal(arity), rng.i128(-9..0)),
        (1, 2 | 4 | 6) => return soft(Relation::parity(arity, rng.bool()), rng.i128(-9..10)),
        (2, _) if !has_gadget => {
            let even = Table::from_words(arity, 0..1 << arity).with_parity(false);
            Valued::from_fn(even, |_| rng.i128(-9..10))
        }
        (0, _) | (_, 6) => return soft(Relation::not_all_equal(arity), rng.i128(1..10)),
        _ => pfaffian_costs(arity, rng),
    };
    let row = |tuple: Tuple| {
        let sides = Tuple::from_fn(arity, |i| tuple.get(i) != tuple.get((i + 1) % arity));
        Some((tuple, *on_sides.cost(&sides)?))
    };
    let tuples = (0..1 << arity).map(|word| Tuple::from_word(arity, word));
    (
        Valued::table(arity, tuples.filter_map(row)).expect("one arity"),
        false,
    )
}

fn number(cost: &i128) -> Number {
    (*cost as i64).into()
}
