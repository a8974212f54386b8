//! The table of version 0.1, which programs build field by field and so cannot grow.
//!
//! An entry that has its default here is not an override: the target's entry is used for it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_files::yaml::optional_count;

use crate::{CostOverrides, Element};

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

            /// The entry with this key.
            pub fn get(&self, key: &str) -> Option<f64> {
                match key {
                    $(stringify!($key) => Some(self.$key),)*
                    _ => None,
                }
            }
        }

        impl From<CostOverrides> for CostTable {
            fn from(overrides: CostOverrides) -> Self {
                let entry = |key| overrides.entries.get(Element::with_key(key)?);
                Self {
                    sram_from_words: overrides.sram_from_words,
                    $($key: entry(stringify!($key)).unwrap_or($default),)*
                }
            }
        }
    };
}

impl From<CostTable> for CostOverrides {
    fn from(table: CostTable) -> Self {
        let entries = Element::ALL.iter().filter_map(|&it| Some((it, table.get(it.key())?)));
        let whole = Self { sram_from_words: table.sram_from_words, entries: entries.collect() };
        whole.without_released_defaults()
    }
}

cost_table! {
    /// A PE, for each bit of LLR width.
    pe_gates_per_bit = 18.5,
    /// The adder tree of REP, REP-2 and PCR, for each input bit.
    sum_tree_gates_per_bit = 9.35,
    /// The comparator tree of SPC, SPC-2 and RPC, for each input bit.
    minimum_tree_gates_per_bit = 7.85,
    /// The accumulators and decisions behind a leaf's tree, for each bit.
    decision_gates_per_bit = 12.2,
    /// The `sign` test, for each bit of the candidate.
    sign_test_gates_per_bit = 4.17,
    /// The `margin` test, for each input bit.
    margin_gates_per_bit = 15.7,
    /// A codeword check or a CRC, for each XOR.
    check_gates_per_xor = 1.74,
    /// The search of the `parity` exit, for each bit of a lane's state.
    parity_gates_per_bit = 24.6,
    /// One bit in flip-flops, with its write enable.
    memory_gates_per_bit = 5.38,
    /// A read port of flip-flops, for each bit that it can read.
    read_port_gates_per_bit = 2.69,
    /// Bringing a unit's operands together from its ports, for each bit of a beat.
    operand_gates_per_bit = 2.32,
    /// One bit of SRAM, for each read port. Typical, not fitted.
    sram_gates_per_bit = 0.7,
    /// The logic that builds a word of partial sums, for each bit.
    word_gates_per_bit = 10.8,
    /// One bit of a pipeline register.
    register_gates_per_bit = 4.9,
    /// A unit's sequencer.
    controller_gates = 337.0,
    /// One step of a unit's program.
    program_gates_per_step = 1.5,
    /// The control of one level's test or exit.
    side_control_gates = 35.5,
    /// Routing one bit from an input port or an accepted word.
    routing_gates_per_bit = 2.68,
    /// Clock-to-output plus setup time of a register.
    register_ns = 0.358,
    /// Each doubling of the values that a read port chooses from.
    read_level_ns = 0.14,
    /// A PE, on 6-bit LLRs.
    pe_ns = 1.3,
    /// Each level of an adder or comparator tree, on 6-bit LLRs.
    tree_level_ns = 0.962,
    /// The accumulator and decision behind a leaf's tree, on 6-bit LLRs.
    decision_ns = 2.29,
    /// The accumulators, multiplier and comparisons behind the trees of `margin`, on 6-bit LLRs.
    margin_decision_ns = 2.15,
    /// Each level of an XOR or AND tree.
    xor_level_ns = 0.126,
    /// Each level through which a finished word climbs.
    climb_level_ns = 0.22,
    /// Ending a step, acting on a verdict, or choosing a unit for a job.
    control_ns = 0.994,
    /// One gate equivalent, in a cycle in which it is used.
    active_fj_per_gate = 17.0,
    /// Clocking one flip-flop once.
    clock_fj_per_bit = 210.0,
    /// Leakage of one gate equivalent.
    leakage_nw_per_gate = 0.04,
}
