//! `specsc_datapath` and `specsc_progress`: what the frames of a unit share.

use super::context::{LEVEL_BITS, Unit};
use super::{leaves, operands, pes, unbuilt};
use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::value::Value;
use crate::core::format::{Field, PATHS};
use crate::inventory::Part;

pub fn datapath(unit: Unit<'_>) -> Block {
    let (decoder, plan) = (unit.decoder, unit.plan);
    let (read, data) = (decoder.read_cycles, decoder.data_stage);
    let (beat, place) = (decoder.beat_bits, LEVEL_BITS + unit.frame_bits());
    let search = leaves::search(unit);
    let search_stages = search.as_ref().map(|_| decoder.core.search.total());
    let beat_lanes = unit.timing.leaf_lanes.min(2 * plan.pes);
    Block::of_module("datapath", Part::PipelineRegisters)
        .named(names::PIPELINE_CONTROL)
        .parameter(
            "LEVEL_BITS",
            Value::by_level((0..decoder.levels).map(|level| decoder.bits_at(level) as u32)),
        )
        .parameter("SLICE_BITS", (2 * plan.pes / beat_lanes).ilog2())
        .parameter("PE_STAGES", plan.pe_stages)
        .parameter("DEPTH", depth(unit))
        // The level and the frame, and whether the operands come from outside.
        .registers(place, read)
        .registers(1, data)
        // The leaf's code, the result's level, the beat and five flags; then four of those go on.
        .registers(2 * LEVEL_BITS + beat + 5, read)
        .registers(place + beat + 4, plan.pe_stages)
        .registers(1, search_stages.map_or(0, |stages| read + stages))
        .registers(place, search_stages.unwrap_or(0))
        .child(progress(unit))
        .child(operands::operands(unit))
        .children(pes::pes(unit))
        .children(leaves::leaves(unit))
        .children(leaves::merged_leaf(unit))
        .children(search)
        .children(unbuilt::in_a_datapath(unit))
}

/// The last stage of any path, with the read.
fn depth(unit: Unit<'_>) -> u32 {
    let paths = unit.plan.paths.iter().map(|&path| unit.plan.stages(path));
    unit.decoder.read_cycles + paths.fold(unit.plan.pe_stages, u32::max)
}

fn progress(unit: Unit<'_>) -> Block {
    let (decoder, plan) = (unit.decoder, unit.plan);
    let is_built = PATHS.map(|path| plan.paths.contains(&path));
    let built = (0..).zip(is_built).map(|(code, is_built)| u32::from(is_built) << code).sum();
    let stages = PATHS
        .into_iter()
        .zip(is_built)
        .map(|(path, is_built)| if is_built { plan.stages(path) } else { 0 });
    let [path_bits, hold_bits] =
        [Field::Path, Field::Hold].map(|field| u64::from(decoder.format.width(field)));
    // Three flags and two levels, and two bits for each level that a word climbs.
    let plan_bits = 3 + 2 * LEVEL_BITS + 2 * u64::from(plan.climb_level);
    let frame_bits = if unit.frames > 1 { unit.frame_bits() } else { 0 };
    let held_bits = if plan.longest_hold > 0 { hold_bits } else { 0 };
    Block::of_module("progress", Part::PipelineRegisters)
        .parameter("PATHS", Value::Mask { bits: PATHS.len() as u32, set: built })
        .parameter("PATH_STAGES", Value::table(PATHS.len(), stages))
        .parameter("LONGEST_HOLD", plan.longest_hold)
        .parameter("HOLD_BITS", hold_bits)
        .parameter("HAS_BYPASS", decoder.design.hardware.ram.is_some_and(|ram| ram.bypass))
        .parameter("PLAN_BITS", plan_bits)
        // With those go a valid bit and three flags.
        .registers(frame_bits + path_bits + held_bits + 4, depth(unit))
        .registers(1 + plan_bits, depth(unit) - u32::from(decoder.read_cycles > 0))
        .registers(2 * u64::from(unit.frames), plan.longest_hold)
}
