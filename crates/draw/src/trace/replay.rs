//! The labeling, trees and blossoms after each step, and how they make the picture look.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use edgecsp_core::engine::Step;
use edgecsp_core::{ConstraintId, Instance, Labeling, Port, Var};

/// The style sheet has this many colours for trees, and shades for nested blossoms.
const COLOURS: usize = 5;
const SHADES: usize = 3;

/// Something in the picture that can change its look. It displays as its name in the page.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Port(Port),
    Variable(Var),
    Constraint(ConstraintId),
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Port(port) => write!(f, "p{}", port.index()),
            Self::Variable(variable) => write!(f, "v{}", variable.index()),
            Self::Constraint(constraint) => write!(f, "c{}", constraint.index()),
        }
    }
}

/// The words that the style sheet matches on, for each part that has any.
#[derive(Default)]
pub struct Looks(BTreeMap<Part, BTreeSet<String>>);

impl Looks {
    fn add(&mut self, part: Part, word: &str) {
        self.0.entry(part).or_default().insert(word.to_owned());
    }

    /// The parts that look different in `self`, with their new words.
    pub fn changes_since(&self, before: &Self) -> BTreeMap<String, String> {
        let parts = self.0.keys().chain(before.0.keys());
        let change = |part: &Part| {
            let words = self.0.get(part).into_iter().flatten().map(String::as_str);
            (part.to_string(), words.collect::<Vec<_>>().join(" "))
        };
        let changed = parts.filter(|part| self.0.get(part) != before.0.get(part));
        changed.map(change).collect()
    }
}

struct Tree {
    colour: usize,
    is_closed: bool,
    entries: Vec<Port>,
    /// Inner ones first.
    blossoms: Vec<Blossom>,
}

struct Blossom {
    bridge: Var,
    /// The constraints on its cycle and in the blossoms that the cycle touches.
    constraints: BTreeSet<ConstraintId>,
}

pub struct Replay<'a> {
    instance: &'a Instance,
    /// Indexed by variable.
    ports: Vec<Vec<Port>>,
    labeling: Labeling,
    trees: BTreeMap<Var, Tree>,
    planted: usize,
}

impl<'a> Replay<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let mut ports = vec![Vec::new(); instance.variable_count()];
        for port in (0..instance.port_count()).map(Port::new) {
            ports[instance.literal(port).var().index()].push(port);
        }
        Self {
            instance,
            ports,
            labeling: Labeling::from_fn(instance, |_| false),
            trees: BTreeMap::new(),
            planted: 0,
        }
    }

    pub fn inconsistent(&self) -> Vec<Var> {
        self.labeling.inconsistent_variables(self.instance)
    }

    pub fn has_tree(&self, root: Var) -> bool {
        self.trees.contains_key(&root)
    }

    /// The `named` constraints of a cycle with those of its bridge, which an inner blossom may hide.
    pub fn cycle(&self, bridge: Var, named: &[ConstraintId]) -> Vec<ConstraintId> {
        let ends = self.ports[bridge.index()].iter();
        let ends = ends.map(|&port| self.instance.constraint_of(port));
        ends.chain(named.iter().copied()).collect()
    }

    pub fn apply(&mut self, step: &Step) {
        match step {
            Step::Start { labeling } => self.labeling = labeling.clone(),
            Step::Plant { root } => self.plant(*root),
            Step::Grow { root, entry } => self.change(root, |tree| tree.entries.push(*entry)),
            Step::Contract {
                root,
                bridge,
                constraints,
            } => {
                let cycle = self.cycle(*bridge, constraints);
                self.change(root, |tree| tree.contract(*bridge, &cycle));
            }
            Step::Flip { ports } => ports.iter().for_each(|&port| self.labeling.flip(port)),
            Step::Fell { root } => drop(self.trees.remove(root)),
            Step::Close { root } => self.change(root, |tree| tree.is_closed = true),
            _ => {}
        }
        // A trial can repair the root of a closed tree, which no step then takes down.
        let inconsistent = self.inconsistent();
        (self.trees).retain(|root, tree| !tree.is_closed || inconsistent.contains(root));
    }

    fn plant(&mut self, root: Var) {
        let tree = Tree {
            colour: self.planted % COLOURS,
            is_closed: false,
            entries: Vec::new(),
            blossoms: Vec::new(),
        };
        self.planted += 1;
        self.trees.insert(root, tree);
    }

    fn change(&mut self, root: &Var, change: impl FnOnce(&mut Tree)) {
        self.trees.get_mut(root).map(change);
    }

    /// The present state, with what `step` has just done in focus.
    pub fn looks(&self, step: Option<&Step>) -> Looks {
        let mut looks = Looks::default();
        for &port in self.ports.iter().flatten() {
            if self.labeling.get(port) {
                looks.add(Part::Port(port), "one");
            }
        }
        for variable in self.inconsistent() {
            looks.add(Part::Variable(variable), "inconsistent");
        }
        for (&root, tree) in &self.trees {
            self.show_tree(root, tree, &mut looks);
        }
        let is_of_blossom = matches!(step, Some(Step::Contract { .. } | Step::Lift { .. }));
        for part in step.map_or(Vec::new(), |step| self.focus(step)) {
            looks.add(part, if is_of_blossom { "active" } else { "focus" });
        }
        looks
    }

    fn show_tree(&self, root: Var, tree: &Tree, looks: &mut Looks) {
        let colour = match tree.is_closed {
            true => "closed".to_owned(),
            false => format!("colour{}", tree.colour),
        };
        for variable in self.entered(tree).chain([root]) {
            for &port in &self.ports[variable.index()] {
                looks.add(Part::Port(port), "tree");
                looks.add(Part::Port(port), &colour);
            }
        }
        (tree.entries.iter()).for_each(|&entry| looks.add(Part::Port(entry), "entry"));
        let mut depths = BTreeMap::<Part, usize>::new();
        for blossom in &tree.blossoms {
            looks.add(Part::Variable(blossom.bridge), "bridge");
            (self.parts_of(tree, blossom)).for_each(|part| *depths.entry(part).or_default() += 1);
        }
        for (part, depth) in depths {
            looks.add(part, "blossom");
            looks.add(part, &format!("depth{}", depth.min(SHADES)));
        }
    }

    fn entered(&self, tree: &Tree) -> impl Iterator<Item = Var> {
        (tree.entries.iter()).map(|&entry| self.instance.literal(entry).var())
    }

    /// The constraints of `blossom`, and the tree's variables and bridges that join two of them.
    fn parts_of(&self, tree: &Tree, blossom: &Blossom) -> impl Iterator<Item = Part> {
        let is_inside =
            |port: &Port| (blossom.constraints).contains(&self.instance.constraint_of(*port));
        let bridges = tree.blossoms.iter().map(|other| other.bridge);
        let mut variables: BTreeSet<Var> = self.entered(tree).chain(bridges).collect();
        variables.retain(|variable| self.ports[variable.index()].iter().all(is_inside));
        let constraints = blossom.constraints.iter().copied().map(Part::Constraint);
        constraints.chain(variables.into_iter().map(Part::Variable))
    }

    fn focus(&self, step: &Step) -> Vec<Part> {
        match *step {
            Step::Plant { root } | Step::Close { root } => vec![Part::Variable(root)],
            Step::Grow { entry, .. } => vec![Part::Constraint(self.instance.constraint_of(entry))],
            Step::Trial { constraint } => vec![Part::Constraint(constraint)],
            Step::Flip { ref ports } => ports.iter().copied().map(Part::Port).collect(),
            Step::Contract { bridge, .. } | Step::Lift { bridge } => {
                let growing = self.trees.values().filter(|tree| !tree.is_closed);
                let blossoms =
                    growing.flat_map(|tree| tree.blossoms.iter().map(move |b| (tree, b)));
                let found = blossoms.filter(|(_, blossom)| blossom.bridge == bridge);
                found
                    .flat_map(|(tree, blossom)| self.parts_of(tree, blossom))
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Tree {
    fn contract(&mut self, bridge: Var, cycle: &[ConstraintId]) {
        let mut constraints: BTreeSet<ConstraintId> = cycle.iter().copied().collect();
        for inner in &self.blossoms {
            if cycle
                .iter()
                .any(|member| inner.constraints.contains(member))
            {
                constraints.extend(&inner.constraints);
            }
        }
        self.blossoms.push(Blossom {
            bridge,
            constraints,
        });
    }
}
