//! A design's area, in all and by block.

use serde::{Deserialize, Serialize};
use specsc_arch::{Element, Fabric, Prices};
use specsc_bind::BoundDesign;
use specsc_bind::internal::{Block, BuiltAs, Memory};
use specsc_bind::inventory::{Bill, BuiltUnit, Part};

use crate::area_of;

const UM2_A_MM2: f64 = 1e6;

/// A design's area with its unit, and with RAM apart.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Area {
    /// `gates` or `LUTs`.
    pub unit: String,
    /// `logic` and `ram`.
    pub total: f64,
    /// All but RAM macros, so with flip-flops and LUT RAM.
    pub logic: f64,
    /// RAM macros, on cells.
    pub ram: f64,
    /// On an FPGA. They are not part of `total`.
    pub block_rams: u64,
    /// `total` as the area of the cells and macros, with no room for wires. Absent on an FPGA, and on
    /// a target that does not give the size of a gate.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mm2: Option<f64>,
}

impl Area {
    pub fn of(units: &[BuiltUnit], prices: &Prices) -> Self {
        let (mut ram, mut block_rams) = (0.0, 0);
        for unit in units {
            for memory in unit.bill.memories(prices) {
                ram += prices.of(memory.macros) * f64::from(unit.count);
                block_rams += blocks_of(&memory) * u64::from(unit.count);
            }
        }
        let total = area_of(units, prices).total;
        let gate_um2 = Some(prices.of(Element::GateUm2))
            .filter(|&um2| um2 > 0.0 && prices.fabric == Fabric::Cells);
        let mm2 = gate_um2.map(|um2| total * um2 / UM2_A_MM2);
        Self { unit: prices.fabric.unit().into(), total, logic: total - ram, ram, block_rams, mm2 }
    }
}

fn blocks_of(memory: &Memory) -> u64 {
    if memory.built_as == BuiltAs::BlockRam { memory.instances } else { 0 }
}

/// The gates of the RAM macros that the Verilog has. A bank that only `sram_from_words` makes a RAM
/// is flip-flops there.
pub fn macro_gates(design: &BoundDesign<'_>) -> f64 {
    let mut prices = design.hardware.prices();
    prices.sram_from_words = None;
    Area::of(&design.inventory(&design.most_units()), &prices).ram
}

/// All the circuits of one name.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BlockArea {
    pub block: String,
    /// `main`, or `speculative.0` for all the units of the first pool.
    pub unit: String,
    /// In the target's unit, with its memories.
    pub area: f64,
    /// The key that asks for it, if it has no Verilog. No synthesis has checked such an area.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub no_circuit_for: Option<String>,
}

fn area_of_bill(bill: &Bill, prices: &Prices) -> f64 {
    let logic: f64 = Part::ALL.iter().map(|&part| prices.of(bill.logic(part))).sum();
    logic + bill.memories(prices).map(|memory| memory.area(prices)).sum::<f64>()
}

impl BlockArea {
    /// The main unit's first, and within a unit the largest first.
    #[doc(hidden)]
    pub fn of(decoder: &Block, prices: &Prices) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for placed in decoder.placed() {
            let own = Self {
                block: placed.name.into(),
                unit: placed.pool.and_then(|pool| pool.pool.clone()).unwrap_or("main".into()),
                area: placed.copies as f64 * area_of_bill(&placed.block.bill, prices),
                no_circuit_for: placed.lacks_circuit.map(String::from),
            };
            match all
                .iter_mut()
                .find(|known| (&known.block, &known.unit) == (&own.block, &own.unit))
            {
                Some(known) => {
                    known.area += own.area;
                    known.no_circuit_for = known.no_circuit_for.take().or(own.no_circuit_for);
                }
                None => all.push(own),
            }
        }
        all.retain(|block| block.area > 0.0 || block.no_circuit_for.is_some());
        all.sort_by(|a, b| a.unit.cmp(&b.unit).then(b.area.total_cmp(&a.area)));
        all
    }
}
