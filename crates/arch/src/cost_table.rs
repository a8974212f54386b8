//! The technology table behind area and energy estimates.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Invalid;

macro_rules! cost_table {
    ($($(#[$doc:meta])* $key:ident = $default:literal,)*) => {
        /// Areas are in gate equivalents: the area of a two-input NAND gate.
        #[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
        #[serde(default, deny_unknown_fields)]
        pub struct CostTable {
            $($(#[$doc])* #[schemars(range(min = 0, max = 1e9))] pub $key: f64,)*
        }

        impl Default for CostTable {
            fn default() -> Self {
                Self { $($key: $default,)* }
            }
        }

        impl CostTable {
            pub(crate) fn validate(&self) -> Result<(), Invalid> {
                $(Invalid::unless_within(concat!("cost.", stringify!($key)), self.$key, 0.0..=1e9)?;)*
                Ok(())
            }
        }
    };
}

cost_table! {
    /// A PE, for each bit of LLR width.
    pe_gates_per_bit = 29.0,
    /// One bit of an adder in a tree.
    adder_gates_per_bit = 7.0,
    /// One bit of a compare-and-select in a tree.
    comparator_gates_per_bit = 9.0,
    /// One XOR, AND or multiplexer on a word's bit.
    bit_gates = 2.5,
    /// One stored bit, with its write logic.
    memory_gates_per_bit = 7.0,
    /// One read port, for each stored bit.
    read_port_gates_per_bit = 2.0,
    /// One bit of a pipeline register.
    register_gates_per_bit = 4.0,
    /// A unit's controller, without its program.
    controller_gates = 400.0,
    /// One operation of a unit's program.
    program_gates_per_step = 8.0,
    /// Energy of one gate equivalent in a cycle in which it is used.
    active_fj_per_gate = 10.0,
}
