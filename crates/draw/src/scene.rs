//! What a picture shows: the constraint graph, marked with the answer and its explanation.
//!
//! Node `c` is constraint `c`. A variable that occurs twice is a link between its constraints;
//! any other is a further node, linked to each of its occurrences.

use dmatroid::Relation;
use edgecsp_core::graph::Graph;
use edgecsp_core::{ConstraintId, Instance, Port, Var};

use crate::counted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeKind {
    Constraint,
    Variable,
    Barrier,
    Needy,
    /// A constraint that allows no tuple.
    Empty,
    /// A vertex on this side of a cut.
    Side(bool),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinkKind {
    Plain,
    Chosen,
    Inconsistent,
}

pub struct Node {
    pub name: String,
    /// A second line: the relation, where it is not a vertex's, or a variable's weight.
    pub detail: Option<String>,
    pub kind: NodeKind,
    /// Whether it is in an odd component or a conflict.
    pub shaded: bool,
}

pub struct Link {
    pub variable: Var,
    pub ends: [u32; 2],
    /// The occurrence at each end; none at a variable's own node.
    pub ports: [Option<Port>; 2],
    /// Whether the variable is negated at each end.
    pub negated: [bool; 2],
    pub name: Option<String>,
    pub kind: LinkKind,
    pub shaded: bool,
}

pub struct Scene {
    pub heading: String,
    pub nodes: Vec<Node>,
    /// In the order of their variables.
    pub links: Vec<Link>,
    /// Whether nodes are vertices and links are edges.
    pub is_graph: bool,
    /// What shading stands for.
    pub shading: &'static str,
}

/// The colour behind an odd component or a conflict.
pub const SHADE: &str = "#fbe8a6";

impl NodeKind {
    pub fn fill(self) -> &'static str {
        match self {
            Self::Constraint => "#ffffff",
            Self::Variable => "#e8eaed",
            Self::Barrier | Self::Empty => "#8c2d04",
            Self::Needy => "#9ad6c3",
            Self::Side(false) => "#f5b43c",
            Self::Side(true) => "#c6dcf5",
        }
    }

    pub fn ink(self) -> &'static str {
        match self {
            Self::Barrier | Self::Empty => "#ffffff",
            _ => "#202124",
        }
    }
}

impl LinkKind {
    pub fn chosen_if(is_chosen: bool) -> Self {
        if is_chosen { Self::Chosen } else { Self::Plain }
    }

    pub fn colour(self) -> &'static str {
        match self {
            Self::Plain => "#9aa0a6",
            Self::Chosen => "#0b63b6",
            Self::Inconsistent => "#d55e00",
        }
    }

    pub fn width(self) -> f64 {
        match self {
            Self::Plain => 1.2,
            Self::Chosen => 4.0,
            Self::Inconsistent => 2.5,
        }
    }
}

impl Node {
    fn new(kind: NodeKind, name: String, detail: Option<String>) -> Self {
        Self {
            name,
            detail,
            kind,
            shaded: false,
        }
    }
}

impl Link {
    fn new(variable: Var, ends: [u32; 2]) -> Self {
        Self {
            variable,
            ends,
            ports: [None; 2],
            negated: [false; 2],
            name: None,
            kind: LinkKind::Plain,
            shaded: false,
        }
    }
}

impl Scene {
    fn new(nodes: Vec<Node>, links: Vec<Link>, is_graph: bool) -> Self {
        Self {
            heading: "No answer".to_owned(),
            nodes,
            links,
            is_graph,
            shading: "conflict",
        }
    }

    pub fn of_graph(graph: &Graph, name: &dyn Fn(usize) -> String) -> Self {
        let node = |vertex| Node::new(NodeKind::Constraint, name(vertex), None);
        let link = |(edge, &ends)| Link::new(Var::new(edge), ends);
        let nodes = (0..graph.vertex_count()).map(node).collect();
        Self::new(
            nodes,
            graph.edges().iter().enumerate().map(link).collect(),
            true,
        )
    }

    pub fn of_instance(
        instance: &Instance,
        is_graph: bool,
        variable_name: &dyn Fn(Var) -> String,
        constraint_name: &dyn Fn(ConstraintId) -> String,
    ) -> Self {
        let node = |constraint| {
            let detail = (!is_graph).then(|| summary(instance.relation(constraint)));
            Node::new(NodeKind::Constraint, constraint_name(constraint), detail)
        };
        let mut nodes: Vec<Node> = instance.constraints().map(node).collect();
        let mut links = Vec::new();

        let variable_at = |port: Port| instance.literal(port).var();
        let is_negated = |port| instance.literal(port).is_negated();
        let mut occurrences: Vec<(Port, u32)> = (instance.constraints())
            .flat_map(|c| instance.ports(c).map(move |port| (port, c.index() as u32)))
            .collect();
        occurrences.sort_by_key(|&(port, _)| variable_at(port));
        for group in occurrences.chunk_by(|a, b| variable_at(a.0) == variable_at(b.0)) {
            let variable = variable_at(group[0].0);
            let end = |&(port, node): &(Port, u32)| (node, Some(port));
            let link = |ends: [(u32, Option<Port>); 2], name| Link {
                ports: ends.map(|end| end.1),
                negated: ends.map(|end| end.1.is_some_and(is_negated)),
                name,
                ..Link::new(variable, ends.map(|end| end.0))
            };
            if let [a, b] = group {
                let name = (!is_graph).then(|| variable_name(variable));
                links.push(link([end(a), end(b)], name));
            } else {
                let own = (nodes.len() as u32, None);
                links.extend(group.iter().map(|other| link([end(other), own], None)));
                nodes.push(Node::new(NodeKind::Variable, variable_name(variable), None));
            }
        }
        Self::new(nodes, links, is_graph)
    }

    pub fn links_of(&mut self, variable: Var) -> impl Iterator<Item = &mut Link> {
        let first = self.links.partition_point(|link| link.variable < variable);
        (self.links[first..].iter_mut()).take_while(move |link| link.variable == variable)
    }

    /// Puts `weight` on the variable's own node if it has one, and otherwise on its link.
    pub fn show_weight(&mut self, variable: Var, weight: &str) {
        let Some(link) = self.links_of(variable).next() else {
            return;
        };
        if let [Some(_), None] = link.ports {
            let own = link.ends[1] as usize;
            self.nodes[own].detail = Some(weight.to_owned());
        } else {
            link.name = Some(match &link.name {
                Some(name) => format!("{name}: {weight}"),
                None => weight.to_owned(),
            });
        }
    }

    pub fn inconsistent_noun(&self) -> &'static str {
        match self.is_graph {
            true => "inconsistent edge",
            false => "inconsistent variable",
        }
    }
}

fn summary(relation: &Relation) -> String {
    match relation {
        Relation::Table(table) => counted(table.len(), "tuple"),
        Relation::Count(count) => format!("count {}", count.allowed()),
        Relation::Parity(parity) if parity.is_odd() => "odd".to_owned(),
        Relation::Parity(_) => "even".to_owned(),
    }
}
