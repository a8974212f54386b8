//! Unrolled pipelines.

use super::{Dice, arguments};

const MODEL: &str = "--model asic-unrolled";
const LEAVES: [&str; 4] = ["[]", "[R0, R1]", "[R0, R1, REP, SPC]", "[R1, REP-2, SPC-2, RPC, PCR]"];

/// Every seventh design of a series is unrolled. The others take turns with other periods, and so
/// lose none of their kinds.
pub(super) fn is_due(index: usize) -> bool {
    index % 7 == 6
}

/// A likely one. All its logic is built, so its code is short.
pub(super) fn for_synthesis(dice: &mut Dice, longest: u32) -> String {
    let n = dice.power_of_two(32, longest.min(128));
    let bits = dice.within(4, 6);
    let mut keys = vec![
        format!("main.logic_per_stage={}", dice.one_of(&[10, 16, 24, 32, 48, 64])),
        format!("llr.internal_bits={bits}"),
        format!("llr.channel_bits={}", dice.within(bits - 1, bits)),
    ];
    keys.extend(dice.one_in(3).then(|| format!("bits_by_size={{16: {}, 4: 3}}", bits - 1)));
    if dice.one_in(3) {
        let interval = dice.power_of_two(2, 8);
        keys.push(format!("main.initiation_interval={interval}"));
        keys.extend(dice.one_in(2).then(|| format!("main.pes={}", n / 2 / interval)));
    }
    let schedule = dice.one_of(&["ssc", "fast-ssc", "fast-ssc", "fast-ssc"]);
    format!("{MODEL} {}", arguments(n, dice.within(n / 5, n * 7 / 8), schedule, &keys))
}

/// Any that has a circuit.
pub(super) fn for_cosimulation(dice: &mut Dice, longest: u32) -> String {
    let (n, bits) = (dice.power_of_two(16, longest.min(128)), dice.within(2, 8));
    let mut keys = vec![
        format!("llr.internal_bits={bits}"),
        format!("llr.channel_bits={}", dice.within(2, bits)),
    ];
    match dice.one_of(&["1", "7", "12", "20", "33", "60", "all", "null"]) {
        "null" => keys.extend([
            "main.logic_per_stage=null".into(),
            format!("main.pipeline_depth={}", dice.within(1, 3)),
        ]),
        levels => keys.push(format!("main.logic_per_stage={levels}")),
    }
    if dice.one_in(2) {
        let [large, small] = [(); 2].map(|()| dice.within(1, bits));
        keys.push(format!(
            "bits_by_size={{{}: {large}, {}: {small}}}",
            dice.power_of_two(8, 16),
            dice.power_of_two(1, 4)
        ));
    }
    if dice.one_in(2) {
        let interval = dice.within(2, 9);
        keys.push(format!("main.initiation_interval={interval}"));
        keys.push(format!("main.pes={}", n / 2 / dice.power_of_two(1, interval)));
    }
    keys.extend(dice.one_in(2).then(|| format!("leaves={}", dice.one_of(&LEAVES))));
    keys.extend(dice.one_in(4).then(|| "ports.systematic=true".into()));
    let design = arguments(n, dice.within(1, n), "fast-ssc", &keys);
    format!("{MODEL} {design} --ebn0 {}", dice.one_of(&[1, 3, 5]))
}
