//! `specsc_jobs`, with its `dispatch`, `sign_test`, `job` and `branch_llrs`.

use specsc_arch::{Late, Operation, Verify};

use super::context::{BARRIER_BITS, Decoder, LEVEL_BITS, Unit, WideOr};
use super::{datapath, frame, operands, partial_sums, sequencer, signs, unbuilt};
use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::path::{LogicPath, levels, when};
use crate::blocks::value::Value;
use crate::inventory::{Element, Part, Ram, Store};
use crate::{BoundUnit, CoreUnit, Levels};

/// What a level's test knows: whether it is open, has its candidate, has had its `g` issued, is past
/// that `g`, has its result, and has started.
const TEST_STATE_BITS: u64 = 6;
/// The most registers that shorten the comparison of the signs.
const COMPARISON_STAGES: u32 = 2;

/// Each pool's units. No more are built than could ever be busy together.
pub fn pools(decoder: &Decoder<'_>, units: &[u32]) -> Vec<Block> {
    let design = decoder.design;
    let most = (decoder.core.branches.count() + design.needs().parities.count())
        * design.control.frames_in_flight;
    let pools = design.pools.iter().zip(units).filter(|(_, count)| **count > 0 && most > 0);
    pools.map(|((timing, _), &count)| job(decoder, timing).times(count.min(most))).collect()
}

/// One frame's tests, and the control of `units` speculative units.
pub fn jobs(main: Unit<'_>, units: u32) -> Option<Block> {
    let (decoder, core) = (main.decoder, &main.decoder.core);
    let (branch, control) = (core.branch.as_ref().filter(|_| units > 0)?, decoder.design.control);
    let choice = levels(Element::UnitChoiceNs, f64::from(units).log2());
    let launch =
        LogicPath::of(decoder.opening() + Element::LaunchNs + choice + decoder.fetch(branch));
    let dispatch = Block::of_module("dispatch", Part::Tests)
        .named(names::DISPATCH)
        .parameter("DISPATCH_CYCLES", control.dispatch_cycles)
        .logic(1, Element::JobControl)
        .state(2 + LEVEL_BITS + BARRIER_BITS + u64::from(control.dispatch_cycles.saturating_sub(1)))
        .timed(decoder.stages("launching a job", launch));
    let block = Block::of_module("jobs", Part::Tests)
        .named(names::TESTS)
        .parameter("UNITS", units)
        .parameter("WORD_SIZE", 1u64 << branch.climb_level)
        .parameter("CHILD_LEVELS", core.branches)
        .parameter("MAIN_LANES", decoder.lanes)
        .parameter("MAIN_TOP", main.plan.climb_level)
        .child(dispatch.times(units))
        .child(Block::of_module("branches", Part::Tests).times(units))
        .children(core.branches.iter().map(|level| test(main, level, units)));
    Some(block)
}

fn test(main: Unit<'_>, level: u8, units: u32) -> Block {
    let (decoder, control) = (main.decoder, main.decoder.design.control);
    let (size, stages) =
        (1u64 << level, main.timing.cost(Operation::Verify, level).latency.saturating_sub(1));
    let any_difference = WideOr { width: size, stages: stages.min(COMPARISON_STAGES) };
    let first_or = any_difference.chunk().ilog2();
    let path = LogicPath::of(levels(Element::OrLevelNs, first_or + 2) + Element::SelectNs)
        .cut(stages.min(1))
        .then(levels(Element::OrLevelNs, u32::from(level) - first_or))
        .cut(stages.saturating_sub(1));
    let is_widest = Some(level) == decoder.core.branches.highest();
    let is_timed = is_widest && decoder.design.graph.algorithm().test() == Some(Verify::Sign);
    let timed = is_timed.then(|| decoder.accepting("verify", path, control.late != Late::Race));
    Block::of_module("sign_test", Part::Tests)
        .as_instance("test")
        .parameter("level", level)
        .parameter("SIZE", size)
        .parameter("RACES", control.late == Late::Race)
        .parameter("ABANDONS", control.late == Late::Abandon)
        .parameter("STAGES", stages)
        .parameter("OR_CHUNK", any_difference.chunk())
        .parameter("OR_STAGES", any_difference.stages)
        .parameter("COMMIT_CYCLES", control.commit_cycles)
        .keeping(Store::Candidate, size)
        .holding(size)
        .logic(1, Element::ExitControl)
        .logic(u64::from(units) * size, Element::SelectBit)
        .logic(size, Element::GateBit)
        .state(TEST_STATE_BITS + BARRIER_BITS)
        .registers(any_difference.flip_flops(), 1)
        .registers(1, stages + 2 * control.commit_cycles)
        .timed(timed.into_iter().flatten())
        .children(unbuilt::test_on_magnitudes(main, level, is_widest))
}

fn job(decoder: &Decoder<'_>, timing: &BoundUnit<'_>) -> Block {
    // A unit that only searches for `parity` has no program.
    let own_plan = decoder.core.branch.as_ref().map(|_| CoreUnit::branch(decoder.design, timing));
    let unit = Unit::speculative(decoder, timing, own_plan.as_ref().unwrap_or(&decoder.core.main));
    let mut block = Block::of_module("job", Part::Control).named(names::DISPATCH);
    block.pool = Some(timing.name.clone());
    if let Some(plan) = &own_plan {
        let children = decoder.core.branches.iter().filter(|&level| plan.signed.contains(level));
        block = frame::with_sizes(block, unit)
            .state(u64::from(decoder.format.address_bits) + 1)
            // A child that is a leaf has the main unit's signs.
            .logic_of(Part::Memory, children.map(|level| 2 << level).sum(), Element::SelectBit)
            .children([sequencer::program(unit), sequencer::sequencer(unit)])
            .children([branch_llrs(unit, "a"), branch_llrs(unit, "b")])
            .children([datapath::datapath(unit), signs::signs(unit)])
            .children([partial_sums::climb(unit), partial_sums::sums(unit)]);
    }
    block.children(unbuilt::in_a_job(unit))
}

fn inner_children(decoder: &Decoder<'_>) -> Levels {
    decoder.core.branches.iter().filter(|&level| level > 0 && level + 1 < decoder.levels).collect()
}

/// The rows of the children that have at least one whole word.
fn wide_rows(decoder: &Decoder<'_>) -> u64 {
    ((2 << inner_children(decoder).highest().unwrap_or(0)) / decoder.lanes).max(1)
}

/// The second halves of the speculated nodes below the root. The main unit writes while a job reads.
pub fn copy_of_inner_nodes(decoder: &Decoder<'_>) -> Option<Ram> {
    inner_children(decoder).highest()?;
    let rows = wide_rows(decoder) + u64::from(decoder.lanes.ilog2().saturating_sub(1));
    let jobs = decoder
        .design
        .checks
        .iter()
        .filter(|check| check.form.finishes == crate::Finishes::RightChild);
    // Each is written once, and read by the job's first `f` and `g`.
    let accesses = jobs.map(|check| 2 * (1u64 << check.word_level).div_ceil(decoder.lanes)).sum();
    Some(Ram::new(rows, decoder.lanes * decoder.llr_bits).used_for("a job's first LLRs", accesses))
}

fn branch_llrs(unit: Unit<'_>, operand: &'static str) -> Block {
    let (decoder, wide) = (unit.decoder, unit.decoder.lanes);
    let inner = copy_of_inner_nodes(decoder).map(|ram| {
        let memory = decoder.operand_memory(Store::Llr, ram).as_instance("inner");
        memory
            .parameter("child_levels", inner_children(decoder))
            .parameter("wide_rows", wide_rows(decoder))
    });
    let has_root = decoder.core.branches.contains(decoder.levels - 1);
    let shifted: u64 = (0..wide.ilog2()).map(|bit| wide.min(unit.plan.pes + (1 << bit) - 1)).sum();
    Block::of_module("branch_llrs", Part::Memory)
        .named("copies of the main unit's LLRs")
        .as_instance("copy")
        .parameter("IS_B", operand == "b")
        .parameter("operand", Value::Text(operand))
        .logic(2 * shifted * decoder.llr_bits, Element::SelectBit)
        .logic(2 * wide * decoder.llr_bits, when(has_root && inner.is_some(), Element::SelectBit))
        .registers(wide.ilog2().into(), decoder.data_stage)
        .children(inner)
        .children(has_root.then(|| Block { name: None, ..operands::channel(decoder, 1) }))
}
