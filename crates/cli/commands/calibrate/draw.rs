//! Random designs that are small enough to synthesize by the dozen.

use std::hash::{DefaultHasher, Hash, Hasher};

/// A stream of choices that depends only on what it was seeded with.
struct Dice(DefaultHasher);

impl Dice {
    fn below(&mut self, count: u32) -> u32 {
        self.0.write_u8(0);
        (self.0.finish() % u64::from(count)) as u32
    }

    fn within(&mut self, least: u32, most: u32) -> u32 {
        least + self.below(most - least + 1)
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    fn power_of_two(&mut self, least: u32, most: u32) -> u32 {
        1 << self.within(least.ilog2(), most.max(least).ilog2())
    }
}

/// The arguments of `synth` for the design at `index` of a series. Every other design is pipelined,
/// and two in five have speculative units.
pub fn design(seed: impl Hash, index: usize, longest: u32) -> String {
    let mut hasher = DefaultHasher::new();
    (seed, index).hash(&mut hasher);
    let dice = &mut Dice(hasher);
    let (is_pipelined, speculates) = (index % 2 == 1, index % 5 % 2 == 1);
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
    if dice.below(4) == 0 {
        of_each_unit("fused=[]".into());
    }
    let keys: String = keys.iter().map(|key| format!(" --set {}", quoted(key))).collect();
    format!("--n {n} --k {k} --schedule {schedule}{keys}")
}

fn quoted(word: &str) -> String {
    shlex::try_quote(word)
        .ok()
        .filter(|_| word.contains([' ', '[']))
        .map_or(word.into(), String::from)
}
