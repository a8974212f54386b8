//! The paper's BER and FER.

use specsc_explore::{DesignResult, Rate};

use super::published::{CODES, DESIGN_EBN0_DB, PublishedCode, whole_points};
use super::runs::{FAST_SSC, MIN_ERRORS, OTHER_DESIGN_DB, SPEC_SC};
use super::{Comparison, Reproduction, code_name, code_style, key, rings};
use crate::chart::{Axis, Marker, Plot, Series, Style};
use crate::document::{Document, Table};
use crate::tables::number::{error_rate, or_dash, times};
use crate::wording::rate_or_limit;

struct Measure {
    name: &'static str,
    label: &'static str,
    theirs: fn(&PublishedCode) -> &'static [[f64; 2]],
    ours: fn(&DesignResult) -> Option<Rate>,
}

const MEASURES: [Measure; 2] = [
    Measure { name: "fer", label: "Frame error rate", theirs: |it| it.fer, ours: |it| it.fer },
    Measure { name: "ber", label: "Bit error rate", theirs: |it| it.ber, ours: |it| it.ber },
];

/// With fewer errors than this, a difference says little.
const FEW_ERRORS: u64 = 20;

/// One Eb/N0 of one code; each pair is SC, then Spec-SC.
struct Point<'a> {
    ebn0_db: f64,
    theirs: [f64; 2],
    ours: [Rate; 2],
    spec_sc: &'a DesignResult,
}

impl Point<'_> {
    /// Our Spec-SC over the paper's, if we have errors enough.
    fn ratio(&self) -> Option<f64> {
        (self.spec_sc.frame_errors? >= FEW_ERRORS).then(|| self.ours[1].value / self.theirs[1])
    }
}

fn points<'a>(all: &'a Reproduction, code: &PublishedCode, measure: &Measure) -> Vec<Point<'a>> {
    let of = |name| {
        all.error_rates
            .iter()
            .filter(move |it| it.provenance.code.k == code.k && it.schedule == name)
    };
    let theirs = (measure.theirs)(code);
    let all = whole_points(theirs.len()).zip(theirs).zip(of(FAST_SSC).zip(of(SPEC_SC)));
    all.filter_map(|((ebn0_db, &theirs), (sc, spec_sc))| {
        Some(Point {
            ebn0_db,
            theirs,
            ours: [(measure.ours)(sc)?, (measure.ours)(spec_sc)?],
            spec_sc,
        })
    })
    .collect()
}

pub fn answer(all: &Reproduction) -> Vec<String> {
    let spec_sc = all.error_rates.iter().filter(|it| it.schedule == SPEC_SC);
    let differing: u64 = spec_sc.clone().map(|it| it.mismatched_frames).sum();
    let lossless = format!(
        "Spec-SC {}: its word differs from SC's in {differing} of {} frames.",
        if differing == 0 { "is lossless, as the paper says" } else { "is not lossless" },
        spec_sc.map(|it| it.frames).sum::<u64>()
    );
    let points = CODES.iter().flat_map(|code| points(all, code, &MEASURES[0]));
    let ratios: Vec<f64> = points.filter_map(|point| point.ratio()).collect();
    let ends = ratios.iter().copied().reduce(f64::min).zip(ratios.iter().copied().reduce(f64::max));
    let rates = ends.map(|(least, most)| {
        format!(
            "At the {} points where we saw at least {FEW_ERRORS} errors, our frame error rates are \
             {} to {} the paper's. Our codes are not exactly its codes.",
            ratios.len(),
            times(least),
            times(most)
        )
    });
    [lossless].into_iter().chain(rates).collect()
}

pub fn comparisons(all: &Reproduction) -> Vec<Comparison> {
    let mut rows = Vec::new();
    for measure in &MEASURES {
        for code in &CODES {
            for point in points(all, code, measure) {
                rows.extend([FAST_SSC, SPEC_SC].into_iter().enumerate().map(|(at, schedule)| {
                    Comparison {
                        schedule,
                        ebn0_db: Some(point.ebn0_db),
                        paper: Some(point.theirs[at]),
                        ours: Some(point.ours[at].value),
                        ..Comparison::of(measure.name, code.k)
                    }
                }));
            }
        }
    }
    rows
}

pub fn section(page: &mut Document, all: &Reproduction) {
    page.heading("Error rates").paragraph(format!(
        "Each point stops at {MIN_ERRORS} frame errors, as the paper's do, or at {} frames; --full \
         lifts that limit far enough for the paper's lowest rates. Our two decoders see the same \
         noise, and every accepted word is compared with SC's. The paper's two curves are a little \
         apart for two of its codes, as they would be on different noise.",
        all.effort.max_frames
    ));
    for measure in &MEASURES {
        let mut plot = Plot::new(Axis::linear("Eb/N0 (dB)"), Axis::log10(measure.label));
        let mut rows = Vec::new();
        for (index, code) in CODES.iter().enumerate() {
            let (points, style) = (points(all, code, measure), code_style(index));
            let ours = points.iter().map(|it| (it.ebn0_db, it.ours[1]));
            let series =
                Series::new(code_name(code), style, ours.clone().map(|(x, it)| (x, it.value)));
            plot.add(series.with_intervals(ours.map(|(x, it)| (x, it.ci95.low, it.ci95.high))));
            plot.add(Series::new(
                "",
                rings(style),
                points.iter().map(|it| (it.ebn0_db, it.theirs[1])),
            ));
            rows.extend(points.iter().map(|point| cells(code, point)));
        }
        plot.add(key("ours", Style::NEUTRAL.marker(Marker::Circle)))
            .add(key("paper", rings(Style::NEUTRAL)));
        let caption = format!(
            "{} of Spec-SC, ours with 95% intervals. Where we saw no error, only the paper's point is drawn.",
            measure.label
        );
        let header = [
            "K",
            "Eb/N0 (dB)",
            "Paper's SC",
            "Paper's Spec-SC",
            "Our SC",
            "Our Spec-SC",
            "Ratio",
            "Frame errors",
            "Frames",
            "Frames that differ",
        ];
        page.figure(measure.name, caption, &plot).table(Table::new(header, rows));
    }
    page.paragraph(format!(
        "Ratio is our Spec-SC over the paper's, where we have at least {FEW_ERRORS} frame errors. A \
         rate after < is the 95% limit of a point with none. The last column counts the frames on \
         which our two decoders disagree."
    ));
    design_point(page, all);
}

fn design_point(page: &mut Document, all: &Reproduction) {
    let (mut rows, mut between) = (Vec::new(), 0);
    for (code, other) in CODES.iter().zip(&all.redesigned) {
        let (ebn0_db, theirs) = code.waterfall();
        let point = points(all, code, &MEASURES[0]).into_iter().find(|it| it.ebn0_db == ebn0_db);
        let Some(ours) = point.zip(other.fer).map(|(it, other)| [it.ours[0], other]) else {
            continue;
        };
        let is_above = ours.iter().any(|it| it.ci95.low <= theirs);
        between += usize::from(is_above && ours.iter().any(|it| it.ci95.high >= theirs));
        let start = [code.k.to_string(), ebn0_db.to_string(), error_rate(theirs)];
        rows.push(start.into_iter().chain(ours.map(rate_or_limit)).collect());
    }
    page.subheading("Why the rates differ").paragraph(format!(
        "The paper designs its codes for an SNR of 3 dB, and says neither which SNR that is nor \
         which fit of the Gaussian approximation's φ it uses. Its node counts and the labels of its \
         tree show that its codes are not exactly ours. The table moves our design point from \
         {DESIGN_EBN0_DB} to {OTHER_DESIGN_DB} dB, at the first Eb/N0 where the paper's FER is below \
         10%. For {between} of the {} codes the paper's FER lies between our two, or within their \
         95% intervals. No other error rate or count here uses that design point.",
        CODES.len()
    ));
    let ours = [DESIGN_EBN0_DB, OTHER_DESIGN_DB].map(|db| format!("Ours, designed for {db} dB"));
    let header = ["K", "Eb/N0 (dB)", "Paper's FER of SC"].map(String::from).into_iter().chain(ours);
    page.table(Table::new(header, rows));
}

fn cells(code: &PublishedCode, point: &Point<'_>) -> Vec<String> {
    let start = [code.k.to_string(), point.ebn0_db.to_string()];
    let counts = [
        point.spec_sc.frame_errors.unwrap_or(0),
        point.spec_sc.frames,
        point.spec_sc.mismatched_frames,
    ];
    (start.into_iter().chain(point.theirs.map(error_rate)).chain(point.ours.map(rate_or_limit)))
        .chain([or_dash(point.ratio(), times)])
        .chain(counts.map(|count| count.to_string()))
        .collect()
}
