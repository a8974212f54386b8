//! `specsc_climb`, `specsc_sums` and `specsc_wide_sums`.

use specsc_arch::Operation;

use super::context::{GROUPS, LEVEL_BITS, Unit};
use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::path::{LogicPath, levels, when};
use crate::inventory::{Element, Part, Ram, Store};

/// A decoded plan says for each level whether the word starts there, is within a leaf, ends there,
/// meets a left sibling, or meets an all-frozen right one.
const PLAN_BITS_A_LEVEL: u64 = 5;
/// The multiplexer inputs that decode one of those bits.
const DECODING_INPUTS: u64 = 3;
/// From a frame's last store until the next frame of its slot can replace the word.
const CYCLES_TO_RESTART: u32 = 2;

fn wide_leaf_level(unit: Unit<'_>) -> Option<u8> {
    unit.plan.wide_leaf_level(unit.decoder.levels).filter(|_| unit.is_main)
}

pub fn climb(unit: Unit<'_>) -> Block {
    let (decoder, plan, top) = (unit.decoder, unit.plan, unit.plan.climb_level);
    let (is_ahead, places) = (decoder.read_cycles > 0, GROUPS * decoder.place_bits());
    let delays_accepted = unit.checks().is_some_and(|core| core.takes_late);
    let accepts_flips = unit.checks().is_some_and(|core| core.parities.count() > 0);
    let signed = plan.signed.iter().filter(|&level| level <= top).map(|level| 1 << level).sum();
    let (words, plan_bits) = ((2 << top) - 1, PLAN_BITS_A_LEVEL * u64::from(top) + 4);

    // Without RAM, or with one cycle of it, an instruction is decoded in the cycle of its issue.
    let shortest = plan.paths.iter().map(|&path| plan.stages(path)).min().unwrap_or(0);
    let is_issuing = decoder.read_cycles + shortest <= is_ahead.into();
    let path = LogicPath::of(when(is_issuing, unit.issue()) + Element::PlanNs).cut(is_ahead.into());
    Block::of_module("climb", Part::Memory)
        .named(names::PARTIAL_SUMS)
        .parameter("SIGNED_LEVELS", plan.signed)
        .parameter("PLAN_STAGES", is_ahead)
        .parameter("DELAYS_ACCEPTED", delays_accepted)
        .parameter("ACCEPTS_FLIPS", accepts_flips)
        .parameter("KEEPS_PLACES", wide_leaf_level(unit).is_some())
        .keeping(Store::PartialSums, words)
        .holding(words + wide_leaf_level(unit).map_or(0, |_| places))
        .logic(1 << top, Element::ClimbBit)
        .logic(signed, Element::GateBit)
        .logic(
            DECODING_INPUTS * plan_bits * (1 + u64::from(unit.checks().is_some())),
            Element::SelectBit,
        )
        .registers(plan_bits, is_ahead.into())
        .registers(GROUPS + places, (delays_accepted && accepts_flips).into())
        .timed(
            decoder.stages(
                &format!("{} partial sums", unit.timing.name),
                path.then(decoder.climb(plan)),
            ),
        )
}

pub fn sums(unit: Unit<'_>) -> Block {
    let (decoder, plan) = (unit.decoder, unit.plan);
    let top = if unit.is_main { decoder.levels } else { plan.climb_level };
    let index_bits = u64::from(u32::from(top) - plan.pes.ilog2());
    let (wide, after_data) = (
        (top > plan.climb_level).then(|| wide_sums(unit)),
        decoder.read_cycles - decoder.data_stage,
    );
    // Only a check on the channel's own signs, which are then in a register, accepts so soon.
    let is_overtaken =
        unit.checks().is_some() && wide.is_none() && decoder.design.hardware.ports.is_some();
    let store_lead =
        if is_overtaken { decoder.read_cycles.saturating_sub(CYCLES_TO_RESTART) } else { 0 };
    let reads_ahead = store_lead > 0;
    Block::of_module("sums", Part::Memory)
        .named(names::PARTIAL_SUMS)
        .parameter("INDEX_BITS", index_bits)
        .parameter("STORE_LEAD", store_lead)
        .logic(
            u64::from(reads_ahead) * ((1 << plan.climb_level) + 2 * plan.pes),
            Element::SelectBit,
        )
        .registers(index_bits + 1, u32::from(reads_ahead) * CYCLES_TO_RESTART)
        .registers(plan.pes + 1, store_lead)
        .logic((1 << plan.climb_level) + plan.pes, Element::SelectBit)
        .registers(index_bits + 1, decoder.data_stage)
        .registers(index_bits + GROUPS + wide.as_ref().map_or(0, |_| plan.pes), after_data)
        .children(wide)
}

fn wide_sums(main: Unit<'_>) -> Block {
    let (decoder, plan, pes) = (main.decoder, main.plan, main.plan.pes);
    let wide_levels = plan.climb_level..decoder.levels;
    // Every `g` above a level reads it, and so does the output.
    let beats_above = |level: u8| {
        let readers =
            plan.program.iter().filter(|it| it.operation == Operation::G && it.level > level);
        decoder.rows() + readers.map(|instruction| u64::from(instruction.beats)).sum::<u64>()
    };
    let sibling_ram = |level: u8| {
        let ram = Ram::new((1 << level) / pes, pes)
            .used_for("partial sums of one level", beats_above(level));
        // Only behind a merged leaf can a `g` that reads it follow straight on the one that writes it.
        if decoder.design.has_merged_leaves() { ram } else { ram.with_one_port_banks(1) }
    };
    let sibling = |level: u8| {
        let memory = decoder.operand_memory(Store::PartialSums, sibling_ram(level));
        memory.as_instance("sibling").parameter("level", level)
    };
    let leaf_signs = wide_leaf_level(main).map(|level| {
        let ram = Ram::new((2 << level) / pes, pes)
            .used_for("signs of large leaves", beats_above(plan.climb_level));
        decoder
            .operand_memory(Store::PartialSums, ram)
            .as_instance("leaf_signs")
            .parameter("level", level)
    });
    let count = wide_levels.len() as u64;
    let access = when(
        (1..4).contains(&decoder.read_cycles),
        decoder.access(sibling_ram(decoder.levels - 1)),
    );
    let path = LogicPath::of(access + levels(Element::CheckLevelNs, count as u32));
    Block::of_module("wide_sums", Part::Memory)
        .as_instance("wide")
        .logic(count * pes, Element::GateBit)
        .logic((count + u64::from(leaf_signs.is_some())) * pes, Element::SelectBit)
        .registers(2 * count + LEVEL_BITS, decoder.data_stage)
        .registers(1 + LEVEL_BITS, decoder.read_cycles)
        .timed(decoder.stages("partial sums in memory", path))
        .children(leaf_signs)
        .children(wide_levels.map(sibling))
}
