//! Pipeline depth, with and without chaining and interleaving.

use specsc_report::chart::{Axis, Dash, Marker, Palette, Plot, Series, Style};
use specsc_report::document::{Document, Table};
use specsc_report::tables::number::rounded;
use specsc_search::{Case, Findings, Point};

use crate::points::*;

/// Whether operations are chained, and whether frames are interleaved.
type Mode = (bool, bool);

const MODES: [(&str, Mode); 4] = [
    ("no chaining or interleaving", (false, false)),
    ("chaining", (true, false)),
    ("interleaving", (false, true)),
    ("chaining and interleaving", (true, true)),
];

fn depth(point: &Point) -> u32 {
    point.result.provenance.model.main.pipeline_depth
}

fn mode(point: &Point) -> Mode {
    (point.result.provenance.model.main.chaining, point.axes["interleaved"] == "yes")
}

fn pipeline(point: &Point) -> String {
    match MODES.iter().find(|it| it.1 == mode(point)) {
        Some((name, _)) if depth(point) > 1 => format!("depth {} with {name}", depth(point)),
        _ => "depth 1".into(),
    }
}

fn quickness(point: &Point) -> f64 {
    -point.timing().latency_ns.mean
}

pub fn page(findings: &Findings) -> Document {
    let case = &findings.cases[0];
    let points = Points::on(case, TIMED);
    let mut widths: Vec<u64> = points.0.iter().map(|it| main_pes(it)).collect();
    widths.sort_unstable();
    widths.dedup();

    let mut page = Document::new("Pipeline depth");
    let named = |it: &Point| {
        format!(
            "{}, at {}: {}, with a mean latency of {} ns",
            design(it),
            pipeline(it),
            figures(it),
            rounded(-quickness(it))
        )
    };
    page.list([
        format!("The best point by throughput per area is {}.", named(points.best(per_area))),
        format!("The highest throughput is that of {}.", named(points.best(throughput))),
        format!("The lowest latency is that of {}.", named(points.best(quickness))),
    ]);
    page.paragraph(
        "A deeper pipeline has a faster clock, but each operation waits for the one before it to \
         drain. Chaining starts an operation as soon as the beats that it reads are written, which \
         helps only where operations take several beats. Interleaving keeps as many frames in \
         flight as there are stages, each with its own memory.",
    );
    for &width in &widths {
        one_width(&mut page, case, &points.only(|it| main_pes(it) == width));
    }
    costs(&mut page, &points, &widths);
    method(&mut page, case, &points);
    page
}

fn one_width(page: &mut Document, case: &Case, points: &Points<'_>) {
    let (width, palette) = (main_pes(points.0[0]), Palette::new(case.schedules()));
    page.heading(format!("{width} main PEs"));
    page.list(MODES.map(|(name, mode)| format!("With {name}, {}.", verdict(case, points, mode))));
    page.table(depth_table(case, points));
    for (name, interleaved) in [("one frame", false), ("interleaved", true)] {
        let mut plot = against_depth(THROUGHPUT);
        for schedule in case.schedules() {
            let pair = [false, true]
                .map(|chained| points.of(schedule).only(|it| mode(it) == (chained, interleaved)));
            plot = plot.with(solid_and_dashed(schedule, palette.style(schedule), pair, throughput));
        }
        let frames =
            if interleaved { "A frame in flight for each stage" } else { "One frame at a time" };
        let caption = format!(
            "{frames}, on {width} main PEs. Dashed lines are with chaining; where it gains nothing, they are hidden."
        );
        page.figure(&format!("{name}-{width}"), caption, &plot);
    }
}

/// The fastest point of a mode, and its throughput over that of depth 1.
fn fastest<'a>(points: &Points<'a>, wanted: Mode) -> (&'a Point, f64) {
    let of_mode = points.only(|it| mode(it) == wanted);
    let best = of_mode.best(throughput);
    (best, throughput(best) / throughput(of_mode.only(|it| depth(it) == 1).best(throughput)))
}

fn verdict(case: &Case, points: &Points<'_>, mode: Mode) -> String {
    let bests: Vec<_> = case.schedules().iter().map(|it| fastest(&points.of(it), mode)).collect();
    let depths = || bests.iter().map(|(point, _)| depth(point));
    let deepest = depth(points.best(|it| depth(it).into()));
    let depths = match (depths().min().unwrap_or(1), depths().max().unwrap_or(1)) {
        (1, 1) => return "no schedule gains from pipelining".into(),
        (least, _) if least == deepest => format!("{least}, the deepest tried, for every schedule"),
        (least, most) if least == most => format!("{least} for every schedule"),
        (least, most) => format!("{least} to {most}, by schedule"),
    };
    let gains = change_range(bests.iter().map(|(_, gain)| *gain)).unwrap_or_default();
    format!("the fastest depth is {depths}: {gains} in throughput over depth 1")
}

fn depth_table(case: &Case, points: &Points<'_>) -> Table {
    let row = |schedule: &str| {
        let points = points.of(schedule);
        let modes = MODES.map(|(_, mode)| {
            let (best, _) = fastest(&points, mode);
            format!("{} at depth {}", rounded(throughput(best)), depth(best))
        });
        let unpipelined = rounded(throughput(points.only(|it| depth(it) == 1).best(throughput)));
        [schedule.into(), unpipelined]
            .into_iter()
            .chain(modes)
            .chain([pipeline(points.best(per_area))])
            .collect()
    };
    let header = ["schedule", "Mb/s at depth 1"].into_iter().chain(MODES.map(|mode| mode.0));
    Table::new(header.chain(["best per area"]), case.schedules().into_iter().map(row))
}

fn costs(page: &mut Document, points: &Points<'_>, widths: &[u64]) {
    let best = points.best(per_area);
    let schedule = &best.result.schedule;
    let plot = |label: &str, measure: Measure| {
        let lines = widths.iter().enumerate().flat_map(|(index, &width)| {
            let pair = [false, true].map(|interleaved| {
                points
                    .of(schedule)
                    .only(|it| main_pes(it) == width && mode(it) == (mode(best).0, interleaved))
            });
            solid_and_dashed(&format!("{width} PEs"), Style::nth(index), pair, measure)
        });
        against_depth(label).with(lines)
    };
    let chaining = if mode(best).0 { "with" } else { "without" };
    let caption = |what: &str| {
        format!(
            "{what} of {schedule}, {chaining} chaining, as at the best point. Dashed lines are with interleaving."
        )
    };
    let ratio =
        plot(PER_AREA, per_area).with([ring("best point", (depth(best).into(), per_area(best)))]);
    page.heading("What depth costs").figure(
        "throughput-per-area",
        caption("Throughput per area"),
        &ratio,
    );
    page.figure("latency", caption("Latency"), &plot("Mean latency (ns)", |it| -quickness(it)));
}

fn against_depth(label: &str) -> Plot {
    Plot::new(Axis::linear("Pipeline depth").whole(), Axis::from_zero(label))
}

fn solid_and_dashed(
    label: &str,
    style: Style,
    [solid, dashed]: [Points<'_>; 2],
    measure: Measure,
) -> [Series; 2] {
    let line = |label, style, points: Points<'_>| {
        Series::new(label, style, points.0.iter().map(|it| (depth(it).into(), measure(it))))
    };
    [line(label, style, solid), line("", style.dash(Dash::Dashed).marker(Marker::None), dashed)]
}

fn method(page: &mut Document, case: &Case, points: &Points<'_>) {
    let (first, deepest) = (points.0[0], points.best(|it| depth(it).into()));
    let delays = first.result.provenance.model.technology.expect("the model has a technology");
    let units = points.0.iter().find_map(|it| pool(it)).map_or(0, |(units, _)| units);
    page.heading("Method").paragraph(format!(
        "Code {}, {} frames a point. The period is {} ns over the depth, plus {} ns, so the clock goes from {} MHz to {} \
         MHz at depth {}, the deepest tried. Wide leaves, tests and exits take the extra cycles that their logic depth \
         needs (studies/models/timed.yaml). Schedules that need them have {units} speculative units, as wide and as deep \
         as the main one. Logic is taken to split evenly into stages, and memory to keep up with the clock, which both \
         favour deep pipelines. Area is an estimate.",
        case.title(),
        first.result.frames,
        delays.logic_delay_ns,
        delays.register_overhead_ns,
        rounded(first.timing().clock_mhz),
        rounded(deepest.timing().clock_mhz),
        depth(deepest),
    ));
    page.code("specsc sweep studies/pipeline-depth.yaml --out pipeline-depth");
}
