//! Distances against values worked out from their definitions, and input that is refused.

use edgecsp_dense::Metric::*;
use edgecsp_dense::{Costs, Count, Invalid, Matrix, Metric, Points, Problem, Rules};

fn distance(metric: Metric, coordinates: &[f64]) -> f64 {
    let points = Points::new(metric, 2, coordinates).unwrap();
    points.distance(points.place(0, 0), points.place(1, 1))
}

#[test]
fn each_metric_has_its_formula() {
    let metrics = [
        Euclidean,
        Squared,
        Manhattan,
        TsplibEuclidean,
        TsplibCeiling,
        TsplibManhattan,
        TsplibMaximum,
        TsplibAtt,
    ];
    let distances = metrics.map(|metric| distance(metric, &[1.0, -2.0, 4.75, 3.0]));
    assert_eq!(distances, [6.25, 39.0625, 8.75, 6.0, 7.0, 9.0, 5.0, 2.0]);
    // The first two cities of TSPLIB's burma14, and of its att48.
    assert_eq!(distance(TsplibGeo, &[16.47, 96.10, 16.47, 94.44]), 153.0);
    assert_eq!(distance(TsplibAtt, &[6734.0, 1453.0, 2233.0, 10.0]), 1495.0);

    let [a, b, c, d] = [51.5, -0.12, -33.87, 151.2].map(f64::to_radians);
    let haversine =
        ((c - a) / 2.0).sin().powi(2) + a.cos() * c.cos() * ((d - b) / 2.0).sin().powi(2);
    let found = distance(Haversine, &[51.5, -0.12, -33.87, 151.2]);
    assert!((found - 2.0 * 6371.0088 * haversine.sqrt().asin()).abs() < 1e-9);

    // The covariance is [[5, 4], [4, 5]] / 3, with the inverse [[5, -4], [-4, 5]] / 3.
    let found = distance(Mahalanobis, &[0.0, 0.0, 1.0, 2.0, 2.0, 1.0, 3.0, 3.0]);
    assert!((found - 3_f64.sqrt()).abs() < 1e-14);
}

#[test]
fn bad_points_are_refused_with_their_place() {
    let fault =
        |metric, columns: &[f64]| Points::between(metric, 2, &[0.0, 0.0], columns).unwrap_err();
    let (side, point) = (1, 1);
    assert_eq!(
        fault(Euclidean, &[1.0, 1.0, 2.0, f64::NAN]),
        Invalid::Coordinate { side, point }
    );
    assert_eq!(
        fault(Haversine, &[90.0, 1.0, -91.0, 0.0]),
        Invalid::Latitude { side, point }
    );
    assert_eq!(fault(Euclidean, &[1.0]), Invalid::Shape);
    assert_eq!(fault(Euclidean, &[1e200, 0.0]), Invalid::Overflow);
    assert_eq!(
        fault(Mahalanobis, &[0.1, 0.3, 0.2, 0.6, 0.7, 2.1]),
        Invalid::Singular
    );
    assert_eq!(
        Points::new(Haversine, 3, &[]).unwrap_err(),
        Invalid::Dimensions
    );
}

#[test]
fn bad_matrices_and_rules_are_refused_with_their_place() {
    let fault = |entries: &[f64], change: fn(&mut Rules)| {
        let costs = Costs::from(
            Matrix::new(entries.len() / 2, 2, entries)
                .unwrap()
                .transposed(),
        );
        let mut rules = Rules::default();
        change(&mut rules);
        Problem::new(&costs, &rules).err()
    };
    let (row, column, inf) = (0, 1, f64::INFINITY);
    assert_eq!(fault(&[1.0, 2.0, inf, 4.0], |_| {}), None);
    assert_eq!(
        fault(&[1.0, 2.0, inf, 4.0], |r| r.maximize = true),
        Some(Invalid::Entry { row, column })
    );
    assert_eq!(fault(&[-inf, 2.0, 2.0, 4.0], |r| r.within = true), None);
    assert_eq!(
        fault(&[1.0, 2.0, 3.0, 4.0], |r| r.within = true),
        Some(Invalid::NotSymmetric { row, column })
    );
    assert_eq!(
        fault(&[1.0, 2.0], |r| r.within = true),
        Some(Invalid::NotSquare)
    );
    let load = Some(Invalid::Load { side: 1, index: 0 });
    assert_eq!(
        fault(&[1.0, 2.0], |r| r.loads[1].default = "0,2".parse().unwrap()),
        load
    );
    let endless = |r: &mut Rules| {
        (r.loads[1].default, r.count) = ("1..".parse().unwrap(), Count::Unmatched(1.into()))
    };
    assert_eq!(fault(&[1.0, 2.0], endless), load);
    assert_eq!(
        Matrix::new(2, 2, vec![1, 2, 3_i32]).unwrap_err(),
        Invalid::Shape
    );
}
