//! Whether the answer for one case holds for a study's others.

use specsc_report::wording::listed;

use super::question::Question;
use super::{Case, Findings, Point};

/// The opening names at most this many cases that have another answer.
const MOST_NAMED: usize = 2;

enum Answer {
    Same,
    /// Another choice is ahead, by less than the error.
    Level,
    /// In words.
    Other(String),
}

impl Findings {
    /// The end of the opening's first sentence.
    pub(super) fn other_cases(&self, question: &Question<'_>) -> String {
        if self.cases.len() == 1 || !question.about.is_of_design() {
            return String::new();
        }
        let (mut exceptions, mut verb) = (Vec::new(), "best");
        for case in &self.cases {
            match self.answer_for(case, question) {
                Answer::Same => {}
                Answer::Level => verb = "best, or within the error of the best,",
                Answer::Other(words) => exceptions.push((self.short_title(case), words)),
            }
        }
        let named = &exceptions[..exceptions.len().min(MOST_NAMED)];
        let clauses = named.chunk_by(|a, b| a.1 == b.1).map(|alike| {
            format!("; for {} {}", listed(alike.iter().map(|(title, _)| title)), alike[0].1)
        });
        match (exceptions.len() - named.len(), self.cases.len()) {
            (_, 2) if named.is_empty() => format!("; that choice is {verb} in both cases"),
            (_, all) if named.is_empty() => format!("; that choice is {verb} in all {all} cases"),
            (0, _) => clauses.collect(),
            (more, _) => {
                format!("{}, and the table of cases has {more} more", clauses.collect::<String>())
            }
        }
    }

    fn answer_for(&self, case: &Case, Question { about, winner, .. }: &Question<'_>) -> Answer {
        let points: Vec<&Point> = case.shown_points().collect();
        let best = self.best_along(&points, about);
        let alike = points
            .iter()
            .copied()
            .filter(|point| point.depends_on(about) && point.value(about) == winner.value(about));
        match self.foremost(alike, Point::fair).filter(|point| self.could_win(point)) {
            _ if !self.could_win(best) => Answer::Other("no design qualifies".into()),
            _ if best.value(about) == winner.value(about) => Answer::Same,
            Some(ours) if self.margin(ours, best).is_level() => Answer::Level,
            _ => Answer::Other(format!("the best is {}", best.setting(about))),
        }
    }
}
