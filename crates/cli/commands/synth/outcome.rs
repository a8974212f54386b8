//! What `synth` reports, as JSON and as text.

use std::collections::BTreeMap;

use serde::Serialize;
use specsc_arch::{Algorithm, Fabric, Hardware};
use specsc_bind::internal::{Block, units_of};
use specsc_bind::{BoundDesign, inventory};
use specsc_cost::internal::{MemoryEstimate, ModuleBits, slowest_stage};
use specsc_cost::{Area, AreaGates, BlockArea, Part, area_of, area_terms};
use specsc_explore::{CodeRecord, RunResults};
use specsc_report::tables::aligned;
use specsc_report::tables::number::{or_dash, rounded};

use super::built::Built;

/// For each part or path: how many times it counts each key of the target.
type Terms = BTreeMap<String, BTreeMap<&'static str, f64>>;

#[derive(Serialize)]
pub struct Estimated {
    area_gates: AreaGates,
    pub area: Area,
    period_ns: f64,
    critical_path: String,
    area_terms: Terms,
    path_terms: Terms,
    area_by_block: Vec<BlockArea>,
    memories: Vec<MemoryEstimate>,
    /// What each Verilog module of the pipelined core keeps, with the helpers inside it.
    modules: Vec<ModuleBits>,
}

/// The frames of one Eb/N0, at the synthesized clock and area, or else at the estimated ones.
#[derive(Serialize)]
struct Speed {
    ebn0_db: Option<f64>,
    frames: u64,
    mean_cycles: f64,
    mean_latency_ns: f64,
    /// Of decoding alone.
    coded_mbps: f64,
    mbps_per_kilogate: f64,
    /// Coded, and sustained at the ports, so with loading and unloading.
    port_mbps: f64,
    port_mbps_per_kilogate: f64,
}

#[derive(Serialize)]
struct Provenance {
    model: Hardware,
    schedule: Algorithm,
}

#[derive(Serialize)]
pub struct Outcome {
    format: u32,
    code: CodeRecord,
    model: String,
    schedule: String,
    target: String,
    /// A hash of the Verilog, less its comments and names.
    verilog: String,
    synthesis: Option<Built>,
    estimate: Estimated,
    results: Vec<Speed>,
    provenance: Provenance,
}

impl Estimated {
    pub fn new(design: &BoundDesign<'_>, decoder: &Block) -> Self {
        let (table, units) =
            (&design.hardware.prices(), units_of(design, decoder, &design.most_units()));
        let by_key =
            |terms: inventory::Terms| terms.iter().map(|(it, count)| (it.key(), count)).collect();
        let parts =
            Part::ALL.iter().map(|&it| (it.name().into(), by_key(area_terms(&units, it, table))));
        let mut area_terms: Terms = parts.collect();
        area_terms.retain(|_, terms| !terms.is_empty());
        let slowest = slowest_stage(decoder, table);
        Self {
            area_gates: area_of(&units, table),
            area: Area::of(&units, table),
            period_ns: slowest.delay_ns,
            critical_path: slowest.name,
            area_terms,
            path_terms: decoder
                .all_stages()
                .map(|it| (it.name.clone(), by_key(it.delay)))
                .collect(),
            area_by_block: BlockArea::of(decoder, table),
            memories: MemoryEstimate::of(decoder, table),
            modules: ModuleBits::of(decoder, table),
        }
    }
}

impl Outcome {
    pub fn new(
        run: &RunResults,
        design: &BoundDesign<'_>,
        verilog: String,
        synthesis: Option<Built>,
        estimate: Estimated,
    ) -> Self {
        let (area, period_ns) = match &synthesis {
            Some(built) => (built.area(), built.period_ns()),
            None => (estimate.area.total, estimate.period_ns),
        };
        let mbps = |cycles: f64| run.code.n as f64 * 1000.0 / (cycles * period_ns);
        let speeds = run.results.iter().filter_map(|result| {
            let timing = result.timing.as_ref()?;
            let (mean_cycles, coded_mbps) = (timing.cycles.mean, mbps(timing.interval_cycles));
            let port_mbps = mbps(result.port_interval_cycles?);
            Some(Speed {
                ebn0_db: result.ebn0_db,
                frames: result.frames,
                mean_cycles,
                mean_latency_ns: mean_cycles * period_ns,
                coded_mbps,
                mbps_per_kilogate: coded_mbps * 1000.0 / area,
                port_mbps,
                port_mbps_per_kilogate: port_mbps * 1000.0 / area,
            })
        });
        Self {
            format: 1,
            code: run.code.clone(),
            model: run.results[0].model.clone(),
            schedule: run.results[0].schedule.clone(),
            target: design.hardware.target().name.clone(),
            verilog,
            synthesis,
            estimate,
            results: speeds.collect(),
            provenance: Provenance {
                model: design.hardware.clone(),
                schedule: design.graph.algorithm().clone(),
            },
        }
    }

    pub fn text(&self) -> String {
        let Self { code, model, schedule, target, estimate, .. } = self;
        let built = self.synthesis.as_ref().map_or("Not synthesized.\n".into(), Built::text);
        format!(
            "({}, {}) code, {model} under {schedule}. {built}Estimated on {target}, {:.2} ns: {}\n\n{}\n{}",
            code.n,
            code.k,
            estimate.period_ns,
            estimate.critical_path,
            self.against_estimate(),
            self.speeds()
        )
    }

    fn fabric(&self) -> Fabric {
        self.provenance.model.target().fabric
    }

    /// Each figure's name, what the tools measured if they did, and its estimate.
    fn figures(&self) -> Vec<(String, Option<f64>, f64)> {
        let (built, Estimated { area_gates, area, .. }) = (self.synthesis.as_ref(), &self.estimate);
        let (cells, routed) = match built {
            Some(Built::Cells(cells)) => (Some(cells), None),
            Some(Built::Fpga(routed)) => (None, Some(routed)),
            None => (None, None),
        };
        let of_part = |&part: &Part| {
            (part.name().into(), cells.map(|it| it.area_gates.of(part)), area_gates.of(part))
        };
        let mut rows: Vec<_> = Part::ALL.iter().map(of_part).collect();
        rows.push((format!("total {}", area.unit), built.map(Built::area), area.total));
        if self.fabric() != Fabric::Cells {
            let blocks = routed.map(|it| it.block_rams as f64);
            rows.push(("block RAMs".into(), blocks, area.block_rams as f64));
        } else if area.ram > 0.0 {
            let logic = cells.map(|it| it.area_gates.total - it.ram_gates);
            rows.push(("  outside RAM".into(), logic, area.logic));
            rows.push(("  RAM macros, as priced".into(), None, area.ram));
        }
        let clock_mhz = built.map(|it| 1000.0 / it.period_ns());
        rows.push(("clock, MHz".into(), clock_mhz, 1000.0 / self.estimate.period_ns));
        rows
    }

    fn against_estimate(&self) -> String {
        let rows = self.figures().into_iter().map(|(name, built, guessed)| {
            let error = built.filter(|&it| it > 0.0).map(|it| 100.0 * (guessed / it - 1.0));
            let error = or_dash(error, |error| format!("{error:+.0}%"));
            vec![name, or_dash(built, rounded), rounded(guessed), error]
        });
        table(&["", "synthesized", "estimated", "error"], rows, 1)
    }

    fn speeds(&self) -> String {
        let rows = self.results.iter().map(|it| {
            let figures = [
                it.mean_cycles,
                it.mean_latency_ns,
                it.coded_mbps,
                it.port_mbps,
                it.port_mbps_per_kilogate,
            ];
            let ebn0 = or_dash(it.ebn0_db, |db| format!("{db} dB"));
            [ebn0, it.frames.to_string()].into_iter().chain(figures.map(rounded)).collect()
        });
        let per_area = format!("per {}", self.fabric().kilo_unit());
        let tops = ["", "", "mean", "mean", "coded Mb/s", "coded Mb/s", "port Mb/s"];
        let bottoms = ["Eb/N0", "frames", "cycles", "ns", "decoding", "at the ports", &per_area];
        table(&tops, [bottoms.map(String::from).into()].into_iter().chain(rows), 1)
    }
}

pub fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>, left: usize) -> String {
    aligned([header.iter().map(|&it| it.into()).collect()].into_iter().chain(rows), left)
}
