//! The technology table behind area, clock and energy estimates.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_files::yaml::optional_count;

use crate::Invalid;

macro_rules! cost_table {
    ($($(#[$doc:meta])* $key:ident = $default:literal,)*) => {
        /// Areas are in gate equivalents: the area of a two-input NAND gate.
        #[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
        #[serde(default, deny_unknown_fields)]
        pub struct CostTable {
            /// An LLR bank of at least this many words is SRAM. Default: all are flip-flops.
            #[serde(deserialize_with = "optional_count", skip_serializing_if = "Option::is_none")]
            pub sram_from_words: Option<u32>,
            $($(#[$doc])* pub $key: f64,)*
        }

        impl Default for CostTable {
            fn default() -> Self {
                Self { sram_from_words: None, $($key: $default,)* }
            }
        }

        impl CostTable {
            /// Every entry 0, and no SRAM.
            pub const ZERO: Self = Self { sram_from_words: None, $($key: 0.0,)* };

            /// For each key, the table in which it is 1 and all else is 0. An estimate under that
            /// table is how many times the key is counted.
            pub fn unit_tables() -> Vec<(&'static str, Self)> {
                vec![$((stringify!($key), Self { $key: 1.0, ..Self::ZERO }),)*]
            }

            pub(crate) fn validate(&self) -> Result<(), Invalid> {
                $(Invalid::unless_within(concat!("cost.", stringify!($key)), self.$key, 0.0..=1e6)?;)*
                Ok(())
            }
        }
    };
}

// The gates and delays are the fit of reports/synthesis, on the OSU 0.18 µm cells.
cost_table! {
    /// A PE, for each bit of LLR width.
    pe_gates_per_bit = 25.0,
    /// The adder tree of REP, REP-2 and PCR, for each input bit.
    sum_tree_gates_per_bit = 9.0,
    /// The comparator tree of SPC, SPC-2 and RPC, for each input bit.
    minimum_tree_gates_per_bit = 7.0,
    /// The accumulators and decisions behind a leaf's tree, for each bit.
    decision_gates_per_bit = 15.0,
    /// The `sign` test, for each bit of the candidate.
    sign_test_gates_per_bit = 3.0,
    /// The `margin` test, for each input bit.
    margin_gates_per_bit = 15.0,
    /// A codeword check or a CRC, for each XOR.
    check_gates_per_xor = 4.0,
    /// The search of the `parity` exit, for each bit of a PE's width.
    parity_gates_per_bit = 30.0,
    /// One bit in flip-flops, with its write enable.
    memory_gates_per_bit = 6.5,
    /// A read port of flip-flops, for each bit that it can read.
    read_port_gates_per_bit = 1.5,
    /// One bit of SRAM, for each read port. Typical, not fitted.
    sram_gates_per_bit = 0.7,
    /// The logic that builds a word of partial sums, for each bit.
    word_gates_per_bit = 10.0,
    /// One bit of a pipeline register.
    register_gates_per_bit = 4.0,
    /// A unit's sequencer.
    controller_gates = 300.0,
    /// One step of a unit's program.
    program_gates_per_step = 4.0,
    /// The control of one level's test or exit.
    side_control_gates = 60.0,
    /// Routing one bit from an input port or an accepted word.
    routing_gates_per_bit = 3.0,
    /// Clock-to-output plus setup time of a register.
    register_ns = 0.4,
    /// Each doubling of the values that a read port chooses from.
    read_level_ns = 0.25,
    /// A PE, on 6-bit LLRs.
    pe_ns = 1.2,
    /// Each level of an adder or comparator tree, on 6-bit LLRs.
    tree_level_ns = 0.6,
    /// The accumulator and decision behind a tree, on 6-bit LLRs.
    decision_ns = 2.0,
    /// Each level of an XOR or AND tree.
    xor_level_ns = 0.15,
    /// Each level through which a finished word climbs.
    climb_level_ns = 0.2,
    /// Acting on a verdict, or choosing a unit for a job.
    control_ns = 1.0,
    /// One gate equivalent, in a cycle in which it is used.
    active_fj_per_gate = 17.0,
    /// Clocking one flip-flop once.
    clock_fj_per_bit = 210.0,
    /// Leakage of one gate equivalent.
    leakage_nw_per_gate = 0.04,
}
