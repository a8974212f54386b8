//! The bits of each instruction. The Verilog knows them only by the wires that are declared here.

use specsc_arch::Operation;
use specsc_bind::internal::{Field, InstructionFormat, PATHS, four_groups_code, leaf_code};
use specsc_bind::{BoundDesign, BoundUnit, Climb, Core, CoreUnit, Instruction, Path, Wake};

/// In the order of their codes.
const WAKES: [Wake; 4] = [Wake::Last, Wake::Bypass, Wake::Middle, Wake::First];

/// A flag that is high for one value of a field.
struct Flag {
    name: &'static str,
    field: Field,
    code: u32,
    meaning: &'static str,
}

fn flags() -> [Flag; 6] {
    let on = |name, path, meaning| Flag {
        name,
        field: Field::Path,
        code: code_of(&PATHS, path),
        meaning,
    };
    let wake = |name, wake, meaning| Flag {
        name,
        field: Field::Wake,
        code: code_of(&WAKES, wake),
        meaning,
    };
    [
        on("on_wide_tree", Path::Tree, "it is a leaf on the wide tree"),
        on("on_small_tree", Path::Small, "it is a leaf on the small tree"),
        on("on_merged_tree", Path::Merged, "it is a g with an SPC leaf behind it"),
        wake("awaits_first", Wake::First, "the next instruction waits for its first beat"),
        wake(
            "awaits_middle",
            Wake::Middle,
            "the next one waits for the first beat of its second half",
        ),
        wake("may_bypass", Wake::Bypass, "the next one starts its read before this one ends"),
    ]
}

fn code_of<T: PartialEq>(values: &[T], value: T) -> u32 {
    values.iter().position(|known| *known == value).expect("every value has a code") as u32
}

pub(super) struct Encoding {
    pub format: InstructionFormat,
}

impl Encoding {
    pub fn new(format: InstructionFormat) -> Self {
        Self { format }
    }

    /// A wire with one field of the instruction in `word`, or with one flag.
    pub fn declaration(&self, word: &str, name: &str) -> String {
        let bits = |field: Field| match (self.format.offset(field), self.format.width(field)) {
            (low, 1) => format!("{word}[{low}]"),
            (low, width) => format!("{word}[{}:{low}]", low + width - 1),
        };
        if let Some(Flag { field, code, meaning, .. }) =
            flags().into_iter().find(|flag| flag.name == name)
        {
            return format!("wire {name} = {} == {code};  // {meaning}", bits(field));
        }
        let field = Field::ALL.iter().copied().find(|field| field.name() == name);
        let field = field.unwrap_or_else(|| panic!("no field is called {name}"));
        let range = Some(self.format.width(field) - 1)
            .filter(|&top| top > 0)
            .map_or(String::new(), |top| format!("[{top}:0] "));
        format!("wire {range}{name} = {};  // {}", bits(field), field.meaning())
    }

    fn word(&self, values: &[(Field, u32)]) -> u128 {
        let placed =
            |&(field, value): &(Field, u32)| u128::from(value) << self.format.offset(field);
        values.iter().map(placed).fold(0, |word, field| word | field)
    }

    /// A bit for each level up to the highest that has a check.
    fn checked_levels(&self) -> u32 {
        (1 << self.format.width(Field::LevelsBelow)) - 1
    }

    /// The part of a climb that is made in registers.
    fn climb(&self, unit: &CoreUnit, climb: Climb) -> u128 {
        let narrow = (1 << unit.climb_level) - 1;
        self.word(&[
            (Field::WordLevel, climb.from.into()),
            (Field::TakesSigns, climb.takes_signs.into()),
            (Field::TopLevel, climb.top.into()),
            (Field::Lefts, climb.lefts.bits() & narrow),
            (Field::ZeroRights, climb.zeros.bits() & narrow),
        ])
    }

    /// The rest of it, which whoever reads the word makes from RAM.
    fn source(&self, unit: &CoreUnit, climb: Climb) -> u128 {
        let wide = u32::MAX << unit.climb_level;
        let has_wide_signs = climb.takes_signs && climb.from > unit.climb_level;
        self.word(&[
            (Field::Lefts, climb.lefts.bits() & wide),
            (Field::ZeroRights, climb.zeros.bits() & wide),
            (Field::WideLeafLevel, if has_wide_signs { climb.from.into() } else { 0 }),
        ])
    }

    fn beats(&self, beats: u32) -> u128 {
        self.word(&[(Field::LogBeats, beats.ilog2()), (Field::IsSingle, (beats == 1).into())])
    }

    /// `root` is the level that the channel's LLRs have.
    pub fn instruction(
        &self,
        unit: &CoreUnit,
        timing: &BoundUnit<'_>,
        root: u8,
        instruction: &Instruction,
    ) -> u128 {
        let &Instruction { operation, level, parity_groups, finishes, left, .. } = instruction;
        let (feeds, is_g) =
            (matches!(operation, Operation::F | Operation::G), operation == Operation::G);
        let code = match parity_groups {
            None => leaf_code(operation),
            Some(1) => leaf_code(Operation::Spc),
            Some(2) => leaf_code(Operation::Spc2),
            Some(_) => four_groups_code(),
        };
        let own = self.word(&[
            (Field::Operation, code),
            (Field::Path, code_of(&PATHS, unit.path(instruction))),
            (Field::Level, level.into()),
            (Field::LevelsBelow, ((1 << level) - 1) & self.checked_levels()),
            (Field::ReadsChannel, (level == root).into()),
            (Field::Feeds, feeds.into()),
            (Field::IsG, is_g.into()),
            (Field::Wake, code_of(&WAKES, instruction.wake)),
            (Field::Hold, unit.hold(timing, instruction)),
            (Field::WordLevel, (level - u8::from(feeds)).into()),
            (Field::MakesWord, finishes.is_some().into()),
            (Field::LeftIsFrozen, (is_g && left.is_none()).into()),
            (Field::ChecksNode, instruction.syndrome.into()),
            (Field::ChecksChild, instruction.early.into()),
            (Field::Searches, parity_groups.is_some().into()),
            (Field::LaunchesJob, instruction.launches.into()),
            (Field::JoinsJob, instruction.joins.into()),
        ]);
        own | self.beats(instruction.beats)
            | finishes.map_or(0, |climb| self.climb(unit, climb))
            | left.map_or(0, |climb| self.source(unit, climb))
    }

    /// With the instruction that stores the root's word.
    pub fn main_program(&self, bound: &BoundDesign<'_>, core: &Core) -> Vec<u128> {
        let (main, root) = (&core.main, bound.top_level());
        let fields = [
            (Field::Path, PATHS.len() as u32),
            (Field::Stores, 1),
            (Field::LevelsBelow, self.checked_levels()),
        ];
        let store = self.word(&fields)
            | self.beats(((1 << root) / main.pes) as u32)
            | self.source(main, Climb::to(bound.graph.tree(), 0));
        let words = main
            .program
            .iter()
            .map(|instruction| self.instruction(main, &bound.main, root, instruction));
        words.chain([store]).collect()
    }
}
