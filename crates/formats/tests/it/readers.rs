//! What must hold of whatever a reader accepts. The fuzz targets share this file.

use std::collections::HashSet;

use edgecsp_formats::costs::{self, CostOptions, Holds, Values};
use edgecsp_formats::graph::{self, TableOptions};
use edgecsp_formats::{Format, Names, Result, ecsp, formula, mesh};

/// A small file of each format that content alone identifies.
pub const SAMPLES: [(Format, &str); 11] = [
    (
        Format::Ecsp,
        "relation Y = 001 010 100 111\nY: a b é # y\ncount 0,2..: a !b\nodd: é\n",
    ),
    (Format::Cnf, "c two\np cnf 3 3\n1 -2 0\n-1 2 0\n2 3 0\n"),
    (
        Format::Opb,
        "* #variable= 3 #constraint= 2\n+1 x1 +1 ~x2 >= 1;\n+2 x2 -1 x3 = 1;\n",
    ),
    (
        Format::Dimacs,
        "c three\np edge 12 3\ne 1 2\ne 2 12\ne 2 1\n",
    ),
    (
        Format::MatrixMarket,
        "%%MatrixMarket matrix coordinate real general\n2 3 2\n1 1 .5\n2 3 1\n",
    ),
    (Format::Metis, "% path\n4 2 1\n2 7\n1 7 3 8\n2 8\n\n"),
    (
        Format::EdgeList,
        "# Nodes: 3 Edges: 3\n10\t2\n2\t3\n3\t10\n",
    ),
    (
        Format::Csv,
        "Title\nid,source,target\n1,\"Lee, \"\"Bo\"\"\",Zoé\n2,7,Zoé\n",
    ),
    (Format::Graph6, ">>graph6<<DQc\nG?zTb_\n"),
    (
        Format::Obj,
        "v 0 0 0\nv 1 0 0\nv 0 1 .5\nvt 0 0\nf 1/1 -2 \\\n3\n",
    ),
    (
        Format::Off,
        "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 255 0 0\n",
    ),
];

/// Reads `text` as `format`, and panics if the result or the error breaks a promise.
pub fn check(text: &str, format: Format, options: &TableOptions) -> Result<()> {
    match format {
        Format::Ecsp => check_instance(text),
        Format::Cnf => {
            let faces = ecsp::from_cnf(text, None);
            formula::read_cnf(text).map(|_| assert!(faces.is_ok()))
        }
        Format::Opb => formula::read_opb(text).map(drop),
        Format::Obj | Format::Off => check_mesh(text, format),
        Format::Tsplib => check_costs(text, &CostOptions::new(Holds::PointsOrDistances)),
        _ => check_graphs(text, format, options),
    }
    .inspect_err(|error| {
        let lines = 1..=text.split('\n').count();
        assert!(
            error.line().is_none_or(|line| lines.contains(&line)),
            "{error}"
        );
    })
}

fn check_instance(text: &str) -> Result<()> {
    let write = |file: &ecsp::NamedInstance| {
        assert_eq!(file.names.len(), file.instance.variable_count());
        assert_eq!(file.lines.len(), file.instance.constraint_count());
        let mut bytes = Vec::new();
        ecsp::write_with(
            &mut bytes,
            &file.instance,
            file.objective.as_ref(),
            &file.names,
        )
        .unwrap();
        String::from_utf8(bytes).unwrap()
    };
    let written = write(&ecsp::read(text)?);
    assert_eq!(write(&ecsp::read(&written).unwrap()), written);
    Ok(())
}

fn check_mesh(text: &str, format: Format) -> Result<()> {
    let read = mesh::read(text, format)?;
    assert!(
        read.faces()
            .flatten()
            .all(|&vertex| (vertex as usize) < read.vertex_count())
    );
    let mut bytes = Vec::new();
    mesh::write_coloured(&mut bytes, &read, format, |_| [1, 2, 3]).unwrap();
    let again = mesh::read(&String::from_utf8(bytes).unwrap(), format).unwrap();
    assert!(again.faces().eq(read.faces()));
    Ok(())
}

fn check_graphs(text: &str, format: Format, options: &TableOptions) -> Result<()> {
    for file in graph::read_all(text, format, options)? {
        assert_eq!(file.names.len(), file.graph.vertex_count());
        let mut seen = HashSet::new();
        for &[u, v] in file.graph.edges() {
            assert!(u != v && seen.insert([u.min(v), u.max(v)]));
            let [u, v] = [u, v].map(|end| file.names.get(end as usize).to_string());
            assert!(u != v || file.left_vertices.is_some());
            assert!(!u.is_empty() && !v.is_empty());
        }
    }
    Ok(())
}

/// Reads `text` as a degree file for vertices with text names and with numbers.
pub fn check_degrees(text: &str) {
    for names in [
        Names::from_iter(["a", "a 1", "#b", "é"]),
        Names::numbered(1, 9),
    ] {
        if let Ok(degrees) = graph::read_degrees(text, &names) {
            assert!(degrees.get(names.len()).is_none());
        }
    }
}

/// Reads `text` as costs, and panics unless the numbers and the names fit the shape.
pub fn check_costs(text: &str, options: &CostOptions) -> Result<()> {
    let file = costs::read(text, options)?;
    match &file.values {
        Values::Matrix {
            rows,
            columns,
            costs,
            forbidden,
            ..
        } => {
            assert_eq!([costs.len(), forbidden.len()], [rows * columns; 2]);
            let is_one_set = options.holds != Holds::Matrix;
            assert_eq!(
                file.names.len(),
                if is_one_set { *rows } else { rows + columns }
            );
            for cell in (0..costs.len()).filter(|_| is_one_set) {
                let mirror = cell % rows * rows + cell / rows;
                assert_eq!(costs.exact(cell), costs.exact(mirror));
                assert_eq!(forbidden[cell], forbidden[mirror] || cell == mirror);
            }
        }
        Values::Points {
            dimension,
            coordinates,
            ..
        } => {
            assert_eq!(coordinates.len(), dimension * file.names.len());
            assert!(coordinates.iter().all(|value| value.is_finite()));
        }
        _ => unreachable!(),
    }
    Ok(())
}
