//! The three sentences that open a study's page: what is best, and why its rivals are not.

use specsc_report::internal::{
    Pace, Stake, differences, introduced, introduced_once, relative, where_time_goes,
};
use specsc_report::wording::listed;

use super::question::{Question, Rival};
use super::{Findings, Point};
use crate::goal::Measure;
use crate::presentation::{Dimension, label_text};
use crate::quantity::{Quantity, capitalized};

/// A sentence names at most this many settings besides the one that it is about. The tables have
/// them all.
const MOST_NAMED: usize = 2;

impl Findings {
    pub(super) fn opening(&self, question: &Question<'_>) -> Vec<String> {
        let winner = question.winner;
        let mut rivals = if self.could_win(winner) { self.rivals(question) } else { Vec::new() };
        rivals.truncate(2);
        let contrasts = rivals.iter().map(|rival| self.contrast(question, rival));
        let alone = where_time_goes(winner.fair()).filter(|_| rivals.len() < 2);
        let sentences = [self.verdict_on(question)].into_iter().chain(contrasts).chain(alone);
        let named = [winner].into_iter().chain(rivals.iter().map(|rival| rival.point));
        introduced_once(sentences.collect(), named.map(|point| &point.whole))
    }

    fn verdict_on(&self, question: &Question<'_>) -> String {
        let Question { about, winner, points, case } = question;
        let clocks = if self.is_retimed() { ", at the estimated clocks" } else { "" };
        let place = match about {
            Dimension::Code => "Of these codes".into(),
            _ if about.is_of_design() => {
                format!("For the {} code at {}", winner.code, winner.setting(&self.page.noise))
            }
            _ => format!("For the {} code", winner.code),
        };
        if !self.could_win(winner) {
            return format!("{place}{clocks}, {}", self.shortfall(winner, winner.fair()));
        }
        let binding = self.goal.constraints.iter().filter(|(measure, _)| {
            points
                .iter()
                .any(|point| self.goal.misses(point.fair()).any(|miss| miss.measure == *measure))
        });
        let limits =
            match listed(binding.map(|&(measure, limits)| self.limit_words(measure, limits))) {
                limits if limits.is_empty() => limits,
                limits => format!(", among designs with {limits}"),
            };
        let measure = self.goal.objective.measure();
        let (noun, value) = (self.measure_noun(measure), self.objective_of(winner));
        if !self.is_varied(about) {
            return format!(
                "{place}{clocks}, the {noun} of {} is {value}.",
                self.named(winner, about)
            );
        }
        let is_overall = self
            .foremost(case.shown_points(), Point::fair)
            .is_none_or(|best| best.depends_on(about));
        let subject = match is_overall {
            true => noun,
            false => format!("the {noun} of {}", introduced(&winner.whole)),
        };
        let others = self
            .choices()
            .filter(|choice| choice != about && (is_overall || *choice != Dimension::Schedule));
        format!(
            "{place}{clocks}{limits}, {subject} is {} {}{}: {value}{}{}.",
            self.superlative(),
            self.at(winner, about),
            self.level_values(question),
            self.settings_clause(winner, others.filter(|choice| self.is_varied(choice))),
            self.other_cases(question),
        )
    }

    /// The objective's value, with its unit.
    fn objective_of(&self, point: &Point) -> String {
        let quantity = Quantity::from(self.goal.objective.measure());
        let is_coded = quantity.noun().starts_with("coded")
            && self.goal.objective.measure() != Measure::CodedThroughput;
        quantity.spelt(point.fair()).replace("Mb/s", if is_coded { "coded Mb/s" } else { "Mb/s" })
    }

    /// Its value on a dimension, with what a newcomer needs to know of it.
    fn named(&self, point: &Point, dimension: &Dimension) -> String {
        let half = point.whole.provenance.code.n as u64 / 2;
        match dimension {
            Dimension::Schedule => format!("the schedule {}", introduced(&point.whole)),
            Dimension::Model => format!("the model {}", point.whole.model),
            Dimension::Code => format!("the {} code", point.code),
            Dimension::Axis(key) if key == "main.pes" && point.value(dimension) == half => {
                format!("{} (fully parallel)", point.setting(dimension))
            }
            _ => point.setting(dimension),
        }
    }

    /// The same after its preposition.
    fn at(&self, point: &Point, dimension: &Dimension) -> String {
        let preposition = match dimension {
            Dimension::Schedule => "under",
            Dimension::Axis(_) => "with",
            Dimension::Model => "on",
            Dimension::Code => "for",
            _ => "at",
        };
        format!("{preposition} {}", self.named(point, dimension))
    }

    /// Its schedule, model and first axes, of those among `dimensions`.
    fn settings_clause(
        &self,
        point: &Point,
        dimensions: impl Iterator<Item = Dimension>,
    ) -> String {
        let (axes, names): (Vec<Dimension>, Vec<Dimension>) = dimensions
            .filter(|dimension| point.depends_on(dimension))
            .partition(|dimension| matches!(dimension, Dimension::Axis(_)));
        let axes = listed(axes.iter().take(MOST_NAMED).map(|axis| self.named(point, axis)));
        let names = names.iter().rev().map(|dimension| self.at(point, dimension));
        let words: Vec<String> =
            names.chain((!axes.is_empty()).then(|| format!("with {axes}"))).collect();
        if words.is_empty() { String::new() } else { format!(", {}", words.join(" ")) }
    }

    /// The values of a key that the winner does not surely beat.
    fn level_values(&self, question: &Question<'_>) -> String {
        let Question { about, winner, .. } = question;
        let mut level = self.alternatives(question, about);
        level.retain(|point| self.could_win(point) && self.margin(point, winner).is_level());
        match &level[..] {
            [_, ..] if matches!(about, Dimension::Axis(_)) && winner.value(about).is_number() => {
                let values = listed(level.iter().map(|point| label_text(&point.value(about))));
                format!(
                    " ({values} {} as good, within the error)",
                    if level.len() == 1 { "is" } else { "are" }
                )
            }
            _ => String::new(),
        }
    }

    fn contrast(&self, question: &Question<'_>, Rival { point, on }: &Rival<'_>) -> String {
        let (winner, measure) = (question.winner, self.goal.objective.measure());
        let differing = self.choices().filter(|choice| {
            choice != on
                && (point.value(choice) != winner.value(choice) || !winner.depends_on(choice))
        });
        let settings = self.settings_clause(point, differing);
        let settings = settings.strip_prefix(", ").map(|words| format!(", at its best {words}"));
        let lead = capitalized(&self.at(point, on).replacen("under the schedule", "under", 1))
            + &settings.unwrap_or_default();
        let margin = self.margin(point, winner);
        let amount = match 1.0 + margin.change {
            1.0 => "the same".into(),
            // A share of a number of dB means nothing.
            _ if measure.needs_target_fer() => self.objective_of(point),
            ratio if (0.01..100.0).contains(&ratio) => relative(ratio, ["lower", "higher", "high"]),
            _ => self.objective_of(point),
        };
        let noun = self.measure_noun(measure);
        if !self.goal.is_met_by(point.fair()) && margin.is_better {
            return format!("{lead}, {noun} would be {amount}, but {}.", self.misses(point.fair()));
        }
        if point.screening.has_too_many_errors && margin.is_better {
            let errors = |point: &&Point| point.whole.frame_errors;
            let surest = question
                .points
                .iter()
                .copied()
                .filter(|point| self.could_win(point))
                .min_by_key(errors);
            let [theirs, ours] = [point, surest.unwrap_or(winner)]
                .map(|side| Quantity::from(Measure::Fer).cell(side.fair()));
            return format!(
                "{lead}, {noun} would be {amount}, but a frame error rate of {theirs} against {ours} rules that out."
            );
        }
        let doubt = if margin.is_level() && margin.change != 0.0 {
            ", which is within the error"
        } else {
            ""
        };
        let why = differences(point.fair(), winner.fair(), stake(measure))
            .map(|why| format!(": the decoder {why}"));
        format!("{lead}, {noun} is {amount}{doubt}{}.", why.unwrap_or_default())
    }
}

fn stake(measure: Measure) -> Stake {
    use Measure as M;
    let (basis, name) = (measure.basis(), measure.name());
    let pace = match measure {
        M::P99Latency | M::P99Cycles | M::ThousandthLatency | M::HundredThousandthLatency => {
            Pace::P99Latency
        }
        M::LatencyBound | M::CyclesBound => Pace::WorstCase,
        _ if measure.is_at_the_ports() => Pace::Ports,
        _ if name.contains("mbps") => Pace::Interval,
        _ => Pace::MeanLatency,
    };
    let cycles = ["mbps", "latency", "cycles"].iter().any(|part| name.contains(part));
    Stake { pace, cycles, clock: basis.clock, area: basis.area }
}
