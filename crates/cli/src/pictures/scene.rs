//! What a picture shows: the constraint graph, marked with the answer and its explanation.
//!
//! Node `c` is constraint `c`. A variable that occurs twice is a link between its constraints;
//! any other is a further node, linked to each of its occurrences.

use dmatroid::Relation;
use edgecsp_core::{ConstraintId, Instance, Labeling, Port};

use crate::error::Result;
use crate::explain::{self, Explanation};
use crate::problem::{Origin, Problem};
use crate::report::Status;
use crate::solver::Outcome;
use crate::terminal::counted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeKind {
    Constraint,
    Variable,
    Barrier,
    Needy,
    /// A constraint that allows no tuple.
    Empty,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinkKind {
    Plain,
    Chosen,
    Inconsistent,
}

pub struct Node {
    pub name: String,
    /// The relation, where it is not a vertex's.
    pub detail: Option<String>,
    pub kind: NodeKind,
    /// Whether it is in an odd component or a conflict.
    pub shaded: bool,
}

pub struct Link {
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

/// The number of nodes and of links in the scene of `instance`.
pub fn size(instance: &Instance) -> (usize, usize) {
    let mut occurrences = vec![0_u32; instance.variable_count()];
    for port in (0..instance.port_count()).map(Port::new) {
        occurrences[instance.literal(port).var().index()] += 1;
    }
    let with = |wanted| occurrences.iter().filter(|&&count| count == wanted).count();
    let nodes = instance.constraint_count() + occurrences.len() - with(0) - with(2);
    (nodes, instance.port_count() - with(2))
}

impl Scene {
    pub fn new(problem: &Problem, outcome: &Outcome) -> Result<Self> {
        Ok(Self::with(
            problem,
            outcome,
            explain::find(problem, outcome)?,
        ))
    }

    /// The scene with this explanation marked, if any.
    pub fn with(problem: &Problem, outcome: &Outcome, explanation: Option<Explanation>) -> Self {
        let instance = problem.instance;
        let is_graph = problem.origin.graph().is_some();
        let node = |constraint| Node {
            name: problem.names.constraint(constraint).into_owned(),
            detail: (!is_graph).then(|| summary(instance.relation(constraint))),
            kind: NodeKind::Constraint,
            shaded: false,
        };
        let mut scene = Self {
            heading: heading(problem, outcome),
            nodes: instance.constraints().map(node).collect(),
            links: Vec::new(),
            is_graph,
            shading: "conflict",
        };
        let shaded = scene.mark(problem, outcome, explanation);
        let from_solution = outcome.solution(instance).map(|values| {
            Labeling::from_fn(instance, |port| {
                values[instance.literal(port).var().index()]
            })
        });
        let labeling = outcome.optimum().map(|optimum| &optimum.labeling);
        scene.link(problem, labeling.or(from_solution.as_ref()), &shaded);
        scene
    }

    /// Marks the nodes of the explanation, and returns which variables are shaded.
    fn mark(
        &mut self,
        problem: &Problem,
        outcome: &Outcome,
        explanation: Option<Explanation>,
    ) -> Vec<bool> {
        let mut shaded = vec![false; problem.instance.variable_count()];
        if let Outcome::NoTuple { constraint, .. } = outcome {
            self.nodes[constraint.index()].kind = NodeKind::Empty;
        }
        let mut each = |members: &[ConstraintId], change: fn(&mut Node)| {
            (members.iter()).for_each(|member| change(&mut self.nodes[member.index()]));
        };
        match explanation {
            Some(Explanation::Barrier(barrier)) => {
                each(&barrier.vertices, |node| node.kind = NodeKind::Barrier);
                each(&barrier.needy, |node| node.kind = NodeKind::Needy);
                each(&barrier.odd_components.concat(), |node| node.shaded = true);
                self.shading = "odd component";
                let edges = problem
                    .origin
                    .graph()
                    .map_or(&[][..], |graph| graph.edges());
                for (inside, ends) in shaded.iter_mut().zip(edges) {
                    *inside = ends.iter().all(|&end| self.nodes[end as usize].shaded);
                }
            }
            Some(Explanation::Conflicts(conflicts)) => {
                for conflict in conflicts {
                    each(&conflict.constraints, |node| node.shaded = true);
                    (conflict.variables.iter()).for_each(|var| shaded[var.index()] = true);
                }
            }
            None => {}
        }
        shaded
    }

    fn link(&mut self, problem: &Problem, labeling: Option<&Labeling>, shaded: &[bool]) {
        let instance = problem.instance;
        let variable = |port: Port| instance.literal(port).var();
        let mut occurrences: Vec<(Port, u32)> = (instance.constraints())
            .flat_map(|c| instance.ports(c).map(move |port| (port, c.index() as u32)))
            .collect();
        occurrences.sort_by_key(|&(port, _)| variable(port));
        for group in occurrences.chunk_by(|a, b| variable(a.0) == variable(b.0)) {
            let var = variable(group[0].0);
            let name = || problem.names.variable(var).into_owned();
            let is_true = |&&(port, _): &&(Port, u32)| labeling.is_some_and(|f| f.get(port));
            let kind = match group.iter().filter(is_true).count() {
                0 => LinkKind::Plain,
                count if count == group.len() => LinkKind::Chosen,
                // A matching has only the edges that both ends take.
                _ if matches!(problem.origin, Origin::Matching { .. }) => LinkKind::Plain,
                _ => LinkKind::Inconsistent,
            };
            let end = |&(port, node): &(Port, u32)| (node, Some(port));
            let is_negated = |port| instance.literal(port).is_negated();
            let link = |ends: [(u32, Option<Port>); 2], name| Link {
                ends: ends.map(|end| end.0),
                ports: ends.map(|end| end.1),
                negated: ends.map(|end| end.1.is_some_and(is_negated)),
                name,
                kind,
                shaded: shaded[var.index()],
            };
            if let [a, b] = group {
                let name = (!self.is_graph).then(name);
                self.links.push(link([end(a), end(b)], name));
                continue;
            }
            let own = (self.nodes.len() as u32, None);
            (self.links).extend(group.iter().map(|other| link([end(other), own], None)));
            self.nodes.push(Node {
                name: name(),
                detail: None,
                kind: NodeKind::Variable,
                shaded: false,
            });
        }
    }
}

fn summary(relation: &Relation) -> String {
    match relation {
        Relation::Table(table) => counted(table.len(), "tuple", "tuples"),
        Relation::Count(count) => format!("count {}", count.allowed()),
        Relation::Parity(parity) if parity.is_odd() => "odd".to_owned(),
        Relation::Parity(_) => "even".to_owned(),
    }
}

fn heading(problem: &Problem, outcome: &Outcome) -> String {
    let edges = |values: Vec<bool>| {
        let chosen = values.iter().filter(|&&chosen| chosen).count();
        counted(chosen, "edge", "edges")
    };
    let (no, one, many) = match (problem.origin, outcome.optimum()) {
        (Origin::Matching { capacity, .. }, Some(optimum)) => {
            let size = edges(optimum.labeling.assignment(problem.instance));
            return match capacity {
                1 => format!("Maximum matching: {size}"),
                _ => format!("Largest subgraph with degrees at most {capacity}: {size}"),
            };
        }
        (Origin::Factor { .. }, _) => match outcome.solution(problem.instance) {
            Some(values) => return format!("Factor: {}", edges(values)),
            None => ("No factor", "inconsistent edge", "inconsistent edges"),
        },
        _ => (
            "No solution",
            "inconsistent variable",
            "inconsistent variables",
        ),
    };
    match (outcome.status(), outcome.optimum()) {
        (Status::Satisfiable, _) => "Solution".to_owned(),
        (Status::Unknown, _) => "No answer".to_owned(),
        (_, None) => no.to_owned(),
        (_, Some(optimum)) => format!("{no}: {} at best", counted(optimum.inconsistent, one, many)),
    }
}
