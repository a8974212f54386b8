//! The decoding tree of a code under a set of leaves.

use std::collections::BTreeMap;
use std::ops::{Index, Range};

use specsc_arch::{Algorithm, Leaf, Schedule};
use specsc_code::Code;

use crate::GeneralLeaf;
use crate::general::Matcher;

/// A node's place in [`Tree::nodes`]. Not its heap id.
pub type NodeIndex = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NodeKind {
    Inner {
        left: NodeIndex,
        right: NodeIndex,
    },
    /// `R0` of any size, or another leaf from size 2 up. A leaf beyond the eight appears as `PCR`
    /// or `RPC`, whose circuit it extends: see [`Tree::general`].
    Leaf(Leaf),
    /// A node of size 1 that is not `R0`: a hard decision, or 0 if frozen.
    Bit,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Node {
    /// Heap order: root 0, children `2i+1` and `2i+2`.
    pub id: u32,
    /// log2 of the size.
    pub level: u8,
    /// The first position of the code that the node covers.
    pub offset: u32,
    /// Its number of information bits.
    pub info: u32,
    /// Its minimum distance; 0 if all frozen.
    pub distance: u32,
    /// The length of its leading run of frozen bits.
    pub leading_frozen: u32,
    pub kind: NodeKind,
}

impl Node {
    pub fn size(&self) -> usize {
        1 << self.level
    }

    pub fn positions(&self) -> Range<usize> {
        self.offset as usize..self.offset as usize + self.size()
    }

    pub fn children(&self) -> Option<(NodeIndex, NodeIndex)> {
        match self.kind {
            NodeKind::Inner { left, right } => Some((left, right)),
            _ => None,
        }
    }

    /// G of the `parity` exit, if the node can have one.
    pub fn parity_groups(&self) -> Option<u32> {
        let longest = self.leading_frozen.min(self.size() as u32 / 2);
        longest.checked_ilog2().map(|log| 1 << log)
    }

    fn matches(&self, leaf: Leaf) -> bool {
        let size = self.size() as u32;
        let frozen = size - self.info;
        // Every leaf's profile is a run of frozen bits, then a run of information bits.
        self.leading_frozen == frozen
            && match leaf {
                Leaf::R0 => self.info == 0,
                Leaf::R1 => size >= 2 && frozen == 0,
                Leaf::Rep => size >= 2 && self.info == 1,
                Leaf::Spc => size >= 2 && frozen == 1,
                Leaf::Rep2 => size >= 4 && self.info == 2,
                Leaf::Spc2 => size >= 4 && frozen == 2,
                Leaf::Rpc => size >= 4 && frozen == 3,
                Leaf::Pcr => size >= 4 && self.info == 3,
            }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tree {
    code: Code,
    nodes: Vec<Node>,
    general: BTreeMap<NodeIndex, GeneralLeaf>,
}

impl Tree {
    pub fn new(code: &Code, schedule: &Schedule) -> Self {
        Self::of(code, &schedule.clone().into())
    }

    pub fn of(code: &Code, schedule: &Algorithm) -> Self {
        Self::with_single_bits(code, schedule, &[])
    }

    /// No leaf covers a position of `single`.
    pub(crate) fn with_single_bits(code: &Code, schedule: &Algorithm, single: &[u32]) -> Self {
        let mut tree = Self { code: code.clone(), nodes: Vec::new(), general: BTreeMap::new() };
        tree.grow(schedule, &Matcher::new(schedule), single, 0, code.n().ilog2() as u8, 0);
        tree
    }

    pub fn code(&self) -> &Code {
        &self.code
    }

    /// In the order of decoding: a node, its left subtree, its right subtree. The root is first.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The indices of a node and all below it.
    pub fn subtree(&self, root: NodeIndex) -> Range<NodeIndex> {
        let mut last = root;
        while let Some((_, right)) = self[last].children() {
            last = right;
        }
        root..last + 1
    }

    /// What a node is, if it is a leaf beyond the eight.
    #[inline]
    pub fn general(&self, index: NodeIndex) -> Option<&GeneralLeaf> {
        self.general.get(&index)
    }

    /// Every leaf beyond the eight, in tree order.
    pub fn general_leaves(&self) -> impl Iterator<Item = (&Node, &GeneralLeaf)> {
        self.general.iter().map(|(&index, leaf)| (&self[index], leaf))
    }

    /// `inner`, `bit`, or the name of a leaf.
    pub fn kind_name(&self, index: NodeIndex) -> &'static str {
        match self[index].kind {
            NodeKind::Inner { .. } => "inner",
            NodeKind::Leaf(leaf) => self.general(index).map_or(leaf.name(), |it| it.name),
            NodeKind::Bit => "bit",
        }
    }

    /// The parent of each node; the root has none.
    pub fn parents(&self) -> Vec<Option<NodeIndex>> {
        let mut parents = vec![None; self.nodes.len()];
        for (index, node) in (0..).zip(&self.nodes) {
            for child in node.children().into_iter().flat_map(<[_; 2]>::from) {
                parents[child as usize] = Some(index);
            }
        }
        parents
    }

    /// The node with a heap id, if the tree has it.
    pub fn find(&self, id: u32) -> Option<NodeIndex> {
        let path = u64::from(id) + 1;
        (0..path.ilog2()).rev().try_fold(0, |index, turn| {
            self[index]
                .children()
                .map(|(left, right)| if path >> turn & 1 == 0 { left } else { right })
        })
    }

    fn grow(
        &mut self,
        schedule: &Algorithm,
        matcher: &Matcher<'_>,
        single: &[u32],
        id: u32,
        level: u8,
        offset: u32,
    ) -> NodeIndex {
        let profile = &self.code.mask()[offset as usize..][..1 << level];
        let info_indices =
            || (0u32..).zip(profile).filter(|(_, info)| **info).map(|(index, _)| index);
        let mut node = Node {
            id,
            level,
            offset,
            info: info_indices().count() as u32,
            distance: info_indices().map(|index| 1 << index.count_ones()).min().unwrap_or(0),
            leading_frozen: info_indices().next().unwrap_or(1 << level),
            kind: NodeKind::Bit,
        };
        let enabled = |leaf: &Leaf| {
            let limit = schedule.leaf_limits.0.get(&(*leaf).into());
            schedule.leaves.contains(leaf)
                && (schedule.list_from_the_start().is_none() || Leaf::OF_A_LIST.contains(leaf))
                && !single.iter().any(|&at| node.positions().contains(&(at as usize)))
                && limit.is_none_or(|&limit| 1 << level <= limit)
        };
        let leaf = Leaf::ALL.iter().copied().filter(enabled).find(|&leaf| node.matches(leaf));
        let general = match leaf {
            _ if schedule.list_from_the_start().is_some() => None,
            Some(_) => matcher.custom(profile),
            None => matcher.custom(profile).or_else(|| matcher.family(profile)),
        };
        let leaf = general.as_ref().map(|it| it.stand_in(node.size())).or(leaf);
        node.kind = leaf.map_or(NodeKind::Bit, NodeKind::Leaf);
        let index = self.nodes.len();
        self.general.extend(general.map(|it| (index as NodeIndex, it)));
        self.nodes.push(node);
        if leaf.is_none() && level > 0 {
            let left = self.grow(schedule, matcher, single, 2 * id + 1, level - 1, offset);
            let right = self.grow(
                schedule,
                matcher,
                single,
                2 * id + 2,
                level - 1,
                offset + (1 << (level - 1)),
            );
            self.nodes[index].kind = NodeKind::Inner { left, right };
        }
        index as NodeIndex
    }
}

impl Index<NodeIndex> for Tree {
    type Output = Node;

    fn index(&self, index: NodeIndex) -> &Node {
        &self.nodes[index as usize]
    }
}
