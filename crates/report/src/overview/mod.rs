//! The report of one run: the answer first, then what explains it.

mod answer;
mod assumptions;
mod error_rates;
mod hardware;
mod latency;
mod released;
mod speed;
mod view;
mod work;

use specsc_explore::{DesignResult, RunResults};

use crate::chart::Palette;
use crate::document::Document;
use crate::tables::{json_text, run_csv};
use crate::timeline::Timeline;
use crate::wording::distinct;

pub use assumptions::estimates_note;
pub use released::{Extras, Overview, Row, View, detailed};
pub use view::{ModelView, Timed};

/// The others get a sentence and a table.
const MODELS_IN_DETAIL: usize = 3;

/// A run, with what was simulated besides to fill its report.
#[non_exhaustive]
pub struct RunReport {
    pub asked: RunResults,
    /// One for each of [`in_detail`], in that order.
    pub extras: Vec<FurtherRuns>,
    /// The command that makes the report again.
    pub command: String,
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
    let points = points.into_iter();
    let usable = points.clone().filter(|&(_, fer)| fer <= 0.01).map(|(ebn0, _)| ebn0);
    usable.reduce(f64::min).or_else(|| points.map(|(ebn0, _)| ebn0).reduce(f64::max))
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

/// What a section is written from.
struct Subject<'a> {
    view: &'a ModelView<'a>,
    extras: &'a FurtherRuns,
    palette: &'a Palette,
}

type Section = fn(&mut Document, &Subject<'_>);

impl RunReport {
    pub fn new(asked: RunResults, extras: Vec<FurtherRuns>, command: String) -> Self {
        Self { asked, extras, command }
    }

    fn extra_results(&self) -> impl Iterator<Item = &DesignResult> {
        self.extras.iter().flat_map(|extras| extras.spread.iter().chain(&extras.widths))
    }

    /// The opening sentences.
    pub fn answer(&self) -> Vec<String> {
        let (views, none) = (views(&self.asked), FurtherRuns::default());
        let extras = self.extras.iter().chain(std::iter::repeat(&none));
        let points = |(index, (view, extras))| {
            let points = [vec![answer::verdict(view)], answer::reasons(view, extras)].concat();
            let hardware = [hardware::same_area(view, extras), answer::streaming(view)];
            match index {
                _ if views.len() == 1 => {
                    points.into_iter().chain(hardware.into_iter().flatten()).collect()
                }
                ..MODELS_IN_DETAIL => vec![points.join(" ")],
                _ => vec![answer::verdict(view)],
            }
        };
        let each = views.iter().zip(extras).enumerate().flat_map(points);
        let sentences = answer::across_models(&views).into_iter().chain(each);
        let errors =
            if views.is_empty() { error_rates::sentences(&self.asked) } else { Vec::new() };
        sentences.chain(errors).chain(answer::cautions(&self.asked)).collect()
    }

    pub fn document(&self) -> Document {
        let (code, views) = (&self.asked.code, views(&self.asked));
        let all = || self.asked.results.iter().chain(self.extra_results());
        let palette = Palette::new(all().map(|it| &it.schedule));
        let topic =
            if views.is_empty() { "Error rates" } else { "Cycles, utilization and throughput" };
        let mut page = Document::new(format!("{topic} of the ({}, {}) polar code", code.n, code.k));
        page.list(self.answer());
        let subjects: Vec<Subject<'_>> = (views.iter().zip(&self.extras))
            .map(|(view, extras)| Subject { view, extras, palette: &palette })
            .collect();
        let sections: [(&str, Section); 10] = [
            ("The schedules compared", speed::summary),
            ("Cycles and throughput against Eb/N0", speed::against_ebn0),
            ("Latency", latency::distribution),
            ("Streaming", latency::streaming),
            ("Where the cycles go", work::causes),
            ("Utilization and wasted work", work::utilization),
            ("Semi-parallel against fully parallel", hardware::widths),
            ("Area and throughput per area (estimates)", hardware::area),
            ("Success rate per node", work::success),
            ("A typical frame", latency::timelines),
        ];
        for (heading, write) in sections {
            let mut parts = Vec::new();
            for subject in &subjects {
                let mut part = page.part(subject.view.model);
                write(&mut part, subject);
                parts.push(part);
            }
            page.section(heading, parts);
        }
        if views.len() > subjects.len() {
            speed::other_models(&mut page, &views[subjects.len()..]);
        }
        let spread = self.extras.iter().flat_map(|extras| &extras.spread);
        error_rates::section(
            &mut page,
            self.asked.results.iter().chain(spread).collect(),
            &palette,
        );
        assumptions::section(&mut page, self);
        page.attach("results.json", json_text(&self.asked));
        page.attach("results.csv", run_csv(&self.asked.results));
        let extra: Vec<DesignResult> = self.extra_results().cloned().collect();
        if !extra.is_empty() {
            page.attach("extra.csv", run_csv(&extra));
        }
        page
    }
}
