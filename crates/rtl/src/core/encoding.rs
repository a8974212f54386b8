//! The bits of an instruction. The Verilog knows them only by the names that are written here.

use specsc_arch::Operation;
use specsc_bind::{
    BoundDesign, BoundUnit, Circuit, Climb, Core, CoreUnit, Instruction, Path, Wake,
};

/// In the order of their codes. The root's word is stored on the path after these.
pub(super) const PATHS: &[(Path, &str)] = &[
    (Path::Pes, "PES"),
    (Path::Merged, "MERGED"),
    (Path::Bits, "BITS"),
    (Path::Tree, "TREE"),
    (Path::Small, "SMALL"),
];
pub(super) const WAKES: &[(Wake, &str)] = &[
    (Wake::Last, "LAST"),
    (Wake::Bypass, "BYPASS"),
    (Wake::Middle, "MIDDLE"),
    (Wake::First, "FIRST"),
];

/// A name, a width and a meaning.
pub(super) type Field = (&'static str, u32, &'static str);

pub(super) struct Encoding {
    pub fields: Vec<Field>,
    pub pc_bits: u32,
    /// A bit for each level up to the highest that has a check.
    checked_levels: u32,
}

/// The operations of the leaf circuit, in the order of their codes. SPC on four groups follows.
pub(super) fn leaf_operations() -> impl Iterator<Item = Operation> {
    [Circuit::Sum, Circuit::Minimum].into_iter().flat_map(|it| it.operations().iter().copied())
}

pub(super) fn leaf_code(operation: Operation) -> u32 {
    leaf_operations().position(|it| it == operation).unwrap_or(0) as u32
}

pub(super) fn code_of<T: PartialEq>(names: &[(T, &str)], value: T) -> u32 {
    names.iter().position(|(it, _)| *it == value).expect("every value has a name") as u32
}

/// The bits of an index below `count`.
pub(super) fn index_bits(count: usize) -> u32 {
    count.next_power_of_two().ilog2().max(1)
}

impl Encoding {
    pub fn new(bound: &BoundDesign<'_>, core: &Core) -> Self {
        let levels = bound.top_level().into();
        let units = || std::iter::once(&core.main).chain(&core.branch);
        let hold = units().map(|unit| unit.longest_hold).max().unwrap_or(0);
        let below = (core.exits.bits() | core.branches.bits()).checked_ilog2().unwrap_or(0) + 1;
        #[rustfmt::skip]
        let fields = vec![
            ("OP", 4, "the leaf, or the groups of a parity search"),
            ("PATH", 3, "its way through the datapath"),
            ("LEVEL", 4, "log2 of its node's size"),
            ("LOG_BEATS", 4, "log2 of its beats"),
            ("STORES", 1, "it is the last, and hands the root's word over"),
            ("BELOW", below, "a bit for each level below its own, whose checks it ends"),
            ("SINGLE", 1, "it has one beat"),
            ("OUTER", 1, "it reads the channel's LLRs, or a job's first"),
            ("FEEDS", 1, "it is an f or a g"),
            ("IS_G", 1, "it is a g"),
            ("WAKE", 2, "the beat that the next instruction waits for"),
            ("HOLD", index_bits(hold as usize + 1), "the cycles that the model adds to its path"),
            ("WORD_LEVEL", 4, "the level of its result"),
            ("FINISHES", 1, "a word is known when it ends"),
            ("TAKES_SIGNS", 1, "that word starts from signs, not from zeros"),
            ("TOP", 4, "the level to which it climbs"),
            ("LEFTS", levels, "levels with a left sibling: for that word, and in RAM for the one that it reads"),
            ("ZEROS", levels, "levels with an all-frozen right sibling, likewise"),
            ("ZERO_LEFT", 1, "the left child of a g is all frozen"),
            ("WIDE_LEAF", 4, "the level of the signs in RAM that the word it reads starts from, or 0"),
            ("SYNDROME", 1, "its node's syndrome is checked"),
            ("EARLY", 1, "its child is checked early"),
            ("PARITY", 1, "it carries its node's parity search"),
            ("LAUNCH", 1, "its node's right child is speculated"),
            ("JOIN", 1, "that candidate can be tested after it"),
        ];
        let longest = units().map(|unit| unit.program.len() + 1).max().unwrap_or(0);
        let words = bound.hardware.programmable.map_or(longest, |it| it.instructions as usize);
        Self { fields, pc_bits: index_bits(words), checked_levels: (1 << below) - 1 }
    }

    pub fn instruction_bits(&self) -> u32 {
        self.fields.iter().map(|(_, bits, _)| bits).sum()
    }

    fn word(&self, values: &[(&str, u32)]) -> u128 {
        let placed = |&(name, value): &(&str, u32)| {
            let before = self.fields.iter().take_while(|(it, ..)| *it != name);
            let offset: u32 = before.map(|(_, bits, _)| bits).sum();
            assert!(offset < self.instruction_bits(), "no field is called {name}");
            u128::from(value) << offset
        };
        values.iter().map(placed).fold(0, |word, field| word | field)
    }

    /// The part of a climb that is made in registers.
    pub fn climb(&self, unit: &CoreUnit, climb: Climb) -> u128 {
        let narrow = (1 << unit.climb_level) - 1;
        self.word(&[
            ("WORD_LEVEL", climb.from.into()),
            ("TAKES_SIGNS", climb.takes_signs.into()),
            ("TOP", climb.top.into()),
            ("LEFTS", climb.lefts.bits() & narrow),
            ("ZEROS", climb.zeros.bits() & narrow),
        ])
    }

    /// The rest of it, which whoever reads the word makes from RAM.
    fn source(&self, unit: &CoreUnit, climb: Climb) -> u128 {
        let wide = u32::MAX << unit.climb_level;
        let has_wide_signs = climb.takes_signs && climb.from > unit.climb_level;
        self.word(&[
            ("LEFTS", climb.lefts.bits() & wide),
            ("ZEROS", climb.zeros.bits() & wide),
            ("WIDE_LEAF", if has_wide_signs { climb.from.into() } else { 0 }),
        ])
    }

    fn beats(&self, beats: u32) -> u128 {
        self.word(&[("LOG_BEATS", beats.ilog2()), ("SINGLE", (beats == 1).into())])
    }

    /// `root` is the level that the channel's LLRs have.
    pub fn instruction(
        &self,
        unit: &CoreUnit,
        timing: &BoundUnit<'_>,
        root: u8,
        it: &Instruction,
    ) -> u128 {
        let (feeds, is_g) =
            (matches!(it.operation, Operation::F | Operation::G), it.operation == Operation::G);
        let operation = match it.parity_groups {
            None => leaf_code(it.operation),
            Some(1) => leaf_code(Operation::Spc),
            Some(2) => leaf_code(Operation::Spc2),
            Some(_) => leaf_operations().count() as u32,
        };
        let own = self.word(&[
            ("OP", operation),
            ("PATH", code_of(PATHS, unit.path(it))),
            ("LEVEL", it.level.into()),
            ("BELOW", ((1 << it.level) - 1) & self.checked_levels),
            ("OUTER", (it.level == root).into()),
            ("FEEDS", feeds.into()),
            ("IS_G", is_g.into()),
            ("WAKE", code_of(WAKES, it.wake)),
            ("HOLD", unit.hold(timing, it)),
            ("WORD_LEVEL", (it.level - u8::from(feeds)).into()),
            ("FINISHES", it.finishes.is_some().into()),
            ("ZERO_LEFT", (is_g && it.left.is_none()).into()),
            ("SYNDROME", it.syndrome.into()),
            ("EARLY", it.early.into()),
            ("PARITY", it.parity_groups.is_some().into()),
            ("LAUNCH", it.launches.into()),
            ("JOIN", it.joins.into()),
        ]);
        own | self.beats(it.beats)
            | it.finishes.map_or(0, |climb| self.climb(unit, climb))
            | it.left.map_or(0, |climb| self.source(unit, climb))
    }

    /// With the instruction that stores the root's word.
    pub fn main_program(&self, bound: &BoundDesign<'_>, core: &Core) -> Vec<u128> {
        let (main, root) = (&core.main, bound.top_level());
        let store = self.word(&[
            ("PATH", PATHS.len() as u32),
            ("STORES", 1),
            ("BELOW", self.checked_levels),
        ]) | self.beats(((1 << root) / main.pes) as u32)
            | self.source(main, Climb::to(bound.graph.tree(), 0));
        let words = main.program.iter().map(|it| self.instruction(main, &bound.main, root, it));
        words.chain([store]).collect()
    }
}
