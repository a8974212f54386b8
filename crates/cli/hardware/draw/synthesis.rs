//! Likely designs that are small enough to synthesize by the dozen.

use std::hash::Hash;

use super::{Dice, arguments, list, unrolled};

/// The arguments of `synth` for the design at `index` of a series. Every other design is pipelined,
/// two in five have speculative units, and each SC core builds half. But one in seven has a list.
pub fn for_synthesis(seed: impl Hash, index: usize, longest: u32) -> String {
    if unrolled::is_due(index) {
        return unrolled::for_synthesis(&mut Dice::new(seed, index), longest);
    }
    if list::is_its_turn(index) {
        return list::for_synthesis(&mut Dice::new(seed, index), longest);
    }
    let (is_pipelined, speculates) = (index % 2 == 1, index % 5 % 2 == 1);
    let draw = if index % 4 < 2 { of_reference_core } else { of_pipelined_core };
    draw(&mut Dice::new(seed, index), is_pipelined, speculates, longest)
}

fn of_reference_core(
    dice: &mut Dice,
    is_pipelined: bool,
    speculates: bool,
    longest: u32,
) -> String {
    // Each speculative unit is half a decoder more.
    let n = dice.power_of_two(32, if speculates { longest / 2 } else { longest });
    let k = dice.within(n / 5, n * 7 / 8);
    let schedule = dice.one_of(if speculates {
        &[
            "spec-sc",
            "spec-sc-abandon",
            "spec-sc-race",
            "spec-sc-margin",
            "spec-nodes",
            "spec-nodes",
        ]
    } else {
        &["sc", "ssc", "fast-ssc", "fast-ssc", "syndrome", "syndrome"]
    });
    let (pes, bits) = (dice.power_of_two(2, (n / 2).min(32)), dice.within(4, 8));
    let mut keys = vec![
        format!("main.pes={pes}"),
        format!("llr.internal_bits={bits}"),
        format!("llr.channel_bits={}", dice.within((bits - 2).max(3), bits)),
    ];
    let mut units = vec!["main"];
    if speculates {
        units.push("speculative");
        keys.push(format!("speculative.pes={}", dice.power_of_two(2, pes.min(16))));
        keys.push(format!("speculative.units={}", dice.within(1, if n == 32 { 3 } else { 2 })));
        keys.push(format!("dispatch_cycles={}", dice.below(2)));
    }
    if speculates || schedule == "syndrome" {
        keys.push(format!("commit_cycles={}", dice.below(2)));
    }
    let mut of_each_unit =
        |key: String| keys.extend(units.iter().map(|unit| format!("{unit}.{key}")));
    if is_pipelined {
        of_each_unit(match dice.within(1, 5) {
            1 => "extra_cycles={REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}"
                .into(),
            depth => format!("pipeline_depth={depth}"),
        });
    }
    if dice.one_in(4) {
        of_each_unit("fused=[]".into());
    }
    arguments(n, k, schedule, &keys)
}

fn of_pipelined_core(
    dice: &mut Dice,
    is_pipelined: bool,
    speculates: bool,
    longest: u32,
) -> String {
    let has_ram = dice.below(5) > 0;
    // RAM is not synthesized, so a longer code takes no longer.
    let n =
        dice.power_of_two(32, longest * if has_ram { 4 } else { 1 } / (1 + u32::from(speculates)));
    let k = dice.within(n / 5, n * 7 / 8);
    let schedule = dice.one_of(match speculates {
        true => &["spec-sc", "spec-sc-abandon", "spec-sc-race"][..],
        false => {
            &["ssc", "fast-ssc", "fast-ssc", "fast-ssc", "syndrome", "spec-early", "spec-early"]
        }
    });
    let (pes, bits) =
        (dice.power_of_two(4, (n / 2).min(if speculates { 16 } else { 32 })), dice.within(4, 7));
    let mut keys = vec![
        format!("main.pes={pes}"),
        format!("llr.internal_bits={bits}"),
        format!("llr.channel_bits={}", dice.within((bits - 2).max(3), bits)),
    ];
    if has_ram {
        let (cycles, bypass) = (dice.one_of(&[1, 1, 2, 2, 2, 3, 4]), dice.below(4) > 0);
        keys.extend([format!("ram.read_cycles={cycles}"), format!("ram.bypass={bypass}")]);
        keys.extend(dice.one_in(4).then(|| "ram.above=0".into()));
        keys.push(format!("ports.bits_per_beat={}", dice.one_of(&[8, 8, 16, 32])));
    }
    let mut units = vec!["main"];
    if speculates {
        units.push("speculative");
        keys.push(format!("speculative.pes={}", dice.power_of_two(4, pes)));
        keys.push(format!("speculative.units={}", dice.one_of(&[1, 1, 2])));
    } else if dice.one_in(4) {
        keys.push(format!("frames_in_flight={}", dice.within(2, 3)));
    }
    if schedule.ends_with("ssc") {
        keys.extend(dice.one_in(4).then(|| "main.merged=[g-R1, g-SPC]".into()));
    } else {
        keys.push(format!("commit_cycles={}", dice.one_of(&[0, 1, 1, 1])));
        keys.push(format!("flush_cycles={}", dice.below(2)));
        keys.extend(
            (!speculates && n > 64)
                .then(|| format!("exits.largest={}", dice.power_of_two(32, 128))),
        );
        let check = if speculates { "verify" } else { "syndrome" };
        keys.extend(is_pipelined.then(|| format!("main.extra_cycles.{check}={}", dice.below(3))));
    }
    let mut of_each_unit = vec!["chaining=true".to_string()];
    of_each_unit
        .extend(dice.one_in(2).then(|| format!("leaf_lanes={}", dice.power_of_two(8, pes))));
    if is_pipelined {
        of_each_unit.push(format!(
            "leaf_stages={}",
            dice.one_of(&["1", "2", "3", "4", "{8: 1, above: 3}"])
        ));
        of_each_unit.push(format!("pipeline_depth={}", dice.one_of(&[1, 1, 2, 2, 3])));
    }
    keys.extend(
        units.iter().flat_map(|unit| of_each_unit.iter().map(move |key| format!("{unit}.{key}"))),
    );
    arguments(n, k, schedule, &keys)
}
