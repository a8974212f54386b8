//! What a graph asks of the hardware, in one pass over its tree.

use std::collections::BTreeMap;

use specsc_arch::{Leaf, Operation};
use specsc_compiler::{Graph, Node, NodeKind, Role, Tree};

use crate::{BoundUnit, CheckForm, Circuit, Finishes, Resource};

/// A set of tree levels. A node of level l has 2^l values.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Levels(u32);

impl FromIterator<u8> for Levels {
    fn from_iter<I: IntoIterator<Item = u8>>(levels: I) -> Self {
        Self(levels.into_iter().fold(0, |set, level| set | 1 << level))
    }
}

impl Levels {
    pub(crate) fn insert(&mut self, level: u8) {
        self.0 |= 1 << level;
    }

    /// Bit l is set for level l.
    pub fn bits(self) -> u32 {
        self.0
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
#[non_exhaustive]
pub struct Workload {
    /// The level of the largest.
    pub top: u8,
    pub inner: Levels,
    /// The levels of its leaves. R0 needs no circuit, and is left out.
    pub leaves: Levels,
    /// Its `f`, `g` and leaf operations, and its `combine` operations.
    pub steps: u64,
    pub combines: u64,
    /// The levels at which it runs each of those steps.
    operations: BTreeMap<Operation, Levels>,
}

impl Workload {
    fn add(&mut self, tree: &Tree, node: &Node) {
        self.top = self.top.max(node.level);
        match node.kind {
            NodeKind::Inner { left, right } => {
                self.inner.insert(node.level);
                self.combines += 1;
                for (feed, child) in [(Operation::F, left), (Operation::G, right)] {
                    if tree[child].kind != NodeKind::Leaf(Leaf::R0) {
                        self.add_step(feed, node.level);
                    }
                }
            }
            NodeKind::Bit | NodeKind::Leaf(Leaf::R0) => {}
            NodeKind::Leaf(leaf) => {
                self.leaves.insert(node.level);
                self.add_step(leaf.into(), node.level);
            }
        }
    }

    fn add_step(&mut self, operation: Operation, level: u8) {
        self.operations.entry(operation).or_default().insert(level);
        self.steps += 1;
    }

    /// Each operation of a circuit that it runs, at each level where it does.
    pub fn on(&self, circuit: Circuit) -> impl Iterator<Item = (Operation, u8)> + Clone {
        circuit.operations().iter().flat_map(|&operation| {
            let levels = self.operations.get(&operation).copied().unwrap_or_default();
            levels.iter().map(move |level| (operation, level))
        })
    }

    /// The trees that its leaves use.
    pub(crate) fn trees(&self) -> impl Iterator<Item = Circuit> {
        Circuit::TREES.iter().copied().filter(|&circuit| self.on(circuit).next().is_some())
    }

    /// The part of it at one level.
    pub(crate) fn at(&self, level: u8) -> Self {
        let only = |levels: Levels| Levels(levels.0 & 1 << level);
        let operations = self.operations.iter().map(|(&it, &levels)| (it, only(levels))).collect();
        Self { inner: only(self.inner), leaves: only(self.leaves), operations, ..*self }
    }

    /// Whether it has PCR or RPC on that circuit, whose decisions weigh all four groups.
    pub(crate) fn has_wide_decision(&self, circuit: Circuit) -> bool {
        self.on(circuit).any(|(operation, _)| matches!(operation, Operation::Pcr | Operation::Rpc))
    }

    /// The length of a unit's program for it.
    pub(crate) fn instructions(&self, unit: &BoundUnit<'_>) -> u64 {
        self.steps + if unit.keys.fuses(Operation::Combine) { 0 } else { self.combines }
    }

    /// The level of its largest leaf.
    pub fn leaf_level(&self) -> u8 {
        self.leaves.highest().unwrap_or(1)
    }
}

#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Needs {
    pub main: Workload,
    /// All speculated right branches together, since any unit may be given any of them.
    pub branch: Workload,
    /// The exits on side logic, and those that are jobs.
    pub syndromes: Levels,
    pub parities: Levels,
    /// Of `syndromes`: where a left or a right child is checked early, and where `tree_parity` is.
    pub early_lefts: Levels,
    pub early_rights: Levels,
    pub tree_parities: Levels,
    /// The levels of the right children that follow another in a chain.
    pub chained: Levels,
    /// By the right child's level.
    pub branches: Levels,
    /// The exits that a speculative unit tries within a branch: on signs, and after a search.
    pub inner_syndromes: Levels,
    pub inner_parities: Levels,
    /// The checks that the main unit's program starts.
    pub check_starts: u64,
}

impl Needs {
    pub(crate) fn of(graph: &Graph, has_units: bool) -> Self {
        let tree = graph.tree();
        let mut needs = Self::default();
        let mut in_branch = vec![false; tree.nodes().len()];
        for (id, check) in (0..).zip(graph.checks()) {
            let (node, form) = (&tree[check.node], CheckForm::in_graph(graph, id));
            match form.role {
                Role::Early if node.id % 2 == 1 => needs.early_lefts.insert(node.level),
                Role::Early => needs.early_rights.insert(node.level),
                Role::TreeParity => needs.tree_parities.insert(node.level),
                Role::Chain => {
                    // It is made by the checkers of its links.
                    needs.chained.insert(node.level - 1);
                    continue;
                }
                _ => {}
            }
            let is_inner = check.within.is_some();
            if !has_units && (is_inner || form.resource == Resource::SpeculativeUnit) {
                continue;
            }
            needs.check_starts += u64::from(!is_inner);
            match (form.finishes, is_inner, form.searches()) {
                (Finishes::Node, true, false) => needs.inner_syndromes.insert(node.level),
                (Finishes::Node, true, true) => needs.inner_parities.insert(node.level),
                (Finishes::Node, false, false) => needs.syndromes.insert(node.level),
                (Finishes::Node, false, true) => needs.parities.insert(node.level),
                (Finishes::RightChild, ..) => {
                    needs.branches.insert(node.level - 1);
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
}
