//! How large a picture may be. A caller can ask before it spends time on solving.

use edgecsp_core::{Instance, Port};

/// The most nodes that an SVG picture may have. Placing them takes quadratic time.
pub const MAX_NODES: usize = 2_000;
/// The most lines that an SVG picture may have.
pub const MAX_LINES: usize = 20_000;
/// The most constraints that a trace may show.
pub const MAX_TRACE_CONSTRAINTS: usize = 150;
/// The most variables that a trace may show.
pub const MAX_TRACE_VARIABLES: usize = 400;

/// A picture would be past its limits. In a trace, nodes are constraints and lines are variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "a picture has at most {max_nodes} nodes and {max_lines} lines, and this one would have \
     {nodes} and {lines}"
)]
#[non_exhaustive]
pub struct TooLarge {
    /// The nodes that it would have.
    pub nodes: usize,
    /// The lines that it would have.
    pub lines: usize,
    /// The most nodes allowed.
    pub max_nodes: usize,
    /// The most lines allowed.
    pub max_lines: usize,
}

/// Whether [`Picture::to_svg`](crate::Picture::to_svg) can draw `instance`.
pub fn admit_svg(instance: &Instance) -> Result<(), TooLarge> {
    let mut occurrences = vec![0_u32; instance.variable_count()];
    for port in (0..instance.port_count()).map(Port::new) {
        occurrences[instance.literal(port).var().index()] += 1;
    }
    let with = |wanted| occurrences.iter().filter(|&&count| count == wanted).count();
    let nodes = instance.constraint_count() + occurrences.len() - with(0) - with(2);
    admit_canvas(nodes, instance.port_count() - with(2))
}

/// Whether [`PlanarPicture::to_svg`](crate::PlanarPicture::to_svg) can draw `instance`.
pub fn admit_planar_svg(instance: &Instance) -> Result<(), TooLarge> {
    admit_canvas(instance.variable_count(), instance.port_count())
}

/// Whether [`Picture::to_trace`](crate::Picture::to_trace) can show `instance`.
pub fn admit_trace(instance: &Instance) -> Result<(), TooLarge> {
    admit(
        [instance.constraint_count(), instance.variable_count()],
        [MAX_TRACE_CONSTRAINTS, MAX_TRACE_VARIABLES],
    )
}

pub fn admit_canvas(nodes: usize, lines: usize) -> Result<(), TooLarge> {
    admit([nodes, lines], [MAX_NODES, MAX_LINES])
}

pub fn admit(
    [nodes, lines]: [usize; 2],
    [max_nodes, max_lines]: [usize; 2],
) -> Result<(), TooLarge> {
    if nodes > max_nodes || lines > max_lines {
        return Err(TooLarge {
            nodes,
            lines,
            max_nodes,
            max_lines,
        });
    }
    Ok(())
}
