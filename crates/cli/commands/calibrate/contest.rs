//! Which schedule gives the most throughput per area at the ports, each on its own best hardware.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use specsc_arch::Target;
use specsc_files::InputError;
use specsc_report::document::{Document, Table};
use specsc_report::tables::number::{percent, rounded};

use super::accuracy::CLEAR_LEAD;
use super::record::{Entry, Measured};
use super::sample::{NOISE, Sample};

const FRAMES: u64 = 512;
/// Two syntheses that are closer than this could change places with another tool's seed.
const MEASURED_LEAD: f64 = 1.05;

/// Every schedule is tried on every form at every width.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Contest {
    schedules: Vec<String>,
    /// By name, the arguments that give a model.
    forms: Map<String, Value>,
    /// Of `main.pes`.
    widths: Vec<u32>,
    /// The arguments that give each code. The best designs of the first are synthesized.
    codes: Vec<String>,
    /// How many of each schedule's best.
    synthesized: usize,
}

struct Runner {
    design: String,
    hardware: String,
    has_units: bool,
    n: usize,
    port_cycles: f64,
    mean_cycles: f64,
    period_ns: f64,
    area: f64,
    ram: f64,
    /// Estimated over measured throughput per area, if it was measured.
    estimate_ratio: Option<f64>,
}

impl Runner {
    fn mbps(&self) -> f64 {
        self.n as f64 * 1000.0 / (self.port_cycles * self.period_ns)
    }

    fn merit(&self) -> f64 {
        self.mbps() * 1000.0 / self.area
    }

    fn as_measured(self, measured: &Measured) -> Self {
        let estimate = self.merit();
        let built = Self { period_ns: measured.period_ns, area: measured.area + self.ram, ..self };
        Self { estimate_ratio: Some(estimate / built.merit()), ..built }
    }
}

impl Contest {
    /// One schedule's designs that have Verilog, the best estimate first.
    fn runners(
        &self,
        target: &Target,
        code: &str,
        schedule: &str,
    ) -> Result<Vec<Runner>, InputError> {
        let (mut runners, mut refusal) = (Vec::new(), None);
        for ((name, form), pes) in
            self.forms.iter().flat_map(|it| self.widths.iter().map(move |pes| (it, pes)))
        {
            let form = form.as_str().unwrap_or_default();
            let design = format!("{code} --schedule {schedule} {form} --set main.pes={pes}");
            let Ok(sample) = Sample::read(&design).map_err(|error| refusal = Some(error)) else {
                continue;
            };
            let (result, bound) = (sample.on(target, FRAMES), sample.experiment.bound(0));
            let (timing, area) =
                result.timing.as_ref().zip(result.area.as_ref()).expect("cycles were counted");
            let n = sample.experiment.code().n();
            let has_units = timing.pes.speculative > 0;
            if 2 * *pes as usize > n || has_units != result.algorithm.needs_speculative_units() {
                continue;
            }
            runners.push(Runner {
                design,
                hardware: format!("{name}, {pes} PEs"),
                has_units,
                n,
                port_cycles: bound.port_cycles(timing.cycles.mean),
                mean_cycles: timing.cycles.mean,
                period_ns: 1000.0 / timing.clock_mhz,
                area: area.total,
                ram: area.ram,
                estimate_ratio: None,
            });
        }
        runners.sort_by(|a, b| b.merit().total_cmp(&a.merit()));
        refusal.filter(|_| runners.is_empty()).map_or(Ok(runners), Err)
    }

    /// The designs that are worth synthesizing.
    pub fn favourites(&self, target: &Target) -> Result<Vec<String>, InputError> {
        let mut designs = Vec::new();
        for (code, schedule) in self
            .codes
            .iter()
            .take(1)
            .flat_map(|code| self.schedules.iter().map(move |it| (code, it)))
        {
            let runners = self.runners(target, code, schedule)?;
            designs.extend(runners.into_iter().take(self.synthesized).map(|it| it.design));
        }
        Ok(designs)
    }

    pub fn write(
        &self,
        page: &mut Document,
        target: &Target,
        rivals: &[Entry],
    ) -> Result<(), InputError> {
        let widths: Vec<String> = self.widths.iter().map(u32::to_string).collect();
        page.heading("Which schedule pays").paragraph(format!(
            "Each schedule is estimated on every form of hardware below that can build it, with {} PEs, and \
             is shown on the one that gives it the most throughput per area. Throughput is coded, and is \
             taken at the ports, so loading counts. Area includes RAM macros. Cycles are means of {FRAMES} frames at {} dB. \
             A lead under {} between estimates, or under {} between syntheses, is called a tie.",
            widths.join(", "), NOISE.ebn0_db, percent(CLEAR_LEAD - 1.0), percent(MEASURED_LEAD - 1.0)
        ));
        for code in &self.codes {
            let mut best = Vec::new();
            for schedule in &self.schedules {
                let (mut built, mut estimated) = (Vec::new(), Vec::new());
                for runner in self.runners(target, code, schedule)? {
                    match rivals
                        .iter()
                        .find(|it| it.design == runner.design)
                        .and_then(|it| it.measured.as_ref())
                    {
                        Some(measured) => built.push(runner.as_measured(measured)),
                        None => estimated.push(runner),
                    }
                }
                let ranked = if built.is_empty() { estimated } else { built };
                let first = ranked.into_iter().max_by(|a, b| a.merit().total_cmp(&b.merit()));
                best.extend(first.map(|runner| (schedule.as_str(), runner)));
            }
            best.sort_by(|a, b| b.1.merit().total_cmp(&a.1.merit()));
            write_code(page, target, code, &best);
        }
        let forms = self.forms.iter().map(|(name, form)| {
            vec![name.clone(), format!("`{}`", form.as_str().unwrap_or_default())]
        });
        page.subheading("The forms")
            .table(Table::new(["form", "arguments"], forms).text_columns(2));
        Ok(())
    }
}

fn write_code(page: &mut Document, target: &Target, code: &str, best: &[(&str, Runner)]) {
    let is_measured = best.iter().all(|(_, runner)| runner.estimate_ratio.is_some());
    let (how, lead) =
        if is_measured { ("synthesized", MEASURED_LEAD) } else { ("estimated", CLEAR_LEAD) };
    let unit = target.fabric.kilo_unit();
    let against = |(name, runner): &(&str, Runner), (rival, other): &(&str, Runner)| {
        let ratio = runner.merit() / other.merit();
        let (verdict, side) =
            if ratio > 1.0 { ("**wins** against", "more") } else { ("**loses** to", "less") };
        let verdict = if ratio.max(1.0 / ratio) < lead { "ties with" } else { verdict };
        format!(
            "`{name}` {verdict} `{rival}`, with {} {side} throughput per area.",
            percent((ratio - 1.0).abs())
        )
    };
    // The first is set against the second, and each schedule with units against the best without.
    let plain = best.iter().find(|(_, runner)| !runner.has_units);
    let speculating = best.iter().skip(1).filter(|(_, runner)| runner.has_units);
    let top = best.first_chunk().map(|[first, second]| against(first, second));
    let sentences = top.into_iter().chain(speculating.filter_map(|it| Some(against(it, plain?))));
    let rows = best.iter().map(|(schedule, it)| {
        let figures = [
            it.area / 1000.0,
            1000.0 / it.period_ns,
            it.mean_cycles * it.period_ns,
            it.mbps(),
            it.merit(),
        ];
        let error = it.estimate_ratio.map(|ratio| super::page::signed(ratio - 1.0));
        let names = [format!("`{schedule}`"), it.hardware.clone()];
        names.into_iter().chain(figures.map(rounded)).chain(error.filter(|_| is_measured)).collect()
    });
    let header = [
        "schedule",
        "best hardware",
        &format!("{unit}s"),
        "MHz",
        "latency, ns",
        "port Mb/s",
        &format!("port Mb/s per {unit}"),
    ]
    .map(String::from);
    let header = header.into_iter().chain(is_measured.then(|| "error of its estimate".into()));
    page.subheading(format!("`{code}`, {how}"))
        .list(sentences)
        .table(Table::new(header, rows).text_columns(2));
}
