//! Semi-parallel against fully parallel.

use specsc_report::chart::{Axis, Dash, Palette, Plot, Series, Style};
use specsc_report::document::{Document, Table};
use specsc_report::tables::number::{or_dash, percent, rounded, times};
use specsc_search::{Case, Findings, Point};

use crate::points::*;

/// Each schedule that needs speculative units, and what remains of it without them.
const BASELINES: [(&str, &str); 3] =
    [("spec-sc", "fast-ssc"), ("spec-sc-margin", "fast-ssc"), ("spec-nodes", "syndrome")];

struct Study<'a> {
    case: &'a Case,
    points: Points<'a>,
    palette: Palette,
}

pub fn page(findings: &Findings) -> Document {
    let case = &findings.cases[0];
    let study =
        Study { case, points: Points::on(case, TIMED), palette: Palette::new(case.schedules()) };
    let mut page = Document::new("Semi-parallel against fully parallel");
    study.answer(&mut page);
    study.by_width(&mut page);
    study.at_equal_area(&mut page);
    let first = study.points.0[0];
    page.heading("Method").paragraph(format!(
        "Code {}, {} frames a point. The pipeline has one stage, at {} MHz, and wide leaves, tests and exits take \
         the extra cycles that their logic depth needs (studies/models/timed.yaml). Wire delay is not modelled, which \
         favours wide units. Speculative units are as wide as the main one. Area is an estimate, memory included.",
        case.title(),
        first.result.frames,
        rounded(first.timing().clock_mhz),
    ));
    page.code("specsc sweep studies/parallelism.yaml --out parallelism");
    page
}

fn units(point: &Point) -> u64 {
    pool(point).map_or(0, |(units, _)| units)
}

fn is_fully_parallel(point: &Point) -> bool {
    2 * main_pes(point) == point.result.provenance.code.n as u64
}

impl Study<'_> {
    fn answer(&self, page: &mut Document) {
        let (best, fastest) = (self.points.best(per_area), self.points.best(throughput));
        let full = self
            .points
            .of(&best.result.schedule)
            .only(|it| is_fully_parallel(it) && units(it) == units(best));
        let full = full.best(per_area);
        let against_full = match is_fully_parallel(best) {
            true => "That design is fully parallel.".into(),
            false => format!(
                "That design is semi-parallel. Made fully parallel, it has {} the throughput for {} the area, and the \
                 utilization of its main PEs goes from {} to {}.",
                times(throughput(full) / throughput(best)),
                times(kilogates(full) / kilogates(best)),
                percent(best.timing().utilization.main),
                percent(full.timing().utilization.main),
            ),
        };
        page.list([
            format!(
                "The best point by throughput per area is {}: {}.",
                design(best),
                figures(best)
            ),
            against_full,
            format!("The fastest point is {}: {}.", design(fastest), figures(fastest)),
            format!(
                "If wide operations took no extra cycles, the best point would be {}.",
                design(Points::on(self.case, UNTIMED).best(per_area))
            ),
        ]);
    }

    fn by_width(&self, page: &mut Document) {
        let row = |schedule: &str| {
            let points = self.points.of(schedule);
            let best = points.best(per_area);
            let full =
                points.only(|it| is_fully_parallel(it) && units(it) == units(best)).best(per_area);
            let cells = |it: &Point| {
                [
                    rounded(throughput(it)),
                    percent(it.timing().utilization.main),
                    rounded(per_area(it)),
                ]
            };
            [schedule.into(), hardware(best)]
                .into_iter()
                .chain(cells(best))
                .chain(cells(full))
                .collect()
        };
        let header = [
            "schedule",
            "best per area",
            "Mb/s",
            "main PE use",
            "Mb/s per kilogate",
            "fully parallel: Mb/s",
            "main PE use",
            "Mb/s per kilogate",
        ];
        page.heading("From one PE to N/2");
        page.table(Table::new(header, self.case.schedules().into_iter().map(row)).text_columns(2));
        let most_units = self.points.0.iter().map(|it| units(it)).max().unwrap_or(0);
        let caption = |what: &str| {
            format!(
                "{what} Dashed lines have {most_units} speculative units, and solid ones one or none."
            )
        };
        page.figure(
            "throughput",
            caption("Throughput."),
            &self.against_width(Axis::log10(THROUGHPUT), throughput),
        );
        let in_use = self.against_width(Axis::from_zero("Utilization of the main PEs (%)"), |it| {
            100.0 * it.timing().utilization.main
        });
        page.figure(
            "utilization",
            caption("Utilization: only nodes near the root can fill a wide unit."),
            &in_use,
        );
        let speculative = self
            .against_width(Axis::from_zero("Utilization of the speculative PEs (%)"), |it| {
                pool(it).map_or(f64::NAN, |_| 100.0 * it.timing().utilization.speculative)
            });
        page.figure(
            "speculative-utilization",
            caption("Utilization of the speculative PEs, wasted work included."),
            &speculative,
        );
        let (mut ratio, best) =
            (self.against_width(Axis::from_zero(PER_AREA), per_area), self.points.best(per_area));
        ratio.add(ring("best point", (main_pes(best) as f64, per_area(best))));
        page.figure(
            "throughput-per-area",
            caption("Throughput per area: a narrow decoder still needs all the memory."),
            &ratio,
        );
    }

    /// A schedule whose `measure` is NaN is left out.
    fn against_width(&self, axis: Axis, measure: Measure) -> Plot {
        let mut plot = Plot::new(Axis::log2("PEs of the main unit"), axis);
        for schedule in self.case.schedules() {
            let (points, style) = (self.points.of(schedule), self.palette.style(schedule));
            if measure(points.0[0]).is_nan() {
                continue;
            }
            let places = |points: Points<'_>| {
                let mut places: Vec<_> =
                    points.0.iter().map(|it| (main_pes(it) as f64, measure(it))).collect();
                places.dedup();
                places
            };
            plot.add(Series::new(schedule, style, places(points.only(|it| units(it) <= 1))));
            plot.add(Series::new(
                "",
                style.dash(Dash::Dashed),
                places(points.only(|it| units(it) > 1)),
            ));
        }
        plot
    }

    fn at_equal_area(&self, page: &mut Document) {
        page.heading("Speculative PEs, or a wider main unit?").paragraph(
            "Each design with speculative units is set against the same decoder without them, widened to the same \
             area. Widths are powers of two, so that decoder's throughput is interpolated; past N/2 PEs it gains nothing.",
        );
        let pairs = BASELINES.into_iter().chain([("spec-sc-margin", "syndrome")]);
        page.list(pairs.map(|(schedule, baseline)| self.verdict(schedule, baseline)));
        let mut plot = Plot::new(Axis::log10(AREA), Axis::from_zero(THROUGHPUT));
        for schedule in self.case.schedules() {
            plot.add(Series::new(
                schedule,
                self.palette.style(schedule),
                self.points.of(schedule).front(),
            ));
        }
        page.figure(
            "equal-area",
            "The most throughput that each schedule gets from an area.",
            &plot,
        );

        let mut plot = Plot::new(
            Axis::log2("PEs of the main unit"),
            Axis::from_zero("Throughput over the baseline's at equal area"),
        );
        let widths = self.points.0.iter().map(|it| (main_pes(it) as f64, 1.0));
        let ends = widths.clone().take(1).chain(widths.rev().take(1));
        plot.add(Series::new("break-even", Style::NEUTRAL.dash(Dash::Dotted), ends));
        for (schedule, baseline) in BASELINES {
            let gains = self.gains(schedule, baseline);
            let best_of = |same: &[(&Point, f64)]| {
                (main_pes(same[0].0) as f64, same.iter().fold(0.0, |most, it| it.1.max(most)))
            };
            let places = gains.chunk_by(|a, b| main_pes(a.0) == main_pes(b.0)).map(best_of);
            plot.add(Series::new(
                format!("{schedule} over {baseline}"),
                self.palette.style(schedule),
                places,
            ));
        }
        page.figure("speculative-gain", "With the better number of units at each width. Above 1, speculative PEs are the better use of the area.", &plot);
    }

    /// Each of the schedule's points, with its throughput over the baseline's at its area.
    fn gains(&self, schedule: &str, baseline: &str) -> Vec<(&Point, f64)> {
        let baseline = self.points.of(baseline);
        let gain = |it| Some((it, throughput(it) / baseline.throughput_at(kilogates(it))?));
        self.points.of(schedule).0.into_iter().filter_map(gain).collect()
    }

    fn verdict(&self, schedule: &str, baseline: &str) -> String {
        let gains = self.gains(schedule, baseline);
        let winners: Vec<_> = gains.iter().filter(|(_, gain)| *gain > 1.0).collect();
        let top = gains.iter().max_by(|a, b| a.1.total_cmp(&b.1));
        let top =
            or_dash(top, |(point, gain)| format!("{}, on {}", change(*gain), hardware(point)));
        match winners.first() {
            None => format!(
                "{schedule} loses to a wider {baseline} at every size. Its best result is {top}."
            ),
            Some((narrowest, _)) => format!(
                "{schedule} beats a wider {baseline} in {} of its {} designs, none with fewer than {} main PEs. Its best result is {top}.",
                winners.len(),
                gains.len(),
                main_pes(narrowest),
            ),
        }
    }
}
