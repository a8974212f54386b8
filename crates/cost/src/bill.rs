//! What hardware adds up to: stored bits and gates.

use serde::{Deserialize, Serialize};

/// Stored bits, over all units and frames in flight.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct MemoryBits {
    pub channel: u64,
    pub llr: u64,
    pub partial_sums: u64,
    /// Words that wait for a verdict.
    pub candidate: u64,
    pub input_buffer: u64,
    pub total: u64,
    /// The main unit, then each pool that is built.
    #[serde(default)]
    pub units: Vec<UnitMemory>,
}

/// The stored bits of one unit.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct UnitMemory {
    /// `main`, or `speculative.0` for the first pool.
    pub unit: String,
    /// How many such units there are.
    pub count: u32,
    pub llr: u64,
    pub partial_sums: u64,
    pub candidate: u64,
    /// For the main unit, with the channel's LLRs and the input buffer.
    pub total: u64,
}

/// Area in gate equivalents.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct AreaGates {
    pub pes: f64,
    pub leaves: f64,
    pub tests: f64,
    pub exits: f64,
    pub memory: f64,
    pub pipeline_registers: f64,
    pub control: f64,
    pub total: f64,
}

macro_rules! parts {
    ($($part:ident = $field:ident),*) => {
        /// A field of [`AreaGates`].
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Part { $($part),* }

        impl Part {
            pub const ALL: &[Self] = &[$(Self::$part),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$part => stringify!($field)),* }
            }
        }

        impl AreaGates {
            pub fn of(&self, part: Part) -> f64 {
                match part { $(Part::$part => self.$field),* }
            }

            /// Adds to the part and to the total.
            pub fn add(&mut self, part: Part, gates: f64) {
                match part { $(Part::$part => self.$field += gates),* }
                self.total += gates;
            }
        }
    };
}

parts!(
    Pes = pes,
    Leaves = leaves,
    Tests = tests,
    Exits = exits,
    Memory = memory,
    PipelineRegisters = pipeline_registers,
    Control = control
);

/// What a stored bit holds.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Store {
    Channel,
    Llr,
    PartialSums,
    Candidate,
    InputBuffer,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Bill {
    pub area: AreaGates,
    /// By [`Store`].
    pub stored: [u64; 5],
    /// Flip-flops that are clocked in every cycle.
    pub register_bits: u64,
}

impl Bill {
    pub fn include(&mut self, other: &Self, copies: u32) {
        for &part in Part::ALL {
            self.area.add(part, other.area.of(part) * f64::from(copies));
        }
        for (bits, more) in self.stored.iter_mut().zip(other.stored) {
            *bits += more * u64::from(copies);
        }
        self.register_bits += other.register_bits * u64::from(copies);
    }

    pub fn memory_bits(&self, units: Vec<UnitMemory>) -> MemoryBits {
        let [channel, llr, partial_sums, candidate, input_buffer] = self.stored;
        let total = self.stored.iter().sum();
        MemoryBits { channel, llr, partial_sums, candidate, input_buffer, total, units }
    }

    pub fn unit_memory(&self, unit: String, count: u32) -> UnitMemory {
        let MemoryBits { llr, partial_sums, candidate, total, .. } = self.memory_bits(Vec::new());
        UnitMemory { unit, count, llr, partial_sums, candidate, total }
    }
}
