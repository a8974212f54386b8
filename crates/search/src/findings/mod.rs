//! A finished study: its points, their Pareto fronts, and the best of them.

mod pareto;
mod report;
mod tables;

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use serde::Serialize;
use serde_json::{Map, Value};
use specsc_explore::{DesignResult, PointResult, Timing};

pub use self::pareto::front;
use crate::goal::Goal;
use crate::plan::{Batch, Plan};
use crate::store::Settings;

/// What a finished study writes in its folder, besides figures.
pub(crate) const OUTPUTS: [&str; 4] = ["results.csv", "results.json", "README.md", "index.html"];

pub struct Findings {
    name: String,
    axes: Vec<String>,
    goal: Goal,
    /// By code, then Eb/N0, as the study lists them.
    pub cases: Vec<Case>,
}

/// The points of one code at one Eb/N0, which are compared with each other.
pub struct Case {
    /// By model, then schedule, then each axis. Never empty.
    pub points: Vec<Point>,
}

#[derive(Serialize)]
pub struct Point {
    /// Its place on each axis.
    pub axes: Map<String, Value>,
    /// No other point is as good in throughput, latency and area, and better in one.
    pareto: bool,
    meets_constraints: bool,
    best: bool,
    #[serde(flatten)]
    pub whole: DesignResult,
    /// The fields of `whole` that version 0.1 had.
    #[serde(skip)]
    pub result: PointResult,
}

impl Findings {
    pub(crate) fn new(
        plan: &Plan,
        settings: &Settings,
        batches: Vec<(Batch<'_>, Vec<DesignResult>)>,
    ) -> Self {
        let mut cases: BTreeMap<_, BTreeMap<usize, Point>> = BTreeMap::new();
        for (Batch { group, noise, .. }, results) in batches {
            let code = &plan.codes[group.code];
            let ebn0 = code.ebn0_db.iter().position(|&it| it == noise.ebn0_db);
            for (&design, result) in group.designs.iter().zip(results) {
                let labels = code.designs[design].axes.iter().cloned();
                let point = Point {
                    axes: plan.axes.iter().cloned().zip(labels).collect(),
                    pareto: false,
                    meets_constraints: settings.goal.is_met_by(&result),
                    best: false,
                    result: result.point.clone(),
                    whole: result,
                };
                cases.entry((group.code, ebn0)).or_default().insert(design, point);
            }
        }
        let judge =
            |points: BTreeMap<_, _>| Case::new(points.into_values().collect(), &settings.goal);
        Self {
            name: settings.name.clone(),
            axes: plan.axes.clone(),
            goal: settings.goal.clone(),
            cases: cases.into_values().map(judge).collect(),
        }
    }

    /// Writes the results and the report. No file is replaced until all are written.
    pub fn write(&self, folder: &Path) -> anyhow::Result<()> {
        let mut document = self.report();
        document.attach("results.json", self.json()).attach("results.csv", self.csv());
        Ok(document.write(folder, &[])?)
    }

    fn points(&self) -> impl Iterator<Item = &Point> {
        self.cases.iter().flat_map(|case| &case.points)
    }
}

impl Case {
    fn new(mut points: Vec<Point>, goal: &Goal) -> Self {
        let admitted: Vec<usize> =
            (0..points.len()).filter(|&it| goal.admits(&points[it].whole)).collect();
        for index in front(admitted.iter().copied(), |&it| points[it].costs()) {
            points[index].pareto = true;
        }
        // A tie goes to the smaller, then the quicker, then the earlier.
        let ranked =
            admitted.into_iter().filter(|&it| points[it].meets_constraints).filter_map(|it| {
                let [area, latency, throughput] = points[it].costs();
                Some((it, [goal.objective.cost(&points[it].whole)?, area, latency, throughput]))
            });
        if let Some((index, _)) = ranked.min_by(|a, b| pareto::in_order(&a.1, &b.1)) {
            points[index].best = true;
        }
        Self { points }
    }

    /// The best point under the study's constraints, if any meets them.
    pub fn best(&self) -> Option<&Point> {
        self.points.iter().find(|point| point.best)
    }

    /// The code and the Eb/N0, for people.
    pub fn title(&self) -> String {
        let result = &self.points[0].whole;
        let (code, ebn0) = (&result.provenance.code, result.ebn0_db.unwrap_or_default());
        format!("({}, {}), {}; Eb/N0 = {ebn0} dB", code.n, code.k, code.origin)
    }

    /// Each name once, in the order of the points.
    pub fn schedules(&self) -> Vec<&str> {
        let mut seen = HashSet::new();
        self.points
            .iter()
            .map(|it| it.whole.schedule.as_str())
            .filter(|it| seen.insert(*it))
            .collect()
    }
}

impl Point {
    pub fn timing(&self) -> &Timing {
        self.whole.timing.as_ref().expect("a sweep counts cycles")
    }

    /// Area, mean latency and payload throughput, each so that lower is better.
    fn costs(&self) -> [f64; 3] {
        let timing = self.timing();
        [timing.area_gates.total, timing.latency_ns.mean, -timing.throughput_mbps.info]
    }
}
