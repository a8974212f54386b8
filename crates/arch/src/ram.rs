//! The keys of a decoder that is built around RAM: its memory, its ports and its program store.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_files::named_enum;
use specsc_files::yaml::{count, optional_count};

use crate::values::is_default;
use crate::{Hardware, Invalid, Layout};

const MAX_READ_CYCLES: u32 = 4;
const MAX_SIZE: u32 = 1 << 20;

named_enum! {
    /// What the memories are built of.
    #[derive(Default)]
    #[non_exhaustive]
    RamStyle, "style of RAM" {
        /// Each memory as the target makes it smallest.
        #[default]
        Auto = "auto",
        /// Macros on cells, and block RAM on an FPGA.
        Block = "block" | "macro",
        /// Flip-flops on cells, and LUT RAM on an FPGA.
        Distributed = "distributed" | "flip-flops",
    }
}

/// LLRs and partial sums in synchronous RAM.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RamKeys {
    /// Cycles from an operation's start until its operands reach the PEs.
    #[serde(deserialize_with = "count")]
    #[schemars(range(min = 1, max = 4))]
    pub read_cycles: u32,
    /// Nodes up to this size keep their LLRs in registers; 0 for none. Default, and at most: 2·pes.
    #[serde(default, deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub above: Option<u32>,
    /// Hand a result in registers straight to the next operation, which hides that one's read.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bypass: bool,
    /// What the memories are built of. It changes no cycle.
    #[serde(default, skip_serializing_if = "is_default")]
    pub style: RamStyle,
}

/// AXI4-Stream ports: LLRs come in during decoding, and information bits go out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Ports {
    /// A power of two. Default: the main unit's PEs. One core takes no more; several, up to a frame.
    #[serde(default, deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub llrs_per_beat: Option<u32>,
    /// A power of two from 8. The output passes as many positions of the code in a cycle, up to the PEs.
    #[serde(default = "one_byte", deserialize_with = "count")]
    pub bits_per_beat: u32,
    /// Give the codeword's bits at the information positions, not those of `u`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub systematic: bool,
    /// Take frames of TS 38.212, each with its channel, A, E and RNTI, and give their payloads.
    #[serde(default, skip_serializing_if = "is_default")]
    pub nr: bool,
}

/// The program and the frozen bits in RAM, so that the code can change between frames.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Programmable {
    /// The longest program that fits.
    #[serde(deserialize_with = "count")]
    #[schemars(range(min = 2, max = 1048576))]
    pub instructions: u32,
}

pub(crate) fn one_byte() -> u32 {
    8
}

impl RamKeys {
    /// The size of the largest node whose LLRs a unit of so many PEs keeps in registers.
    pub fn register_size(self, pes: usize) -> usize {
        self.above.map_or(2 * pes, |above| (above as usize).min(2 * pes))
    }
}

impl Default for Ports {
    fn default() -> Self {
        Self { llrs_per_beat: None, bits_per_beat: one_byte(), systematic: false, nr: false }
    }
}

impl Ports {
    /// The LLRs of one input beat, for a main unit of so many PEs.
    pub fn input_lanes(self, pes: usize) -> usize {
        self.llrs_per_beat.map_or(pes, |lanes| (lanes as usize).min(pes))
    }
}

impl Hardware {
    /// `ram.read_cycles`, or 0 without `ram`.
    pub fn read_cycles(&self) -> u32 {
        self.ram.map_or(0, |ram| ram.read_cycles)
    }

    pub(crate) fn validate_ram(&self) -> Result<(), Invalid> {
        for (key, is_given) in [
            ("ram", self.ram.is_some()),
            ("ports", self.ports.is_some() && self.main.layout != Layout::Unrolled),
        ] {
            if is_given && self.main.layout != Layout::Shared {
                return Err(Invalid::new(key, "needs `layout: shared`"));
            }
        }
        if let Some(ram) = self.ram {
            Invalid::unless_within("ram.read_cycles", ram.read_cycles, 1..=MAX_READ_CYCLES)?;
            power_of_two("ram.above", ram.above.filter(|&size| size != 0), 2)?;
        }
        if let Some(ports) = self.ports {
            power_of_two("ports.llrs_per_beat", ports.llrs_per_beat, 1)?;
            power_of_two("ports.bits_per_beat", Some(ports.bits_per_beat), one_byte())?;
        }
        match self.programmable {
            Some(_) if self.ports.is_none() => {
                Err(Invalid::new("programmable", "needs `ports`, through which a code is loaded"))
            }
            Some(store) => Invalid::unless_within(
                "programmable.instructions",
                store.instructions,
                2..=MAX_SIZE,
            ),
            None => Ok(()),
        }
    }
}

pub(crate) fn power_of_two(key: &str, value: Option<u32>, least: u32) -> Result<(), Invalid> {
    let Some(value) = value else { return Ok(()) };
    Invalid::unless_within(key, value, least..=MAX_SIZE)?;
    if value.is_power_of_two() {
        return Ok(());
    }
    Err(Invalid::new(key, format!("{value} is not a power of two")))
}
