//! `specsc_exit`: the codeword check of one level.

use specsc_arch::Operation;

use super::context::{BARRIER_BITS, GROUPS, Unit, WideOr};
use crate::blocks::block::Block;
use crate::blocks::formulas::index_bits;
use crate::blocks::path::{LogicPath, levels, when};
use crate::blocks::unbuilt::before_a_check;
use crate::inventory::{Element, Part, Store, Terms};

/// The registers go behind the prediction of an early check first, then within the final OR, then
/// before the transform. Any others hold the verdict.
struct ExitCuts {
    prediction: u32,
    gather: u32,
    in_or: u32,
    hold: u32,
}

impl ExitCuts {
    fn of(is_early: bool, stages: u32) -> Self {
        let prediction = u32::from(is_early && stages > 0);
        let (in_or, gather) = (u32::from(stages > prediction), u32::from(stages > prediction + 1));
        Self { prediction, gather, in_or, hold: stages - prediction - gather - in_or }
    }
}

pub fn exit(main: Unit<'_>, level: u8) -> Block {
    let (decoder, timing) = (main.decoder, main.timing);
    let (is_early, has_parity) =
        (decoder.core.early.contains(level), decoder.core.parities.contains(level));
    let (lanes, beats) = (timing.lanes_at(level), timing.beats_at(level));
    let (stages, commit) =
        (timing.stages(Operation::Syndrome, level), decoder.design.control.commit_cycles);
    let (cuts, word_bits) = (ExitCuts::of(is_early, stages), index_bits(beats.into()));
    let any_frozen = WideOr { width: lanes, stages: cuts.in_or };
    let search_cycles = u32::from(has_parity)
        * (decoder.read_cycles + beats + timing.stages(Operation::Parity, level));

    let start = if is_early { main.issue() } else { decoder.opening() };
    // Only a prediction, a choice of beat or a flip waits for the start.
    let before = when(is_early || beats > 1 || has_parity, start + Element::ArmNs)
        + when(is_early, Element::PredictNs)
        + before_a_check(decoder.design, level, Element::XorLevelNs);
    let path = codeword_check(main, level, before, is_early, has_parity);
    let mut block = Block::of_module("exit", Part::Exits)
        .parameter("level", level)
        .parameter("SIZE", 1u64 << level)
        .parameter("LANES", lanes)
        .parameter("WORD_BITS", word_bits)
        .parameter("IS_EARLY", is_early)
        .parameter("SEARCH_CYCLES", search_cycles)
        .parameter("PREDICTION_STAGES", cuts.prediction)
        .parameter("GATHER_STAGES", cuts.gather)
        .parameter("OR_STAGES", cuts.in_or)
        .parameter("HOLD_STAGES", cuts.hold)
        .parameter("OR_CHUNK", any_frozen.chunk())
        .logic(1, Element::ExitControl)
        .logic(lanes * u64::from(lanes.ilog2() + 1) / 2, Element::TransformXor)
        .logic((1 << level) - lanes, Element::GateBit)
        .state(BARRIER_BITS + u64::from(is_early))
        .registers(lanes, cuts.gather)
        .registers(any_frozen.flip_flops(), 1)
        // The verdict, and the valid bit beside it.
        .registers(1, cuts.hold + commit + stages + commit)
        .timed(decoder.accepting(
            &format!("syndrome of {} bits", 1 << level),
            path,
            level == decoder.levels,
        ));
    if beats > 1 {
        // Its counter with a flag, the failure so far, and the beat beside the check.
        block = block
            .state(word_bits + 2)
            .registers(word_bits, cuts.prediction + cuts.gather)
            .registers(1, cuts.in_or);
    }
    if has_parity {
        let flips = GROUPS * u64::from(level.max(3) - 1);
        block = block
            .keeping(Store::Candidate, GROUPS * u64::from(level.max(2) - 1))
            .holding(flips)
            .logic(1, Element::ExitControl)
            .logic(lanes, Element::GateBit)
            .state(
                BARRIER_BITS + index_bits(u64::from(search_cycles) + 1) + 1 + u64::from(beats > 1),
            )
            .registers(1, cuts.prediction + stages + commit);
    }
    block
}

/// From the start of a check on a unit's lanes to its verdict.
pub fn codeword_check(
    unit: Unit<'_>,
    level: u8,
    before: Terms,
    is_early: bool,
    has_flips: bool,
) -> LogicPath {
    let lanes = unit.timing.lanes_at(level);
    let cuts = ExitCuts::of(is_early, unit.timing.stages(Operation::Syndrome, level));
    let (lane_levels, beat_levels) = (lanes.ilog2(), u32::from(level) - lanes.ilog2());
    let gather = beat_levels + u32::from(beat_levels > 0) + 2 * u32::from(has_flips);
    let first_or = WideOr { width: lanes, stages: cuts.in_or }.chunk().ilog2();
    // The gates of a wide transform drive many others, so each of its levels is slower.
    let loaded =
        (f64::from(lane_levels) - unit.decoder.prices.of(Element::UnloadedLevels)).max(0.0);
    LogicPath::of(before)
        .cut(cuts.prediction)
        .then(levels(Element::CheckLevelNs, gather))
        .cut(cuts.gather)
        .then(
            levels(Element::CheckLevelNs, lane_levels + 1)
                + Element::LoadedLevelNs * (loaded * loaded),
        )
        .then(levels(Element::OrLevelNs, first_or))
        .cut(cuts.in_or)
        .then(levels(Element::OrLevelNs, lane_levels - first_or + 1))
        .cut(cuts.hold)
}
