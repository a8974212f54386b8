//! What hardware adds up to: stored bits and gates.

use serde::{Deserialize, Serialize};
use specsc_bind::inventory::{BuiltUnit, Part, Store};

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

impl AreaGates {
    pub fn of(&self, part: Part) -> f64 {
        *self.clone().field(part)
    }

    /// Adds to the part and to the total.
    pub fn add(&mut self, part: Part, gates: f64) {
        *self.field(part) += gates;
        self.total += gates;
    }

    fn field(&mut self, part: Part) -> &mut f64 {
        match part {
            Part::Pes => &mut self.pes,
            Part::Leaves => &mut self.leaves,
            Part::Tests => &mut self.tests,
            Part::Exits => &mut self.exits,
            Part::Memory => &mut self.memory,
            Part::PipelineRegisters => &mut self.pipeline_registers,
            Part::Control => &mut self.control,
        }
    }
}

/// The last two count only towards the totals.
#[rustfmt::skip]
const STORES: [Store; 7] = [
    Store::Channel, Store::Llr, Store::PartialSums, Store::Candidate, Store::InputBuffer,
    Store::Output, Store::Program,
];

impl MemoryBits {
    pub(crate) fn of(units: &[BuiltUnit]) -> Self {
        let of_unit = |unit: &BuiltUnit| {
            let stored = STORES.map(|store| unit.bill.stored_bits(store));
            let [_, llr, partial_sums, candidate, ..] = stored;
            let (name, total) = (unit.name.clone(), stored.iter().sum());
            UnitMemory { unit: name, count: unit.count, llr, partial_sums, candidate, total }
        };
        let stored = STORES.map(|store| {
            units.iter().map(|unit| unit.bill.stored_bits(store) * u64::from(unit.count)).sum()
        });
        let [channel, llr, partial_sums, candidate, input_buffer, ..] = stored;
        let (total, units) = (stored.iter().sum(), units.iter().map(of_unit).collect());
        Self { channel, llr, partial_sums, candidate, input_buffer, total, units }
    }
}
