//! The pipelined core as Verilog: its tree of blocks, and the tables of one code.

mod config;
mod encoding;
pub(crate) mod list_tables;
mod nr_tables;
mod tables;

use specsc_bind::internal::{Block, InstructionFormat};
use specsc_bind::{BoundDesign, Core};

use crate::SourceFile;
use crate::handover::title;
use crate::wiring::{self, Generated};
use encoding::Encoding;

pub(crate) const BENCH: &str = include_str!("../../core/templates/bench.v");

struct Tables<'a> {
    bound: &'a BoundDesign<'a>,
    core: &'a Core,
    encoding: Encoding,
}

impl Generated for Tables<'_> {
    fn module(&self, name: &str) -> Option<String> {
        let Self { bound, core, encoding } = self;
        match name {
            "program" => Some(tables::main_program(bound, core, encoding)),
            "job_program" => tables::job_program(bound, core, encoding),
            "nodes" => Some(tables::nodes(bound, core)),
            "branches" => tables::branches(bound, core),
            "mask" => Some(tables::mask(bound)),
            _ => None,
        }
    }

    fn text(&self, name: &str) -> Option<String> {
        (name == "title").then(|| title(self.bound))
    }

    fn field(&self, word: &str, name: &str) -> String {
        self.encoding.declaration(word, name)
    }
}

/// The synthesizable files, after the sizes that a bench needs.
pub(crate) fn files(bound: &BoundDesign<'_>, core: &Core, decoder: &Block) -> Vec<SourceFile> {
    let format = InstructionFormat::new(bound, core);
    let sizes =
        SourceFile { name: "specsc_config.vh".into(), text: config::text(bound, core, &format) };
    let modules = wiring::files(decoder, &Tables { bound, core, encoding: Encoding::new(format) });
    std::iter::once(sizes).chain(modules).collect()
}

/// What a programmable decoder's code port takes: the information mask, then the instructions.
pub(crate) fn image(bound: &BoundDesign<'_>, core: &Core) -> Vec<u32> {
    let format = InstructionFormat::new(bound, core);
    let parts = format.bits().div_ceil(u32::BITS);
    let instructions = Encoding::new(format).main_program(bound, core);
    let words = instructions
        .iter()
        .flat_map(|word| (0..parts).map(move |part| (word >> (u32::BITS * part)) as u32));
    tables::mask_words(bound).chain(words).collect()
}
