//! Designs with a list.

use super::{Dice, arguments};

/// One design in so many of a series has a list.
const PERIOD: usize = 7;

pub fn is_its_turn(index: usize) -> bool {
    index % PERIOD == PERIOD / 2
}

/// A likely one. Its paths and their PEs together are about as many as an SC design's PEs.
pub fn for_synthesis(dice: &mut Dice, longest: u32) -> String {
    let (n, paths) = (dice.power_of_two(32, 2 * longest), dice.one_of(&[2, 2, 4, 4, 8]));
    let (bits, read_cycles) = (dice.within(4, 6), dice.one_of(&[1, 2, 2]));
    let keys = [
        format!("list={paths}"),
        format!("main.pes={}", dice.power_of_two(4, 32 / paths)),
        format!("llr.internal_bits={bits}"),
        format!("llr.channel_bits={}", dice.within(4, bits)),
        format!("ram.read_cycles={read_cycles}"),
        format!("main.leaf_stages={}", dice.below(5)),
        format!("paths.sort_cycles={}", dice.within(1, 3)),
        format!("paths.copy_cycles={}", dice.one_of(&[0, 0, 1])),
    ];
    let schedule = dice.one_of(&["sc-list", "fast-list", "fast-list", "fast-list", "adaptive"]);
    let (k, crc) = (dice.within(n / 3, n * 7 / 8), dice.one_of(&["crc6", "crc8"]));
    format!("{} --model fpga-list --crc {crc}", arguments(n, k, schedule, &keys))
}

/// One with any of the keys that the list core has a circuit for.
pub fn for_cosimulation(dice: &mut Dice, longest: u32) -> String {
    const LEAVES: [&str; 4] = ["[]", "[R0, R1]", "[R1, REP, SPC]", "[R0, REP, SPC, SPC-2, PCR]"];
    const TIMED: [&str; 6] = ["f", "g", "R1", "REP", "SPC", "RPC"];
    let (n, bits) = (dice.power_of_two(16, longest), dice.within(3, 7));
    let stages = ["0", "1", "2", "3", "5", "{8: 1, above: 3}"];
    let mut keys = vec![
        format!("list={}", dice.power_of_two(2, 8)),
        format!("main.pes={}", dice.power_of_two(4, 16)),
        format!("llr.internal_bits={bits}"),
        format!("llr.channel_bits={}", dice.within(3, bits)),
        format!("ram.read_cycles={}", dice.within(1, 4)),
        format!("main.leaf_lanes={}", dice.power_of_two(8, 32)),
        format!("main.leaf_stages={}", dice.one_of(&stages)),
        format!("main.chaining={}", !dice.one_in(3)),
        format!("main.extra_cycles.crc={}", dice.within(3, 9)),
        format!("paths.sort_cycles={}", dice.within(1, 4)),
        format!("paths.copy_cycles={}", dice.below(2)),
        format!("list_splits={{R1: {}, SPC: {}}}", dice.below(8), dice.below(8)),
        format!("ports.bits_per_beat={}", dice.power_of_two(8, 32)),
        format!("ports.llrs_per_beat={}", dice.power_of_two(1, 16)),
    ];
    keys.extend(dice.one_in(2).then(|| format!("paths.metric_bits={}", dice.within(2, 9))));
    keys.extend(dice.one_in(3).then(|| format!("main.pipeline_depth={}", dice.within(2, 3))));
    keys.extend(dice.one_in(3).then(|| format!("main.extra_cycles.{}=2", dice.one_of(&TIMED))));
    keys.extend(dice.one_in(3).then(|| format!("leaves={}", dice.one_of(&LEAVES))));
    keys.extend(
        dice.one_in(4).then(|| format!("leaf_limits={{R0: {}, R1: 4}}", dice.power_of_two(2, 8))),
    );
    let schedule = dice.one_of(&["fast-list", "adaptive"]);
    let crc = if schedule == "fast-list" && dice.one_in(4) { "" } else { " --crc crc6" };
    let design = arguments(n, dice.within(8, n - 2), schedule, &keys);
    format!("{design} --model fpga-list{crc} --ebn0 {}", dice.one_of(&[0, 2, 4]))
}
