//! A scene in Graphviz's DOT language. Nodes are numbered, so names appear in labels only.

use std::fmt::{self, Write};

use crate::escape;
use crate::scene::{LinkKind, NodeKind, SHADE, Scene};

pub fn write(scene: &Scene, out: &mut impl Write) -> fmt::Result {
    writeln!(out, "graph constraints {{")?;
    writeln!(out, "  label=\"{}\";", escape::dot(&scene.heading))?;
    let shape = if scene.is_graph { "ellipse" } else { "box" };
    writeln!(
        out,
        "  node [shape={shape}, style=filled, fillcolor=white];"
    )?;
    writeln!(out, "  edge [color=\"{}\"];", LinkKind::Plain.colour())?;
    for (index, node) in scene.nodes.iter().enumerate() {
        write!(out, "  n{index} [label=\"{}", escape::dot(&node.name))?;
        if let Some(detail) = &node.detail {
            write!(out, "\\n{}", escape::dot(detail))?;
        }
        write!(out, "\"")?;
        match node.kind {
            NodeKind::Constraint if node.shaded => write!(out, ", fillcolor=\"{SHADE}\"")?,
            NodeKind::Constraint => {}
            NodeKind::Variable => write!(out, ", shape=plaintext")?,
            kind => {
                let (fill, ink) = (kind.fill(), kind.ink());
                write!(out, ", fillcolor=\"{fill}\", fontcolor=\"{ink}\"")?;
            }
        }
        writeln!(out, "];")?;
    }
    for link in &scene.links {
        let mut attributes = Vec::new();
        if let Some(name) = &link.name {
            attributes.push(format!("label=\"{}\"", escape::dot(name)));
        }
        if link.kind != LinkKind::Plain {
            let (colour, width) = (link.kind.colour(), link.kind.width());
            attributes.push(format!("color=\"{colour}\", penwidth={width}"));
        }
        if link.kind == LinkKind::Inconsistent {
            attributes.push("style=dashed".to_owned());
        }
        if link.negated.contains(&true) {
            let [tail, head] = link.negated.map(|is| if is { "odot" } else { "none" });
            attributes.push(format!("dir=both, arrowtail={tail}, arrowhead={head}"));
        }
        let [u, v] = link.ends;
        match attributes.is_empty() {
            true => writeln!(out, "  n{u} -- n{v};")?,
            false => writeln!(out, "  n{u} -- n{v} [{}];", attributes.join(", "))?,
        }
    }
    writeln!(out, "}}")
}
