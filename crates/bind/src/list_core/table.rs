//! A code as the list decoder's tables have it: its leaves in order, and the columns of its check.

use specsc_arch::{Leaf, Operation};
use specsc_code::polar_transform;
use specsc_compiler::internal::WordCheck;
use specsc_compiler::{Graph, NodeIndex, NodeKind};

/// The kinds of leaf, by their number in `specsc_list_walker`.
pub const KINDS: [Leaf; 8] =
    [Leaf::R0, Leaf::Rep, Leaf::R1, Leaf::Spc, Leaf::Rep2, Leaf::Pcr, Leaf::Spc2, Leaf::Rpc];
/// The bits of a table's word besides `forced_by` and `skips`.
pub const FIXED_BITS: u32 = 11;

/// What the circuits need to know of a leaf or a single bit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LeafShape {
    /// A single bit is R0, or REP if it is free.
    pub kind: Leaf,
    pub level: u8,
    pub splits: u32,
    /// Whether its LLRs are worked out.
    pub is_fed: bool,
}

/// A word of the table of leaves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TableLeaf {
    pub shape: LeafShape,
    pub offset: u32,
    /// The bit of the syndrome that it equals.
    pub forced_by: Option<u32>,
    /// The levels at which a right child follows that is frozen and not fed.
    pub skips: u32,
}

impl LeafShape {
    /// The operation whose cycles it takes, if it takes any before its splits.
    pub fn timed_as(self) -> Option<Operation> {
        let operation = match self.kind {
            Leaf::R0 => Operation::Rep,
            Leaf::R1 if self.splits > 0 => Operation::Spc,
            kind => kind.into(),
        };
        (self.is_fed && self.level > 0).then_some(operation)
    }

    pub fn takes_signs(self) -> bool {
        matches!(self.kind, Leaf::R1 | Leaf::Spc | Leaf::Spc2 | Leaf::Rpc)
    }

    /// How many of its weakest LLRs a list has to find. SPC's weakest goes with every flip.
    pub fn weakest(self) -> u32 {
        match self.kind {
            Leaf::R1 => self.splits,
            Leaf::Spc => self.splits + 1,
            _ => 0,
        }
    }
}

impl TableLeaf {
    /// Its word, where `forced_by` has so many bits.
    pub fn word(self, forced_bits: u32) -> u64 {
        let LeafShape { kind, level, splits, is_fed } = self.shape;
        let kind = KINDS.iter().position(|&known| known == kind).unwrap_or(0) as u32;
        let fields = [
            (self.skips, 0),
            (self.forced_by.map_or(0, |bit| bit + 1), forced_bits),
            (splits, 3),
            (is_fed.into(), 1),
            (kind, 3),
            (level.into(), 4),
        ];
        fields.iter().fold(0, |word, &(value, bits)| word << bits | u64::from(value))
    }
}

/// The leaves of one pass.
pub fn leaves_of(graph: &Graph) -> Vec<TableLeaf> {
    let forced = graph.word_checks().first().filter(|_| graph.paths() > 1);
    let mut table: Vec<TableLeaf> = Vec::new();
    for (index, node) in (0 as NodeIndex..).zip(graph.tree().nodes()) {
        let mut forced_bits = forced.into_iter().flat_map(|check| &check.forced);
        let forced_by = forced_bits.find(|bit| bit.position == node.offset).map(|bit| bit.bit);
        let kind = match node.kind {
            NodeKind::Inner { .. } => continue,
            NodeKind::Leaf(kind) => kind,
            NodeKind::Bit if node.info == 1 && forced_by.is_none() => Leaf::Rep,
            NodeKind::Bit => Leaf::R0,
        };
        let (level, is_fed) = (node.level, graph.needs_llrs(index));
        match table.last_mut().filter(|_| !is_fed && node.offset >> level & 1 == 1) {
            Some(before) => before.skips |= 1 << level,
            None => {
                let shape = LeafShape { kind, level, splits: graph.splits(index), is_fed };
                table.push(TableLeaf { shape, offset: node.offset, forced_by, skips: 0 });
            }
        }
    }
    table
}

/// For each position, what a 1 there in its own leaf's word adds to the syndrome.
pub fn columns_of(leaves: &[TableLeaf], check: &WordCheck) -> Vec<u64> {
    let mut columns = vec![0; check.of_message.len()];
    for leaf in leaves.iter().filter(|leaf| leaf.shape.is_fed) {
        let positions = leaf.offset as usize..(leaf.offset + (1 << leaf.shape.level)) as usize;
        let own = &mut columns[positions.clone()];
        own.copy_from_slice(&check.of_message[positions]);
        // A test of one side of the transform is its transpose on the other.
        own.reverse();
        polar_transform(own);
        own.reverse();
    }
    columns
}
