//! `specsc_config.vh`: the sizes of a decoder, for a bench around it. The decoder does not read it.

use specsc_bind::internal::{InstructionFormat, ListCore};
use specsc_bind::{BoundDesign, Core};

/// A name, its value and its meaning.
type Size = (&'static str, String, &'static str);

pub(super) fn text(bound: &BoundDesign<'_>, core: &Core, format: &InstructionFormat) -> String {
    let own = vec![
        ("BUFFERS", core.buffers.to_string(), "frames in the channel's memory"),
        (
            "CLIMB_LEVEL",
            core.main.climb_level.to_string(),
            "the highest level that a check can have",
        ),
        ("PC", format!("{}:0", format.address_bits - 1), "the bits of an instruction's address"),
    ];
    with_common_sizes(bound, own)
}

pub(super) fn of_list(bound: &BoundDesign<'_>, core: &ListCore) -> String {
    let mut own = vec![("PATHS", bound.lanes().to_string(), "defined with a list")];
    own.extend(
        core.check_bits
            .map(|bits| ("CHECK_BITS", bits.to_string(), "defined where a list has a CRC")),
    );
    with_common_sizes(bound, own)
}

fn with_common_sizes(bound: &BoundDesign<'_>, own: Vec<Size>) -> String {
    let (hardware, pes) = (bound.hardware, bound.main.built_pes as usize);
    let whole_word = 1 << bound.top_level();
    let mut sizes = vec![
        ("LEVELS", bound.top_level().to_string(), "log2 N"),
        ("CHANNEL_BITS", bound.widths.channel.to_string(), "of an LLR at the input"),
        ("LLR_BITS", bound.widths.internal.to_string(), "of an LLR inside"),
        ("PES", pes.to_string(), "of the main unit"),
        ("FRAMES", bound.control.frames_in_flight.to_string(), "in flight"),
        ("INPUT_LANES", bound.port_lanes().to_string(), "LLRs in an input beat"),
        (
            "OUTPUT_BITS",
            hardware.ports.map_or(whole_word, |ports| ports.bits_per_beat).to_string(),
            "in an output beat",
        ),
        ("STREAMS", u8::from(hardware.ports.is_some()).to_string(), "1 with AXI4-Stream ports"),
    ];
    if let Some(ports) = hardware.ports {
        sizes.push(("HAS_STREAMS", "1".into(), "defined with AXI4-Stream ports"));
        sizes.push((
            "SYSTEMATIC",
            u8::from(ports.systematic).to_string(),
            "1 if the output is bits of the codeword",
        ));
    }
    if hardware.cores() > 1 {
        sizes.push(("CORES", hardware.cores().to_string(), "defined with several cores"));
    }
    if let Some(store) = hardware.programmable {
        sizes.push(("PROGRAMMABLE", "1".into(), "defined with a code port"));
        sizes.push(("PROGRAM_WORDS", store.instructions.to_string(), "the longest program"));
    }
    // A comment behind a definition would become part of it in some tools.
    let define = |(name, value, meaning)| format!("// {meaning}\n`define SPECSC_{name} {value}\n");
    format!(
        "// The sizes of this decoder, for a bench.\n`ifndef SPECSC_CONFIG\n`define SPECSC_CONFIG\n{}`endif\n",
        sizes.into_iter().chain(own).map(define).collect::<String>()
    )
}
