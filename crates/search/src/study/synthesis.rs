//! `synthesis`: results of `specsc synth`, each matched to the points that are the same design.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use specsc_arch::{Algorithm, Hardware};
use specsc_bind::bind;
use specsc_code::Code;
use specsc_compiler::compile_algorithm;
use specsc_explore::CodeRecord;
use specsc_files::{InputError, read_text};
use specsc_rtl::Design;
use specsc_rtl::synth::is_fingerprint_of;

use crate::plan::Plan;
use crate::presentation::Synthesized;

const MAX_FILE_BYTES: u64 = 16 << 20;

/// The part of the JSON of `specsc synth` that a study uses.
#[derive(Deserialize)]
struct Outcome {
    code: CodeRecord,
    provenance: Provenance,
    synthesis: Option<Built>,
    /// A hash of the Verilog that was synthesized.
    #[serde(default)]
    verilog: String,
}

#[derive(Deserialize)]
struct Provenance {
    model: Hardware,
    schedule: Algorithm,
}

#[derive(Deserialize)]
struct Built {
    period_ns: f64,
    luts: Option<f64>,
    area_gates: Option<Total>,
}

#[derive(Deserialize)]
struct Total {
    total: f64,
}

/// The file at `path`, or the JSON files in it if it is a folder.
pub(super) fn files_at(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = std::fs::read_dir(path) else { return vec![path.into()] };
    let paths = entries.flatten().map(|entry| entry.path());
    let mut files: Vec<PathBuf> = paths
        .filter(|it| it.extension().is_some_and(|it| it.eq_ignore_ascii_case("json")))
        .collect();
    files.sort();
    files
}

/// `codes` are the plan's. The result has no places if no point matches.
pub(super) fn read(path: &Path, plan: &Plan, codes: &[&Code]) -> Result<Synthesized, InputError> {
    let text = read_text(path, MAX_FILE_BYTES)?;
    let Outcome { code, provenance, synthesis, verilog } =
        serde_json::from_str(&text).map_err(|error| {
            let cause = format!("is not what `specsc synth --format json` writes: {error}");
            InputError::at_line(path.display(), error.line().max(1) as u64, cause)
        })?;
    let refuse = |cause: &str| InputError::new(path.display(), cause);
    let Built { period_ns, luts, area_gates } = synthesis.ok_or_else(|| {
        refuse("has only an estimate; run `specsc synth` without --estimate-only")
    })?;
    let area = luts.or(area_gates.map(|area| area.total)).unwrap_or_default();
    if ![period_ns, area].iter().all(|it| (1e-6..1e15).contains(it)) {
        return Err(refuse("needs a positive period and area under `synthesis`"));
    }
    let own_code = codes.iter().find(|known| known.fingerprint() == code.fingerprint);
    let is_stale = own_code.is_some_and(|code| !is_todays(&verilog, code, &provenance));
    let (model, schedule) = (circuit(&provenance.model), provenance.schedule.named(""));
    let models: Vec<bool> = plan.models.iter().map(|it| circuit(it) == model).collect();
    let schedules: Vec<bool> =
        plan.schedules.iter().map(|it| it.clone().named("") == schedule).collect();
    let mut places = Vec::new();
    for (index, planned) in
        plan.codes.iter().enumerate().filter(|it| codes[it.0].fingerprint() == code.fingerprint)
    {
        let same = planned
            .designs
            .iter()
            .enumerate()
            .filter(|(_, it)| models[it.model] && schedules[it.schedule]);
        places.extend(same.map(|(design, _)| (index, design)));
    }
    Ok(Synthesized { places, period_ns, area, is_routed: luts.is_some(), is_stale })
}

fn is_todays(verilog: &str, code: &Code, provenance: &Provenance) -> bool {
    let Ok(graph) = compile_algorithm(code, &provenance.schedule) else { return false };
    let design =
        bind(&graph, &provenance.model).ok().and_then(|bound| Design::as_estimated(&bound).ok());
    design.is_some_and(|design| is_fingerprint_of(verilog, &design))
}

/// What decides the circuit, and the name of the target that it is built on.
fn circuit(model: &Hardware) -> (Hardware, String) {
    let (mut keys, target) = (model.clone(), model.target().name.clone());
    (keys.name, keys.clock_mhz, keys.target) = (String::new(), None, None);
    keys.cost = Default::default();
    (keys, target)
}
