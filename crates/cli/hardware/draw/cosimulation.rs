//! Designs that nobody would choose, which between them have every key that has a circuit.

use std::hash::Hash;

use super::{Dice, arguments, list, unrolled};

const TIMED: [&str; 10] =
    ["f", "g", "combine", "R1", "REP", "SPC", "RPC", "verify", "syndrome", "parity"];
const LEAVES: [&str; 4] = ["[]", "[R0, R1]", "[R0, R1, REP, SPC]", "[R1, REP-2, SPC-2, RPC, PCR]"];
#[rustfmt::skip]
const OF_REFERENCE: [&str; 7] = [
    "fast-ssc", "spec-sc", "spec-sc-abandon", "spec-sc-race", "spec-sc-margin", "syndrome", "spec-nodes",
];
#[rustfmt::skip]
const OF_PIPELINED: [&str; 8] = [
    "fast-ssc", "spec-early", "spec-sc", "syndrome", "fast-ssc", "spec-sc-race", "spec-early", "spec-sc-abandon",
];

/// The arguments of `cosim` for the design at `index` of a series. Two in three are of the pipelined
/// core, and the schedules take turns. But one in seven has a list. The design may have no circuit.
pub fn for_cosimulation(seed: impl Hash, index: usize, longest: u32) -> String {
    let dice = &mut Dice::new(seed, index);
    if unrolled::is_due(index) {
        return unrolled::for_cosimulation(dice, longest);
    }
    if list::is_its_turn(index) {
        return list::for_cosimulation(dice, longest);
    }
    let is_reference = index % 3 == 2;
    let schedule = match is_reference {
        true => OF_REFERENCE[index / 3 % OF_REFERENCE.len()],
        false => OF_PIPELINED[(index - index / 3) % OF_PIPELINED.len()],
    };
    let speculates = schedule.starts_with("spec") && schedule != "spec-early";
    let n = dice.power_of_two(16, longest);
    let (pes, bits) =
        (dice.power_of_two(if is_reference { 1 } else { 4 }, n.min(64)), dice.within(3, 8));
    let mut keys = vec![
        format!("main.pes={pes}"),
        format!("llr.internal_bits={bits}"),
        format!("llr.channel_bits={}", dice.within(3, bits)),
    ];
    keys.extend(["commit", "flush"].map(|it| format!("{it}_cycles={}", dice.below(3))));
    keys.extend(dice.one_in(3).then(|| format!("leaves={}", dice.one_of(&LEAVES))));
    unit(dice, &mut keys, "main", is_reference);
    if speculates {
        keys.push(format!("speculative.pes={}", dice.power_of_two(pes.min(4), pes)));
        keys.push(format!("speculative.units={}", dice.within(1, 3)));
        keys.push(format!("dispatch_cycles={}", dice.within((!is_reference).into(), 2)));
        unit(dice, &mut keys, "speculative", is_reference);
    }
    if !is_reference {
        pipelined_core(dice, &mut keys, schedule, speculates);
    }
    let (k, ebn0) = (dice.within(2, n - 2), dice.one_of(&[1, 3, 5]));
    cores(dice, &mut keys, n);
    format!("{} --ebn0 {ebn0}", arguments(n, k, schedule, &keys))
}

/// Now and then several cores, with ports of up to a frame.
fn cores(dice: &mut Dice, keys: &mut Vec<String>, n: u32) {
    let has = |prefix: &str| keys.iter().any(|key| key.starts_with(prefix));
    if !has("ports") || has("programmable") || !dice.one_in(4) {
        return;
    }
    keys.retain(|key| !key.contains("_per_beat"));
    keys.push(format!("cores={}", dice.within(2, 4)));
    keys.push(format!("ports.llrs_per_beat={}", dice.power_of_two(4, n)));
    keys.push(format!("ports.bits_per_beat={}", dice.power_of_two(8, n)));
}

fn unit(dice: &mut Dice, keys: &mut Vec<String>, name: &str, is_reference: bool) {
    let mut own = Vec::new();
    own.extend(dice.one_in(2).then(|| format!("pipeline_depth={}", dice.within(2, 4))));
    own.extend(dice.one_in(4).then(|| "fused=[]".into()));
    for _ in 0..dice.one_of(&[0, 0, 3]) {
        own.push(format!("extra_cycles.{}={}", dice.one_of(&TIMED), dice.within(1, 3)));
    }
    if !is_reference {
        let stages = ["0", "1", "2", "3", "4", "{8: 1, above: 3}", "{8: 0, above: 2}"];
        own.push(format!("leaf_stages={}", dice.one_of(&stages)));
        own.extend(dice.one_in(2).then(|| format!("leaf_lanes={}", dice.power_of_two(8, 32))));
        own.push(format!("chaining={}", !dice.one_in(3)));
    }
    keys.extend(own.iter().map(|key| format!("{name}.{key}")));
}

fn pipelined_core(dice: &mut Dice, keys: &mut Vec<String>, schedule: &str, speculates: bool) {
    if !dice.one_in(5) {
        keys.push(format!("ram.read_cycles={}", dice.within(1, 4)));
        keys.push(format!("ram.bypass={}", !dice.one_in(3)));
        keys.extend(dice.one_in(3).then(|| format!("ram.above={}", dice.one_of(&[0, 2, 4, 8]))));
    }
    if !dice.one_in(5) {
        keys.push(format!("ports.bits_per_beat={}", dice.power_of_two(8, 32)));
        keys.push(format!("ports.llrs_per_beat={}", dice.power_of_two(1, 16)));
        keys.extend(dice.one_in(3).then(|| "ports.systematic=true".into()));
        keys.extend(
            (schedule == "fast-ssc" && dice.one_in(2))
                .then(|| "programmable.instructions=4096".into()),
        );
    }
    keys.extend(dice.one_in(4).then(|| format!("read_ports={}", dice.within(1, 4))));
    if !speculates {
        keys.extend(dice.one_in(2).then(|| format!("frames_in_flight={}", dice.within(2, 4))));
        let merges = ["[g-R1]", "[g-SPC]", "[g-R1, g-SPC]"];
        keys.extend(
            (schedule != "spec-early" && dice.one_in(2))
                .then(|| format!("main.merged={}", dice.one_of(&merges))),
        );
        keys.extend(
            (schedule != "fast-ssc" && dice.one_in(3))
                .then(|| format!("exits.largest={}", dice.power_of_two(8, 32))),
        );
    }
}
