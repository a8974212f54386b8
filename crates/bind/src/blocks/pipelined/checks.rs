//! `specsc_checks`, with each level's table of nodes and `specsc_accept`.

use std::collections::BTreeSet;

use specsc_arch::Late;

use super::context::{GROUPS, LEVEL_BITS, Unit};
use super::exit::exit;
use super::signs::direct_levels;
use crate::Levels;
use crate::blocks::block::Block;
use crate::blocks::formulas::{in_logic, index_bits};
use crate::blocks::path::{LogicPath, levels, when};
use crate::blocks::{names, unbuilt};
use crate::core::format::Field;
use crate::inventory::{Element, Part};

/// The counts of issued and of completed operations.
const COUNTER_BITS: u64 = 6;

pub fn checks(main: Unit<'_>) -> Option<Block> {
    let (decoder, core) = (main.decoder, main.checks()?);
    let (control, top) = (decoder.design.control, u64::from(main.plan.climb_level));
    let checked: Levels = core.exits.iter().chain(core.branches.iter()).collect();
    // The end of the frame pays no flush, and a frame that waited has nothing to drop.
    let unflushed: Levels = checked
        .iter()
        .filter(|&level| control.flush_cycles == 0 || level == decoder.levels)
        .collect();
    let accept = Block::of_module("accept", Part::Exits)
        .parameter("UNFLUSHED", unflushed)
        .parameter("FLUSHES_CANDIDATE", control.late == Late::Race)
        .parameter("WORD_BITS", 2 * LEVEL_BITS + 2 * top)
        .parameter("FLIP_BITS", GROUPS * (1 + decoder.place_bits()));
    let block = Block::of_module("checks", Part::Exits)
        .named(if core.exits.count() > 0 { names::EXITS } else { names::TESTS })
        .parameter("EXIT_LEVELS", core.exits)
        .parameter("TABLE_LEVELS", checked)
        .parameter("COMMIT_CYCLES", control.commit_cycles)
        .parameter("below_bits", decoder.format.width(Field::LevelsBelow))
        .state(u64::from(decoder.levels) + COUNTER_BITS)
        .children(checked.iter().map(|level| node_table(main, level)))
        .children(core.exits.iter().map(|level| exit(main, level)))
        .child(accept)
        .children(unbuilt::chains_and_zeros(decoder.design, &decoder.design.needs()));
    Some(block)
}

/// For each checked node of a level: its frozen bits, how its word climbs, and where the program goes on.
fn node_table(main: Unit<'_>, level: u8) -> Block {
    let (decoder, core) = (main.decoder, &main.decoder.core);
    let checks = decoder.design.checks.iter().filter(|check| check.word_level == level);
    let nodes = checks.map(|check| check.node).collect::<BTreeSet<_>>().len() as u64;
    let (entries, has_exit) = (in_logic(&decoder.prices, nodes), core.exits.contains(level));
    let is_direct = direct_levels(main).contains(level);
    // An early check without a register looks up its node, and how that climbs, as it starts.
    let lookup = LogicPath::of(decoder.opening() + Element::ArmNs)
        .then(levels(Element::FetchLevelNs, (nodes as f64 + 1.0).log2()))
        .then(
            levels(Element::CheckLevelNs, f64::from(core.exits.count().max(1)).log2())
                + Element::AcceptNs,
        )
        .then(when(!core.takes_late, decoder.climb(&core.main) + Element::PlanNs));
    let stages = is_direct
        .then(|| decoder.stages(&format!("table of the nodes of {} bits", 1 << level), lookup));
    Block::of_module("nodes", Part::Exits)
        .as_instance("table")
        .parameter("LEVEL", level)
        .parameter("LANES", main.timing.lanes_at(level))
        .parameter("WORD_BITS", index_bits(main.timing.beats_at(level).into()))
        .parameter("is_direct", is_direct)
        .parameter("lacks_exit", !has_exit)
        .logic(1, Element::NodeEntry * entries)
        .logic(1 << level, when(has_exit, Element::FrozenBit * entries))
        .timed(stages.into_iter().flatten())
}
