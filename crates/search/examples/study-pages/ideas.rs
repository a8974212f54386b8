//! What each of the paper's ideas adds to the `syndrome` exit.

use specsc_report::document::{Document, Table};
use specsc_report::tables::number::{error_rate, or_dash, rounded};
use specsc_search::{Case, Point};

use crate::points::*;
use crate::schedules::{BASELINE, BUDGETS, Budget, REFERENCE_PES, code_name};

/// Each idea, and the schedule that is the baseline with it.
const IDEAS: [(&str, &str); 5] = [
    ("Right-branch speculation everywhere, with the paper's sign test", "syndrome+sign"),
    ("The same with the margin test", "syndrome+margin"),
    ("Selective speculation, by the paper's success threshold", "syndrome+threshold"),
    ("Selective speculation, by search", "syndrome+tuned"),
    ("The parity exit", "spec-nodes"),
];

/// A schedule against the baseline on one code, as ratios.
struct Gains {
    /// With one more unit beside the reference main unit.
    throughput: f64,
    area: f64,
    /// By budget; `None` where no design fits.
    within: [Option<f64>; BUDGETS.len()],
}

impl Gains {
    fn new(case: &Case, schedule: &str) -> Self {
        let points = Points::on(case, UNTIMED);
        let reference = points.only(|it| {
            main_pes(it) == REFERENCE_PES && pool(it).is_none_or(|it| it == (1, REFERENCE_PES))
        });
        let [ours, baseline] = [schedule, BASELINE].map(|it| reference.of(it).best(throughput));
        let within = |budget: Budget| {
            let fastest =
                |name: &str| budget.within(&points).of(name).most(throughput).map(throughput);
            Some(fastest(schedule)? / fastest(BASELINE)?)
        };
        Self {
            throughput: throughput(ours) / throughput(baseline),
            area: kilogates(ours) / kilogates(baseline),
            within: BUDGETS.map(within),
        }
    }
}

fn verdict(cases: &[Case], idea: &str, schedule: &str) -> String {
    let gains: Vec<Gains> = cases.iter().map(|case| Gains::new(case, schedule)).collect();
    let range = |ratios: Vec<f64>| change_range(ratios).unwrap_or("no design fits".into());
    let within = |of_pes: bool| {
        let all = gains.iter().flat_map(|it| it.within.iter().zip(BUDGETS));
        all.filter(|(_, budget)| matches!(budget, Budget::Pes(_)) == of_pes)
            .filter_map(|(gain, _)| *gain)
            .collect::<Vec<f64>>()
    };
    let wins = [true, false].into_iter().flat_map(within).filter(|&gain| gain > 1.0).count();
    format!(
        "{idea} ({schedule}). With one more unit: {} in throughput, for {} in area. At equal PE count: {}. At equal area: {}. \
         It beats the baseline in {wins} of the {} pairs of a code and a budget.",
        range(gains.iter().map(|it| it.throughput).collect()),
        range(gains.iter().map(|it| it.area).collect()),
        range(within(true)),
        range(within(false)),
        cases.len() * BUDGETS.len(),
    )
}

fn gains_table(cases: &[Case], schedules: &[&str]) -> Table {
    let rows = schedules.iter().flat_map(|&schedule| {
        cases.iter().map(move |case| {
            let gains = Gains::new(case, schedule);
            let first =
                [schedule.into(), code_name(case), change(gains.throughput), change(gains.area)];
            first.into_iter().chain(gains.within.map(|it| or_dash(it, change))).collect()
        })
    });
    let header = ["schedule", "code", "one more unit", "its area"].map(String::from);
    Table::new(header.into_iter().chain(BUDGETS.map(Budget::name)), rows).text_columns(2)
}

pub fn lossless_ideas(page: &mut Document, cases: &[Case]) {
    page.heading(format!("What each idea adds over {BASELINE}")).paragraph(format!(
        "The {BASELINE} exit is older than the paper and needs no speculative unit. Each idea is added to it, first as one \
         more unit of {REFERENCE_PES} PEs beside a main unit as wide, and then within the budgets, where the baseline may widen \
         its main unit instead. Ranges are over the codes and budgets."
    ));
    page.paragraph(format!(
        "The sign test can add little to it: a candidate that passes is the hard decisions of g, which the right child's own \
         {BASELINE} check accepts just as early."
    ));
    let alone = verdict(
        cases,
        "For comparison, the paper's decoder as published, without the exit",
        "spec-sc",
    );
    page.list(IDEAS.iter().map(|(idea, schedule)| verdict(cases, idea, schedule)).chain([alone]));
    page.table(
        gains_table(cases, &IDEAS.map(|(_, schedule)| schedule))
            .folded("Throughput over the baseline's, by code"),
    );
}

fn fer(point: &Point) -> String {
    or_dash(point.result.fer, |it| {
        format!(
            "{} ({} to {})",
            error_rate(it.value),
            error_rate(it.ci95.low),
            error_rate(it.ci95.high)
        )
    })
}

/// `long_runs` are the cases of the study of CRCs, which has enough frames for error rates.
pub fn segmented_crc(page: &mut Document, cases: &[Case], long_runs: &[Case]) {
    const SCHEDULE: &str = "syndrome+crc";
    page.heading("Segmented CRC, which is lossy").paragraph(
        "Chosen right branches carry a CRC, so that a candidate is taken without waiting for g. The check bits come out of \
         the payload, so throughput is net of them and Eb/N0 is per payload bit. A false accept is a frame in which a CRC \
         passed a word that was neither the one sent nor the decoder's own.",
    );
    let (mut rows, mut gains, mut false_accepts, mut surely_worse) =
        (Vec::new(), Vec::new(), Vec::new(), 0);
    for case in long_runs {
        let points = Points::on(case, UNTIMED);
        let baseline = points.of(BASELINE).0[0];
        for point in [baseline].into_iter().chain(points.of(SCHEDULE).0) {
            let result = &point.result;
            let crc = result.provenance.schedule.speculation.as_ref().and_then(|it| it.polynomial);
            let gain = throughput(point) / throughput(baseline);
            rows.push(vec![
                code_name(case),
                crc.map_or("none".into(), |it| {
                    format!(
                        "{} × {it}",
                        (baseline.result.payload_bits - result.payload_bits) / it.bits()
                    )
                }),
                result.payload_bits.to_string(),
                rounded(throughput(point)),
                or_dash(crc, |_| change(gain)),
                or_dash(result.false_accepts, |frames| frames.to_string()),
                fer(point),
            ]);
            gains.extend(crc.map(|_| gain));
            false_accepts.extend(crc.and(result.false_accepts));
            surely_worse += result
                .fer
                .zip(baseline.result.fer)
                .map_or(0, |(ours, theirs)| usize::from(ours.ci95.low > theirs.ci95.high));
        }
    }
    page.list([
        verdict(cases, "With CRC11", SCHEDULE),
        format!(
            "In the longer runs below, of {} frames each with one more unit, net throughput changes by {}. A run has up to \
             {} false accepts, and in {surely_worse} of the {} runs the FER is above the baseline's by more than their 95% intervals.",
            long_runs[0].points[0].result.frames,
            change_range(gains.iter().copied()).unwrap_or_default(),
            false_accepts.iter().max().unwrap_or(&0),
            gains.len(),
        ),
    ]);
    let header = [
        "code",
        "CRCs",
        "payload bits",
        "net Mb/s",
        "change",
        "false accepts",
        "FER (95% interval)",
    ];
    page.table(Table::new(header, rows).text_columns(2));
    page.table(
        gains_table(cases, &[SCHEDULE])
            .folded("Net throughput over the baseline's with CRC11, by code"),
    );
}
