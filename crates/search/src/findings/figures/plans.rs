//! The figures that a study gets without asking.

use super::selection::{grouped, varies};
use super::{DASHES, Drawn};
use crate::findings::question::Question;
use crate::findings::{Findings, Point};
use crate::goal::Measure;
use crate::presentation::{Dimension, PlotPlan, Variable};

/// Up to this many cases get a panel each.
const MAX_USUAL_PANELS: usize = 4;

impl Findings {
    /// The objective against what the page is about, with every other choice at its best.
    pub(in crate::findings) fn draw_answer(&self, question: &Question<'_>) -> Drawn {
        let about = Variable::Dimension(question.about.clone());
        let mut plot = PlotPlan::new(about, self.goal.objective.measure().into());
        let is_free = |choice: &Dimension| {
            self.is_varied(choice) && plot.shown().all(|shown| shown != choice)
        };
        plot.best_of = self.choices().filter(is_free).collect();
        let has_winner = self.could_win(question.winner);
        let shown =
            question.points.iter().copied().filter(|point| !has_winner || self.could_win(point));
        let shown: Vec<Point> = shown.map(as_judged).collect();
        let mut drawn = self.draw(&plot, shown.iter().collect());
        if self.is_retimed() {
            drawn.caption += " Clocks are the estimated ones.";
        }
        if shown.len() < question.points.len() {
            drawn.caption += " Designs that a constraint or their errors rule out are not drawn.";
        }
        drawn
    }

    /// Throughput, latency, utilization and throughput per area against each key that is varied.
    /// The most telling come first.
    pub(in crate::findings) fn usual_plots(&self) -> Vec<PlotPlan> {
        let (points, noise): (Vec<&Point>, _) = (self.shown_points().collect(), &self.page.noise);
        let mut keys: Vec<Dimension> = self.axes.iter().cloned().map(Dimension::Axis).collect();
        keys.retain(|key| self.is_varied(key));
        let models = grouped(&points, &[Dimension::Model]).len();
        let has_dashes = models <= DASHES.len() && !keys.is_empty();
        keys.extend((models > 1 && !has_dashes).then_some(Dimension::Model));
        let has_curves = grouped(&points, &[Dimension::Code]).iter().any(|it| varies(it, noise));
        keys.extend(has_curves.then_some(noise.clone()));
        keys.extend(keys.is_empty().then_some(Dimension::Schedule));
        let plot = |key: &Dimension, measure: Measure| {
            let mut plot = PlotPlan::new(Variable::Dimension(key.clone()), measure.into());
            plot.series.extend(has_dashes.then_some(Dimension::Model));
            if key != noise && has_curves && self.cases.len() <= MAX_USUAL_PANELS {
                plot.panels = vec![Dimension::Code, noise.clone()];
            }
            plot
        };
        let measures = [
            self.throughput(),
            Measure::ThroughputPerArea,
            Measure::MeanLatency,
            Measure::MainUtilization,
        ];
        let mut plots: Vec<PlotPlan> =
            measures.iter().flat_map(|&it| keys.iter().map(move |key| plot(key, it))).collect();
        // The keys that the study varies are its question, and Eb/N0 is only where it is asked.
        plots.sort_by_key(|it| it.x == Variable::Dimension(noise.clone()));
        let has_errors = points.iter().any(|it| it.whole.frame_errors > Some(0));
        plots.extend((has_curves && has_errors).then(|| plot(noise, Measure::Fer)));
        plots
    }
}

/// A copy of the point at the clock that the opening's sentences rest on.
fn as_judged(point: &Point) -> Point {
    Point {
        axes: point.axes.clone(),
        whole: point.fair().clone(),
        result: point.result.clone(),
        code: point.code.clone(),
        retimed: None,
        synthesized: point.synthesized.clone(),
        screening: point.screening.clone(),
        ..*point
    }
}
