//! The single changes that would make a design quicker, ranked by time gained and area paid.

mod changes;
mod text;

use serde::Serialize;
use specsc_code::Code;
use specsc_explore::DesignResult;
use specsc_report::internal::FillCauses;

pub use changes::{Trial, trials};
pub use text::{advice_csv, advice_json, advice_text};

/// A change that saves a smaller share of the time is not listed.
const LEAST_GAIN: f64 = 0.01;

/// For one design. Every design here runs at its estimated clock, as a stated one would stay put.
#[derive(Serialize)]
pub struct Advice {
    model: String,
    schedule: String,
    target: String,
    area_unit: &'static str,
    #[serde(flatten)]
    present: Measures,
    pipeline_fill_by_cause: FillCauses,
    changes_tried: usize,
    /// The best come first.
    changes: Vec<Change>,
    #[serde(skip)]
    result: DesignResult,
}

#[derive(Serialize, Clone, Copy)]
struct Measures {
    cycles_mean: f64,
    clock_mhz: f64,
    latency_ns: f64,
    port_mbps: f64,
    area_gates_total: f64,
    has_rtl: bool,
}

#[derive(Serialize)]
struct Change {
    /// The value of `--set`.
    set: String,
    description: &'static str,
    #[serde(flatten)]
    measures: Measures,
    /// Its time and its area multiplied, each as a share of the present design's.
    time_by_area: f64,
    /// Beyond both 95% intervals.
    has_more_errors: bool,
}

impl Measures {
    fn of(result: &DesignResult) -> Self {
        let result = result.at_estimated_clock();
        let timing = result.timing.as_ref().expect("advice counts cycles");
        Self {
            cycles_mean: timing.cycles.mean,
            clock_mhz: timing.clock_mhz,
            latency_ns: timing.latency_ns.mean,
            port_mbps: result.port_mbps.unwrap_or(timing.throughput_mbps.coded),
            area_gates_total: timing.area_gates.total,
            has_rtl: result.has_rtl == Some(true),
        }
    }

    /// As a share of that of `present`: latency, or the time between frames if that gains more.
    fn time(self, present: Self) -> f64 {
        (self.latency_ns / present.latency_ns).min(present.port_mbps / self.port_mbps)
    }
}

impl Advice {
    /// `tried` has each trial with its result on the frames of `result`.
    pub fn new<'a>(
        code: &Code,
        result: &DesignResult,
        tried: impl ExactSizeIterator<Item = (&'a Trial, &'a DesignResult)>,
    ) -> Self {
        let (present, changes_tried) = (Measures::of(result), tried.len());
        let change = |(trial, changed): (&Trial, &DesignResult)| {
            let measures = Measures::of(changed);
            let (time, rates) = (measures.time(present), changed.fer.zip(result.fer));
            (time <= 1.0 - LEAST_GAIN).then(|| Change {
                set: trial.change.to_string().replace('"', ""),
                description: trial.words,
                measures,
                time_by_area: time * measures.area_gates_total / present.area_gates_total,
                has_more_errors: rates.is_some_and(|(now, before)| now.ci95.low > before.ci95.high),
            })
        };
        let mut changes: Vec<Change> = tried.filter_map(change).collect();
        changes.sort_by(|a, b| a.time_by_area.total_cmp(&b.time_by_area));
        Self {
            model: result.model.clone(),
            schedule: result.schedule.clone(),
            target: result.hardware.target().name.clone(),
            area_unit: result.fabric().kilo_unit(),
            present,
            pipeline_fill_by_cause: FillCauses::of(code, result).unwrap_or_default(),
            changes_tried,
            changes,
            result: result.at_estimated_clock(),
        }
    }
}
