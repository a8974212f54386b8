//! A design's inventory at the prices of a target.

use specsc_arch::{Fabric, Prices};
use specsc_bind::BoundDesign;
use specsc_bind::inventory::{BuiltUnit, Element, Part, Terms};

use crate::AreaGates;
use crate::ram::{RamUse, is_ram};

/// The logic between two registers, with the registers' own delay.
#[derive(Debug, Clone, PartialEq)]
pub struct Path {
    pub name: String,
    pub delay_ns: f64,
}

/// All the elements of one part of a decoder.
pub fn area_terms(units: &[BuiltUnit], part: Part, prices: &Prices) -> Terms {
    units.iter().fold(Terms::ZERO, |all, unit| {
        let mut one = unit.bill.logic(part);
        if part == Part::Memory {
            for bank in unit.bill.banks.iter().filter(|bank| !is_ram(bank, prices)) {
                one += (Element::ReadPortBit * bank.read_ports + Element::MemoryBit)
                    * bank.bits as f64;
                one += Element::WordLine * bank.words as f64;
            }
            one += RamUse::of(&unit.bill, prices).terms;
        } else if part == Part::Control && prices.fabric == Fabric::Cells {
            unit.bill.roms.iter().for_each(|rom| one += rom.as_logic);
        }
        all + one * f64::from(unit.count)
    })
}

pub fn area_of(units: &[BuiltUnit], prices: &Prices) -> AreaGates {
    let mut area = AreaGates::default();
    Part::ALL.iter().for_each(|&part| area.add(part, prices.of(area_terms(units, part, prices))));
    area
}

/// Every pipeline stage of every circuit. It takes no notice of the clock that the model states.
pub(crate) fn paths_of(design: &BoundDesign<'_>, prices: &Prices) -> Vec<Path> {
    let stages = design.stages().into_iter();
    stages.map(|stage| Path { name: stage.name, delay_ns: prices.of(stage.delay) }).collect()
}

/// The slowest stage, which sets the clock.
pub fn slowest_path(design: &BoundDesign<'_>, prices: &Prices) -> Path {
    let paths = paths_of(design, prices).into_iter();
    paths.max_by(|a, b| a.delay_ns.total_cmp(&b.delay_ns)).expect("the main unit always has a path")
}
