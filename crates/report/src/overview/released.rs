//! The report of a run, for callers that hold the result types of version 0.1.

use specsc_explore::{DesignResult, PointResult, Results, RunResults, Timing};

use super::{FurtherRuns, RunReport, Timed, in_detail};
use crate::document::Document;
use crate::timeline::Timeline;

/// A [`RunReport`].
pub struct Overview {
    pub asked: Results,
    /// One for each of [`detailed`], in that order.
    pub extras: Vec<Extras>,
    /// The command that makes the report again.
    pub command: String,
}

/// [`FurtherRuns`] of one model.
#[derive(Default)]
pub struct Extras {
    pub spread: Vec<PointResult>,
    pub widths: Vec<PointResult>,
    pub timelines: Vec<Timeline>,
    pub notes: Vec<String>,
}

/// A result that has cycle counts.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub result: &'a PointResult,
    pub timing: &'a Timing,
}

/// A [`super::ModelView`].
pub struct View<'a> {
    /// Each schedule at the operating point; never empty.
    pub rows: Vec<Row<'a>>,
    /// The same at every Eb/N0 that was asked for.
    pub all_rows: Vec<Row<'a>>,
    winner: Row<'a>,
    worth_tracing: Vec<Row<'a>>,
}

impl Overview {
    /// The opening sentences.
    pub fn answer(&self) -> Vec<String> {
        self.report().answer()
    }

    pub fn document(&self) -> Document {
        self.report().document()
    }

    fn report(&self) -> RunReport {
        let whole =
            |points: &[PointResult]| points.iter().cloned().map(DesignResult::from).collect();
        let further = self.extras.iter().map(|extras| FurtherRuns {
            spread: whole(&extras.spread),
            widths: whole(&extras.widths),
            timelines: extras.timelines.clone(),
            notes: extras.notes.clone(),
        });
        RunReport::new(self.asked.clone().into(), further.collect(), self.command.clone())
    }
}

impl<'a> View<'a> {
    /// The fastest, of the sound ones if there are any.
    pub fn winner(&self) -> Row<'a> {
        self.winner
    }

    /// Those whose timelines are shown.
    pub fn worth_tracing(&self) -> Vec<Row<'a>> {
        self.worth_tracing.clone()
    }
}

/// The models that get figures, and so [`Extras`].
pub fn detailed(results: &Results) -> Vec<View<'_>> {
    let whole = RunResults::from(results.clone());
    let row = |timed: &Timed<'_>| {
        let place = whole.results.iter().position(|it| std::ptr::eq(it, timed.result))?;
        let result = &results.results[place];
        Some(Row { result, timing: result.timing.as_ref()? })
    };
    let rows = |timed: &[Timed<'_>]| timed.iter().filter_map(row).collect();
    let views = in_detail(&whole).into_iter().filter_map(|view| {
        Some(View {
            rows: rows(&view.rows),
            all_rows: rows(&view.all_rows),
            winner: row(&view.winner())?,
            worth_tracing: rows(&view.worth_tracing()),
        })
    });
    views.collect()
}
