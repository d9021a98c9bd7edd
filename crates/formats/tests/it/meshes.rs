use edgecsp_formats::ErrorKind::{Malformed, TooLarge, Truncated, Unsupported};
use edgecsp_formats::Format::{Obj, Off};
use edgecsp_formats::mesh::{self, Mesh};

use crate::assert_refused;

const OBJ_VERTICES: &str = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 -.5\n";
const OFF_BODY: &str = "0 0 0\n1 0 0\n1 1 0\n0 1 -.5\n4 0 1 2 3\n3 2 1 0\n";

#[track_caller]
fn assert_is_the_mesh(mesh: &Mesh) {
    let positions = [[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 1., -0.5]];
    assert_eq!(mesh.positions(), positions);
    assert_eq!(
        mesh.faces().collect::<Vec<_>>(),
        [&[0, 1, 2, 3][..], &[2, 1, 0]]
    );
}

#[test]
fn obj_faces_are_kept_whole() {
    for (text, lines) in [
        (format!("{OBJ_VERTICES}f 1 2 3 4\nf 3 2 1"), [5, 6]),
        (
            format!("{OBJ_VERTICES}vt 0 0\nf 1/1 2//1 3/1/1 4 # quad\ng a\nf -2 -3/-1 -4\n"),
            [6, 8],
        ),
        (format!("f 1 2 \\\n 3 4\nf 3 2 1\n{OBJ_VERTICES}"), [1, 3]),
    ] {
        let mesh = mesh::read(&text, Obj).unwrap();
        assert_is_the_mesh(&mesh);
        assert_eq!(mesh.lines(), lines);
        assert_eq!(mesh.names().get(0).to_string(), "1");
    }
}

#[test]
fn off_headers_vary() {
    for header in [
        "OFF\n4 2 0\n",
        "# a\nCOFF\n#\n\n4\t2\t9\n",
        "OFF4 2 0\n",
        "4 2\n",
        "nOFF\n3\n4 2 0\n",
    ] {
        let mesh = mesh::read(&format!("{header}{OFF_BODY}"), Off).unwrap();
        assert_is_the_mesh(&mesh);
        assert_eq!(mesh.lines()[0] as usize, header.lines().count() + 5);
        assert_eq!(mesh.names().get(0).to_string(), "0");
    }
}

#[test]
fn a_coloured_mesh_reads_back() {
    let mesh = mesh::read(&format!("4 2 0\n{OFF_BODY}"), Off).unwrap();
    for (format, last_vertex) in [
        (Obj, "v 0 1 -0.5 1.0000 0.0000 0.2000\n"),
        (Off, "0 1 -0.5 255 0 51 255\n"),
    ] {
        let mut bytes = Vec::new();
        mesh::write_coloured(&mut bytes, &mesh, format, |v| [85 * v as u8, 0, 51]).unwrap();
        let text = String::from_utf8(bytes).unwrap();
        assert!(text.contains(last_vertex), "{text}");
        assert_is_the_mesh(&mesh::read(&text, format).unwrap());
    }
}

#[test]
fn faults_are_placed() {
    for (format, text, kind, words) in [
        (
            Obj,
            format!("{OBJ_VERTICES}f 1 2 5\n"),
            Malformed,
            "line 5: vertex 5 is out of range",
        ),
        (
            Obj,
            format!("{OBJ_VERTICES}f 0 1 2\n"),
            Malformed,
            "line 5, column 3",
        ),
        (
            Obj,
            format!("{OBJ_VERTICES}f 1 2 -5\n"),
            Malformed,
            "line 5, column 7",
        ),
        (
            Obj,
            format!("{OBJ_VERTICES}f 1 2"),
            Malformed,
            "three vertices",
        ),
        (
            Obj,
            "v 1 x 3\n".into(),
            Malformed,
            "column 5: expected a coordinate",
        ),
        (Obj, "source,target\n".into(), Malformed, "OBJ statement"),
        (Off, format!("OFF\n4 3 0\n{OFF_BODY}"), Truncated, "3 faces"),
        (Off, format!("OFF\n4 1 0\n{OFF_BODY}"), Malformed, "line 8"),
        (
            Off,
            "OFF\n1 1 0\n0 0 0\n3 0 0 1\n".into(),
            Malformed,
            "line 4, column 7",
        ),
        (
            Off,
            "OFF\n1 1 0\n0 0 0\n99999999999 0\n".into(),
            Malformed,
            "line 4",
        ),
        (
            Off,
            "OFF\n1000000000000000000 1 0\n".into(),
            TooLarge,
            "vertices",
        ),
        (Off, "OFF BINARY\n".into(), Unsupported, "binary"),
    ] {
        assert_refused(mesh::read(&text, format), kind, words);
    }
}

#[test]
fn a_backslash_continues_any_obj_line() {
    let vertices = "v 0 0 0\nv 1\\\n0 0 \\\n1 1 1\nv\\ \n1 1 0\nv 0 1 0\n";
    for (rest, line) in [
        ("f 1 2 3\\\n4\n", 8),
        ("f 1/1 2/1\\\n3/1 \\\n4/1", 8),
        ("vt 0 \\\n1\ng a\\\nb\n# c \\\nd\nf 1 2 3 4\n", 14),
        // Above a statement, it is the end of a Windows path.
        ("# from C:\\\nmtllib a\\\nf 1 2 3 4\n", 10),
    ] {
        let read =
            edgecsp_formats::mesh::read(&format!("{vertices}{rest}"), edgecsp_formats::Format::Obj)
                .unwrap();
        assert_eq!(Vec::from_iter(read.faces()), [[0, 1, 2, 3]], "{rest}");
        assert_eq!(
            (read.vertex_count(), read.lines()),
            (4, &[line][..]),
            "{rest}"
        );
    }
}
