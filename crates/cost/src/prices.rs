//! A design's inventory at the prices of a target.

use specsc_arch::Prices;
use specsc_bind::BoundDesign;
use specsc_bind::internal::{Block, BuiltAs, blocks};
use specsc_bind::inventory::{BuiltUnit, Part, Terms};

use crate::bill::AreaGates;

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
        for memory in unit.bill.memories(prices) {
            let own = if memory.built_as == BuiltAs::Logic { Part::Control } else { Part::Memory };
            one += (memory.macros + memory.logic) * f64::from(part == own);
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
    slowest_stage(&blocks(design, &design.most_units()), prices)
}

/// [`slowest_path`], of a tree of blocks.
pub fn slowest_stage(decoder: &Block, prices: &Prices) -> Path {
    let delays = decoder.all_stages().map(|stage| (prices.of(stage.delay), &stage.name));
    let (delay_ns, name) =
        delays.max_by(|a, b| a.0.total_cmp(&b.0)).expect("every decoder has a stage");
    Path { name: name.clone(), delay_ns }
}
