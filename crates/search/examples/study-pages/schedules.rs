//! Every schedule, at equal PE count and at equal area.

use specsc_report::chart::{Axis, Bars, Palette, Plot, Series, Style};
use specsc_report::document::{Document, Table};
use specsc_report::tables::number::{or_dash, rounded};
use specsc_search::{Case, Findings, Point};

use crate::ideas;
use crate::points::*;

pub const BASELINE: &str = "syndrome";
/// The baseline with only the checks that save cycles.
const PRUNED: &str = "syndrome-pruned";
/// The main unit on which schedules were tuned, and of the design that sets the area budgets.
pub const REFERENCE_PES: u64 = 64;
const DRAWN: [&str; 7] =
    ["fast-ssc", "spec-sc", "spec-sc-margin", BASELINE, "spec-nodes", PRUNED, "tuned"];

#[derive(Clone, Copy)]
pub enum Budget {
    /// Main and speculative together.
    Pes(u64),
    /// As a multiple of the area of Fast-SSC on the reference main unit.
    Area(f64),
}

pub const BUDGETS: [Budget; 4] =
    [Budget::Pes(128), Budget::Pes(512), Budget::Area(2.0), Budget::Area(4.0)];

impl Budget {
    pub fn name(self) -> String {
        match self {
            Self::Pes(pes) => format!("{pes} PEs"),
            Self::Area(multiple) => format!("{multiple}x area"),
        }
    }

    /// Those of `all` the points of a code and a model that keep within it.
    pub fn within<'a>(self, all: &Points<'a>) -> Points<'a> {
        match self {
            Self::Pes(pes) => all.only(|it| main_pes(it) + it.timing().pes.speculative <= pes),
            Self::Area(multiple) => {
                let area = multiple * reference_area(all);
                all.only(|it| kilogates(it) <= area)
            }
        }
    }
}

fn reference_area(all: &Points<'_>) -> f64 {
    kilogates(all.of("fast-ssc").only(|it| main_pes(it) == REFERENCE_PES).best(throughput))
}

pub fn code_name(case: &Case) -> String {
    let result = &case.points[0].result;
    let code = &result.provenance.code;
    let family = if code.origin == "5g" { "5G " } else { "" };
    format!("{family}({}, {}), {} dB", code.n, code.k, result.ebn0_db.unwrap_or_default())
}

fn lossless<'a>(points: &Points<'a>) -> Points<'a> {
    points.only(|it| it.result.lossless && it.result.buildable)
}

pub fn page(findings: &Findings, crc: &Findings) -> Document {
    let cases = &findings.cases;
    let mut page = Document::new("Schedules at equal PE count and equal area");
    best_designs(&mut page, cases);
    ideas::lossless_ideas(&mut page, cases);
    ideas::segmented_crc(&mut page, cases, &crc.cases);
    page.heading("Every schedule");
    for case in cases {
        every_schedule(&mut page, case);
    }
    method(&mut page, cases);
    page
}

fn best_designs(page: &mut Document, cases: &[Case]) {
    page.heading("The best lossless design")
        .paragraph("By throughput per area, of all that are lossless and buildable:");
    page.list(cases.iter().map(|case| {
        let points = lossless(&Points::on(case, UNTIMED));
        let best = points.best(per_area);
        let margin = |rival: &str| {
            let gain = change(per_area(best) / per_area(points.of(rival).best(per_area)));
            (best.result.schedule != rival).then(|| format!("{gain} on the best {rival} design"))
        };
        let margins: Vec<_> = [BASELINE, PRUNED].into_iter().filter_map(margin).collect();
        format!(
            "{}: {}, with {} ({}).",
            code_name(case),
            design(best),
            figures(best),
            margins.join(", ")
        )
    }));
    page.paragraph(format!(
        "The fastest within each budget follow, with their gain over the fastest {BASELINE} design within it. A budget of \
         PEs counts main and speculative ones together. One of area is a multiple of Fast-SSC's on {REFERENCE_PES} PEs."
    ));
    page.table(winners(cases, UNTIMED));
    let timed = cases.iter().map(|case| {
        format!(
            "{} for {}",
            design(lossless(&Points::on(case, TIMED)).best(per_area)),
            code_name(case)
        )
    });
    page.paragraph(format!(
        "Above, a leaf, test or exit of any width takes one cycle a beat. With the extra cycles that their logic depth \
         needs, the best by throughput per area are {}.",
        timed.collect::<Vec<_>>().join("; ")
    ));
    page.table(
        winners(cases, TIMED).folded("The fastest within each budget, with those extra cycles"),
    );
}

fn winners(cases: &[Case], model: &str) -> Table {
    let row = |case: &Case| {
        let cell = |budget: Budget| {
            let points = lossless(&budget.within(&Points::on(case, model)));
            let best = points.best(throughput);
            let baseline =
                points.of(BASELINE).most(throughput).filter(|_| best.result.schedule != BASELINE);
            let gain =
                baseline.map(|it| format!(" ({})", change(throughput(best) / throughput(it))));
            format!(
                "{}: {} Mb/s{}",
                design(best),
                rounded(throughput(best)),
                gain.unwrap_or_default()
            )
        };
        [code_name(case)].into_iter().chain(BUDGETS.map(cell)).collect()
    };
    let header = ["code".into()].into_iter().chain(BUDGETS.map(Budget::name));
    Table::new(header, cases.iter().map(row)).text_columns(1 + BUDGETS.len())
}

fn every_schedule(page: &mut Document, case: &Case) {
    let (points, code) = (Points::on(case, UNTIMED), &case.points[0].result.provenance.code);
    let fastest =
        |budget: Budget, schedule: &str| budget.within(&points).of(schedule).most(throughput);
    let label = |schedule: &str| match points.of(schedule).0[0].result.lossless {
        true => schedule.to_string(),
        false => format!("{schedule} (lossy)"),
    };
    page.subheading(code_name(case));

    let mut bars = Bars::grouped(THROUGHPUT, case.schedules().into_iter().map(label));
    for (index, budget) in BUDGETS.into_iter().filter(|it| matches!(it, Budget::Pes(_))).enumerate()
    {
        let values =
            case.schedules().into_iter().map(|it| fastest(budget, it).map_or(f64::NAN, throughput));
        bars.add(budget.name(), Style::nth(index).colour, values);
    }
    page.figure(
        &format!("equal-pes-{}-{}", code.n, code.k),
        "Equal PE count: each schedule with its best division of the PEs.",
        &bars,
    );

    let palette = Palette::new(DRAWN);
    let fronts = DRAWN.map(|it| Series::new(it, palette.style(it), points.of(it).front()));
    let best = lossless(&points).best(per_area);
    let plot = Plot::new(Axis::log10(AREA), Axis::from_zero(THROUGHPUT))
        .with(fronts)
        .with([ring("best per area", (kilogates(best), throughput(best)))]);
    page.figure(
        &format!("equal-area-{}-{}", code.n, code.k),
        "Equal area: the most throughput that the main schedules get from an area.",
        &plot,
    );

    let row = |schedule: &str| {
        let cell = |it: &Point| {
            format!("{} on {}", rounded(throughput(it)), hardware(it).trim_end_matches(" PEs"))
        };
        let cells = BUDGETS.map(|budget| or_dash(fastest(budget, schedule), cell));
        let ratio = rounded(per_area(points.of(schedule).best(per_area)));
        [label(schedule)].into_iter().chain(cells).chain([ratio]).collect()
    };
    let header = ["schedule".into()]
        .into_iter()
        .chain(BUDGETS.map(Budget::name))
        .chain(["most Mb/s per kilogate".into()]);
    page.table(Table::new(header, case.schedules().into_iter().map(row)).folded(format!(
        "Mb/s and PEs of each schedule within each budget (1x area is {} kilogates; a dash: none fits)",
        rounded(reference_area(&points))
    )));
}

fn method(page: &mut Document, cases: &[Case]) {
    let points = Points::on(&cases[0], UNTIMED);
    let values = |axis: &str| {
        let mut values: Vec<u64> =
            points.0.iter().filter_map(|it| it.axes[axis].as_u64()).collect();
        values.sort_unstable();
        values.dedup();
        values.iter().map(u64::to_string).collect::<Vec<_>>().join(", ")
    };
    let all = || cases.iter().flat_map(|case| &case.points);
    let reach = all()
        .map(|it| it.timing().cycles.mean_ci95.high / it.timing().cycles.mean - 1.0)
        .fold(0.0, f64::max);
    let mismatches: u64 =
        all().filter(|it| it.result.lossless).map(|it| it.result.mismatched_frames).sum();
    page.heading("Method").list([
        format!(
            "The model is {UNTIMED} at {} MHz, varied in main PEs ({}), speculative units ({}) and the PEs of each ({}). \
             Throughput counts payload bits. Area is an estimate, memory included. Budgets are upper limits, and widths are \
             powers of two, so a design can leave some of its budget unused.",
            rounded(points.0[0].timing().clock_mhz),
            values("main.pes"),
            values("speculative.units"),
            values("speculative.pes"),
        ),
        format!(
            "Each point is {} frames, the same for all. The widest 95% interval of a mean is ±{:.1}%. Frames in which a \
             lossless schedule accepted a word other than the decoder's own: {mismatches}.",
            points.0[0].result.frames,
            100.0 * reach,
        ),
        format!(
            "A name with + is the {BASELINE} exit together with that speculation. threshold is the paper's rule for choosing \
             branches, and syndrome+tuned has the branches that the search of specsc tune chooses. tuned is that search with \
             everything allowed; it leaves out checks that do not pay, which saves area, so {PRUNED} is the baseline without the \
             checks that finish a node in fewer than 1% of frames. studies/schedules/remake.py made these and chose the CRC branches, for each code, on other frames, \
             with {REFERENCE_PES} main PEs and one speculative unit as wide. Tuned for their own hardware, other points could gain more."
        ),
    ]);
    page.code("specsc sweep studies/schedules.yaml --out schedules\nspecsc sweep studies/segmented-crc.yaml --out segmented-crc");
}
