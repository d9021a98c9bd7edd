//! A connected plane graph, refined to a triangulated disc without parallel edges.

use hashbrown::{HashMap, HashSet};

/// Nodes are those of the faces, renumbered, and then the ones added inside faces.
pub(super) struct Disc {
    /// The caller's number for each of its nodes.
    pub names: Vec<usize>,
    pub node_count: usize,
    /// Each runs counter-clockwise, and has the share of the area that it should get.
    pub triangles: Vec<([usize; 3], f64)>,
    /// The nodes of the rim, clockwise.
    pub rim: Vec<usize>,
}

impl Disc {
    /// `faces` are closed walks of at least three nodes, all running the same way round.
    pub fn new(faces: &[Vec<usize>], outside: usize) -> Self {
        let mut numbers = HashMap::new();
        let mut names = Vec::new();
        for &name in faces.iter().flatten() {
            numbers.entry(name).or_insert_with(|| {
                names.push(name);
                names.len() - 1
            });
        }
        let mut disc = Self {
            node_count: names.len(),
            names,
            triangles: Vec::new(),
            rim: Vec::new(),
        };
        for (index, face) in faces.iter().enumerate() {
            let mut walk: Vec<usize> = face.iter().map(|name| numbers[name]).collect();
            if walk.iter().collect::<HashSet<_>>().len() < walk.len() {
                walk = disc.line(&walk);
            }
            if index == outside {
                disc.rim = walk;
            } else {
                disc.fill(&walk);
            }
        }
        disc
    }

    /// Lines a walk that repeats a node with a ring of new nodes, and returns the ring.
    fn line(&mut self, walk: &[usize]) -> Vec<usize> {
        let ring: Vec<usize> = (self.node_count..self.node_count + walk.len()).collect();
        self.node_count += walk.len();
        for (i, next) in (0..walk.len()).zip((1..walk.len()).chain([0])) {
            self.triangles.push(([walk[i], walk[next], ring[i]], 0.3));
            self.triangles
                .push(([ring[i], walk[next], ring[next]], 0.3));
        }
        ring
    }

    fn fill(&mut self, cycle: &[usize]) {
        if let &[a, b, c] = cycle {
            return self.triangles.push(([a, b, c], 1.0));
        }
        let share = (cycle.len() - 2) as f64 / cycle.len() as f64;
        let sides = cycle.iter().zip(cycle.iter().cycle().skip(1));
        self.triangles
            .extend(sides.map(|(&from, &to)| ([from, to, self.node_count], share)));
        self.node_count += 1;
    }
}
