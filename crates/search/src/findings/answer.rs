//! A study's answer in sentences, for the page and for the terminal.

use std::collections::BTreeSet;
use std::path::Path;

use specsc_explore::DesignResult;
use specsc_report::tables::number::{or_dash, percent, rounded};
use specsc_report::tables::{aligned, wrapped};
use specsc_report::wording::listed;

use super::{Case, Findings, Point};
use crate::goal::{Limits, Measure, Miss, Objective};
use crate::quantity::{Quantity, capitalized};

/// The opening answers for this many cases; a table has them all.
const CASES_ANSWERED: usize = 4;

impl Findings {
    /// The answer, and the best point of each code and Eb/N0.
    pub fn summary(&self) -> String {
        self.summary_in(Path::new(""))
    }

    /// [`Findings::summary`], with commands that name the winners' files in `folder`.
    pub fn summary_in(&self, folder: &Path) -> String {
        let measure = self.goal.objective.measure();
        let figures = |best: &Point| {
            // The table's own row says whether it is coded or payload.
            let objective = (measure != Measure::ThroughputPerArea && !measure.is_at_the_ports())
                .then(|| (measure.name().into(), or_dash(measure.of(&best.whole), rounded)));
            let rows = self.measures(best).into_iter().chain(objective);
            aligned(rows.map(|(name, cell)| vec![format!("  {name}"), cell]), 1)
        };
        let case = |(index, case): (usize, &Case)| {
            let figures = case.best().map(figures).unwrap_or_default();
            let build = self
                .build_advice(index, folder)
                .map(|(advice, command)| format!("{}\n  {command}\n", wrapped(&advice).trim_end()));
            let verdict = self.verdict(case);
            format!("\n{}\n{verdict}\n{figures}{}", case.title(), build.unwrap_or_default())
        };
        let answer: String =
            self.answer().iter().map(|it| wrapped(it).trim_end().to_string() + "\n\n").collect();
        let cases: String = self.cases.iter().enumerate().map(case).collect();
        format!("{answer}{}\n{cases}", self.goal_sentence())
    }

    /// The opening sentences.
    pub fn answer(&self) -> Vec<String> {
        let titled = |case: &Case| match self.cases.len() {
            1 => capitalized(&self.case_answer(case)),
            _ => format!("{}: {}", self.short_title(case), self.case_answer(case)),
        };
        let mut sentences: Vec<String> = match self.cases.len() {
            ..=CASES_ANSWERED => self.cases.iter().map(titled).collect(),
            _ => self.leading_cases().take(CASES_ANSWERED).map(titled).collect(),
        };
        sentences.extend(self.clock_caution());
        sentences.extend(self.comparisons());
        sentences.extend(self.built_answers());
        sentences.extend(self.points().filter_map(remark).collect::<BTreeSet<_>>());
        if self.area_unit().contains(" or ") {
            sentences.push(
                "Gates and LUTs cannot be compared, so neither can the areas of these targets."
                    .into(),
            );
        }
        sentences
    }

    /// One case of each code: at the lowest Eb/N0 where some design has a FER of at most 1%, or else
    /// at the highest.
    pub(super) fn leading_cases(&self) -> impl Iterator<Item = &Case> {
        let codes = crate::distinct(self.cases.iter().map(|case| &case.points[0].code));
        codes.into_iter().filter_map(|code| {
            let own = || self.cases.iter().filter(|case| case.points[0].code == *code);
            let wanted = operating_ebn0(own().flat_map(|case| &case.points));
            own().find(|case| case.points[0].whole.ebn0_db == wanted)
        })
    }

    pub(super) fn short_title(&self, case: &Case) -> String {
        let first = &case.points[0];
        format!("{} at {}", first.code, first.setting(&self.page.noise))
    }

    /// It starts in lower case.
    fn case_answer(&self, case: &Case) -> String {
        let clocks = if self.is_retimed() { "at the estimated clocks, " } else { "" };
        let best = self.foremost(&case.points, Point::fair).expect("a case has points");
        if !self.goal.qualifies(best.fair()) {
            return format!("{clocks}{}", self.shortfall(best, best.fair()));
        }
        let quantity = Quantity::from(self.goal.objective.measure());
        let others = case.points.iter().filter(|it| it.whole.schedule != best.whole.schedule);
        let rival = self.foremost(others, Point::fair).filter(|it| self.goal.admits(it.fair()));
        let rival = rival.map(|rival| match self.goal.qualifies(rival.fair()) {
            true => format!(
                " The best other schedule is {}, with {}{}.",
                rival.whole.schedule,
                quantity.spelt(rival.fair()),
                self.margin(best, rival).remark()
            ),
            false => " No other schedule meets them.".into(),
        });
        format!(
            "{clocks}the {} {}{} is {}, from {}.{}",
            self.superlative(),
            quantity.noun(),
            if self.goal.constraints.is_empty() { "" } else { " within the constraints" },
            quantity.spelt(best.fair()),
            best.design(),
            rival.unwrap_or_default(),
        )
    }

    /// Why not even the `nearest` point is the best. It starts in lower case.
    fn shortfall(&self, nearest: &Point, judged: &DesignResult) -> String {
        match self.goal.admits(judged) {
            false => format!("no point is {}.", self.kind()),
            true if self.goal.is_met_by(judged) => {
                format!(
                    "no point that meets the constraints has a {}.",
                    self.goal.objective.measure()
                )
            }
            true => format!(
                "no point meets the constraints. The nearest is {}: {}.",
                nearest.design(),
                self.misses(judged)
            ),
        }
    }

    fn misses(&self, result: &DesignResult) -> String {
        let words = |miss: Miss| match (miss.measure, miss.beyond) {
            (Measure::HasRtl, Some((0.0, _))) => "specsc rtl cannot build it".into(),
            (measure, None) => format!("it has no {measure}"),
            (measure, Some((value, limit))) => format!(
                "its {measure} is {}, {}{} the limit of {limit}",
                rounded(value),
                if limit == 0.0 { String::new() } else { percent(miss.size()) + " " },
                if value > limit { "above" } else { "below" },
            ),
        };
        listed(self.goal.misses(result).map(words))
    }

    /// The point that `results.csv` marks as the best, or the nearest.
    fn verdict(&self, case: &Case) -> String {
        let point = self.foremost(&case.points, Point::stated).expect("a case has points");
        if !point.best {
            return capitalized(&self.shortfall(point, &point.whole));
        }
        let caution = DesignResult::clock_caution([&point.whole]).map(|caution| {
            let misses = self.misses(point.fair());
            let there =
                if misses.is_empty() { misses } else { format!(" At that clock {misses}.") };
            format!("\n{}", wrapped(&(caution + &there)).trim_end())
        });
        format!("Best: {}.{}", point.design(), caution.unwrap_or_default())
    }

    fn clock_caution(&self) -> Option<String> {
        let caution = DesignResult::clock_caution(self.points().map(Point::stated))?;
        Some(format!(
            "{caution} The figures, the tables and the best point below are at the stated clock. Add \
             `target: {}` to the study to have them at the estimated ones; no frame is decoded again.",
            self.cases[0].points[0].whole.hardware.target().name
        ))
    }

    fn superlative(&self) -> &'static str {
        if matches!(self.goal.objective, Objective::Maximize(_)) { "highest" } else { "lowest" }
    }

    fn kind(&self) -> &'static str {
        if self.goal.allow_lossy { "buildable" } else { "lossless and buildable" }
    }

    pub(super) fn goal_sentence(&self) -> String {
        let limits = self.goal.constraints.iter().flat_map(|&(measure, Limits { min, max })| {
            if measure == Measure::HasRtl && min == max {
                return vec![format!(", with {measure} {}", min == Some(1.0))];
            }
            let min = min.map(|min| format!(", with {measure} at least {min}"));
            min.into_iter()
                .chain(max.map(|max| format!(", with {measure} at most {max}")))
                .collect()
        });
        format!(
            "The best point is the {} one with the {} {}{}.",
            self.kind().replace(" and", ","),
            self.superlative(),
            self.goal.objective.measure(),
            limits.collect::<String>()
        )
    }
}

/// The lowest Eb/N0 at which one of `points` has a FER of at most 1%, or else the highest.
pub(super) fn operating_ebn0<'a>(points: impl Iterator<Item = &'a Point>) -> Option<f64> {
    specsc_report::overview::operating_ebn0(points.map(Point::stated))
}

/// What a reader must know about the point's schedule.
fn remark(point: &Point) -> Option<String> {
    let what = match &point.whole {
        it if !it.buildable => "uses the ideal test: a bound, not buildable",
        it if !it.lossless => "is lossy: see its false_accepts and its FER",
        it if it.mismatched_frames > 0 => "accepted a word other than the decoder's own",
        _ => return None,
    };
    Some(format!("{} {what}.", point.whole.schedule))
}
