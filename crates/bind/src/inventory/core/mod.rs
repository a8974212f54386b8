//! What the pipelined core is built from, module by module of `crates/rtl/core`.

mod checks;
mod datapath;
mod frame;
mod paths;
mod ports;

use specsc_arch::Verify;

use super::circuits::Circuits;
use super::{Bill, BuiltUnit, Element, Part, Ram, Rom, Store, Terms};
use crate::{BoundDesign, BoundUnit, Core, CoreUnit};

/// What a table of so many entries counts as. In logic its entries share more, the more there are.
fn in_logic(entries: u64) -> f64 {
    let root = (entries as f64).sqrt();
    root * root.sqrt()
}

/// Adds the circuits of one unit of the core to a bill.
struct Modules<'a> {
    circuits: Circuits<'a>,
    core: &'a Core,
    own: &'a CoreUnit,
    /// The bits of an LLR, and log2 N.
    bits: u64,
    top: u8,
}

impl<'a> Modules<'a> {
    fn new(
        design: &'a BoundDesign<'a>,
        core: &'a Core,
        unit: &'a BoundUnit<'a>,
        own: &'a CoreUnit,
    ) -> Self {
        let (bits, top) = (design.widths.internal, design.top_level());
        Self { circuits: Circuits::new(design, unit), core, own, bits, top }
    }

    /// The same unit with an empty bill.
    fn sibling(&self) -> Self {
        Self::new(self.circuits.design, self.core, self.circuits.unit, self.own)
    }

    fn add(&mut self, part: Part, count: u64, element: Element) {
        self.circuits.add(part, count, element);
    }

    fn registers(&mut self, bits: u64, stages: u32) {
        self.circuits.registers(bits, stages);
    }

    fn read_cycles(&self) -> u32 {
        self.circuits.unit.read_cycles
    }

    /// A memory as `specsc_store` builds it.
    fn store(&mut self, store: Store, words: u64, width: u64) {
        let read_cycles = self.read_cycles();
        if read_cycles == 0 {
            return self.circuits.bank(store, words * width, words, f64::from(words > 1));
        }
        self.ram(store, words, width);
        self.registers(words.max(2).ilog2().into(), (read_cycles >= 3).into());
        self.registers(width, (read_cycles >= 4).into());
    }

    fn table(&mut self, shape: Ram, as_logic: Terms, is_long: bool) {
        match is_long {
            true => self.circuits.bill.roms.push(Rom { shape, as_logic }),
            false => self.circuits.add(Part::Control, 1, as_logic),
        }
    }

    fn ram(&mut self, store: Store, words: u64, width: u64) {
        self.circuits.bill.keep(store, words * width);
        self.circuits.bill.rams.push(Ram::new(words, width));
    }
}

impl BoundDesign<'_> {
    /// The main unit, then each pool that is built. `units` has a count for each pool.
    pub(super) fn core_inventory(&self, core: &Core, units: &[u32]) -> Vec<BuiltUnit> {
        let frames = self.control.frames_in_flight;
        // The generator leaves out units that could never be busy together.
        let most = (core.branches.count() + self.needs().parities.count()) * frames;
        let count = units.first().map_or(0, |&count| count.min(most));
        let mut main = Modules::new(self, core, &self.main, &core.main);
        main.datapath(frames);
        main.search();
        main.ports();
        main.circuits.merges();
        let mut frame = main.sibling();
        frame.frame();
        frame.checks(count);
        main.circuits.bill.include(&frame.circuits.bill, frames);
        super::decoder::input_buffer(&mut main.circuits);

        let built =
            |unit: &BoundUnit<'_>, count, bill| BuiltUnit { name: unit.name.clone(), count, bill };
        let pool = self.pools.first().filter(|_| count > 0);
        let pool = pool.map(|(unit, _)| built(unit, count, self.core_job(core, unit)));
        std::iter::once(built(&self.main, 1, main.circuits.bill)).chain(pool).collect()
    }

    /// One speculative unit. `parity` has no circuit in the core, and is counted as in the other.
    fn core_job(&self, core: &Core, unit: &BoundUnit<'_>) -> Bill {
        let mut job = Modules::new(self, core, unit, core.branch.as_ref().unwrap_or(&core.main));
        if core.branch.is_some() {
            job.datapath(1);
            job.frame();
            job.branch_llrs();
        }
        if let Some(level) = self.needs().parities.highest() {
            job.circuits.parity(level);
            job.store(
                Store::Llr,
                (2 << level) / self.main.built_pes,
                self.main.built_pes * job.bits,
            );
        }
        job.add(Part::Tests, 1, Element::JobControl);
        job.circuits.bill
    }

    /// Whether the estimates are those of the pipelined core: it is built, or it lacks only circuits
    /// that can be counted beside it.
    pub(super) fn priced_core(&self) -> Option<Core> {
        let algorithm = self.graph.algorithm();
        let is_plain = algorithm.list.is_none()
            && algorithm.test() != Some(Verify::Crc)
            && algorithm.speculation.as_ref().is_none_or(|it| it.exits.is_empty());
        let has_ram = self.hardware.ram.is_some() || self.hardware.ports.is_some();
        let is_like_one = has_ram || algorithm.exits.has_riders() || self.check_rtl().is_ok();
        (self.needs_core() && is_plain && self.has_core_units() && is_like_one)
            .then(|| self.plan_core())
    }
}
