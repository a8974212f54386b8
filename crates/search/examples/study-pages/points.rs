//! Choosing among a study's points, and putting them into words.

use specsc_report::chart::{Dash, Marker, Series, Style};
use specsc_report::tables::number::rounded;
use specsc_search::{Case, Point, front};

/// The model on which wide operations take extra cycles, and the one on which they take none.
pub const TIMED: &str = "timed";
pub const UNTIMED: &str = "semi-parallel-64";

pub const THROUGHPUT: &str = "Payload throughput (Mb/s)";
pub const PER_AREA: &str = "Payload Mb/s per kilogate";
pub const AREA: &str = "Estimated area (kilogates)";

pub type Measure = fn(&Point) -> f64;

pub fn throughput(point: &Point) -> f64 {
    point.timing().throughput_mbps.info
}

pub fn kilogates(point: &Point) -> f64 {
    point.timing().area_gates.total / 1000.0
}

pub fn per_area(point: &Point) -> f64 {
    throughput(point) / kilogates(point)
}

pub fn main_pes(point: &Point) -> u64 {
    point.timing().pes.main
}

/// The speculative units that are built, and the PEs of each.
pub fn pool(point: &Point) -> Option<(u64, u64)> {
    let made_by = &point.result.provenance;
    let width = made_by.model.pools().next()?.pes_for(made_by.code.n) as u64;
    Some((point.timing().pes.speculative / width, width)).filter(|(units, _)| *units > 0)
}

/// `64 PEs`, or `64 + 4×16 PEs`.
pub fn hardware(point: &Point) -> String {
    let pool = pool(point).map(|(units, width)| format!(" + {units}×{width}"));
    format!("{}{} PEs", main_pes(point), pool.unwrap_or_default())
}

pub fn design(point: &Point) -> String {
    format!("{} on {}", point.result.schedule, hardware(point))
}

pub fn figures(point: &Point) -> String {
    let [speed, area, ratio] = [throughput, kilogates, per_area].map(|it| rounded(it(point)));
    format!("{speed} Mb/s from {area} kilogates, or {ratio} Mb/s per kilogate")
}

/// A ratio as a signed percentage.
pub fn change(ratio: f64) -> String {
    match (100.0 * (ratio - 1.0)).round() {
        0.0 => "0%".into(),
        percent => format!("{percent:+}%").replace('-', "−"),
    }
}

/// From the least of some ratios to the greatest.
pub fn change_range(ratios: impl IntoIterator<Item = f64>) -> Option<String> {
    let ends = ratios.into_iter().map(|it| (it, it)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    let (least, greatest) = (change(ends.0), change(ends.1));
    Some(if least == greatest { least } else { format!("{least} to {greatest}") })
}

pub fn ring(label: &str, place: (f64, f64)) -> Series {
    Series::new(label, Style::NEUTRAL.marker(Marker::Ring).dash(Dash::None), [place])
}

/// Some of a case's points, in the study's order.
#[derive(Clone)]
pub struct Points<'a>(pub Vec<&'a Point>);

impl<'a> Points<'a> {
    pub fn on(case: &'a Case, model: &str) -> Self {
        Self(case.points.iter().filter(|it| it.result.model == model).collect())
    }

    pub fn only(&self, keep: impl Fn(&Point) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|it| keep(it)).collect())
    }

    pub fn of(&self, schedule: &str) -> Self {
        self.only(|it| it.result.schedule == schedule)
    }

    /// The point with the most of `measure`; of equals, the smallest, then the first.
    pub fn most(&self, measure: Measure) -> Option<&'a Point> {
        let order = |a: &&Point, b: &&Point| {
            measure(b).total_cmp(&measure(a)).then(kilogates(a).total_cmp(&kilogates(b)))
        };
        self.0.iter().copied().min_by(order)
    }

    pub fn best(&self, measure: Measure) -> &'a Point {
        self.most(measure).expect("the study has the points that its page is about")
    }

    /// Area and throughput of the points that nothing smaller is as fast as.
    pub fn front(&self) -> Vec<(f64, f64)> {
        let points = front(&self.0, |it| [kilogates(it), -throughput(it)]);
        let mut places: Vec<_> = points.iter().map(|it| (kilogates(it), throughput(it))).collect();
        places.dedup();
        places
    }

    /// The throughput of the front at `area`, interpolated on logarithmic scales, and level beyond
    /// its last point. `None` if no point is that small.
    pub fn throughput_at(&self, area: f64) -> Option<f64> {
        let front = self.front();
        let above = front.partition_point(|place| place.0 <= area);
        let low = front[above.checked_sub(1)?];
        let between = |high: &(f64, f64)| {
            low.1 * (high.1 / low.1).powf((area / low.0).ln() / (high.0 / low.0).ln())
        };
        Some(front.get(above).map_or(low.1, between))
    }
}
