//! What a graph asks of the hardware, in one pass over its tree.

use specsc_arch::Leaf;
use specsc_compiler::{CheckKind, Graph, Node, NodeKind, Tree};

/// Leaves that an adder tree decides, and those that a comparator tree decides.
pub(crate) const SUMMED: [Leaf; 3] = [Leaf::Rep, Leaf::Rep2, Leaf::Pcr];
pub(crate) const SEARCHED: [Leaf; 3] = [Leaf::Spc, Leaf::Spc2, Leaf::Rpc];

/// A set of tree levels. A node of level l has 2^l values.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Levels(u32);

impl Levels {
    fn insert(&mut self, level: u8) {
        self.0 |= 1 << level;
    }

    pub fn iter(self) -> impl Iterator<Item = u8> + Clone {
        (0..32).filter(move |&level| self.contains(level))
    }

    pub fn contains(self, level: u8) -> bool {
        self.0 >> level & 1 == 1
    }

    pub fn highest(self) -> Option<u8> {
        self.0.checked_ilog2().map(|level| level as u8)
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }
}

/// The nodes that one unit decodes.
#[derive(Debug, Clone, Default)]
pub(crate) struct Workload {
    /// The level of the largest.
    pub top: u8,
    pub inner: Levels,
    /// By `Leaf`; R0 needs no circuit, and stays empty.
    leaves: [Levels; 8],
    /// Its `f`, `g` and leaf operations, and its `combine` operations.
    pub steps: u64,
    pub combines: u64,
}

impl Workload {
    fn add(&mut self, tree: &Tree, node: &Node) {
        self.top = self.top.max(node.level);
        match node.kind {
            NodeKind::Inner { left, right } => {
                let is_fed = |child| u64::from(tree[child].kind != NodeKind::Leaf(Leaf::R0));
                self.inner.insert(node.level);
                self.steps += is_fed(left) + is_fed(right);
                self.combines += 1;
            }
            NodeKind::Bit | NodeKind::Leaf(Leaf::R0) => {}
            NodeKind::Leaf(leaf) => {
                self.leaves[leaf as usize].insert(node.level);
                self.steps += 1;
            }
        }
    }

    /// Each of `kinds` that it has, at each level where it has it.
    pub fn leaves(&self, kinds: &[Leaf]) -> Vec<(Leaf, u8)> {
        let at_levels = |&leaf: &Leaf| self.leaves[leaf as usize].iter().map(move |it| (leaf, it));
        kinds.iter().flat_map(at_levels).collect()
    }

    /// The level of its largest leaf.
    pub fn leaf_level(&self) -> u8 {
        self.leaves.iter().filter_map(|levels| levels.highest()).fold(1, u8::max)
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Needs {
    pub main: Workload,
    /// All speculated right branches together, since any unit may be given any of them.
    pub branch: Workload,
    pub syndromes: Levels,
    pub parities: Levels,
    /// By the right child's level.
    pub branches: Levels,
    /// The exits that a speculative unit tries within a branch.
    pub inner_syndromes: Levels,
    pub inner_parities: Levels,
    /// Checks that the main unit's program starts: those on its side logic, and jobs.
    pub syndrome_starts: u64,
    pub job_starts: u64,
}

impl Needs {
    pub fn of(graph: &Graph) -> Self {
        let tree = graph.tree();
        let mut needs = Self::default();
        let mut in_branch = vec![false; tree.nodes().len()];
        for check in graph.checks() {
            let node = &tree[check.node];
            match (check.kind, check.within) {
                (CheckKind::Syndrome, Some(_)) => needs.inner_syndromes.insert(node.level),
                (CheckKind::Parity, Some(_)) => needs.inner_parities.insert(node.level),
                (CheckKind::Syndrome, None) => {
                    needs.syndromes.insert(node.level);
                    needs.syndrome_starts += 1;
                }
                (CheckKind::Parity, None) => {
                    needs.parities.insert(node.level);
                    needs.job_starts += 1;
                }
                (CheckKind::Verify(_), _) => {
                    needs.branches.insert(node.level - 1);
                    needs.job_starts += 1;
                    node.children().into_iter().for_each(|it| in_branch[it.1 as usize] = true);
                }
            }
        }
        for (index, node) in tree.nodes().iter().enumerate() {
            needs.main.add(tree, node);
            if in_branch[index] {
                needs.branch.add(tree, node);
                let children = node.children().into_iter().flat_map(<[_; 2]>::from);
                children.for_each(|child| in_branch[child as usize] = true);
            }
        }
        needs
    }

    /// With no speculative unit no job ever runs, so nothing is built for one.
    pub fn without_jobs(self) -> Self {
        let Self { main, syndromes, syndrome_starts, .. } = self;
        Self { main, syndromes, syndrome_starts, ..Self::default() }
    }
}
