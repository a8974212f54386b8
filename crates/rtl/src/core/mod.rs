//! The pipelined core as Verilog: fixed modules, one file of settings, and the code's tables.

mod config;
mod encoding;
mod tables;

use specsc_bind::{BoundDesign, Core};

use crate::SourceFile;
use crate::design::title;
use encoding::Encoding;

macro_rules! modules {
    ($($name:literal),+ $(,)?) => {
        &[$((concat!("specsc_", $name, ".v"), include_str!(concat!("../../core/specsc_", $name, ".v")))),+]
    };
}

type Modules = &'static [(&'static str, &'static str)];

#[rustfmt::skip]
const ALWAYS: Modules = modules![
    "any", "arbiter", "channel", "checks", "climb", "core", "cut", "datapath", "decision", "exit",
    "fold", "frame", "leaves", "magnitudes", "merged_leaf", "operands", "pes", "ram", "sequencer",
    "settle", "signs", "store", "sums", "transform", "valid",
];
const STREAMS: Modules = modules!["packer", "stream_in", "stream_out"];
const JOBS: Modules = modules!["branch_llrs", "job", "jobs"];
const CODE_PORT: Modules = modules!["code_port"];

pub(crate) const BENCH: &str = include_str!("../../core/templates/bench.v");

/// The synthesizable files, the settings first.
pub(crate) fn files(bound: &BoundDesign<'_>, core: &Core) -> Vec<SourceFile> {
    let (hardware, encoding) = (bound.hardware, Encoding::new(bound, core));
    let file = |name: &str, text: String| SourceFile { name: name.into(), text };
    let mut files = vec![
        file("specsc_config.vh", config::text(bound, core, &encoding)),
        file("specsc_decoder.v", top(bound)),
        file("specsc_nodes.v", tables::nodes(bound, core, &encoding)),
    ];
    let (program, mask) = match hardware.programmable {
        Some(_) => (
            include_str!("../../core/templates/program_ram.v").into(),
            include_str!("../../core/templates/mask_ram.v").into(),
        ),
        None => (tables::program(bound, core, &encoding), tables::mask(bound)),
    };
    files.push(file("specsc_program.v", program));
    files.extend(hardware.ports.map(|_| file("specsc_mask.v", mask)));
    files.extend(tables::branches(bound, core).map(|text| file("specsc_branches.v", text)));
    let groups = [
        (ALWAYS, true),
        (STREAMS, hardware.ports.is_some()),
        (JOBS, core.branch.is_some()),
        (CODE_PORT, hardware.programmable.is_some()),
    ];
    let modules = groups.into_iter().filter(|(_, is_used)| *is_used).flat_map(|(it, _)| it);
    files.extend(modules.map(|&(name, text)| file(name, text.into())));
    files
}

fn top(bound: &BoundDesign<'_>) -> String {
    let (pes, channel_bits) = (bound.main.built_pes as usize, bound.widths.channel as usize);
    let (template, input_bits, output_bits) = match bound.hardware.ports {
        Some(ports) => (
            include_str!("../../core/templates/stream_ports.v"),
            (ports.input_lanes(pes) * channel_bits).next_multiple_of(8),
            ports.bits_per_beat as usize,
        ),
        None => (
            include_str!("../../core/templates/word_ports.v"),
            pes * channel_bits,
            bound.graph.tree().code().n(),
        ),
    };
    template
        .replace("@LAST_INPUT_BIT@", &(input_bits - 1).to_string())
        .replace("@LAST_OUTPUT_BIT@", &(output_bits - 1).to_string())
        .replace("@TITLE@", &title(bound))
}

/// What a programmable decoder's code port takes: the information mask, then the instructions.
pub(crate) fn image(bound: &BoundDesign<'_>, core: &Core) -> Vec<u32> {
    let encoding = Encoding::new(bound, core);
    let parts = encoding.instruction_bits().div_ceil(32);
    let instructions = encoding.main_program(bound, core);
    let words =
        instructions.iter().flat_map(|word| (0..parts).map(move |it| (word >> (32 * it)) as u32));
    tables::mask_words(bound).chain(words).collect()
}
