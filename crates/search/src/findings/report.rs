//! The page: the answer, the figure that shows it and one table, and then the rest.

use std::path::Path;

use specsc_report::document::Document;

use super::summary::{MAX_ROWS, Row};
use super::{Case, Findings, front, naming};
use crate::presentation::Variable;

/// Beyond this the page would be too long to read; `results.csv` has everything.
const MAX_CASES_SHOWN: usize = 24;

impl Findings {
    pub(super) fn report(&self) -> Document {
        let mut page = Document::exporting(&self.name, self.figures.clone());
        let question = self.question();
        page.paragraph(self.opening(&question).join(" "));
        self.draw_answer(&question).add_to(&mut page, "answer");
        self.add_summary(&mut page, &question);
        page.list(self.warnings()).contents();
        if self.cases.len() > 1 {
            page.heading("The best of each case").table(self.best_of_each_case());
        }
        self.comparison_section(&mut page);
        let is_usual = self.page.plots.is_empty();
        let plots = if is_usual { self.usual_plots() } else { self.page.plots.clone() };
        for against in crate::distinct(plots.iter().map(|plot| &plot.x)) {
            page.heading(match against {
                Variable::Dimension(dimension) => format!("By {}", naming::noun(dimension)),
                Variable::Quantity(quantity) => format!("By {}", quantity.noun()),
            });
            for plot in plots.iter().filter(|plot| plot.x == *against) {
                self.draw(plot, self.shown_points().collect()).add_to(&mut page, &plot.name);
            }
        }
        self.synthesis_section(&mut page);
        for (index, case) in self.cases.iter().enumerate().take(MAX_CASES_SHOWN) {
            self.case_section(&mut page, index, case);
        }
        self.method_section(&mut page, MAX_CASES_SHOWN);
        page
    }

    fn case_section(&self, page: &mut Document, index: usize, case: &Case) {
        page.heading(format!("Best points of {}", self.short_title(case)));
        page.table(self.full_table(&self.best_of_each_schedule(case)));
        if let Some(((advice, command), best)) =
            self.build_advice(index, Path::new("")).zip(case.best())
        {
            page.paragraph(format!(
                "The best point is {}. Its clock is set by {}. Its code, model and schedule are \
                 files in the sweep's folder. {advice}",
                best.design(),
                best.whole.clock_set_by.as_deref().unwrap_or("its model"),
            ));
            page.code(command);
        }
        if !self.page.plots.is_empty() {
            return;
        }
        self.draw_fronts(page, index + 1, case);
        let on_front = front(case.shown_points().filter(|it| it.pareto), |it| it.costs());
        let rows: Vec<Row<'_>> = on_front
            .iter()
            .take(MAX_ROWS)
            .map(|&point| (point.whole.schedule.clone(), point))
            .collect();
        let cut = (on_front.len() > MAX_ROWS)
            .then(|| format!(": {MAX_ROWS} of its {} points", on_front.len()));
        page.table(self.full_table(&rows).folded(format!(
            "The Pareto front of throughput, latency and area together, from the smallest{}",
            cut.unwrap_or_default()
        )));
    }
}
