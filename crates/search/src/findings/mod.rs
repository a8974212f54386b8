//! A finished study: its points, their Pareto fronts, and the best of them.

mod answer;
mod built;
mod comparison;
mod figures;
mod folder;
mod method;
mod naming;
mod opening;
mod other_cases;
mod pareto;
mod question;
mod report;
mod screening;
mod summary;
mod tables;
mod winner;

use std::collections::{BTreeMap, HashSet};

use serde::Serialize;
use serde_json::{Map, Value};
use specsc_explore::{DesignResult, PointResult, Timing};
use specsc_report::chart::Export;

use self::figures::grouped;
pub(crate) use self::folder::OUTPUTS;
pub use self::pareto::front;
use self::screening::Screening;
use crate::goal::{Goal, Measure};
use crate::plan::{Batch, Plan};
use crate::presentation::{Dimension, Presentation, Synthesized};
use crate::store::Settings;

pub struct Findings {
    name: String,
    axes: Vec<String>,
    varied: Vec<Dimension>,
    goal: Goal,
    page: Presentation,
    figures: Export,
    /// By code, then Eb/N0, as the study lists them.
    pub cases: Vec<Case>,
}

/// The points of one code at one Eb/N0, which are compared with each other.
pub struct Case {
    /// By model, then schedule, then each axis. Never empty.
    pub points: Vec<Point>,
    info_mask: String,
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
    /// A name that tells its code from the study's others.
    #[serde(skip)]
    code: String,
    /// `whole` at its estimated clock, if some clock that the study states is well above that.
    #[serde(skip)]
    retimed: Option<Box<DesignResult>>,
    #[serde(skip)]
    synthesized: Option<Synthesized>,
    #[serde(skip)]
    screening: Screening,
    /// The frame error rate at whose Eb/N0 it ran, if each design of its case has its own.
    #[serde(skip)]
    at_target_fer: Option<f64>,
}

impl Findings {
    pub(crate) fn new(
        plan: &Plan,
        settings: &Settings,
        batches: Vec<(Batch<'_>, Vec<DesignResult>)>,
    ) -> Self {
        let mut cases: BTreeMap<_, BTreeMap<usize, Point>> = BTreeMap::new();
        let code_labels = plan.code_labels();
        // The measures of streaming cannot be had at another clock.
        let is_retimed = !settings.goal.measures().any(Measure::needs_streaming)
            && batches.iter().flat_map(|it| &it.1).any(|it| it.clock_overstated_by().is_some());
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
                    code: code_labels[group.code].clone(),
                    retimed: is_retimed.then(|| result.at_estimated_clock().into()),
                    synthesized: (settings.page.synthesized.iter())
                        .find(|it| it.places.contains(&(group.code, design)))
                        .cloned(),
                    screening: Screening::default(),
                    at_target_fer: code.at_target.map(|target| target.fer),
                    whole: result,
                };
                cases.entry((group.code, ebn0)).or_default().insert(design, point);
            }
        }
        let judge = |((code, _), points): ((usize, _), BTreeMap<_, _>)| {
            let info_mask = plan.codes[code].info_mask.clone();
            Case::new(points.into_values().collect(), info_mask, &settings.goal)
        };
        let mut findings = Self {
            varied: Vec::new(),
            name: settings.name.clone(),
            axes: plan.axes.clone(),
            goal: settings.goal.clone(),
            page: settings.page.clone(),
            figures: settings.figures.clone(),
            cases: cases.into_iter().map(judge).collect(),
        };
        findings.varied = findings.find_varied();
        findings
    }

    fn points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.cases.iter().flat_map(|case| &case.points)
    }

    fn shown_points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.cases.iter().flat_map(Case::shown_points)
    }

    /// Whether verdicts rest on estimated clocks, in place of those in the results.
    fn is_retimed(&self) -> bool {
        self.cases[0].points[0].retimed.is_some()
    }

    /// The unit of area, such as `kgate`.
    fn area_unit(&self) -> String {
        crate::distinct(self.points().map(|it| it.whole.fabric().kilo_unit())).join(" or ")
    }

    /// Coded if the study's goal speaks of coded bits, and else payload.
    fn throughput(&self) -> Measure {
        let is_coded = |it| matches!(it, Measure::CodedThroughput | Measure::ThroughputPerArea);
        if self.goal.measures().any(is_coded) {
            Measure::CodedThroughput
        } else {
            Measure::InfoThroughput
        }
    }

    /// The first of the best of `points`, or of the nearest to the constraints, as `judged`.
    fn foremost<'a>(
        &self,
        points: impl IntoIterator<Item = &'a Point>,
        judged: fn(&Point) -> &DesignResult,
    ) -> Option<&'a Point> {
        let ranked = points.into_iter().map(|point| (point.rank(&self.goal, judged(point)), point));
        ranked.min_by(|a, b| pareto::in_order(&a.0, &b.0)).map(|(_, point)| point)
    }
}

impl Case {
    fn new(mut points: Vec<Point>, info_mask: String, goal: &Goal) -> Self {
        screening::screen(&mut points, goal);
        let admitted: Vec<usize> =
            (0..points.len()).filter(|&it| goal.admits(&points[it].whole)).collect();
        for index in front(admitted.iter().copied(), |&it| points[it].costs()) {
            points[index].pareto = true;
        }
        let qualified = admitted.into_iter().filter(|&it| goal.qualifies(&points[it].whole));
        let ranked = qualified.map(|it| (it, points[it].rank(goal, &points[it].whole)));
        if let Some((index, _)) = ranked.min_by(|a, b| pareto::in_order(&a.1, &b.1)) {
            points[index].best = true;
        }
        Self { points, info_mask }
    }

    /// All but those of a schedule that repeats another.
    fn shown_points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.points.iter().filter(|point| point.screening.same_as.is_none())
    }

    /// The best point under the study's constraints, if any meets them.
    pub fn best(&self) -> Option<&Point> {
        self.points.iter().find(|point| point.best)
    }

    /// The code and the Eb/N0, for people.
    pub fn title(&self) -> String {
        let result = &self.points[0].whole;
        let own = self.points[0].at_target_fer.map(naming::own_ebn0);
        let (code, conditions) =
            (&result.provenance.code, own.or(result.conditions()).unwrap_or_default());
        format!("({}, {}), {}; {conditions}", code.n, code.k, code.origin)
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

    /// As `results.csv` has it.
    fn stated(&self) -> &DesignResult {
        &self.whole
    }

    /// What a sentence that compares designs rests on.
    fn fair(&self) -> &DesignResult {
        self.retimed.as_deref().unwrap_or(&self.whole)
    }

    /// The Eb/N0 that its whole case has, if there is one.
    fn shared_ebn0_db(&self) -> Option<f64> {
        self.whole.ebn0_db.filter(|_| self.at_target_fer.is_none())
    }

    fn value(&self, dimension: &Dimension) -> Value {
        match dimension {
            Dimension::Ebn0 if self.at_target_fer.is_some() => "required".into(),
            Dimension::Code => self.code.as_str().into(),
            Dimension::Ebn0 => self.whole.ebn0_db.unwrap_or_default().into(),
            Dimension::Esn0 => self.whole.esn0_db.into(),
            Dimension::Probability => self.whole.probability.into(),
            Dimension::Model => self.whole.model.as_str().into(),
            Dimension::Schedule => self.whole.schedule.as_str().into(),
            Dimension::Axis(name) => self.axes.get(name).cloned().unwrap_or_default(),
        }
    }

    /// The goal's rank of it as `judged`. Too many errors count next after missing the constraints,
    /// and a repeated schedule loses a tie.
    fn rank(&self, goal: &Goal, judged: &DesignResult) -> [f64; 9] {
        let [admitted, worst_miss, misses, objective, area, latency, throughput] =
            goal.rank(judged);
        let [fails, repeats] =
            [self.screening.has_too_many_errors, self.screening.same_as.is_some()].map(f64::from);
        [admitted, worst_miss, misses, fails, objective, area, latency, throughput, repeats]
    }

    /// Area, mean latency and payload throughput, each so that lower is better.
    fn costs(&self) -> [f64; 3] {
        let timing = self.timing();
        [timing.area_gates.total, timing.latency_ns.mean, -timing.throughput_mbps.info]
    }
}
