//! The fields of an instruction. Images of programmable decoders store them in this order.

use super::Core;
use crate::BoundDesign;

/// A tree level, a leaf's code, or log2 of a number of beats.
const SMALL_NUMBER_BITS: u32 = 4;

macro_rules! fields {
    ($(#[doc = $meaning:literal] $field:ident = $name:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Field { $(#[doc = $meaning] $field,)* }

        impl Field {
            /// From bit 0 up.
            pub const ALL: &[Self] = &[$(Self::$field),*];

            /// Its name in the Verilog.
            pub fn name(self) -> &'static str {
                match self { $(Self::$field => $name,)* }
            }

            pub fn meaning(self) -> &'static str {
                match self { $(Self::$field => $meaning.trim_ascii(),)* }
            }
        }
    };
}

fields! {
    /// which leaf it is, or the groups of its parity search
    Operation = "operation",
    /// its way through the datapath
    Path = "path",
    /// log2 of its node's size
    Level = "level",
    /// log2 of its beats
    LogBeats = "log_beats",
    /// it is a frame's last, and hands the root's word over
    Stores = "stores",
    /// a bit for each level below its own, whose open nodes the frame leaves
    LevelsBelow = "levels_below",
    /// it has one beat
    IsSingle = "is_single",
    /// its node is the root
    ReadsChannel = "reads_channel",
    /// it is an f or a g
    Feeds = "feeds",
    /// it is a g
    IsG = "is_g",
    /// the beat that the next instruction waits for
    Wake = "wake",
    /// the cycles that the model adds to its path
    Hold = "hold",
    /// the level of its result
    WordLevel = "word_level",
    /// a node's word is known when it ends
    MakesWord = "makes_word",
    /// that word starts from signs, not from zeros
    TakesSigns = "takes_signs",
    /// the level to which that word climbs
    TopLevel = "top_level",
    /// levels with a left sibling: the low ones for the word it makes, the others for the one it reads
    Lefts = "lefts",
    /// levels with an all-frozen right sibling, likewise
    ZeroRights = "zero_rights",
    /// it is a g whose left child is all frozen
    LeftIsFrozen = "left_is_frozen",
    /// the level of the signs in memory that the word it reads starts from, or 0
    WideLeafLevel = "wide_leaf_level",
    /// its node's syndrome is checked
    ChecksNode = "checks_node",
    /// the child that it feeds is checked early
    ChecksChild = "checks_child",
    /// it carries its node's parity search
    Searches = "searches",
    /// its node's right child is speculated
    LaunchesJob = "launches_job",
    /// that candidate can be tested after it
    JoinsJob = "joins_job",
}

/// The widths of the fields in one design.
#[derive(Debug, Clone, Copy)]
pub struct InstructionFormat {
    levels: u32,
    /// Up to the highest that has a check.
    checked_levels: u32,
    hold_bits: u32,
    /// Of a program's address.
    pub address_bits: u32,
}

impl InstructionFormat {
    pub fn new(design: &BoundDesign<'_>, core: &Core) -> Self {
        let units = || std::iter::once(&core.main).chain(&core.branch);
        let hold = units().map(|unit| unit.longest_hold).max().unwrap_or(0);
        // The main unit has one more instruction, which stores the word.
        let longest = units().map(|unit| unit.program.len() as u32 + 1).max().unwrap_or(0);
        let words = design.hardware.programmable.map_or(longest, |store| store.instructions);
        let index_bits = |count: u32| count.next_power_of_two().ilog2().max(1);
        Self {
            levels: design.top_level().into(),
            checked_levels: (core.exits.bits() | core.branches.bits()).checked_ilog2().unwrap_or(0)
                + 1,
            hold_bits: index_bits(hold + 1),
            address_bits: index_bits(words),
        }
    }

    pub fn width(&self, field: Field) -> u32 {
        use Field::*;
        match field {
            Operation | Level | LogBeats | WordLevel | TopLevel | WideLeafLevel => {
                SMALL_NUMBER_BITS
            }
            Path => 3,
            Wake => 2,
            LevelsBelow => self.checked_levels,
            Hold => self.hold_bits,
            Lefts | ZeroRights => self.levels,
            _ => 1,
        }
    }

    pub fn offset(&self, field: Field) -> u32 {
        Field::ALL[..field as usize].iter().map(|&lower| self.width(lower)).sum()
    }

    pub fn bits(&self) -> u32 {
        Field::ALL.iter().map(|&field| self.width(field)).sum()
    }
}

/// The leaves that a tree decides, in the order of their codes.
pub fn leaf_operations() -> impl Iterator<Item = specsc_arch::Operation> {
    crate::Circuit::TREES.iter().flat_map(|circuit| circuit.operations().iter().copied())
}

/// The value of [`Field::Operation`] for a leaf, and 0 for any other operation.
pub fn leaf_code(operation: specsc_arch::Operation) -> u32 {
    leaf_operations().position(|leaf| leaf == operation).unwrap_or(0) as u32
}

/// Its value for a parity search on four groups, which no leaf is.
pub fn four_groups_code() -> u32 {
    leaf_operations().count() as u32
}

/// The values of [`Field::Path`], in order. The root's word is stored on the path after these.
pub const PATHS: [super::Path; 5] = {
    use super::Path::*;
    [Pes, Merged, Bits, Tree, Small]
};
