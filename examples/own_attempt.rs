//! A kind of attempt of one's own: docs/adding.md goes through it.
//!
//! When the CRC fails, it pushes one of the weakest channel LLRs hard to the other side, and decodes
//! again. Run it with `cargo run --release --example own_attempt`.

use specsc_arch::{Described, Model, Schedule};
use specsc_attempts::{Attempt, Kind, Tried};
use specsc_code::CodeSpec;
use specsc_explore::{Counting, Design, Experiment, Noise};
use specsc_files::yaml::Document;
use specsc_link::LinkSpec;

const MODEL: &str = "{llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}, main: {pes: 16}}";
/// Like `perturb`, it changes the LLRs, so it is timed and priced as that is.
const SCHEDULE: &str = "{leaves: [R0, R1, REP, SPC], attempts: {kind: perturb, count: 8}}";
const ATTEMPTS: usize = 8;
const PUSH: f32 = 4.0;

#[derive(Clone)]
struct PushWeakest;

impl Kind for PushWeakest {
    fn next(&mut self, channel_llrs: &[f32], _failed: &[Tried]) -> Vec<Attempt> {
        let mut positions: Vec<usize> = (0..channel_llrs.len()).collect();
        positions.sort_by(|&a, &b| channel_llrs[a].abs().total_cmp(&channel_llrs[b].abs()));
        let pushing = |&position: &usize| {
            let mut added = vec![0.0; channel_llrs.len()];
            added[position] = -PUSH.copysign(channel_llrs[position]);
            Attempt::adding(added.into())
        };
        positions[..ATTEMPTS].iter().map(pushing).collect()
    }
}

fn main() -> anyhow::Result<()> {
    let mut link = LinkSpec::default();
    link.crc = Some("crc11".parse().map_err(anyhow::Error::msg)?);
    let (code, link) = link.load(&CodeSpec { n: Some(128), k: Some(75), ..CodeSpec::default() })?;
    let design = Design {
        model: Described::<Model>::parse(Document::new("small", MODEL))?,
        schedule: Described::<Schedule>::parse(Document::new("again", SCHEDULE))?,
    };
    let built_in =
        Experiment::new(&code.code, &code.origin, vec![design], Counting::CyclesAndErrors)?
            .over(link)?;
    report("perturb", &built_in);
    report("push the weakest", &built_in.with_attempts(&PushWeakest));
    Ok(())
}

fn report(name: &str, experiment: &Experiment) {
    let result = &experiment.evaluate(Noise { ebn0_db: 3.5, seed: 1 }, 20_000)[0];
    if let (Some(fer), Some(attempts), Some(timing)) =
        (result.fer, &result.attempts, &result.timing)
    {
        println!(
            "{name}: FER {:.4}, {:.3} attempts, {:.1} cycles",
            fer.value, attempts.mean, timing.cycles.mean
        );
    }
}
