//! `specsc_signs` with its `level_signs` and `prediction`, and `specsc_root_signs`.

use specsc_arch::Operation;

use super::context::{Unit, WideOr};
use crate::Levels;
use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::path::when;
use crate::inventory::{Element, Part, Store};

/// What one level keeps.
#[derive(Clone, Copy)]
struct Kept {
    signs: bool,
    zeros: bool,
}

fn kept(unit: Unit<'_>, level: u8) -> Kept {
    let plan = unit.plan;
    let Some(core) = unit.checks() else {
        // The signs of a job's own root are the main unit's.
        let is_fed =
            unit.is_main || plan.program.iter().any(|instruction| instruction.level > level);
        return Kept { signs: plan.signed.contains(level) && is_fed, zeros: false };
    };
    let is_parent_of = |children: Levels| level > 0 && children.contains(level - 1);
    let zeros =
        core.exits.contains(level) || core.branches.contains(level) || is_parent_of(core.early);
    let has_leaf_job = is_parent_of(core.branches)
        && core.branch.as_ref().is_some_and(|job| is_parent_of(job.signed));
    Kept { signs: zeros || has_leaf_job || plan.signed.contains(level), zeros }
}

/// The levels whose early checks have no register.
pub fn direct_levels(unit: Unit<'_>) -> Levels {
    let early = unit.checks().map(|core| core.early).unwrap_or_default();
    early.iter().filter(|&level| unit.timing.stages(Operation::Syndrome, level) == 0).collect()
}

pub fn signs(unit: Unit<'_>) -> Block {
    let (plan, early) = (unit.plan, unit.checks().map(|core| core.early).unwrap_or_default());
    let levels: Levels = (0..=plan.climb_level).filter(|&level| kept(unit, level).signs).collect();
    let part = if unit.checks().is_some_and(|core| core.exits.count() > 0) {
        Part::Exits
    } else {
        Part::Memory
    };
    Block::of_module("signs", part)
        .named(names::HARD_DECISIONS)
        .parameter("KEPT_LEVELS", levels)
        .parameter("EARLY_LEVELS", early)
        .parameter("DIRECT_LEVELS", direct_levels(unit))
        .parameter("WRITES_THROUGH", plan.writes_through)
        .children(levels.iter().map(|level| level_signs(unit, level, part)))
        .children(early.iter().map(|level| prediction(unit, level)))
}

/// A block for one level, with a search for a zero among its LLRs.
fn of_level(unit: Unit<'_>, module: &'static str, level: u8, part: Part) -> (Block, WideOr) {
    let any_zero = WideOr { width: 1 << level, stages: unit.decoder.core.zero_stages };
    let block = Block::of_module(module, part)
        .parameter("level", level)
        .parameter("SIZE", any_zero.width)
        .parameter("LANES", unit.plan.pes.min(any_zero.width))
        .parameter("ZERO_CHUNK", any_zero.chunk())
        .parameter("ZERO_STAGES", any_zero.stages);
    (block, any_zero)
}

fn level_signs(unit: Unit<'_>, level: u8, part: Part) -> Block {
    let ((block, any_zero), zeros) =
        (of_level(unit, "level_signs", level, part), kept(unit, level).zeros);
    let bits = (1 + u64::from(zeros)) << level;
    block
        .as_instance("level")
        .parameter("IS_ROOT", level == unit.decoder.levels)
        .parameter("KEEPS_ZEROS", zeros)
        .keeping(Store::PartialSums, bits)
        .holding(bits)
        .logic(1 << level, when(zeros, Element::SelectBit))
        .registers(any_zero.flip_flops(), zeros.into())
}

fn prediction(unit: Unit<'_>, level: u8) -> Block {
    let (block, any_tie) = of_level(unit, "prediction", level, Part::Exits);
    block
        .named("predictions of early checks")
        .parameter("HAS_R1_LEFT", unit.decoder.core.certain_lefts.contains(level))
        // Less, equal or greater, for each pair that `f` has compared.
        .keeping(Store::Candidate, 2 << level)
        .holding(2 << level)
        .logic(1 << level, Element::PredictionBit)
        .registers(any_tie.flip_flops(), 1)
}

/// `None` unless the root's signs are needed all at once.
pub fn root_signs(main: Unit<'_>) -> Option<Block> {
    let decoder = main.decoder;
    let root = Some(kept(main, decoder.levels))
        .filter(|root| root.signs && main.plan.climb_level == decoder.levels)?;
    // Without streams a frame starts together with its last word.
    let words = decoder.rows() - u64::from(decoder.design.hardware.ports.is_none());
    let block = Block::of_module("root_signs", Part::Control)
        .named(names::HARD_DECISIONS)
        .parameter("KEPT_WORDS", words)
        .parameter("KEEPS_ZEROS", root.zeros)
        .holding(words * decoder.lanes * (1 + u64::from(root.zeros)));
    Some(block)
}
