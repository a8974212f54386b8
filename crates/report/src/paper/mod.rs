//! Every result of the Spec-SC paper, ours beside theirs, and then the same points in cycles.

mod cycles;
mod error_rates;
mod headline;
mod nodes;
mod published;
mod runs;
mod success;
mod thresholds;
mod trees;

use specsc_code::Code;
use specsc_explore::DesignResult;

use crate::chart::{Dash, Export, Marker, Series, Style};
use crate::document::Document;
use crate::overview::Timed;
use crate::tables::{json_text, run_csv};
use published::{DESIGN_EBN0_DB, N, PublishedCode};
use runs::{SEMI_PARALLEL, SPEC_SC};
use trees::Fit;

pub use runs::Effort;

pub struct Reproduction {
    effort: Effort,
    error_rates: Vec<DesignResult>,
    /// SC at one Eb/N0 of each code, built for another design point.
    redesigned: Vec<DesignResult>,
    /// Every schedule on both models, at the 33 points of the paper's node counts.
    timed: Vec<DesignResult>,
    ablation_code: Code,
    /// Spec-SC at the points of the success figure, for each of `LEAF_SETS`.
    by_leaf_set: Vec<Vec<DesignResult>>,
    fits: Vec<Fit>,
}

impl Reproduction {
    /// One design on one code, from 1 to 6 dB.
    fn curve(&self, k: usize, model: &str, schedule: &str) -> Vec<Timed<'_>> {
        let is_it = |it: &&DesignResult| {
            it.provenance.code.k == k && it.model == model && it.schedule == schedule
        };
        Timed::all(self.timed.iter().filter(is_it))
    }

    fn spec_sc(&self, k: usize) -> Vec<Timed<'_>> {
        self.curve(k, SEMI_PARALLEL, SPEC_SC)
    }

    /// One design where the paper quotes its reduction for the code.
    fn operating(&self, code: &PublishedCode, model: &str, schedule: &str) -> Timed<'_> {
        let mut curve = self.curve(code.k, model, schedule).into_iter();
        curve.find(|&row| ebn0(row) == code.operating_db).expect("every design runs at every point")
    }

    /// The three opening sentences, and then the further findings.
    pub fn answer(&self) -> Vec<String> {
        [self.opening(), self.findings()].concat()
    }

    fn opening(&self) -> Vec<String> {
        [vec![nodes::opening(self)], cycles::opening(self)].concat()
    }

    fn findings(&self) -> Vec<String> {
        let name = "From here on SC is the paper's name for Fast-SSC with eight kinds of leaf, which \
                    is the schedule fast-ssc. It is not plain SC.";
        [vec![name.into(), nodes::answer(self)], cycles::answer(self), error_rates::answer(self)]
            .concat()
    }

    pub fn document(&self, command: &str) -> Document {
        self.document_for(command, Export::default())
    }

    /// [`Reproduction::document`], with its figures written as `figures` says.
    pub fn document_for(&self, command: &str, figures: Export) -> Document {
        let mut page =
            Document::exporting("The Spec-SC paper, reproduced and counted in cycles", figures);
        page.paragraph(self.opening().join(" "));
        headline::figure(&mut page, self);
        page.paragraph(format!(
            "The paper is \"Speculative Successive Cancellation Decoding of Polar Codes\", by Ryan \
             Seah, Marvin Rübenacke and Warren J. Gross; its numbers are those of its figures. \
             Our codes have N = {N} and are \
             built by Gaussian approximation at a design Eb/N0 of {DESIGN_EBN0_DB} dB. LLRs are \
             floats, both models have unlimited speculative units, and nothing is tuned to fit."
        ));
        page.contents().heading("Further findings").list(self.findings());
        error_rates::section(&mut page, self);
        nodes::section(&mut page, self);
        success::section(&mut page, self);
        thresholds::section(&mut page, self);
        trees::section(&mut page, self);
        cycles::section(&mut page, self);
        page.heading("To make this report again").code(command).paragraph(
            "It also writes the numbers: comparison.csv and comparison.json set ours beside the \
             paper's, and cycles.csv and error-rates.csv hold every measure of those runs.",
        );
        let comparisons = [
            nodes::comparisons,
            error_rates::comparisons,
            success::comparisons,
            thresholds::comparisons,
        ];
        let comparisons: Vec<Comparison> =
            comparisons.into_iter().flat_map(|of| of(self)).collect();
        let mut csv = csv::Writer::from_writer(Vec::new());
        comparisons
            .iter()
            .for_each(|row| csv.serialize(row).expect("writing to memory cannot fail"));
        let csv = csv.into_inner().expect("writing to memory cannot fail");
        page.attach("comparison.csv", String::from_utf8_lossy(&csv).into());
        page.attach(
            "comparison.json",
            json_text(&serde_json::json!({"format": 1, "comparisons": comparisons})),
        );
        page.attach("cycles.csv", run_csv(&self.timed));
        page.attach(
            "error-rates.csv",
            run_csv(&[&self.error_rates[..], &self.redesigned].concat()),
        );
        page
    }
}

/// One number of the paper, and ours.
#[derive(serde::Serialize)]
struct Comparison {
    measure: &'static str,
    k: usize,
    schedule: &'static str,
    ebn0_db: Option<f64>,
    node: Option<u32>,
    paper: Option<f64>,
    ours: Option<f64>,
}

impl Comparison {
    /// Of Spec-SC, with its other fields yet to be filled.
    fn of(measure: &'static str, k: usize) -> Self {
        Self { measure, k, schedule: SPEC_SC, ebn0_db: None, node: None, paper: None, ours: None }
    }
}

fn ebn0(row: Timed<'_>) -> f64 {
    row.result.ebn0_db.unwrap_or(f64::NAN)
}

fn code_name(code: &PublishedCode) -> String {
    format!("({N}, {})", code.k)
}

/// The paper's points are rings, and ours are what lies within them.
fn rings(style: Style) -> Style {
    style.marker(Marker::Ring).dash(Dash::None)
}

fn point_name(code: &PublishedCode) -> String {
    format!("{} at {} dB", code_name(code), code.operating_db)
}

/// From the least to the most of a share over the three codes: "64 to 71%".
fn over_the_codes(share: impl Fn(&PublishedCode) -> f64) -> String {
    let mut percents = published::CODES.each_ref().map(|code| (100.0 * share(code)).round());
    percents.sort_by(f64::total_cmp);
    match percents {
        [least, _, most] if least == most => format!("{most}%"),
        [least, _, most] => format!("{least} to {most}%"),
    }
}

fn share_of_fast_ssc(row: Timed<'_>) -> f64 {
    1.0 / row.timing.speedup.over_fast_ssc.unwrap_or(f64::NAN)
}

fn key(label: &str, style: Style) -> Series {
    Series::new(label, style, [])
}

/// For each of the three codes.
fn code_style(index: usize) -> Style {
    Style::nth(index)
}
