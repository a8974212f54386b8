//! What `synth` reports, as JSON and as text.

use std::collections::BTreeMap;

use serde::Serialize;
use specsc_bind::{BoundDesign, inventory};
use specsc_cost::{AreaGates, Part, area_of, area_terms, slowest_path};
use specsc_explore::{CodeRecord, RunResults};
use specsc_report::tables::aligned;
use specsc_report::tables::number::{or_dash, percent, rounded};
use specsc_rtl::synth::{Library, Synthesis};

/// For each part or path: how many times it counts each key of the technology table.
type Terms = BTreeMap<String, BTreeMap<&'static str, f64>>;

#[derive(Serialize)]
pub struct Estimated {
    pub area_gates: AreaGates,
    period_ns: f64,
    critical_path: String,
    area_terms: Terms,
    path_terms: Terms,
}

#[derive(Serialize)]
pub struct Synthesized {
    library: String,
    /// The cell whose area is one gate equivalent, and that area in the library's unit.
    nand: String,
    nand_area: f64,
    area_gates: AreaGates,
    #[serde(flatten)]
    details: Synthesis,
}

/// The frames of one Eb/N0, at the synthesized clock and area, or else at the estimated ones.
#[derive(Serialize)]
struct Speed {
    ebn0_db: Option<f64>,
    frames: u64,
    mean_cycles: f64,
    mean_latency_ns: f64,
    coded_mbps: f64,
    mbps_per_kilogate: f64,
}

#[derive(Serialize)]
pub struct Outcome {
    format: u32,
    code: CodeRecord,
    model: String,
    schedule: String,
    synthesis: Option<Synthesized>,
    estimate: Estimated,
    results: Vec<Speed>,
}

fn part_of(module: &str) -> Part {
    match module {
        "pe_array" => Part::Pes,
        "leaf_slots" | "rep_leaves" | "spc_leaves" => Part::Leaves,
        "verify" => Part::Tests,
        "syndrome_exit" | "parity_exit" | "parity_search" => Part::Exits,
        "llr_bank" | "llr_read" | "partial_sums" | "datapath" | "speculation" => Part::Memory,
        "delay" => Part::PipelineRegisters,
        _ => Part::Control,
    }
}

impl Estimated {
    pub fn new(design: &BoundDesign<'_>) -> Self {
        let (table, units) = (&design.hardware.prices(), design.inventory(&design.most_units()));
        let by_key =
            |terms: inventory::Terms| terms.iter().map(|(it, count)| (it.key(), count)).collect();
        let parts =
            Part::ALL.iter().map(|&it| (it.name().into(), by_key(area_terms(&units, it, table))));
        let mut area_terms: Terms = parts.collect();
        area_terms.retain(|_, terms| !terms.is_empty());
        let slowest = slowest_path(design, table);
        Self {
            area_gates: area_of(&units, table),
            period_ns: slowest.delay_ns,
            critical_path: slowest.name,
            area_terms,
            path_terms: design.stages().into_iter().map(|it| (it.name, by_key(it.delay))).collect(),
        }
    }
}

impl Synthesized {
    pub fn new(library: &Library, details: Synthesis) -> Self {
        let mut area_gates = AreaGates::default();
        details.modules.iter().for_each(|it| area_gates.add(part_of(&it.module), it.gates));
        let (nand, nand_area) = (library.nand.clone(), library.gate_area());
        Self { library: library.name.clone(), nand, nand_area, area_gates, details }
    }

    fn text(&self) -> String {
        let rows = self.details.modules.iter().map(|it| {
            vec![
                it.module.clone(),
                part_of(&it.module).name().into(),
                format!("{:.0}", it.gates),
                percent(it.gates / self.area_gates.total),
                it.flip_flops.to_string(),
                or_dash(Some(it.critical_path_ns).filter(|&ns| ns > 0.0), |ns| format!("{ns:.2}")),
            ]
        });
        let legs = self.details.critical_path.iter();
        let legs: Vec<_> = legs.map(|it| format!("{} {:.2}", it.module, it.delay_ns)).collect();
        format!(
            "On {}, before layout. A gate is one {}.\n\n{}\nCritical path, {:.2} ns: {}\n",
            self.library,
            self.nand,
            table(&["module", "part", "gates", "share", "flip-flops", "critical ns"], rows, 2),
            self.details.period_ns,
            legs.join(" > ")
        )
    }
}

/// The rows that synthesis and the estimate have in common.
fn figures(area: &AreaGates, period_ns: f64) -> Vec<(&'static str, f64)> {
    let parts = Part::ALL.iter().map(|&part| (part.name(), area.of(part)));
    parts.chain([("total gates", area.total), ("clock, MHz", 1000.0 / period_ns)]).collect()
}

impl Outcome {
    pub fn new(run: &RunResults, synthesis: Option<Synthesized>, estimate: Estimated) -> Self {
        let (gates, period_ns) = match &synthesis {
            Some(built) => (built.area_gates.total, built.details.period_ns),
            None => (estimate.area_gates.total, estimate.period_ns),
        };
        let speeds = run.results.iter().filter_map(|result| {
            let mean_cycles = result.timing.as_ref()?.cycles.mean;
            let coded_mbps = run.code.n as f64 * 1000.0 / (mean_cycles * period_ns);
            Some(Speed {
                ebn0_db: result.ebn0_db,
                frames: result.frames,
                mean_cycles,
                mean_latency_ns: mean_cycles * period_ns,
                coded_mbps,
                mbps_per_kilogate: coded_mbps * 1000.0 / gates,
            })
        });
        Self {
            format: 1,
            code: run.code.clone(),
            model: run.results[0].model.clone(),
            schedule: run.results[0].schedule.clone(),
            synthesis,
            estimate,
            results: speeds.collect(),
        }
    }

    pub fn text(&self) -> String {
        let Self { code, model, schedule, estimate, .. } = self;
        let built = self.synthesis.as_ref().map_or("Not synthesized.\n".into(), Synthesized::text);
        format!(
            "({}, {}) code, {model} under {schedule}. {built}Estimated, {:.2} ns: {}\n\n{}\n{}",
            code.n,
            code.k,
            estimate.period_ns,
            estimate.critical_path,
            self.against_estimate(),
            self.speeds()
        )
    }

    fn against_estimate(&self) -> String {
        let built = self.synthesis.as_ref().map(|it| figures(&it.area_gates, it.details.period_ns));
        let guessed = figures(&self.estimate.area_gates, self.estimate.period_ns);
        let rows = guessed.into_iter().enumerate().map(|(row, (name, guessed))| {
            let built = built.as_ref().map(|rows| rows[row].1);
            let error = built.filter(|&it| it > 0.0).map(|it| 100.0 * (guessed / it - 1.0));
            let error = or_dash(error, |error| format!("{error:+.0}%"));
            vec![name.into(), or_dash(built, rounded), rounded(guessed), error]
        });
        table(&["", "synthesized", "estimated", "error"], rows, 1)
    }

    fn speeds(&self) -> String {
        let rows = self.results.iter().map(|it| {
            let figures = [it.mean_cycles, it.mean_latency_ns, it.coded_mbps, it.mbps_per_kilogate];
            let ebn0 = or_dash(it.ebn0_db, |db| format!("{db} dB"));
            [ebn0, it.frames.to_string()].into_iter().chain(figures.map(rounded)).collect()
        });
        table(&["Eb/N0", "frames", "cycles", "ns", "coded Mb/s", "Mb/s a kilogate"], rows, 1)
    }
}

fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>, left: usize) -> String {
    aligned([header.iter().map(|&it| it.into()).collect()].into_iter().chain(rows), left)
}
