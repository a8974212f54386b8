//! The report of one run: the answer first, then what explains it.

mod answer;
mod assumptions;
mod error_rates;
mod hardware;
mod headline;
mod latency;
mod opening;
mod predictions;
mod released;
mod speculation;
mod speed;
mod view;
mod warnings;
mod work;

use specsc_explore::{DesignResult, RunResults};

use crate::chart::{Export, Palette};
use crate::document::Document;
use crate::tables::{json_text, run_csv};
use crate::timeline::Timeline;
use crate::wording::distinct;

pub use assumptions::estimates_note;
pub use released::{Extras, Overview, Row, View, detailed};
pub use view::{ModelView, Timed};

/// The others are only in the opening and in the tables of each model.
const MODELS_IN_DETAIL: usize = 3;

/// A run, with what was simulated besides to fill its report.
#[non_exhaustive]
pub struct RunReport {
    pub asked: RunResults,
    /// One for each of [`in_detail`], in that order.
    pub extras: Vec<FurtherRuns>,
    /// The command that makes the report again.
    pub command: String,
    pub figures: Export,
}

/// Further runs of one model. They are empty where the frames cannot be had again.
#[derive(Default)]
#[non_exhaustive]
pub struct FurtherRuns {
    /// The same designs at other Eb/N0.
    pub spread: Vec<DesignResult>,
    /// The model at other widths, and at its own.
    pub widths: Vec<DesignResult>,
    /// One frame under each of [`ModelView::worth_tracing`].
    pub timelines: Vec<Timeline>,
    /// Why something is missing.
    pub notes: Vec<String>,
}

/// The Eb/N0 that the answer is about: the lowest with a FER of at most 1 %, else the highest.
pub fn operating_ebn0<'a>(results: impl IntoIterator<Item = &'a DesignResult>) -> Option<f64> {
    let points: Vec<_> =
        results.into_iter().filter_map(|it| Some((it.ebn0_db?, it.fer?.value))).collect();
    let usable = points.iter().filter(|&&(_, fer)| fer <= 0.01).map(|it| it.0);
    usable.reduce(f64::min).or_else(|| points.iter().map(|it| it.0).reduce(f64::max))
}

/// Each model that has cycle counts, at the operating point.
fn views(results: &RunResults) -> Vec<ModelView<'_>> {
    let ebn0_db = operating_ebn0(&results.results);
    let models = distinct(results.results.iter().map(|it| it.model.as_str()));
    models.into_iter().filter_map(|model| ModelView::new(results, model, ebn0_db)).collect()
}

/// The models that get figures, and so [`FurtherRuns`].
pub fn in_detail(results: &RunResults) -> Vec<ModelView<'_>> {
    views(results).into_iter().take(MODELS_IN_DETAIL).collect()
}

/// What a section is written from: one model, or several together.
struct Subject<'a> {
    view: &'a ModelView<'a>,
    extras: &'a FurtherRuns,
    palette: &'a Palette,
}

/// Which results a section is written from.
#[derive(Clone, Copy)]
enum Source {
    /// The models on one axis, at the clocks that the results have.
    Together,
    EachModel,
    /// The same at the clocks that a verdict may rest on.
    JudgedTogether,
    EachJudged,
}

type Section = (&'static str, Source, fn(&mut Document, &Subject<'_>));

const SECTIONS: [Section; 9] = [
    ("Cycles and throughput against Eb/N0", Source::JudgedTogether, speed::against_ebn0),
    ("Latency", Source::Together, latency::distribution),
    ("Streaming", Source::EachModel, latency::streaming),
    ("Where the cycles go", Source::Together, work::causes),
    ("Utilization and wasted work", Source::Together, work::utilization),
    ("Semi-parallel against fully parallel", Source::EachJudged, hardware::widths),
    ("Area, energy and memory", Source::JudgedTogether, hardware::area),
    ("Success rate per node", Source::EachModel, work::success),
    ("A typical frame", Source::EachModel, latency::timelines),
];

impl RunReport {
    pub fn new(asked: RunResults, extras: Vec<FurtherRuns>, command: String) -> Self {
        Self { asked, extras, command, figures: Export::default() }
    }

    fn extra_results(&self) -> impl Iterator<Item = &DesignResult> {
        self.extras.iter().flat_map(|extras| extras.spread.iter().chain(&extras.widths))
    }

    /// The report with every result at its estimated clock, if a stated one is well above that.
    fn judged(&self) -> Self {
        let is_overstated = DesignResult::clock_caution(&self.asked.results).is_some();
        let retimed = |results: &[DesignResult]| match is_overstated {
            true => results.iter().map(DesignResult::at_estimated_clock).collect(),
            false => results.to_vec(),
        };
        let extras = self.extras.iter().map(|it| FurtherRuns {
            spread: retimed(&it.spread),
            widths: DesignResult::comparable(&retimed(&it.widths)),
            ..FurtherRuns::default()
        });
        let mut asked = self.asked.clone();
        asked.results = retimed(&self.asked.results);
        Self::new(asked, extras.collect(), String::new())
    }

    /// The opening sentences, which are at most three, and then any warning about them.
    pub fn answer(&self) -> Vec<String> {
        let judged = self.judged();
        [answer::opening(&judged), warnings::warnings(self, &judged)].concat()
    }

    pub fn document(&self) -> Document {
        let (code, judged) = (&self.asked.code, self.judged());
        let all = self.asked.results.iter().chain(self.extra_results());
        let palette = Palette::new(all.map(|it| &it.schedule));
        let is_timed = self.asked.results.iter().any(|it| it.timing.is_some());
        let topic = if is_timed { "Cycles, utilization and throughput" } else { "Error rates" };
        let title = format!("{topic} of the ({}, {}) polar code", code.n, code.k);
        let mut page = Document::exporting(title, self.figures.clone());
        page.paragraph(answer::opening(&judged).join(" "));
        let (warnings, findings) =
            (warnings::warnings(self, &judged), answer::findings(self, &judged));
        if !is_timed {
            page.list(findings).list(warnings);
        } else {
            opening::figures_and_table(&mut page, self, &judged, &palette);
            page.list(warnings).contents().heading("Further findings").list(findings);
            speed::each_model(&mut page, self, &judged);
        }
        for (heading, source, write) in SECTIONS {
            let is_judged = matches!(source, Source::JudgedTogether | Source::EachJudged);
            let is_together = matches!(source, Source::Together | Source::JudgedTogether);
            let parts =
                (if is_judged { &judged } else { self }).parts(&page, is_together, &palette, write);
            page.section(heading, parts);
        }
        let spread = self.extras.iter().flat_map(|extras| &extras.spread);
        error_rates::section(
            &mut page,
            &self.asked,
            self.asked.results.iter().chain(spread).collect(),
            &palette,
        );
        if !is_timed {
            page.contents();
        }
        assumptions::section(&mut page, self);
        page.attach("results.json", json_text(&self.asked));
        page.attach("results.csv", run_csv(&self.asked.results));
        let extra: Vec<DesignResult> = self.extra_results().cloned().collect();
        if !extra.is_empty() {
            page.attach("extra.csv", run_csv(&extra));
        }
        page
    }

    /// What `write` makes of each model in detail, or of them all together.
    fn parts(
        &self,
        page: &Document,
        together: bool,
        palette: &Palette,
        write: fn(&mut Document, &Subject<'_>),
    ) -> Vec<Document> {
        let part = |(view, extras): (&ModelView<'_>, &FurtherRuns)| {
            let mut part = page.part(view.model);
            write(&mut part, &Subject { view, extras, palette });
            part
        };
        let views = in_detail(&self.asked);
        if !together {
            return views.iter().zip(&self.extras).map(part).collect();
        }
        let spread = self.extras.iter().flat_map(|it| it.spread.clone()).collect();
        let extras = FurtherRuns { spread, ..FurtherRuns::default() };
        ModelView::together(&views).iter().map(|view| part((view, &extras))).collect()
    }
}
