//! The reference core: flip-flops throughout, and one operation at a time.

mod checks;
pub(super) mod cuts;
mod datapath;
mod frame;
mod unit;

use specsc_arch::{Layout, Operation};

pub(super) use self::unit::Unit;
use super::block::Block;
use super::path::LogicPath;
use super::{names, unbuilt};
use crate::inventory::{Bank, Element, Part, Store, Terms};
use crate::{BoundDesign, Needs};

pub(super) fn decoder(design: &BoundDesign<'_>, units: &[u32]) -> Block {
    unbuilt::with_attempts(design, units, |design, units| with_crossbar(design, units, Terms::ZERO))
}

/// `crossbar` is the delay that a list adds to each read of the main unit.
pub(super) fn with_crossbar(design: &BoundDesign<'_>, units: &[u32], crossbar: Terms) -> Block {
    let (all_units, prices) = (units.iter().sum::<u32>(), design.hardware.prices());
    let needs = Needs::of(design.graph, all_units > 0);
    let main = Unit::new(design, &design.main, &prices);
    let top = needs.main.top;
    let fetch = LogicPath::of(main.jump(&needs.main) + Element::ControlNs);
    let launches = Block::new(Part::Control)
        .named(names::SEQUENCER)
        .logic(needs.check_starts, Element::ProgramStep)
        .timed(fetch.stages("main program", Terms::ZERO));
    let input_bits = design.main.pes_at(top) * design.widths.channel;
    let pools = design.pools.iter().zip(units).filter(|(_, count)| **count > 0);
    let pools = pools.map(|((unit, _), &count)| {
        speculative_unit(Unit::new(design, unit, &prices), &needs).times(count)
    });
    Block::new(Part::Control)
        .children(main.datapath(&needs.main, crossbar, Terms::ZERO))
        .child(launches)
        .child(Block::new(Part::Control).named(names::PORTS).logic(input_bits, Element::RoutingBit))
        .child(frame(main, &needs, all_units).times(design.control.frames_in_flight))
        .children(pools)
}

/// Each frame in flight has its own memory, sequencer and side logic.
fn frame(main: Unit<'_>, needs: &Needs, units: u32) -> Block {
    let (design, top) = (main.design, needs.main.top);
    let ports = |level: u8| own_ports(main, level) + unit_ports(design, needs, units, level);
    let (bits, words) = (design.widths.channel << top, (1 << top) / main.timing.pes_at(top));
    let channel = Bank::of_flip_flops("channel LLRs", bits, words, ports(top));
    let compared_pairs = needs.early_rights.iter().map(|level| 2 << level).sum();
    Block::new(Part::Control)
        .child(Block::new(Part::Memory).named(names::CHANNEL_MEMORY).bank(Store::Channel, channel))
        .children(main.frame_state(&needs.main, ports))
        .children(main.side_logic(needs, units))
        .children(unbuilt::chains_and_zeros(design, needs))
        // Only the pipelined core builds early checks, and its `memory_bits` can come from here.
        .keeping(Store::Candidate, compared_pairs)
}

/// A level's own array is wired straight to a bank that it reads in one beat.
fn own_ports(unit: Unit<'_>, level: u8) -> f64 {
    let timing = unit.timing;
    let is_wired = timing.keys.layout == Layout::Tree && timing.lanes_at(level) == 1 << level;
    if is_wired { 0.0 } else { 1.0 }
}

/// The speculative units' ports on one level of the main unit's memory.
fn unit_ports(design: &BoundDesign<'_>, needs: &Needs, units: u32, level: u8) -> f64 {
    let ports = design.control.read_ports.map_or(units, |all| units.min(all - 1));
    let parity = needs.parities.highest().is_some_and(|top| level <= top);
    // A branch is decoded from the second half of its parent's LLRs.
    let branch = needs.branches.highest().is_some_and(|top| level <= top + 1);
    f64::from(ports) * (f64::from(parity) + f64::from(branch) / 2.0)
}

fn speculative_unit(unit: Unit<'_>, needs: &Needs) -> Block {
    let (design, dispatch) = (unit.design, unit.dispatch());
    let mut job = Block::new(Part::Control).named(names::DISPATCH).logic(1, Element::SideControl);
    job.pool = Some(unit.timing.name.clone());
    // The candidate of a single bit is a sign in the main unit's memory, and needs no decoder.
    if needs.branch.top > 0 {
        let ports = |level: u8| 1.0 + f64::from(needs.inner_parities.contains(level));
        job = job
            .children(unit.datapath(&needs.branch, dispatch, Element::VerdictNs.into()))
            .children(unit.frame_state(&needs.branch, ports));
        let copied = needs.branch.inner.highest().filter(|_| design.control.read_ports.is_some());
        if let Some(inner) = copied {
            // It has a shared port only for its first operation, so it copies what it reads.
            let (bits, words) =
                (design.widths.internal << inner, (1 << inner) / unit.timing.pes_at(inner));
            let copy = Bank::of_flip_flops("a job's first LLRs", bits, words, ports(inner));
            job =
                job.child(Block::new(Part::Memory).named(names::LLR_MEMORY).bank(Store::Llr, copy));
        }
    }
    let parity = needs.parities.highest().map(|level| {
        let stages =
            needs.parities.iter().map(|level| unit.timing.stages(Operation::Parity, level));
        unit.parity(level).timed(unit.parity_stages(
            level,
            stages.min().unwrap_or(0),
            dispatch,
            needs,
        ))
    });
    job.children(parity).children(unbuilt::within_a_job(unit, needs))
}
