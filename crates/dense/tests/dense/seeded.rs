//! Seeded problems, and their optima by the weighted solver on the list of all pairs.

use edgecsp_dense::edgecsp_check::dmatroid::CountSet;
use edgecsp_dense::edgecsp_check::graph::Degrees;
use edgecsp_dense::edgecsp_core::graph::Graph;
use edgecsp_dense::edgecsp_core::objective::{Decimal, Number, Objective, Sense, Weights};
use edgecsp_dense::{Costs, Count, Entries, Matrix, Metric, Points, Rules};
use fastrand::Rng;

pub struct Case {
    pub costs: Costs<'static>,
    pub rules: Rules,
    /// Row by row, the exact entry of each pair that is allowed.
    pub entries: Vec<Option<Number>>,
    unmatched: Number,
}

pub fn exact(float: f64) -> Number {
    let places = (53 - libm::ilogb(float).max(-1021)).max(0) as usize;
    let places = if float == 0.0 { 0 } else { places };
    format!("{float:.places$}").parse().unwrap()
}

/// Floats of one family, row by row. They are symmetric if they are to be `within` one set.
pub fn floats(rng: &mut Rng, [rows, columns]: [usize; 2], within: bool) -> Vec<f64> {
    let (family, holes) = (
        rng.usize(..9),
        rng.choice([0.0, 0.0, 0.0, 0.3, 0.9]).unwrap(),
    );
    let sizes: Vec<f64> = (0..rows + columns).map(|_| rng.f64()).collect();
    let huge = rng.choice([1e9, 1e18, 1e100, -1e30, f64::MAX]).unwrap();
    let mut entries: Vec<f64> = Vec::new();
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let (a, b) = (sizes[row], sizes[rows + column]);
        entries.push(match family {
            _ if within && column < row => entries[column * columns + row],
            _ if rng.f64() < holes => f64::NAN,
            0 => rng.f64(),
            1 => f64::from(rng.i32(-1..3)),
            2 => (row * column) as f64,
            3 => a * b,
            4 => a + b,
            5 => (a - b).abs() * 1e-300,
            6 if rng.usize(..3) == 0 => huge,
            7 => 7.0,
            _ => f64::from(rng.i32(-999..999)) / 10.0,
        });
    }
    entries
}

fn matrix(
    rng: &mut Rng,
    shape: [usize; 2],
    within: bool,
) -> (Matrix<'static>, Vec<Option<Number>>) {
    let (mut floats, places) = (floats(rng, shape, within), rng.u32(..3));
    let kind = rng.usize(..7);
    if kind == 0 {
        floats
            .iter_mut()
            .for_each(|x| *x = f64::from(x.clamp(-1e38, 1e38) as f32));
    }
    let whole = |x: f64| match kind {
        1 => i128::from((x * 8.0) as i32),
        2 => i128::from((x * 1e6) as i64),
        _ if x.is_nan() => Matrix::FORBIDDEN,
        _ => (x * 1e19).clamp(-1e37, 1e37) as i128 + (x * 1e3) as i128 % 7,
    };
    let number = |&x: &f64| match kind {
        1..=3 => (whole(x) != Matrix::FORBIDDEN).then(|| Decimal::new(whole(x), places).into()),
        _ => x.is_finite().then(|| exact(x)),
    };
    let ([rows, columns], is_fortran) = (shape, rng.bool());
    let at = |at: usize| {
        if is_fortran {
            at % rows * columns + at / rows
        } else {
            at
        }
    };
    let stored = (0..floats.len()).map(|index| floats[at(index)]);
    let entries: Entries = match kind {
        0 => Vec::from_iter(stored.map(|x| x as f32)).into(),
        1 => Vec::from_iter(stored.map(|x| whole(x) as i32)).into(),
        2 => Vec::from_iter(stored.map(|x| whole(x) as i64)).into(),
        3 => Vec::from_iter(stored.map(whole)).into(),
        _ => Vec::from_iter(stored).into(),
    };
    let matrix = match is_fortran {
        true => Matrix::new(columns, rows, entries).unwrap().transposed(),
        false => Matrix::new(rows, columns, entries).unwrap(),
    };
    (
        matrix.with_places(places),
        floats.iter().map(number).collect(),
    )
}

/// Uniform, clustered or coinciding points. `formulas` tests their distances.
fn points(
    rng: &mut Rng,
    [rows, columns]: [usize; 2],
    within: bool,
) -> (Points, Vec<Option<Number>>) {
    use Metric::*;
    let metrics = [
        Euclidean,
        Euclidean,
        Squared,
        Manhattan,
        Haversine,
        Mahalanobis,
        TsplibEuclidean,
        TsplibMaximum,
        TsplibAtt,
        TsplibGeo,
    ];
    let metric = rng.choice(metrics).unwrap();
    let dimensions = if matches!(metric, Haversine | TsplibGeo) {
        2
    } else {
        rng.usize(1..5)
    };
    let centres: Vec<f64> = (0..dimensions * rng.usize(1..9))
        .map(|_| 40.0 * rng.f64())
        .collect();
    let (width, shift) = (
        rng.choice([0.0, 1e-9, 1.0, 30.0]).unwrap(),
        rng.choice([0.0, 15.0]).unwrap(),
    );
    let mut cloud = |count: usize, shift: f64| {
        let mut cloud = Vec::new();
        for _ in 0..count {
            let centre = rng.choice(centres.chunks(dimensions)).unwrap();
            cloud.extend(centre.iter().map(|x| x + shift + width * rng.f64()));
        }
        cloud
    };
    let (first, second) = (cloud(rows, 0.0), cloud(columns, shift));
    let build = |metric| match within {
        true => Points::new(metric, dimensions, &first),
        false => Points::between(metric, dimensions, &first, &second),
    };
    let points = build(metric).or_else(|_| build(Euclidean)).unwrap();
    let distance =
        |at| points.distance(points.place(0, at / columns), points.place(1, at % columns));
    let entries = (0..rows * columns)
        .map(|at| Some(exact(distance(at))))
        .collect();
    (points, entries)
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut rules = Rules::default();
        (rules.within, rules.maximize) = (rng.usize(..5) < 2, rng.usize(..4) == 0);
        let most = rng.choice([4, 12, 30, 60]).unwrap();
        let rows = rng.usize(..most);
        let columns = if rules.within || rng.bool() {
            rows
        } else {
            rng.usize(..most)
        };
        let (costs, mut entries): (Costs, _) = if rng.bool() {
            let (matrix, entries) = matrix(rng, [rows, columns], rules.within);
            (matrix.into(), entries)
        } else {
            let (points, entries) = points(rng, [rows, columns], rules.within);
            (points.into(), entries)
        };
        // An amount near an entry, and what it means beside these costs.
        let amount = |rng: &mut Rng, factor: f64| {
            let entry = rng.choice(&entries).cloned().flatten().unwrap_or_default();
            let float = (entry.to_f64() * factor).clamp(-f64::MAX, f64::MAX);
            let (text, is_float) = (format!("{float:e}"), costs.places().is_none());
            let text = if is_float || float.abs() < 1e30 {
                text
            } else {
                "1e30".into()
            };
            (
                text.parse().unwrap(),
                if is_float {
                    exact(float)
                } else {
                    text.parse().unwrap()
                },
            )
        };
        let mut unmatched = Number::ZERO;
        match rng.usize(..4) {
            0 => {
                rules.count =
                    Count::Exactly(rng.usize(..rows / if rules.within { 2 } else { 1 } + 3))
            }
            1 => {
                let factor = rng.choice([0.5, 0.123, -0.5, 1e60]).unwrap();
                let (cost, number) = amount(rng, factor);
                (rules.count, unmatched) = (Count::Unmatched(cost), number);
            }
            _ => {}
        }
        let [limit, banned] = [4, 6].map(|odds| (rng.usize(..odds) == 0).then(|| amount(rng, 1.0)));
        (rules.max_cost, rules.forbid) =
            (limit.as_ref().map(|x| x.0), banned.as_ref().map(|x| x.0));
        for entry in &mut entries {
            entry.take_if(|x| {
                limit.as_ref().is_some_and(|l| *x > l.1)
                    || banned.as_ref().is_some_and(|b| *x == b.1)
            });
        }
        let is_bounded = matches!(rules.count, Count::Unmatched(_));
        for (loads, count) in rules.loads.iter_mut().zip([rows, columns]) {
            let load = |rng: &mut Rng| {
                let least = rng.choice([0, 0, 0, 1, 1, 3]).unwrap();
                let width = rng
                    .choice([0, 1, 2, 9, if is_bounded { 70 } else { usize::MAX }])
                    .unwrap();
                CountSet::from(least..=width.saturating_add(least))
            };
            if !rules.within && rng.usize(..3) == 0 {
                *loads = Degrees::new(load(rng));
                (0..count.min(3))
                    .for_each(|_| _ = loads.overrides.insert(rng.u32(..count as u32), load(rng)));
            }
        }
        Self {
            costs,
            rules,
            entries,
            unmatched,
        }
    }

    /// The least and the greatest load of each row and then each column.
    pub fn loads(&self) -> Vec<[usize; 2]> {
        let sides = self.rules.loads.iter().zip(self.costs.shape());
        let sets = sides
            .take(if self.rules.within { 1 } else { 2 })
            .flat_map(|(loads, count)| {
                (0..count as u32).map(|index| loads.overrides.get(&index).unwrap_or(&loads.default))
            });
        let ranges = sets.map(|set| set.ranges().next().unwrap());
        ranges.map(|range| [*range.start(), *range.end()]).collect()
    }

    /// The total of these pairs, which must be allowed.
    pub fn value(&self, pairs: &[[u32; 2]]) -> Number {
        let entry = |&[row, column]: &[u32; 2]| {
            &self.entries[row as usize * self.costs.shape()[1] + column as usize]
        };
        let total = pairs.iter().fold(Number::ZERO, |total, pair| {
            &total + entry(pair).as_ref().unwrap()
        });
        let places: usize = self.loads().iter().map(|load| load[1].min(999)).sum();
        &total + &(&self.against() * &Number::from((places - 2 * pairs.len()) as i64))
    }

    /// What an unused place adds to the total.
    fn against(&self) -> Number {
        if self.rules.maximize {
            -&self.unmatched
        } else {
            self.unmatched.clone()
        }
    }

    /// The best pairs and the bound on their error, unless there is no solution.
    pub fn optimum(&self) -> Option<(Vec<[u32; 2]>, Number)> {
        let ([rows, columns], mut loads) = (self.costs.shape(), self.loads());
        let first = if self.rules.within { 0 } else { rows as u32 };
        let (mut edges, mut numbers) = (Vec::new(), Vec::new());
        let saving = &self.against() + &self.against();
        for (at, entry) in self.entries.iter().enumerate() {
            let ends = [(at / columns) as u32, first + (at % columns) as u32];
            if let Some(entry) = entry.as_ref().filter(|_| ends[0] < ends[1]) {
                edges.push(ends);
                numbers.push(entry - &saving);
            }
        }
        let listed = edges.len();
        if let Count::Exactly(count) = self.rules.count {
            // One more vertex takes the places that the rows leave unused.
            let (hub, mut places) = (loads.len() as u32, 0);
            for (row, [least, most]) in (0..).zip(&mut loads[..rows]) {
                *most = (*most).min(columns.max(*least));
                edges.extend(vec![[row, hub]; *most - *least]);
                (*least, places) = (*most, places + *most);
            }
            loads.push([places.checked_sub(if self.rules.within { 2 * count } else { count })?; 2]);
            numbers.resize(edges.len(), Number::ZERO);
        }
        let sets: Vec<CountSet> = loads
            .iter()
            .map(|&[least, most]| (least..=most).into())
            .collect();
        let sense = if self.rules.maximize {
            Sense::Maximize
        } else {
            Sense::Minimize
        };
        let objective = Objective::new(sense, Weights::from_numbers_within(numbers, 108).unwrap());
        let (graph, options) = (
            Graph::new(sets.len(), edges.clone()).unwrap(),
            Default::default(),
        );
        let outcome = match self.rules.count {
            Count::Most => {
                edgecsp_weighted::largest_factor(&graph, |v| &sets[v], &objective, &options)
            }
            _ => edgecsp_weighted::factor(&graph, |v| &sets[v], &objective, &options),
        };
        let values = outcome.unwrap().values?;
        let chosen = (0..listed).filter(|&edge| values[edge]);
        let pairs = chosen
            .map(|edge| [edges[edge][0], edges[edge][1] - first])
            .collect();
        Some((
            pairs,
            objective.weights.error_bound(sense, |edge| values[edge]),
        ))
    }
}
