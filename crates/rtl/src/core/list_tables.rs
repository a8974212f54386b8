//! The list core as Verilog: its tree of blocks, and the tables of one code.

use std::fmt::Write;

use specsc_bind::BoundDesign;
use specsc_bind::internal::{Block, FIXED_BITS, ListCore, TableLeaf, columns_of};

use super::tables::{hexadecimal, mask, module};
use super::{BENCH, config, nr_tables};
use crate::SourceFile;
use crate::handover::title;
use crate::wiring::{self, Generated};

const NR_BENCH: &str = include_str!("../../core/templates/nr_bench.v");
const PASSES: [&str; 2] = ["first pass", "list"];

struct Tables<'a> {
    bound: &'a BoundDesign<'a>,
    core: &'a ListCore,
}

impl Generated for Tables<'_> {
    fn module(&self, name: &str) -> Option<String> {
        match name {
            "list_leaf_table" => Some(self.leaves()),
            "list_columns" => self.columns(),
            "mask" => Some(mask(self.bound)),
            _ if self.bound.takes_nr_frames() => nr_tables::generated(name),
            _ => None,
        }
    }

    fn text(&self, name: &str) -> Option<String> {
        (name == "title").then(|| title(self.bound)).or_else(|| nr_tables::constant(name))
    }

    fn field(&self, _: &str, name: &str) -> String {
        unreachable!("a list has no instructions, and so no field {name}")
    }
}

/// The synthesizable files after the sizes that a bench needs, and that bench.
pub(crate) fn files(
    bound: &BoundDesign<'_>,
    core: &ListCore,
    decoder: &Block,
) -> (Vec<SourceFile>, String) {
    let text = bound.as_built(|built| config::of_list(built, core));
    let sizes = SourceFile { name: "specsc_config.vh".into(), text };
    let files =
        std::iter::once(sizes).chain(wiring::files(decoder, &Tables { bound, core })).collect();
    (files, if bound.takes_nr_frames() { NR_BENCH } else { BENCH }.into())
}

impl Tables<'_> {
    fn leaves(&self) -> String {
        let (index_bits, forced_bits) = (self.core.index_bits, self.core.forced_bits);
        let bits = FIXED_BITS + forced_bits + u32::from(self.bound.top_level());
        let mut cases = String::new();
        for (pass, leaves) in self.core.passes() {
            for (index, leaf) in leaves.iter().enumerate() {
                let TableLeaf { shape, offset, .. } = *leaf;
                let (address, word) = (pass << index_bits | index, leaf.word(forced_bits));
                let what = format!(
                    "{}: {} of size {} at {offset}",
                    PASSES[pass],
                    shape.kind,
                    1 << shape.level
                );
                let _ = writeln!(cases, "      {address}: leaf <= {bits}'h{word:x};  // {what}");
            }
        }
        let text = format!(
            "module specsc_list_leaf_table (
    input  wire clk,
    input  wire [@INDEX_BITS@:0] address,
    output reg  [{bits}-1:0] leaf  // in the next cycle
);
  always @(posedge clk)
    (* rom_style = \"logic\" *) case (address)
{cases}      default: leaf <= 0;
    endcase
"
        );
        module("// The leaves of the code, in order. specsc_list_walker has their fields.", text)
    }

    fn columns(&self) -> Option<String> {
        let (check, lanes) =
            (self.bound.graph.word_checks().first()?, self.bound.main.built_pes as usize);
        let (bits, rows) = (check.bits as usize, check.of_message.len() / lanes);
        let mut cases = String::new();
        for (pass, leaves) in self.core.passes() {
            for (row, columns) in columns_of(leaves, check).chunks(lanes).enumerate() {
                if columns.iter().any(|&column| column != 0) {
                    let word = hexadecimal(
                        (0..bits * lanes).map(|at| columns[at % lanes] >> (at / lanes) & 1 == 1),
                    );
                    let _ = writeln!(cases, "      {}: columns <= {word};", pass * rows + row);
                }
            }
        }
        let text = format!(
            "module specsc_list_columns (
    input  wire clk,
    input  wire [@ROW_BITS@:0] address,
    output reg  [@CHECK_BITS@*@LANES@-1:0] columns,  // in the next cycle
    output wire [@CHECK_BITS@-1:0] expected
);
  assign expected = {bits}'h{:x};
  always @(posedge clk)
    (* rom_style = \"logic\" *) case (address)
{cases}      default: columns <= 0;
    endcase
",
            check.expected
        );
        let about = "// The code's check: what each 1 of a leaf's word adds to it. See specsc_list_syndromes.";
        Some(module(about, text))
    }
}
