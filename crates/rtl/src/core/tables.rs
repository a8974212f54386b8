//! The read-only tables of one code: its programs, its checked nodes and its information bits.

use std::collections::BTreeMap;
use std::fmt::Write;

use specsc_arch::Leaf;
use specsc_bind::{BoundDesign, Climb, Core, CoreUnit, Finishes};
use specsc_compiler::{NodeKind, Role};

use super::encoding::Encoding;

const PREAMBLE: &str = "`include \"specsc_config.vh\"\n/* verilator lint_off UNUSED */\n/* verilator lint_off WIDTH */";

pub(super) fn program(bound: &BoundDesign<'_>, core: &Core, encoding: &Encoding) -> String {
    let (tree, root) = (bound.graph.tree(), bound.top_level());
    let rom = |unit: &CoreUnit, words: Vec<u128>| {
        let style = if unit.has_long_program() { "" } else { "(* rom_style = \"logic\" *) " };
        let mut text = format!(
            "      always @(posedge clk)\n        if (fetch)\n          {style}case (address)\n"
        );
        for (address, word) in words.iter().enumerate() {
            let what = unit.program.get(address).map_or("store".into(), |it| {
                format!("{} of node {}, size {}", it.operation, tree[it.node].id, 1 << it.level)
            });
            let bits = encoding.instruction_bits();
            let _ = writeln!(
                text,
                "            {address}: instruction <= {bits}'h{word:x};  // {what}"
            );
        }
        text + "            default: instruction <= 0;\n          endcase\n"
    };
    let branch = core.branch.iter().map(|unit| {
        let words =
            unit.program.iter().map(|it| encoding.instruction(unit, &bound.pools[0].0, root, it));
        format!("    end else begin : branch\n{}", rom(unit, words.collect()))
    });
    format!(
        "// The instructions of a unit. Their fields are in specsc_config.vh.
{PREAMBLE}
module specsc_program #(
    parameter UNIT = `SPECSC_MAIN
) (
    input  wire                       clk,
    input  wire                       fetch,
    input  wire [`SPECSC_PC]          address,
    output reg  [`SPECSC_INSTRUCTION] instruction,
    input  wire [`SPECSC_PROGRAM]     reprogram
);
  generate
    if (UNIT == `SPECSC_MAIN) begin : main
{}{}    end
  endgenerate
endmodule
",
        rom(&core.main, encoding.main_program(bound, core)),
        branch.collect::<String>()
    )
}

/// Position 0 is in the lowest bit.
fn hexadecimal(bits: impl ExactSizeIterator<Item = bool>) -> String {
    let (width, bits): (usize, Vec<bool>) = (bits.len(), bits.collect());
    let digit = |four: &[bool]| four.iter().rev().fold(0, |digit, &bit| 2 * digit + u32::from(bit));
    let digits: String =
        bits.chunks(4).rev().filter_map(|it| char::from_digit(digit(it), 16)).collect();
    format!("{width}'h{digits}")
}

pub(super) fn nodes(bound: &BoundDesign<'_>, core: &Core, encoding: &Encoding) -> String {
    let (tree, bits) = (bound.graph.tree(), encoding.instruction_bits());
    // By level, then by place within the level.
    let mut levels = BTreeMap::<u8, BTreeMap<u32, String>>::new();
    for check in &bound.checks {
        let (index, built) = match (check.form.finishes, tree[check.node].children()) {
            (Finishes::RightChild, Some((_, right))) => (right, core.branches),
            _ => (check.node, core.exits),
        };
        let node = &tree[index];
        if !built.contains(node.level) {
            continue;
        }
        let resume = core.main.addresses(&check.finishes).end;
        let climb = encoding.climb(&core.main, Climb::up(tree, index, true));
        let mut text = format!("resume = {resume};\n            climb = {bits}'h{climb:x};\n");
        if check.form.role == Role::Early && node.kind == NodeKind::Leaf(Leaf::R1) {
            text += "            is_certain = 1'b1;\n";
        }
        let lanes = bound.main.lanes_at(node.level) as usize;
        let words = tree.code().mask()[node.positions()].chunks(lanes).enumerate();
        for (word, mask) in
            words.filter(|(_, mask)| core.exits.contains(node.level) && mask.contains(&false))
        {
            let choice =
                if lanes < node.size() { format!("if (word == {word}) ") } else { String::new() };
            let _ = writeln!(
                text,
                "            {choice}frozen = {};",
                hexadecimal(mask.iter().map(|info| !info))
            );
        }
        let entry = format!("begin  // node {}\n            {text}          end", node.id);
        levels.entry(node.level).or_default().insert(node.offset >> node.level, entry);
    }
    let mut cases = String::new();
    for (level, nodes) in levels {
        let _ = write!(
            cases,
            "if (LEVEL == {level}) begin : level_{level}\n      always @* begin\n        {{frozen, is_certain, resume, climb}} = 0;\n        case (node)\n"
        );
        for (place, entry) in nodes {
            let _ = writeln!(cases, "          {place}: {entry}");
        }
        cases += "          default: ;\n        endcase\n      end\n    end else ";
    }
    format!(
        "// The nodes of one level that a check can finish, by their place in that level.
{PREAMBLE}
module specsc_nodes #(
    parameter LEVEL = 0,
    parameter LANES = 1
) (
    input  wire [ `SPECSC_LEVELS-1:0] node,
    input  wire [ `SPECSC_LEVELS-1:0] word,
    output reg  [          LANES-1:0] frozen,      // that word of its frozen bits
    output reg                        is_certain,  // it is an R1 leaf
    output reg  [`SPECSC_PC]          resume,      // the instruction after its last
    output reg  [`SPECSC_INSTRUCTION] climb        // how its word is combined
);
  generate
    {cases}if (1) begin : unchecked
      always @(node) {{frozen, is_certain, resume, climb}} = 0;
    end
  endgenerate
endmodule
"
    )
}

pub(super) fn branches(bound: &BoundDesign<'_>, core: &Core) -> Option<String> {
    let (tree, unit) = (bound.graph.tree(), core.branch.as_ref()?);
    let mut levels = BTreeMap::<u8, String>::new();
    for check in bound.checks.iter().filter(|it| it.form.finishes == Finishes::RightChild) {
        let (parent, own) = (&tree[check.node], unit.addresses(&check.finishes));
        let _ = writeln!(
            levels.entry(check.word_level).or_default(),
            "          {}: begin entry = {}; after = {}; end  // node {}",
            parent.offset >> parent.level,
            own.start,
            own.end,
            2 * parent.id + 2
        );
    }
    let case = |(level, nodes): (u8, String)| {
        format!(
            "      {level}:\n        case (path >> {})\n{nodes}          default: ;\n        endcase\n",
            level + 1
        )
    };
    let cases: String = levels.into_iter().map(case).collect();
    Some(format!(
        "// Where each speculated right child lies in the speculative units' program.
{PREAMBLE}
module specsc_branches (
    input  wire [               3:0] level,  // the child's
    input  wire [`SPECSC_LEVELS-1:0] path,   // to its parent
    output reg  [`SPECSC_PC]         entry,
    output reg  [`SPECSC_PC]         after
);
  always @* begin
    {{entry, after}} = 0;
    case (level)
{cases}      default: ;
    endcase
  end
endmodule
"
    ))
}

pub(super) fn mask_words<'a>(bound: &BoundDesign<'a>) -> impl Iterator<Item = u32> + use<'a> {
    let word = |bits: &[bool]| bits.iter().rev().fold(0, |word, &bit| word << 1 | u32::from(bit));
    bound.graph.tree().code().mask().chunks(32).map(word)
}

pub(super) fn mask(bound: &BoundDesign<'_>) -> String {
    let case = |(index, word)| format!("      {index}: is_information <= 32'h{word:08x};\n");
    let cases: String = mask_words(bound).enumerate().map(case).collect();
    let top_bit = bound.top_level().saturating_sub(6);
    format!(
        "// The information positions, 32 a word.
{PREAMBLE}
module specsc_mask (
    input  wire                      clk,
    input  wire [`SPECSC_LEVELS-1:0] index,
    output reg  [              31:0] is_information,
    input  wire [`SPECSC_MASK]       remask
);
  always @(posedge clk)
    case (index[{top_bit}:0])
{cases}      default: is_information <= 0;
    endcase
endmodule
"
    )
}
