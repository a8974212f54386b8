//! `specsc_config.vh`: every size, register count and encoding of a design, by name.

use std::fmt::{Display, Write};

use specsc_arch::{Late, Operation};
use specsc_bind::{BoundDesign, Core, CoreUnit, LeafCircuit, Levels};

use super::encoding::{
    Encoding, Field, PATHS, WAKES, code_of, index_bits, leaf_code, leaf_operations,
};

const ASSERTION: &str = r#"
// An assertion, in any simulator. The bench fails a run in which one is printed.
`ifdef SYNTHESIS
`define SPECSC_ASSERT(condition, message)
`else
`define SPECSC_ASSERT(condition, message) \
  always @(posedge clk) if (!rst && !(condition)) $display("FAIL %m: %0s", message);
`endif
"#;

#[derive(Default)]
struct Defines(String);

impl Defines {
    fn heading(&mut self, text: &str) {
        let _ = writeln!(self.0, "\n// {text}");
    }

    fn define(&mut self, name: &str, value: impl Display, meaning: &str) {
        // A comment behind a definition would become part of it in some tools.
        if !meaning.is_empty() {
            let _ = writeln!(self.0, "//   {meaning}");
        }
        let _ = writeln!(self.0, "`define SPECSC_{name} {value}");
    }

    fn names<'a>(&mut self, prefix: &str, names: impl Iterator<Item = &'a str>) {
        for (code, name) in names.enumerate() {
            self.define(&format!("{prefix}_{}", name.to_uppercase().replace('-', "_")), code, "");
        }
    }

    /// Fields from bit `from` up, then the whole.
    fn record(&mut self, name: &str, mut from: u32, fields: &[Field]) {
        for &(field, bits, meaning) in fields {
            self.define(field, format_args!("{}:{from}", from + bits - 1), meaning);
            from += bits;
        }
        self.define(&format!("{name}_BITS"), from, "");
        self.define(name, format_args!("{}:0", from - 1), "");
    }

    fn levels(&mut self, name: &str, levels: Levels, meaning: &str) {
        self.define(name, format_args!("16'h{:04x}", levels.bits()), meaning);
    }

    fn by_level(&mut self, name: &str, levels: Levels, value: impl Fn(u8) -> u32) {
        let used = levels.iter().filter(|&level| value(level) > 0);
        let cases: String =
            used.map(|level| format!("(level) == {level} ? {} : ", value(level))).collect();
        self.define(&format!("{name}(level)"), format_args!("({cases}0)"), "");
    }
}

pub(super) fn text(bound: &BoundDesign<'_>, core: &Core, encoding: &Encoding) -> String {
    let mut out = Defines::default();
    sizes(&mut out, bound, core);
    units(&mut out, bound, core);
    checks(&mut out, bound, core);
    encodings(&mut out, bound, core, encoding);
    format!(
        "// The settings and encodings of this decoder. Level l has nodes of 2^l values.\n\
         `ifndef SPECSC_CONFIG\n`define SPECSC_CONFIG\n{}{ASSERTION}`endif\n",
        out.0
    )
}

fn sizes(out: &mut Defines, bound: &BoundDesign<'_>, core: &Core) {
    let (hardware, read, pes) =
        (bound.hardware, bound.main.read_cycles, bound.main.built_pes as usize);
    out.heading("Sizes");
    out.define("LEVELS", bound.top_level(), "log2 N");
    out.define("CHANNEL_BITS", bound.widths.channel, "");
    out.define("LLR_BITS", bound.widths.internal, "");
    out.define("PES", pes, "");
    out.define("FRAMES", bound.control.frames_in_flight, "");
    out.define("BUFFERS", core.buffers, "frames in the channel's memory");
    out.define("BUFFER_BITS", index_bits(core.buffers as usize), "");

    out.heading("Memory");
    out.define("READ_CYCLES", read, "from an operation's start to its operands; 0 without RAM");
    out.define("DATA_STAGE", read - u32::from(read > 1), "when a memory gives its word");
    out.define("BYPASS", u8::from(hardware.ram.is_some_and(|ram| ram.bypass)), "");
    out.define("CLIMB_LEVEL", core.main.climb_level, "wider words are in RAM");
    out.define("WIDE_LEAF_LEVEL", core.main.wide_leaf_level(bound.top_level()).unwrap_or(0), "");

    out.heading("Ports");
    out.define("STREAMS", u8::from(hardware.ports.is_some()), "");
    out.define("INPUT_LANES", hardware.ports.map_or(pes, |ports| ports.input_lanes(pes)), "");
    let whole_word = 1 << bound.top_level();
    out.define("OUTPUT_BITS", hardware.ports.map_or(whole_word, |ports| ports.bits_per_beat), "");
    if let Some(ports) = hardware.ports {
        out.define("HAS_STREAMS", 1, "");
        out.define("SYSTEMATIC", u8::from(ports.systematic), "");
    }
    if let Some(store) = hardware.programmable {
        out.define("PROGRAMMABLE", 1, "");
        out.define("PROGRAM_WORDS", store.instructions, "");
    }
}

fn units(out: &mut Defines, bound: &BoundDesign<'_>, core: &Core) {
    out.heading("The datapaths of the main unit and of a speculative one. Stages follow the read.");
    out.define("MAIN", 0, "");
    out.define("BRANCH", 1, "");
    let mut each = |name: &str, meaning: &str, value: &dyn Fn(&CoreUnit) -> u32| {
        let main = value(&core.main);
        let text = match core.branch.as_ref().map(value) {
            Some(branch) if branch != main => {
                format!("((unit) == `SPECSC_MAIN ? {main} : {branch})")
            }
            _ => main.to_string(),
        };
        out.define(&format!("{name}(unit)"), text, meaning);
    };
    let of_leaves = |value: fn(&LeafCircuit) -> u32| {
        move |unit: &CoreUnit| unit.leaves.as_ref().map_or(0, value)
    };
    let timing = |unit: &CoreUnit| {
        if std::ptr::eq(unit, &core.main) { &bound.main } else { &bound.pools[0].0 }
    };
    each("PATHS", "a bit for each path that is built", &|unit| {
        unit.paths.iter().map(|&path| 1 << code_of(PATHS, path)).sum()
    });
    each("STORED_LEVELS", "a bit for each level", &|unit| unit.stored.bits());
    each("REGISTER_LEVEL", "LLRs of higher levels are in RAM", &|unit| unit.register_level.into());
    each("SIGNED_LEVELS", "", &|unit| unit.signed.bits());
    each("WRITES_THROUGH", "", &|unit| unit.writes_through.into());
    each("PE_STAGES", "", &|unit| unit.pe_stages);
    each("BIT_STAGES", "", &|unit| unit.bit_stages);
    each("BEAT_LANES", "the LLRs in one beat of a leaf", &|unit| timing(unit).leaf_lanes as u32);
    each(
        "LEAF_OPERATIONS",
        "a bit for each code",
        &of_leaves(|it| it.operations.iter().map(|&it| 1 << leaf_code(it)).sum()),
    );
    each("LEAF_LEVEL", "", &of_leaves(|it| it.levels.highest().unwrap_or(0).into()));
    each("LEAF_LANES", "", &of_leaves(|it| it.lanes as u32));
    each("LEAF_TREE_STAGES", "", &of_leaves(|it| it.cuts.tree));
    each("SMALL_LANES", "", &of_leaves(|it| it.small_lanes() as u32));
    each("SMALL_TREE_STAGES", "", &of_leaves(|it| it.small.map_or(0, |(_, stages)| stages)));
    each("LEAF_END_STAGES", "", &of_leaves(|it| it.cuts.end));
    each("LONGEST_HOLD", "", &|unit| unit.longest_hold);
    each("DEPTH", "the last stage, with the read", &|unit| {
        let paths = unit.paths.iter().map(|&path| unit.stages(path));
        bound.main.read_cycles + paths.fold(core.search.total().max(unit.pe_stages), u32::max)
    });
    let (merged_level, merged) = core.main.merged.unwrap_or((1, Default::default()));
    out.define("MERGED_LEVEL", merged_level, "");
    out.define("MERGED_TREE_STAGES", merged.tree, "");
    out.define("MERGED_END_STAGES", merged.end, "");
    let leaves = std::iter::once(&core.main).chain(&core.branch).flat_map(|unit| &unit.leaves);
    let has_pairs = leaves.map(|it| it.levels).chain([core.parities]).any(|it| it.contains(1));
    out.define("HAS_PAIR_LEAVES", u8::from(has_pairs), "");
}

fn checks(out: &mut Defines, bound: &BoundDesign<'_>, core: &Core) {
    let (control, main) = (bound.control, &bound.main);
    out.heading("Checks");
    out.levels("EXIT_LEVELS", core.exits, "a bit for each level");
    out.levels("EARLY_LEVELS", core.early, "");
    out.levels("CERTAIN_LEFT_LEVELS", core.certain_lefts, "where a left R1 leaf is checked early");
    out.levels("PARITY_LEVELS", core.parities, "");
    out.levels("BRANCH_LEVELS", core.branches, "");
    out.by_level("SYNDROME_STAGES", core.exits, |level| main.stages(Operation::Syndrome, level));
    out.by_level("PARITY_STAGES", core.parities, |level| main.stages(Operation::Parity, level));
    out.by_level("VERIFY_STAGES", core.branches, |level| main.stages(Operation::Verify, level));
    out.define("SEARCH_TREE_STAGES", core.search.tree, "");
    out.define("SEARCH_END_STAGES", core.search.end, "");
    out.define("ZERO_STAGES", core.zero_stages, "");
    out.define("TAKES_LATE", u8::from(core.takes_late), "");
    out.define("DISPATCH_CYCLES", control.dispatch_cycles, "");
    out.define("COMMIT_CYCLES", control.commit_cycles, "");
    out.define("FLUSH_CYCLES", control.flush_cycles, "");
    out.define("UNITS", core.units, "");
    if let Some(branch) = &core.branch {
        out.define("BRANCH_PES", branch.pes, "");
        out.define("BRANCH_CLIMB_LEVEL", branch.climb_level, "");
    }
    out.names("LATE", Late::ALL.iter().map(|late| late.name()));
    out.define("LATE", format_args!("`SPECSC_LATE_{}", control.late.name().to_uppercase()), "");
}

fn encodings(out: &mut Defines, bound: &BoundDesign<'_>, core: &Core, encoding: &Encoding) {
    let (levels, buffer_bits) = (bound.top_level().into(), index_bits(core.buffers as usize));
    out.heading("Codes");
    out.names("OP", leaf_operations().map(Operation::name).chain(["SPC-4"]));
    out.names("PATH", PATHS.iter().map(|(_, name)| *name).chain(["STORE"]));
    out.names("WAKE", WAKES.iter().map(|(_, name)| *name));

    out.heading("An instruction");
    out.record("INSTRUCTION", 0, &encoding.fields);
    out.define("PC_BITS", encoding.pc_bits, "");
    out.define("PC", format_args!("{}:0", encoding.pc_bits - 1), "");

    out.heading("A tag, which travels with each beat: its instruction, and these");
    #[rustfmt::skip]
    out.record("TAG", encoding.instruction_bits(), &[
        ("BEAT", levels, ""), ("FIRST", 1, ""), ("LAST", 1, ""), ("SECOND_HALF", 1, ""),
        ("WAKES", 1, "the next instruction waits for this beat"),
        ("FRAME", index_bits(bound.control.frames_in_flight as usize), "its slot"),
        ("BUFFER", buffer_bits, ""),
    ]);
    out.heading("A leaf's flips: a flag for each group, then a position for each");
    out.define("FLIPS", format_args!("{}:0", 4 * levels + 3), "");

    out.heading("Writes to the channel's memory, the program and the information mask");
    let llr_bits = (bound.main.built_pes * bound.widths.channel) as u32;
    #[rustfmt::skip]
    out.record("LOAD", 0, &[
        ("LOAD_VALID", 1, ""), ("LOAD_BUFFER", buffer_bits, ""), ("LOAD_WORD", levels, ""),
        ("LOAD_LLRS", llr_bits, "in sign and magnitude"),
    ]);
    #[rustfmt::skip]
    out.record("PROGRAM", 0, &[
        ("PROGRAM_VALID", 1, ""), ("PROGRAM_ADDRESS", encoding.pc_bits, ""),
        ("PROGRAM_WORD", encoding.instruction_bits(), ""),
    ]);
    out.record(
        "MASK",
        0,
        &[("MASK_VALID", 1, ""), ("MASK_INDEX", levels, ""), ("MASK_WORD", 32, "")],
    );
}
