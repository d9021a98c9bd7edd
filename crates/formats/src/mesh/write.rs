//! Meshes with a colour on each vertex, as mesh viewers read them.

use std::io::{self, BufWriter, Write};

use super::{Mesh, not_a_mesh};
use crate::Format;

/// Writes `mesh` with the red, green and blue that `colour` gives each vertex.
///
/// [`Format::Obj`] puts the colour after the position; [`Format::Off`] writes `COFF`. Any other
/// format is an error.
pub fn write_coloured(
    output: impl Write,
    mesh: &Mesh,
    format: Format,
    mut colour: impl FnMut(usize) -> [u8; 3],
) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    let vertices = mesh.positions().iter().enumerate();
    match format {
        Format::Obj => {
            for (vertex, [x, y, z]) in vertices {
                let [red, green, blue] = colour(vertex).map(|value| f32::from(value) / 255.0);
                writeln!(output, "v {x} {y} {z} {red:.4} {green:.4} {blue:.4}")?;
            }
            for face in mesh.faces() {
                // OFF allows faces that OBJ calls points and lines.
                output.write_all(match face.len() {
                    1 => b"p",
                    2 => b"l",
                    _ => b"f",
                })?;
                write_corners(&mut output, face, 1)?;
            }
        }
        Format::Off => {
            writeln!(
                output,
                "COFF\n{} {} 0",
                mesh.vertex_count(),
                mesh.face_count()
            )?;
            for (vertex, [x, y, z]) in vertices {
                let [red, green, blue] = colour(vertex);
                writeln!(output, "{x} {y} {z} {red} {green} {blue} 255")?;
            }
            for face in mesh.faces() {
                write!(output, "{}", face.len())?;
                write_corners(&mut output, face, 0)?;
            }
        }
        _ => {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                not_a_mesh(format),
            ));
        }
    }
    output.flush()
}

fn write_corners(output: &mut impl Write, face: &[u32], first_number: u32) -> io::Result<()> {
    for vertex in face {
        write!(output, " {}", vertex + first_number)?;
    }
    writeln!(output)
}
