//! The paper's BER and FER.

use specsc_explore::{PointResult, Rate};

use super::published::{CODES, PublishedCode, whole_points};
use super::runs::{FAST_SSC, MIN_ERRORS, SPEC_SC};
use super::{Comparison, Reproduction, code_name, code_style, key, rings};
use crate::chart::{Axis, Marker, Plot, Series, Style};
use crate::document::{Document, Table};
use crate::tables::number::{error_rate, or_dash};
use crate::wording::change;

struct Measure {
    name: &'static str,
    label: &'static str,
    theirs: fn(&PublishedCode) -> &'static [[f64; 2]],
    ours: fn(&PointResult) -> Option<Rate>,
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
    spec_sc: &'a PointResult,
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

pub fn answer(all: &Reproduction) -> String {
    let spec_sc = all.error_rates.iter().filter(|it| it.schedule == SPEC_SC);
    let differing: u64 = spec_sc.clone().map(|it| it.mismatched_frames).sum();
    format!(
        "Spec-SC {}: its word differs from SC's in {differing} of {} frames.",
        if differing == 0 { "is lossless, as the paper says" } else { "is not lossless" },
        spec_sc.map(|it| it.frames).sum::<u64>()
    )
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
         apart for two of its codes, as they would be on different noise. Its codes are not quite \
         ours (see below), which moves an error rate more than it moves a node count.",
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
            "dB",
            "Paper SC",
            "Paper Spec-SC",
            "Our SC",
            "Our Spec-SC",
            "Change",
            "Errors",
            "Frames",
            "Differ",
        ];
        page.figure(measure.name, caption, &plot).table(Table::new(header, rows));
    }
    page.paragraph(format!(
        "Change is our Spec-SC against the paper's, where we have at least {FEW_ERRORS} frame errors. \
         A rate after < is the 95% limit of a point with none. Differ counts the frames on which \
         our two decoders disagree."
    ));
}

fn cells(code: &PublishedCode, point: &Point<'_>) -> Vec<String> {
    let ours = |rate: Rate| match rate.value > 0.0 {
        true => error_rate(rate.value),
        false => format!("< {}", error_rate(rate.ci95.high)),
    };
    let errors = point.spec_sc.frame_errors.unwrap_or(0);
    vec![
        code.k.to_string(),
        point.ebn0_db.to_string(),
        error_rate(point.theirs[0]),
        error_rate(point.theirs[1]),
        ours(point.ours[0]),
        ours(point.ours[1]),
        or_dash((errors >= FEW_ERRORS).then_some(point.ours[1].value), |it| {
            change(it, point.theirs[1])
        }),
        errors.to_string(),
        point.spec_sc.frames.to_string(),
        point.spec_sc.mismatched_frames.to_string(),
    ]
}
