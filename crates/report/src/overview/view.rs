//! One model's results, and the comparisons that several sections make of them.

use specsc_explore::{DesignResult, RunResults, Timing};

use crate::chart::{Dash, Palette, Series, Style};
use crate::wording::{counted, distinct, listed};

/// A result that has cycle counts.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Timed<'a> {
    pub result: &'a DesignResult,
    pub timing: &'a Timing,
    /// Its model's number, where it is shown among the results of other models.
    pub(crate) among_models: Option<usize>,
}

impl<'a> Timed<'a> {
    pub(crate) fn all(results: impl IntoIterator<Item = &'a DesignResult>) -> Vec<Self> {
        let row = |result: &'a DesignResult| {
            Some(Self { result, timing: result.timing.as_ref()?, among_models: None })
        };
        results.into_iter().filter_map(row).collect()
    }

    pub(crate) fn name(self) -> &'a str {
        &self.result.schedule
    }

    /// The schedule, and the model too if it is among others.
    pub(crate) fn label(self) -> String {
        match self.among_models {
            Some(_) => format!("{} on {}", self.schedule_label(), self.result.model),
            None => self.schedule_label(),
        }
    }

    /// The schedule's colour, and the model's dash.
    pub(crate) fn style(self, palette: &Palette) -> Style {
        let style = palette.style(self.name());
        self.among_models.map_or(style, |model| style.dash(model_dash(model)))
    }

    /// The schedule's name, with what a reader must not overlook.
    pub(crate) fn schedule_label(self) -> String {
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

    /// In thousands of gates or LUTs.
    pub(crate) fn area(self) -> f64 {
        self.timing.area_gates.total / 1000.0
    }

    pub(crate) fn area_unit(self) -> &'static str {
        self.result.fabric().kilo_unit()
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
        b.mbps().total_cmp(&a.mbps()).then(by_cycles).then(a.area().total_cmp(&b.area()))
    })
}

pub(crate) fn model_dash(model: usize) -> Dash {
    [Dash::Solid, Dash::Dashed, Dash::Dotted][model % 3]
}

/// A legend with an entry for each schedule, and for each model if there are several.
pub(crate) fn keys(rows: &[Timed<'_>], palette: &Palette) -> Vec<Series> {
    let schedules = rows.iter().map(|row| (row.schedule_label(), palette.style(row.name())));
    let models = rows.iter().filter_map(|row| {
        Some((row.result.model.clone(), Style::NEUTRAL.dash(model_dash(row.among_models?))))
    });
    distinct(schedules.chain(models))
        .into_iter()
        .map(|(label, style)| Series::new(label, style, []))
        .collect()
}

/// A line for each design, through its points from left to right.
pub(crate) fn curves<'a>(
    rows: &[Timed<'a>],
    palette: &Palette,
    point: impl Fn(Timed<'a>) -> (f64, f64),
) -> Vec<Series> {
    let curve = |(label, style): (String, Style)| {
        let own = rows.iter().filter(|row| row.label() == label);
        let mut points: Vec<(f64, f64)> = own.map(|&row| point(row)).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        Series::new("", style, points)
    };
    let designs = distinct(rows.iter().map(|row| (row.label(), row.style(palette))));
    keys(rows, palette).into_iter().chain(designs.into_iter().map(curve)).collect()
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

    /// Several models as one view, in which each row names its model.
    pub(crate) fn together(views: &[Self]) -> Option<Self> {
        let all = |of: for<'v> fn(&'v Self) -> &'v [Timed<'a>]| {
            let each = views.iter().enumerate().flat_map(|(index, view)| {
                let among_models = (views.len() > 1).then_some(index);
                of(view).iter().map(move |&row| Timed { among_models, ..row })
            });
            each.collect()
        };
        Some(Self { rows: all(|it| &it.rows), all_rows: all(|it| &it.all_rows), ..*views.first()? })
    }

    /// `results` of further runs, marked as this view's own rows are.
    pub(crate) fn like_rows(
        &self,
        results: impl IntoIterator<Item = &'a DesignResult>,
    ) -> Vec<Timed<'a>> {
        let marked = |row: Timed<'a>| {
            let own = self.rows.iter().find(|it| it.result.model == row.result.model);
            Timed { among_models: own.and_then(|it| it.among_models), ..row }
        };
        Timed::all(results).into_iter().map(marked).collect()
    }

    pub(crate) fn has_several_models(&self) -> bool {
        self.rows[0].among_models.is_some()
    }

    /// The heading of a column of [`Timed::label`].
    pub(crate) fn row_heading(&self) -> &'static str {
        if self.has_several_models() { "Design" } else { "Schedule" }
    }

    pub(crate) fn area_unit(&self) -> String {
        distinct(self.rows.iter().map(|row| row.area_unit())).join(" or ")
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
        let first = self.rows[0].result;
        match first.ebn0_db {
            Some(_) if first.other_quality().is_some() => {
                format!("at {}", first.conditions().unwrap_or_default())
            }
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
            listed(far.iter().map(|row| format!("{} at {:.0} cycles", row.label(), row.cycles())));
        (near, if far.is_empty() { far } else { format!(" Off the scale: {far}.") })
    }
}
