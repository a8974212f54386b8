//! What the paper leaves open: the same points in cycles.

use super::published::{CODES, N, PublishedCode};
use super::runs::{BETTER_TESTS, FAST_SSC, FULLY_PARALLEL, SEMI_PARALLEL, SPEC_SC, TIMED};
use super::{Reproduction, code_name, ebn0, over_the_codes, point_name, share_of_fast_ssc};
use crate::chart::{Axis, Palette, Plot, Series};
use crate::document::{Document, Table};
use crate::overview::Timed;
use crate::tables::number::{percent, rounded};
use crate::wording::{listed, stretches};

const MODELS: [&str; 2] = [SEMI_PARALLEL, FULLY_PARALLEL];
/// Few enough to be told apart in one plot.
const PLOTTED: [&str; 6] =
    [FAST_SSC, SPEC_SC, "spec-sc-race", "spec-sc-margin", "syndrome", "spec-nodes"];

pub fn opening(all: &Reproduction) -> Vec<String> {
    let share = |schedule: &str, of: fn(Timed<'_>) -> f64| {
        over_the_codes(|code| of(all.operating(code, SEMI_PARALLEL, schedule)))
    };
    let waiting = |row: Timed<'_>| {
        let causes = row.timing.cycles_by_cause;
        (causes.waiting_for_candidate + causes.verifying) / row.cycles()
    };
    vec![
        format!(
            "But on 64 PEs it takes {} of Fast-SSC's cycles, as {} of its cycles wait for speculated \
             branches and their tests.",
            share(SPEC_SC, share_of_fast_ssc),
            share(SPEC_SC, waiting),
        ),
        format!(
            "Decoding on without waiting takes {}, and a codeword check on each node, which needs no \
             speculative unit, takes {}.",
            share("spec-sc-race", share_of_fast_ssc),
            share("syndrome", share_of_fast_ssc),
        ),
    ]
}

pub fn answer(all: &Reproduction) -> Vec<String> {
    let percents = |model: &str, schedule: &str, share: fn(Timed<'_>) -> f64| {
        listed(CODES.iter().map(|code| percent(share(all.operating(code, model, schedule)))))
    };
    let cycles = |model, schedule| percents(model, schedule, share_of_fast_ssc);
    vec![
        format!(
            "Fewer nodes is not fewer cycles. At the same points Spec-SC takes {} of SC's cycles on \
             64 PEs, and {} on fully parallel hardware. On 64 PEs its main unit spends {} of the \
             time waiting for candidates, and {} waiting for their tests.",
            cycles(SEMI_PARALLEL, SPEC_SC),
            cycles(FULLY_PARALLEL, SPEC_SC),
            percents(SEMI_PARALLEL, SPEC_SC, |it| {
                it.timing.cycles_by_cause.waiting_for_candidate / it.cycles()
            }),
            percents(SEMI_PARALLEL, SPEC_SC, |it| it.timing.cycles_by_cause.verifying
                / it.cycles()),
        ),
        format!(
            "A main unit that races the candidate, and never waits, takes {} of SC's cycles on 64 \
             PEs. The syndrome exit, which needs no speculative unit, takes {}; with the parity \
             exit as well, {}.",
            cycles(SEMI_PARALLEL, "spec-sc-race"),
            cycles(SEMI_PARALLEL, "syndrome"),
            cycles(SEMI_PARALLEL, "spec-nodes")
        ),
    ]
}

pub fn section(page: &mut Document, all: &Reproduction) {
    page.heading("What the paper leaves open: cycles").paragraph(
        "Units have a pipeline depth of 1 and update partial sums for free, and every speculative unit \
         is as wide as the main one. spec-sc is the paper's algorithm, which waits for each verdict. \
         spec-sc-abandon cancels a late candidate. spec-sc-race decodes the right child meanwhile, as \
         do the three with better tests. syndrome finishes a node whose hard decisions are a codeword, \
         and spec-nodes adds the parity exit, a lossless form of the paper's speculative special nodes.",
    );
    for (model, title) in MODELS
        .into_iter()
        .zip(["Semi-parallel: 64 PEs".into(), format!("Fully parallel: {} PEs", N / 2)])
    {
        let cells = |schedule: &str| {
            let rows = CODES.iter().map(|code| all.operating(code, model, schedule));
            let cells = rows.clone().map(|row| {
                format!("{} ({:.0}%)", rounded(row.cycles()), 100.0 * share_of_fast_ssc(row))
            });
            rows.take(1).map(Timed::label).chain(cells).collect()
        };
        let header = ["Mean cycles (share of fast-ssc's)".into()]
            .into_iter()
            .chain(CODES.iter().map(point_name));
        page.subheading(title).table(Table::new::<String>(header, TIMED.map(|it| cells(it.0))));
        for code in &CODES {
            figure(page, all, code, model);
        }
    }
    let cells = |(test, schedule): (&str, &str)| {
        let rows = CODES.iter().map(|code| all.operating(code, SEMI_PARALLEL, schedule));
        let cells = rows.map(|row| {
            format!("{} / {}", rounded(row.timing.main_nodes.mean), rounded(row.cycles()))
        });
        [test.to_string()].into_iter().chain(cells).collect()
    };
    let tests = ["sign (the paper's)", "margin", "distance", "ideal (not buildable)"];
    let schedules = [SPEC_SC].into_iter().chain(BETTER_TESTS.map(|it| it.0));
    let header =
        ["Nodes / cycles on 64 PEs".into()].into_iter().chain(CODES.iter().map(point_name));
    page.subheading("Better tests").paragraph(
        "The paper asks for tests that accept more and stay lossless. Here its algorithm, which waits, \
         runs with two such tests, and with ideal, which accepts every correct candidate: a bound, not buildable.",
    );
    page.table(Table::new::<String>(header, tests.into_iter().zip(schedules).map(cells)));
}

fn figure(page: &mut Document, all: &Reproduction, code: &PublishedCode, model: &str) {
    let series = |schedule: &str| {
        let points =
            all.curve(code.k, model, schedule).into_iter().map(|row| (ebn0(row), row.cycles()));
        Series::new(schedule, Palette::default().style(schedule), points)
    };
    let label = format!("Mean latency (cycles) of {} on {model}", code_name(code));
    let plot =
        Plot::new(Axis::linear("Eb/N0 (dB)"), Axis::from_zero(label)).with(PLOTTED.map(series));
    let spec_sc = all.curve(code.k, model, SPEC_SC).into_iter();
    let slower = stretches(
        &spec_sc.map(|row| (ebn0(row), row.is_slower_than_fast_ssc())).collect::<Vec<_>>(),
    );
    let slower = if slower.is_empty() { "at none of these points".into() } else { slower };
    let caption = format!("For K = {}, spec-sc is slower than Fast-SSC {slower}.", code.k);
    page.figure(&format!("cycles-{}-{model}", code.k), caption, &plot);
}
