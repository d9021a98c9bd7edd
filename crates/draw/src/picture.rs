//! The constraint graph of an instance, or a graph, with the marks of an answer.

use edgecsp_core::engine::Step;
use edgecsp_core::graph::Graph;
use edgecsp_core::objective::Weights;
use edgecsp_core::{ConstraintId, Instance, Labeling, Var};

use crate::limits::{TooLarge, admit_canvas};
use crate::scene::{LinkKind, NodeKind, Scene};
use crate::trace::{self, Run, TraceError};
use crate::{VariableName, counted, dot, svg, written};

/// What an instance stands for. In a graph problem, variable `i` is edge `i` and constraint `v` is
/// vertex `v`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// Itself.
    Instance,
    /// The search for a largest subgraph with bounded degrees.
    Matching {
        /// The bound, which is 1 for a matching.
        capacity: usize,
    },
    /// The search for a subgraph with given degrees.
    Factor,
}

/// A drawing of constraints as nodes and variables as the lines between them.
///
/// Its heading is "No answer" until [`labeling`](Self::labeling), [`solution`](Self::solution),
/// [`unsatisfiable`](Self::unsatisfiable) or [`sides`](Self::sides) states one.
///
/// # Panics
///
/// The methods that add marks panic if their arguments are of another instance or graph than the
/// picture's, as far as lengths and indices show.
#[must_use]
pub struct Picture<'a> {
    scene: Scene,
    subject: Subject,
    variable_count: usize,
    /// The instance and its variables' names, unless the picture was made from a graph.
    source: Option<(&'a Instance, VariableName<'a>)>,
}

impl<'a> Picture<'a> {
    /// The constraint graph of `instance`, with the given names.
    pub fn new(
        instance: &'a Instance,
        subject: Subject,
        variable: impl Fn(Var) -> String + 'a,
        constraint: impl Fn(ConstraintId) -> String,
    ) -> Self {
        let is_graph = subject != Subject::Instance;
        Self {
            scene: Scene::of_instance(instance, is_graph, &variable, &constraint),
            subject,
            variable_count: instance.variable_count(),
            source: Some((instance, Box::new(variable))),
        }
    }

    /// `graph`, with the given names for its vertices. Its edges are the variables.
    pub fn of_graph(graph: &Graph, vertex: impl Fn(usize) -> String) -> Self {
        Self {
            scene: Scene::of_graph(graph, &vertex),
            subject: Subject::Factor,
            variable_count: graph.edges().len(),
            source: None,
        }
    }

    /// Shows an optimal labeling: its true variables and its inconsistent ones.
    ///
    /// # Panics
    ///
    /// If the picture was made by [`of_graph`](Self::of_graph), which has no ports to label.
    pub fn labeling(mut self, labeling: &Labeling) -> Self {
        let &(instance, _) = (self.source.as_ref()).expect("a labeling belongs to an instance");
        let inconsistent = labeling.inconsistent_variables(instance);
        let values = labeling.assignment(instance);
        let is_matching = matches!(self.subject, Subject::Matching { .. });
        for link in &mut self.scene.links {
            let mut ports = link.ports.into_iter().flatten();
            link.kind = match inconsistent.binary_search(&link.variable) {
                // A matching has only the edges that both ends take.
                Ok(_) if is_matching => LinkKind::Plain,
                Ok(_) => LinkKind::Inconsistent,
                Err(_) if ports.all(|port| labeling.get(port)) => LinkKind::Chosen,
                Err(_) => LinkKind::Plain,
            };
        }
        self.scene.heading = match inconsistent.len() {
            count if count == 0 || is_matching => self.heading_of_solution(&values),
            count => {
                let left = counted(count, self.scene.inconsistent_noun());
                format!("{}: {left} at best", self.heading_of_refusal())
            }
        };
        self
    }

    /// Shows a solution, which has a value for each variable or edge.
    pub fn solution(mut self, values: &[bool]) -> Self {
        assert_eq!(values.len(), self.variable_count, "one value a variable");
        for link in &mut self.scene.links {
            link.kind = LinkKind::chosen_if(values[link.variable.index()]);
        }
        self.scene.heading = self.heading_of_solution(values);
        self
    }

    /// Says that there is no solution.
    pub fn unsatisfiable(self) -> Self {
        let heading = self.heading_of_refusal();
        self.heading(heading)
    }

    /// Says that there is no solution because `constraint` allows no tuple.
    pub fn empty_constraint(mut self, constraint: ConstraintId) -> Self {
        self.scene.nodes[constraint.index()].kind = NodeKind::Empty;
        self.unsatisfiable()
    }

    /// Marks a barrier, the needy vertices, and the vertices of the odd components.
    pub fn barrier(
        mut self,
        barrier: &[ConstraintId],
        needy: &[ConstraintId],
        odd: &[ConstraintId],
    ) -> Self {
        let Scene { nodes, links, .. } = &mut self.scene;
        for (vertices, kind) in [(barrier, NodeKind::Barrier), (needy, NodeKind::Needy)] {
            (vertices.iter()).for_each(|vertex| nodes[vertex.index()].kind = kind);
        }
        (odd.iter()).for_each(|vertex| nodes[vertex.index()].shaded = true);
        for link in links {
            link.shaded = link.ends.iter().all(|&end| nodes[end as usize].shaded);
        }
        self.scene.shading = "odd component";
        self
    }

    /// Shades constraints that cannot agree on `variables`. A picture may have several conflicts.
    pub fn conflict(mut self, constraints: &[ConstraintId], variables: &[Var]) -> Self {
        for constraint in constraints {
            self.scene.nodes[constraint.index()].shaded = true;
        }
        for &variable in variables {
            (self.scene.links_of(variable)).for_each(|link| link.shaded = true);
        }
        self
    }

    /// Shades the `constraints` that have a cost in the solution.
    pub fn paid(mut self, constraints: impl IntoIterator<Item = ConstraintId>) -> Self {
        for constraint in constraints {
            self.scene.nodes[constraint.index()].shaded = true;
            self.scene.shading = "paid for";
        }
        self
    }

    /// Writes each variable's or edge's weight beside it. Any further weights are left out.
    pub fn weights(mut self, weights: &Weights) -> Self {
        assert!(
            weights.len() >= self.variable_count,
            "one weight a variable"
        );
        for index in 0..self.variable_count {
            (self.scene).show_weight(Var::new(index), &weights.exact(index).to_string());
        }
        self
    }

    /// Shows a cut: colours each vertex by its side, and marks the edges that cross.
    pub fn sides(mut self, sides: &[bool]) -> Self {
        assert_eq!(sides.len(), self.scene.nodes.len(), "one side a vertex");
        for (node, &side) in self.scene.nodes.iter_mut().zip(sides) {
            node.kind = NodeKind::Side(side);
        }
        let mut crossing = 0;
        for link in &mut self.scene.links {
            let [u, v] = link.ends.map(|end| sides[end as usize]);
            link.kind = LinkKind::chosen_if(u != v);
            if u != v {
                crossing += 1;
            }
        }
        self.heading(format!("Cut: {}", counted(crossing, "edge")))
    }

    /// Replaces the heading that the answer gave.
    pub fn heading(mut self, heading: impl Into<String>) -> Self {
        self.scene.heading = heading.into();
        self
    }

    /// A self-contained SVG image.
    pub fn to_svg(&self) -> Result<String, TooLarge> {
        admit_canvas(self.scene.nodes.len(), self.scene.links.len())?;
        Ok(svg::draw(&self.scene).finish(&self.scene.heading))
    }

    /// A graph in Graphviz's DOT language.
    pub fn to_dot(&self) -> String {
        written(|out| dot::write(&self.scene, out))
    }

    /// A self-contained HTML page that plays the engine's `steps`.
    ///
    /// If the run needed no search, the last caption says so and gives `advice`, a clause that
    /// tells how the caller's users get a longer run.
    pub fn to_trace(&self, steps: &[Step], advice: &str) -> Result<String, TraceError> {
        let (instance, variable) = self.source.as_ref().ok_or(TraceError::NoRun)?;
        trace::page(&Run {
            instance,
            scene: &self.scene,
            variable,
            steps,
            advice,
        })
    }

    fn heading_of_solution(&self, values: &[bool]) -> String {
        let edges = counted(values.iter().filter(|&&chosen| chosen).count(), "edge");
        match self.subject {
            Subject::Instance => "Solution".to_owned(),
            Subject::Matching { capacity: 1 } => format!("Maximum matching: {edges}"),
            Subject::Matching { capacity } => {
                format!("Largest subgraph with degrees at most {capacity}: {edges}")
            }
            Subject::Factor => format!("Factor: {edges}"),
        }
    }

    fn heading_of_refusal(&self) -> &'static str {
        match self.subject {
            Subject::Factor => "No factor",
            Subject::Instance | Subject::Matching { .. } => "No solution",
        }
    }
}
