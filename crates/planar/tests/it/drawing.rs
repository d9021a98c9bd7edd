//! Drawings against a test of every pair of segments.

use edgecsp_planar::{Drawing, Embedding};
use fastrand::Rng;

use crate::embedding::on_faces;
use crate::shapes;

type Segment = [[f64; 2]; 2];

fn cross(first: Segment, second: Segment) -> bool {
    let turn = |[a, b]: Segment, c: [f64; 2]| {
        (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
    };
    let separates = |line: Segment, [c, d]: Segment| turn(line, c) * turn(line, d) < -1e-24;
    separates(first, second) && separates(second, first)
}

#[test]
fn sides_do_not_cross_and_variables_do_not_coincide() {
    let (cases, mut too_deep) = (200, 0);
    for seed in 0..cases {
        let mut rng = Rng::with_seed(seed);
        let vertex_count = rng.usize(3..40);
        let mut faces =
            [shapes::triangulation, shapes::plane_map][seed as usize % 2](&mut rng, vertex_count);
        if rng.bool() {
            shapes::thin_out(&mut rng, &mut faces);
        }
        let instance = on_faces(&faces);
        let Some(drawing) = Drawing::new(&instance, &Embedding::find(&instance).unwrap()) else {
            assert_eq!(seed % 2, 1, "only nested loops may exhaust the precision");
            too_deep += 1;
            continue;
        };
        let mut segments = Vec::new();
        for (face, outline) in faces.iter().zip(&drawing.outlines) {
            assert!(
                face.iter()
                    .all(|&vertex| outline.contains(&drawing.points[vertex]))
            );
            assert!(
                outline
                    .as_flattened()
                    .iter()
                    .all(|z| (0.0..=1.0).contains(z))
            );
            segments
                .extend((0..outline.len()).map(|i| [outline[i], outline[(i + 1) % outline.len()]]));
        }
        for (index, &segment) in segments.iter().enumerate() {
            assert!(
                !segments[..index].iter().any(|&other| cross(segment, other)),
                "seed {seed}"
            );
        }
        for (index, point) in drawing.points.iter().enumerate() {
            assert!(!drawing.points[..index].contains(point), "seed {seed}");
        }
    }
    assert!(too_deep <= cases / 50, "{too_deep}");
}
