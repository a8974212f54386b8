//! Flips, perturbation and ensembles: their cycles, their error rates, and the commands.

#[allow(dead_code, reason = "only its random models and schedules are used here")]
#[path = "../../crates/sim/tests/common/cases.rs"]
mod cases;
#[path = "../common/mod.rs"]
mod common;

mod area;
mod checker;
mod commands;
mod properties;
mod timing;

use specsc_arch::Described;
use specsc_code::Code;
use specsc_explore::{Counting, Design, Experiment, FrameRecord, Hooks, Measurement, Noise};
use specsc_files::InputError;
use specsc_files::yaml::Document;
use specsc_link::LinkSpec;

const NOISE: Noise = Noise { ebn0_db: 2.0, seed: 1 };

/// The rows of at least this weight.
fn reed_muller(n: usize, ones: u32) -> Code {
    Code::from_mask((0..n).map(|row| row.count_ones() >= ones).collect()).unwrap()
}

/// With a CRC of 6 bits. `model` and `schedule` are the keys of each.
fn experiment(code: &Code, model: &str, schedule: &str) -> Result<Experiment, InputError> {
    let design = Design {
        model: Described::parse(Document::new("model", &format!("{{{model}}}")))?,
        schedule: Described::parse(Document::new("schedule", &format!("{{{schedule}}}")))?,
    };
    let mut link = LinkSpec::default();
    link.crc = Some("crc6".parse().unwrap());
    Experiment::new(code, "", vec![design], Counting::CyclesAndErrors)?.over(link.around(code)?)
}

fn measure(experiment: &Experiment, noise: Noise, frames: u64) -> (Measurement, Vec<FrameRecord>) {
    let mut records = Vec::new();
    let mut keep = |record: &FrameRecord| {
        records.push(record.clone());
        Ok(())
    };
    let mut hooks = Hooks { each_frame: Some(&mut keep), ..Hooks::default() };
    (experiment.measure(noise, 0..frames, &mut hooks).unwrap().remove(0), records)
}
