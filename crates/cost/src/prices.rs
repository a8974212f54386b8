//! A design's inventory at the prices of a table.

use specsc_arch::CostTable;
use specsc_bind::BoundDesign;
use specsc_bind::inventory::{Bank, BuiltUnit, Element, Part, Terms};

use crate::AreaGates;

/// The logic between two registers, with the registers' own delay.
#[derive(Debug, Clone, PartialEq)]
pub struct Path {
    pub name: String,
    pub delay_ns: f64,
}

pub(crate) fn priced(terms: Terms, table: &CostTable) -> f64 {
    terms.priced(|element| table.get(element.key()).expect("every element has an entry"))
}

/// All the elements of one part of a decoder.
pub fn area_terms(units: &[BuiltUnit], part: Part, table: &CostTable) -> Terms {
    units.iter().fold(Terms::ZERO, |all, unit| {
        let banks = unit.bill.banks.iter().filter(|_| part == Part::Memory);
        let one = banks.fold(unit.bill.logic(part), |sum, bank| sum + bank_terms(bank, table));
        all + one * f64::from(unit.count)
    })
}

fn bank_terms(bank: &Bank, table: &CostTable) -> Terms {
    let each = if table.sram_from_words.is_some_and(|least| bank.words >= least.into()) {
        // Each port has its own copy of what it reads.
        Element::SramBit * bank.read_ports.max(1.0)
    } else {
        Element::ReadPortBit * bank.read_ports + Element::MemoryBit
    };
    each * bank.bits as f64
}

pub fn area_of(units: &[BuiltUnit], table: &CostTable) -> AreaGates {
    let mut area = AreaGates::default();
    Part::ALL
        .iter()
        .for_each(|&part| area.add(part, priced(area_terms(units, part, table), table)));
    area
}

/// Every pipeline stage of every circuit. It takes no notice of the clock that the model states.
pub(crate) fn paths_of(design: &BoundDesign<'_>, table: &CostTable) -> Vec<Path> {
    let stages = design.stages().into_iter();
    stages.map(|stage| Path { name: stage.name, delay_ns: priced(stage.delay, table) }).collect()
}

/// The slowest stage, which sets the clock.
pub fn slowest_path(design: &BoundDesign<'_>, table: &CostTable) -> Path {
    let paths = paths_of(design, table).into_iter();
    paths.max_by(|a, b| a.delay_ns.total_cmp(&b.delay_ns)).expect("the main unit always has a path")
}
