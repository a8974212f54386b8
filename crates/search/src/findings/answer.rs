//! A study's answer in sentences, for the page and for the terminal.

use std::collections::BTreeSet;
use std::path::Path;

use specsc_explore::DesignResult;
use specsc_report::tables::number::percent;
use specsc_report::tables::{aligned, wrapped};
use specsc_report::wording::listed;

use super::{Case, Findings, Point};
use crate::goal::{Measure, Miss, Objective};
use crate::quantity::{Quantity, capitalized};

impl Findings {
    /// The answer, and the best point of each code and Eb/N0.
    pub fn summary(&self) -> String {
        self.summary_in(Path::new(""))
    }

    /// [`Findings::summary`], with commands that name the winners' files in `folder`.
    pub fn summary_in(&self, folder: &Path) -> String {
        let figures = |best: &Point| {
            let rows = self.measures(best).into_iter();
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

    /// The opening sentences, which are at most three, and then any warning about them.
    pub fn answer(&self) -> Vec<String> {
        [self.opening(&self.question()), self.warnings()].concat()
    }

    /// What a reader of the opening must not overlook.
    pub(super) fn warnings(&self) -> Vec<String> {
        let mut sentences = Vec::from_iter(self.clock_caution());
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
            own().find(|case| case.points[0].shared_ebn0_db() == wanted)
        })
    }

    pub(super) fn short_title(&self, case: &Case) -> String {
        let first = &case.points[0];
        format!("{} at {}", first.code, first.setting(&self.page.noise))
    }

    /// Why not even the `nearest` point is the best. It starts in lower case.
    pub(super) fn shortfall(&self, nearest: &Point, judged: &DesignResult) -> String {
        match self.goal.admits(judged) {
            false => format!("no point is {}.", self.kind()),
            true if self.goal.is_met_by(judged) => {
                format!(
                    "no point that meets the constraints has a {}.",
                    self.measure_noun(self.goal.objective.measure())
                )
            }
            true => format!(
                "no point meets the constraints; the nearest is {}, and {}.",
                nearest.design(),
                self.misses(judged)
            ),
        }
    }

    pub(super) fn misses(&self, result: &DesignResult) -> String {
        let words = |miss: Miss| {
            let (noun, quantity) = (self.measure_noun(miss.measure), Quantity::from(miss.measure));
            match miss.beyond {
                Some((0.0, _)) if miss.measure == Measure::HasRtl => "it has no Verilog".into(),
                None => format!("it has no {noun}"),
                Some((value, limit)) => format!(
                    "its {noun} is {}, {}{} the limit of {}",
                    quantity.spelt_raw(value, &self.area_unit()),
                    if limit == 0.0 || miss.size() >= 1.0 {
                        String::new()
                    } else {
                        percent(miss.size()) + " "
                    },
                    if value > limit { "above" } else { "below" },
                    quantity.spelt_raw(limit, &self.area_unit()),
                ),
            }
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
        format!("Best: {}.{}", point.design_by_keys(), caution.unwrap_or_default())
    }

    fn clock_caution(&self) -> Option<String> {
        let caution = DesignResult::clock_caution(self.points().map(Point::stated))?;
        Some(format!(
            "{caution} The later figures, the tables and the best point are at the stated clock. Add \
             `target: {}` to the study to have them at the estimated ones; no frame is decoded again.",
            self.cases[0].points[0].whole.hardware.target().name
        ))
    }

    pub(super) fn superlative(&self) -> &'static str {
        if matches!(self.goal.objective, Objective::Maximize(_)) { "highest" } else { "lowest" }
    }

    fn kind(&self) -> &'static str {
        if self.goal.allow_lossy { "buildable" } else { "lossless and buildable" }
    }

    pub(super) fn goal_sentence(&self) -> String {
        let limits = (self.goal.constraints.iter())
            .map(|&(measure, limits)| format!(", with {}", self.limit_words(measure, limits)));
        format!(
            "The best point is the {} one with the {} {}{}.",
            self.kind().replace(" and", ","),
            self.superlative(),
            Quantity::from(self.goal.objective.measure()).noun(),
            limits.collect::<String>()
        )
    }
}

/// The lowest Eb/N0 at which one of `points` has a FER of at most 1%, or else the highest.
pub(super) fn operating_ebn0<'a>(points: impl Iterator<Item = &'a Point>) -> Option<f64> {
    specsc_report::overview::operating_ebn0(
        points.filter(|point| point.at_target_fer.is_none()).map(Point::stated),
    )
}

/// What a reader must know about the point's schedule.
fn remark(point: &Point) -> Option<String> {
    let what = match &point.whole {
        it if !it.buildable => "uses the ideal test: a bound, not buildable",
        it if !it.lossless => {
            "is lossy: a CRC can accept a wrong word, so compare its frame error rate too"
        }
        it if it.mismatched_frames > 0 => "accepted a word other than the decoder's own",
        _ => return None,
    };
    Some(format!("{} {what}.", point.whole.schedule))
}
