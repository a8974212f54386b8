//! Which circuits and memories a whole decoder has.

use specsc_arch::{Layout, Operation};

use super::circuits::Circuits;
use super::cuts::leaf_inputs;
use super::{Bill, Element, Part, Store, unrolled};
use crate::{BoundDesign, BoundUnit, Circuit, Needs, Workload};

/// Like units: the main one, or those of a pool.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BuiltUnit {
    pub name: String,
    pub count: u32,
    /// Of one of them.
    pub bill: Bill,
}

impl BoundDesign<'_> {
    /// The main unit, then each pool that is built. `units` has a count for each pool.
    pub fn inventory(&self, units: &[u32]) -> Vec<BuiltUnit> {
        let Some(core) = self.priced_core() else { return self.reference_inventory(units) };
        let mut built = self.core_inventory(&core, units);
        if self.hardware.ram.is_none() && self.hardware.ports.is_none() {
            // Without those keys, `memory_bits` counts what the algorithm has to keep.
            for (unit, plain) in built.iter_mut().zip(self.reference_inventory(units)) {
                unit.bill.keep_as(&plain.bill);
                unit.count = plain.count;
            }
        }
        built
    }

    fn reference_inventory(&self, units: &[u32]) -> Vec<BuiltUnit> {
        let all_units: u32 = units.iter().sum();
        let needs = Needs::of(self.graph, all_units > 0);
        let mut main = Circuits::new(self, &self.main);
        match self.main.keys.layout {
            Layout::Unrolled => unrolled::build(&mut main),
            Layout::Shared | Layout::Tree => main_unit(&mut main, &needs, all_units),
        }
        super::list::add_list(&mut main);
        input_buffer(&mut main);
        let main = BuiltUnit { name: self.main.name.clone(), count: 1, bill: main.bill };
        let pools = self.pools.iter().zip(units).filter(|(_, count)| **count > 0);
        let pools = pools.map(|((unit, _), &count)| BuiltUnit {
            name: unit.name.clone(),
            count,
            bill: speculative_unit(self, unit, &needs),
        });
        std::iter::once(main).chain(pools).collect()
    }
}

fn main_unit(main: &mut Circuits, needs: &Needs, units: u32) {
    let Circuits { design, unit, .. } = *main;
    let top = needs.main.top;
    datapath(main, &needs.main);
    main.add(Part::Control, needs.check_starts, Element::ProgramStep);
    let input_bits = unit.pes_at(top) * design.widths.channel;
    main.add(Part::Control, input_bits, Element::RoutingBit);

    // Each frame in flight has its own memory, sequencer and side logic.
    let mut frame = Circuits::new(design, unit);
    let ports = |level: u8| own_ports(unit, level) + unit_ports(design, needs, units, level);
    let words = (1 << top) / unit.pes_at(top);
    frame.bank(Store::Channel, design.widths.channel << top, words, ports(top));
    frame_state(&mut frame, &needs.main, ports);
    for level in needs.syndromes.iter() {
        frame.codeword_check(level);
        side_control(&mut frame, level, 1);
    }
    for level in needs.branches.iter() {
        frame.test(level);
        let gates_each = Element::ReadPortBit * f64::from(units) + Element::MemoryBit;
        frame.store(Store::Candidate, 1 << level, gates_each);
        side_control(&mut frame, level, 1);
    }
    if let Some(level) = needs.parities.highest() {
        side_control(&mut frame, level, units);
        // The unit is free before the word is taken, so the word travels with its verdict.
        frame.registers(1 << level, design.control.commit_cycles);
    }
    super::early::side_logic(&mut frame, needs);
    super::early::widen_the_tree(main, needs);
    main.bill.include(&frame.bill, design.control.frames_in_flight);
}

/// Starts and ends one level's check, and routes the words of its `sources` to the main unit.
fn side_control(circuits: &mut Circuits, level: u8, sources: u32) {
    circuits.add(Part::Control, 1, Element::SideControl);
    circuits.add(Part::Control, u64::from(sources) << level, Element::RoutingBit);
}

/// A level's own array is wired straight to a bank that it reads in one beat.
fn own_ports(unit: &BoundUnit<'_>, level: u8) -> f64 {
    let wired = unit.keys.layout == Layout::Tree && unit.lanes_at(level) == 1 << level;
    if wired { 0.0 } else { 1.0 }
}

/// The speculative units' ports on one level of the main unit's memory.
fn unit_ports(design: &BoundDesign<'_>, needs: &Needs, units: u32, level: u8) -> f64 {
    let ports = design.control.read_ports.map_or(units, |all| units.min(all - 1));
    let parity = needs.parities.highest().is_some_and(|top| level <= top);
    // A branch is decoded from the second half of its parent's LLRs.
    let branch = needs.branches.highest().is_some_and(|top| level <= top + 1);
    f64::from(ports) * (f64::from(parity) + f64::from(branch) / 2.0)
}

pub(super) fn input_buffer(main: &mut Circuits) {
    let Circuits { design, unit, .. } = *main;
    let Some(streaming) = design.hardware.streaming else { return };
    let top = design.top_level();
    let values = u64::from(streaming.buffer_frames) << top;
    let bits = values * design.widths.channel;
    main.bank(Store::InputBuffer, bits, values / unit.pes_at(top), 1.0);
}

fn speculative_unit(design: &BoundDesign<'_>, unit: &BoundUnit<'_>, needs: &Needs) -> Bill {
    let mut circuits = Circuits::new(design, unit);
    let top = needs.branch.top;
    // The candidate of a single bit is a sign in the main unit's memory, and needs no decoder.
    if top > 0 {
        datapath(&mut circuits, &needs.branch);
        let ports = |level: u8| 1.0 + f64::from(needs.inner_parities.contains(level));
        frame_state(&mut circuits, &needs.branch, ports);
        if let Some(inner) =
            needs.branch.inner.highest().filter(|_| design.control.read_ports.is_some())
        {
            // It has a shared port only for its first operation, so it copies what it reads.
            let words = (1 << inner) / unit.pes_at(inner);
            circuits.bank(Store::Llr, design.widths.internal << inner, words, ports(inner));
        }
    }
    if let Some(segment) = design.graph.crc_segments().first() {
        circuits.crc(top, segment.crc.bits() as u64);
    }
    for level in needs.inner_syndromes.iter() {
        circuits.codeword_check(level);
        side_control(&mut circuits, level, 1);
    }
    for level in needs.inner_parities.iter() {
        circuits.parity(level);
        side_control(&mut circuits, level, 1);
    }
    needs.parities.highest().into_iter().for_each(|level| circuits.parity(level));
    // Its share of the dispatcher.
    circuits.add(Part::Control, 1, Element::SideControl);
    circuits.bill
}

/// What a unit's frames share: PEs, leaves and the program.
pub(super) fn datapath(circuits: &mut Circuits, work: &Workload) {
    let Circuits { design, unit, .. } = *circuits;
    if unit.keys.layout == Layout::Tree {
        for level in 1..=work.top {
            circuits.leaves(&work.at(level), unit.lanes_at(level));
            circuits.pe_array(&work.at(level));
        }
    } else {
        let operand_bits = unit.lanes_at(work.top) * design.widths.internal;
        circuits.add(Part::Memory, operand_bits, Element::OperandBit);
        circuits.leaves(work, leaf_inputs(unit, work.leaf_level()));
        // A unit whose largest node is a leaf has its PEs all the same.
        circuits.pes_for_level(work, work.top);
    }
    circuits.merges();

    // Hard decisions, and a `combine` that takes time, go through the pipeline too.
    let fused = unit.keys.fuses(Operation::Combine);
    let bit_lanes = unit.lanes_at(if fused { work.leaf_level() } else { work.top });
    circuits.registers(
        bit_lanes + circuits.beat_control_bits(work.top),
        unit.registers(Circuit::Bits, work),
    );
    circuits.add(Part::Control, work.instructions(unit), Element::ProgramStep);
}

/// What a unit keeps for one frame: a bank of LLRs for each level below its largest inner node,
/// the word in hand, a left sibling's word for each level, and its place in the program.
pub(super) fn frame_state(circuits: &mut Circuits, work: &Workload, ports: impl Fn(u8) -> f64) {
    let Circuits { design, unit, .. } = *circuits;
    let inner = work.inner.highest().unwrap_or(0);
    for level in 1..inner {
        let bits = circuits.results_stored() * (design.widths.internal << level);
        circuits.bank(Store::Llr, bits, (1 << level) / unit.pes_at(level + 1), ports(level));
    }
    circuits.store(Store::PartialSums, 1 << work.top, Element::WordBit);
    let left_gates = Element::MemoryBit * 1.0 + Element::ReadPortBit;
    circuits.store(Store::PartialSums, (1 << inner) - 1, left_gates);
    // The Verilog has these for every level below its largest node, even if that is a leaf.
    for level in inner..work.top {
        let llr_bits = if level > 0 { design.widths.internal } else { 0 };
        circuits.add(Part::Memory, (llr_bits + 1) << level, left_gates);
    }
    circuits.add(Part::Control, 1, Element::Controller);
}
