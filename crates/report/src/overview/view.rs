//! One model's results, and the comparisons that several sections make of them.

use specsc_explore::{DesignResult, RunResults, Timing};

use crate::chart::{Palette, Series};
use crate::wording::{counted, distinct, listed};

/// A result that has cycle counts.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Timed<'a> {
    pub result: &'a DesignResult,
    pub timing: &'a Timing,
}

impl<'a> Timed<'a> {
    pub(crate) fn all(results: impl IntoIterator<Item = &'a DesignResult>) -> Vec<Self> {
        let row = |result: &'a DesignResult| Some(Self { result, timing: result.timing.as_ref()? });
        results.into_iter().filter_map(row).collect()
    }

    pub(crate) fn name(self) -> &'a str {
        &self.result.schedule
    }

    /// The name, with what a reader must not overlook.
    pub(crate) fn label(self) -> String {
        match (self.result.buildable, self.result.lossless) {
            (false, _) => format!("{} (not buildable)", self.name()),
            (_, false) => format!("{} (lossy)", self.name()),
            _ => self.name().into(),
        }
    }

    pub(crate) fn cycles(self) -> f64 {
        self.timing.cycles.mean
    }

    pub(crate) fn mbps(self) -> f64 {
        self.timing.throughput_mbps.coded
    }

    pub(crate) fn kilogates(self) -> f64 {
        self.timing.area_gates.total / 1000.0
    }

    /// Whether hardware could do it with the decoder's own result.
    pub(crate) fn is_sound(self) -> bool {
        self.result.buildable && self.result.lossless
    }

    pub(crate) fn speculates(self) -> bool {
        self.timing.pes.speculative > 0
    }

    pub(crate) fn is_slower_than_fast_ssc(self) -> bool {
        self.timing.speedup.over_fast_ssc.is_some_and(|speedup| speedup < 1.0)
    }

    pub(crate) fn depends_on_noise(self) -> bool {
        !self.timing.checks.is_empty()
    }
}

/// The one with the most throughput, then the fewest cycles, then the least area.
pub(crate) fn fastest<'a>(rows: impl IntoIterator<Item = Timed<'a>>) -> Option<Timed<'a>> {
    rows.into_iter().min_by(|a, b| {
        let by_cycles = a.cycles().total_cmp(&b.cycles());
        b.mbps().total_cmp(&a.mbps()).then(by_cycles).then(a.kilogates().total_cmp(&b.kilogates()))
    })
}

/// A line for each schedule, through its points from left to right.
pub(crate) fn curves<'a>(
    rows: &[Timed<'a>],
    palette: &Palette,
    point: impl Fn(Timed<'a>) -> (f64, f64),
) -> Vec<Series> {
    let curve = |(name, label): (&str, String)| {
        let own = rows.iter().filter(|row| row.name() == name);
        let mut points: Vec<(f64, f64)> = own.map(|&row| point(row)).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        Series::new(label, palette.style(name), points)
    };
    distinct(rows.iter().map(|row| (row.name(), row.label()))).into_iter().map(curve).collect()
}

pub struct ModelView<'a> {
    pub(crate) model: &'a str,
    /// Each schedule at the operating point; never empty.
    pub rows: Vec<Timed<'a>>,
    /// The same at every Eb/N0 that was asked for.
    pub all_rows: Vec<Timed<'a>>,
    llr_file: Option<&'a str>,
}

impl<'a> ModelView<'a> {
    pub(crate) fn new(
        results: &'a RunResults,
        model: &'a str,
        ebn0_db: Option<f64>,
    ) -> Option<Self> {
        let all_rows = Timed::all(results.results.iter().filter(|it| it.model == model));
        let measured = all_rows.iter().any(|row| row.result.ebn0_db == ebn0_db);
        let ebn0_db = if measured { ebn0_db } else { all_rows.first()?.result.ebn0_db };
        let rows = all_rows.iter().copied().filter(|row| row.result.ebn0_db == ebn0_db).collect();
        Some(Self { model, rows, all_rows, llr_file: results.llr_file.as_deref() })
    }

    /// The fastest, of the sound ones if there are any.
    pub fn winner(&self) -> Timed<'a> {
        let sound = fastest(self.rows.iter().copied().filter(|row| row.is_sound()));
        sound.or(fastest(self.rows.iter().copied())).unwrap_or(self.rows[0])
    }

    /// Those whose timelines are shown: the fastest without checks, the slowest that speculates,
    /// and the winner.
    pub fn worth_tracing(&self) -> Vec<Timed<'a>> {
        let rows = || self.rows.iter().copied();
        let plain = fastest(rows().filter(|row| !row.depends_on_noise()));
        let slowest =
            rows().filter(|row| row.speculates()).max_by(|a, b| a.cycles().total_cmp(&b.cycles()));
        let names = [plain, slowest, Some(self.winner())].map(|row| row.map(Timed::name));
        rows().filter(|row| names.contains(&Some(row.name()))).collect()
    }

    /// "at 2.5 dB", or the file.
    pub(crate) fn condition(&self) -> String {
        match self.rows[0].result.ebn0_db {
            Some(ebn0_db) => format!("at {ebn0_db} dB"),
            None => format!("on the frames of {}", self.llr_file.unwrap_or("a file")),
        }
    }

    pub(crate) fn sample(&self) -> String {
        format!("{} ({})", self.condition(), counted(self.rows[0].result.frames, "frame"))
    }

    /// The rows less the constant ones that are so slow that they would squeeze the rest of a
    /// figure, and a sentence that says which those are.
    pub(crate) fn on_one_scale(&self) -> (Vec<Timed<'a>>, String) {
        let is_compared =
            |row: &Timed<'_>| row.depends_on_noise() || !row.is_slower_than_fast_ssc();
        let slowest =
            self.rows.iter().filter(|it| is_compared(it)).map(|it| it.cycles()).reduce(f64::max);
        let (near, far): (Vec<Timed<'a>>, Vec<Timed<'a>>) = (self.rows.iter())
            .partition(|row| is_compared(row) || slowest.is_none_or(|it| row.cycles() <= 1.5 * it));
        let far =
            listed(far.iter().map(|row| format!("{} at {:.0} cycles", row.name(), row.cycles())));
        (near, if far.is_empty() { far } else { format!(" Off the scale: {far}.") })
    }
}
