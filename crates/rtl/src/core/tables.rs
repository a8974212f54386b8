//! The read-only tables of one code: its programs, its checked nodes and its information bits.

use std::collections::BTreeMap;
use std::fmt::Write;

use specsc_arch::Leaf;
use specsc_bind::internal::Field;
use specsc_bind::{BoundCheck, BoundDesign, Climb, Core, CoreUnit, Finishes};
use specsc_compiler::{NodeIndex, NodeKind, Role};

use super::encoding::Encoding;

pub(super) fn module(about: &str, text: String) -> String {
    format!("{about}\n`default_nettype none\n\n{text}endmodule\n\n`default_nettype wire\n")
}

pub(super) fn main_program(bound: &BoundDesign<'_>, core: &Core, encoding: &Encoding) -> String {
    let words = encoding.main_program(bound, core);
    program("program", "The main unit's instructions.", bound, &core.main, encoding, &words)
}

pub(super) fn job_program(
    bound: &BoundDesign<'_>,
    core: &Core,
    encoding: &Encoding,
) -> Option<String> {
    let (unit, (timing, _)) = (core.branch.as_ref()?, bound.pools.first()?);
    let word = |instruction| encoding.instruction(unit, timing, bound.top_level(), instruction);
    let words: Vec<u128> = unit.program.iter().map(word).collect();
    Some(program(
        "job_program",
        "The instructions of every speculated right child.",
        bound,
        unit,
        encoding,
        &words,
    ))
}

fn program(
    name: &str,
    about: &str,
    bound: &BoundDesign<'_>,
    unit: &CoreUnit,
    encoding: &Encoding,
    words: &[u128],
) -> String {
    let (tree, format) = (bound.graph.tree(), encoding.format);
    let mut about = format!("// {about} From bit 0 up, their fields are:\n//");
    for &field in Field::ALL {
        let _ = write!(
            about,
            "\n//   {:2} {:16} {}",
            format.width(field),
            field.name(),
            field.meaning()
        );
    }
    let mut cases = String::new();
    for (address, word) in words.iter().enumerate() {
        let what = unit.program.get(address).map_or("store".into(), |step| {
            format!("{} of node {}, size {}", step.operation, tree[step.node].id, 1 << step.level)
        });
        let _ = writeln!(
            cases,
            "        {address}: instruction <= {}'h{word:x};  // {what}",
            format.bits()
        );
    }
    let style = if unit.has_long_program() { "" } else { "(* rom_style = \"logic\" *) " };
    let text = format!(
        "module specsc_{name} (
    input  wire clk,
    input  wire fetch,
    input  wire [@ADDRESS_BITS@-1:0] address,
    output reg  [@INSTRUCTION_BITS@-1:0] instruction  // from the next cycle until the next fetch
);
  always @(posedge clk)
    if (fetch)
      {style}case (address)
{cases}        default: instruction <= 0;
      endcase
"
    );
    module(&about, text)
}

/// Position 0 is in the lowest bit.
pub(super) fn hexadecimal(bits: impl ExactSizeIterator<Item = bool>) -> String {
    let (width, bits): (usize, Vec<bool>) = (bits.len(), bits.collect());
    let digit = |four: &[bool]| four.iter().rev().fold(0, |digit, &bit| 2 * digit + u32::from(bit));
    let digits: String =
        bits.chunks(4).rev().filter_map(|it| char::from_digit(digit(it), 16)).collect();
    format!("{width}'h{digits}")
}

/// The lines of one node in `specsc_nodes`.
fn node_entry(
    bound: &BoundDesign<'_>,
    core: &Core,
    check: &BoundCheck,
    index: NodeIndex,
) -> Vec<String> {
    let (tree, top) = (bound.graph.tree(), core.main.climb_level);
    let (node, climb) = (&tree[index], Climb::up(tree, index, true));
    let in_registers = |levels: specsc_bind::Levels| levels.bits() & ((1 << top) - 1);
    let mut lines = vec![format!(
        "resume = {}; top_level = {}; lefts = {top}'b{:b}; zero_rights = {top}'b{:b};",
        core.main.addresses(&check.finishes).end,
        climb.top,
        in_registers(climb.lefts),
        in_registers(climb.zeros),
    )];
    if check.form.role == Role::Early && node.kind == NodeKind::Leaf(Leaf::R1) {
        lines.push("is_r1 = 1'b1;".into());
    }
    let lanes = bound.main.lanes_at(node.level) as usize;
    let words = tree.code().mask()[node.positions()].chunks(lanes).enumerate();
    for (word, mask) in
        words.filter(|(_, mask)| core.exits.contains(node.level) && mask.contains(&false))
    {
        let choice =
            if lanes < node.size() { format!("if (word == {word}) ") } else { String::new() };
        lines.push(format!("{choice}frozen = {};", hexadecimal(mask.iter().map(|info| !info))));
    }
    lines
}

pub(super) fn nodes(bound: &BoundDesign<'_>, core: &Core) -> String {
    let tree = bound.graph.tree();
    // By level, then by place within the level.
    let mut levels = BTreeMap::<u8, BTreeMap<u32, String>>::new();
    for check in &bound.checks {
        let (index, built) = match (check.form.finishes, tree[check.node].children()) {
            (Finishes::RightChild, Some((_, right))) => (right, core.branches),
            _ => (check.node, core.exits),
        };
        let node = &tree[index];
        if built.contains(node.level) {
            let lines = node_entry(bound, core, check, index).join("\n            ");
            let entry = format!("begin  // node {}\n            {lines}\n          end", node.id);
            levels.entry(node.level).or_default().insert(node.offset >> node.level, entry);
        }
    }
    let of_level = |(level, nodes): (u8, BTreeMap<u32, String>)| {
        let cases: String =
            nodes.iter().map(|(place, entry)| format!("          {place}: {entry}\n")).collect();
        format!(
            "    if (LEVEL == {level}) begin : level_{level}
      always @* begin
        {{frozen, is_r1, resume, top_level, lefts, zero_rights}} = 0;
        case (node)
{cases}          default: ;
        endcase
      end
    end
"
        )
    };
    let text = format!(
        "module specsc_nodes #(
    parameter LEVEL     = 0,
    parameter LANES     = 1,  // the frozen bits in a word
    parameter WORD_BITS = 1
) (
    input  wire [@LEVELS@-1:0] node,  // its place in the level
    input  wire [WORD_BITS-1:0] word,
    output reg  [LANES-1:0] frozen,  // that word of its frozen bits
    output reg  is_r1,  // it is an R1 leaf that is checked early
    output reg  [@ADDRESS_BITS@-1:0] resume,  // the instruction after its last

    // How its word climbs; see specsc_climb.
    output reg [3:0] top_level,
    output reg [@TOP@-1:0] lefts,
    output reg [@TOP@-1:0] zero_rights
);
  wire unused_in_one_word = &word;
  generate
{}  endgenerate
",
        levels.into_iter().map(of_level).collect::<String>()
    );
    module("// The nodes of one level that a check can finish.", text)
}

pub(super) fn branches(bound: &BoundDesign<'_>, core: &Core) -> Option<String> {
    let (tree, unit) = (bound.graph.tree(), core.branch.as_ref()?);
    let mut levels = BTreeMap::<u8, String>::new();
    for check in bound.checks.iter().filter(|check| check.form.finishes == Finishes::RightChild) {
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
    let text = format!(
        "module specsc_branches (
    input  wire [3:0] level,  // the child's
    input  wire [@LEVELS@-1:0] path,  // to its parent; see specsc_checks
    output reg  [@ADDRESS_BITS@-1:0] entry,  // its first instruction
    output reg  [@ADDRESS_BITS@-1:0] after   // the one after its last
);
  always @* begin
    {{entry, after}} = 0;
    case (level)
{cases}      default: ;
    endcase
  end
"
    );
    Some(module(
        "// Where each speculated right child lies in the speculative units' program.",
        text,
    ))
}

pub(super) fn mask_words<'a>(bound: &BoundDesign<'a>) -> impl Iterator<Item = u32> + use<'a> {
    let word = |bits: &[bool]| bits.iter().rev().fold(0, |word, &bit| word << 1 | u32::from(bit));
    bound.graph.tree().code().mask().chunks(32).map(word)
}

pub(super) fn mask(bound: &BoundDesign<'_>) -> String {
    let (bits, parts) = (bound.mask_word_bits(), mask_words(bound).collect::<Vec<_>>());
    let case = |(index, parts): (usize, &[u32])| {
        let digits: String = parts.iter().rev().map(|part| format!("{part:08x}")).collect();
        format!("      {index}: is_information <= {bits}'h{digits};\n")
    };
    let cases: String =
        parts.chunks((bits / u64::from(u32::BITS)) as usize).enumerate().map(case).collect();
    let last_bit = bits - 1;
    let text = format!(
        "module specsc_mask (
    input  wire clk,
    input  wire [@MASK_BITS@-1:0] index,
    output reg  [{last_bit}:0] is_information  // in the next cycle
);
  always @(posedge clk)
    case (index)
{cases}      default: is_information <= 0;
    endcase
"
    );
    module(&format!("// The information positions, {bits} a word."), text)
}
