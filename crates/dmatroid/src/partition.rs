//! Union-find over `0..len`.

pub(crate) struct Partition {
    /// No parent is above its child, so a root is the least member of its block.
    parent: Vec<usize>,
}

impl Partition {
    pub fn singletons(len: usize) -> Self {
        let parent = (0..len).collect();
        Self { parent }
    }

    fn root(&mut self, mut member: usize) -> usize {
        while self.parent[member] != member {
            self.parent[member] = self.parent[self.parent[member]];
            member = self.parent[member];
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.parent[a.max(b)] = a.min(b);
    }

    /// The blocks, each sorted, in the order of their least members.
    pub fn blocks(mut self) -> Vec<Vec<usize>> {
        let mut blocks: Vec<Vec<usize>> = Vec::new();
        let mut block_of = vec![0; self.parent.len()];
        for member in 0..block_of.len() {
            let root = self.root(member);
            if root == member {
                block_of[root] = blocks.len();
                blocks.push(Vec::new());
            }
            blocks[block_of[root]].push(member);
        }
        blocks
    }
}
