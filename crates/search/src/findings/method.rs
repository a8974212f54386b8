//! How a study was made: everything that it sets, and what its page leaves out.

use std::path::Path;

use specsc_explore::ErrorMethod;
use specsc_report::document::{Document, Table};
use specsc_report::internal::introduced;
use specsc_report::tables::number::or_dash;
use specsc_report::wording::{counted, listed};

use super::winner::quoted;
use super::{Case, Findings, Point, naming};
use crate::presentation::{Dimension, label_text};

impl Findings {
    pub(super) fn method_section(&self, page: &mut Document, cases_shown: usize) {
        let first = &self.cases[0].points[0].whole;
        page.heading("Method");
        for paragraph in self.page.description.iter().flat_map(|text| text.split("\n\n")) {
            page.paragraph(paragraph.trim());
        }
        let cases = self.cases.iter().take(cases_shown).map(Case::title);
        page.paragraph(format!(
            "There are {}, each over {} from seed {}. {} Points are compared within one code and \
             Eb/N0{}:",
            counted(self.points().count() as u64, "point"),
            counted(first.frames, "random frame"),
            or_dash(first.provenance.seed, |seed| seed.to_string()),
            self.goal_sentence(),
            if self.cases.len() > cases_shown {
                ", of which results.csv has more than these"
            } else {
                ""
            },
        ));
        page.list(cases)
            .table(self.settings_table())
            .list(self.omissions())
            .paragraph(specsc_report::overview::estimates_note(self.points().map(Point::stated)));
        page.paragraph(
            "One design is said to beat another only by more than the error: the 95% intervals of \
             their mean cycles, together with the target's mean errors where their clocks or areas differ. \
             Unless the study's goal speaks of errors, a design cannot be the best if it surely has \
             ten times the frame errors of another, or is lossy and surely has more.",
        );
        if let Some(target) = self.goal.target_fer {
            let methods =
                self.points().filter_map(|point| Some(point.whole.requirement?.required_by));
            let named = crate::distinct(methods).into_iter().map(|method| match method {
                ErrorMethod::Density => "predicted by density evolution",
                _ => "found by simulation",
            });
            page.paragraph(format!(
                "The required Eb/N0 is that for a FER of {:e}, and the loss is against the same \
                 decoder in float. They are {}.",
                target.fer,
                named.collect::<Vec<_>>().join(" or ")
            ));
        }
        page.files_beside(["results.csv", "results.json"]);
        let file = self.page.file.as_deref().unwrap_or("study.yaml");
        let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
        let words = [file.into(), "--out".into(), stem.into_owned()]
            .into_iter()
            .chain(self.figures.to_args());
        let words: Vec<String> = words.map(|word| quoted(&word)).collect();
        page.heading("To make this page again").code(format!("specsc sweep {}", words.join(" ")));
    }

    fn settings_table(&self) -> Table {
        let each =
            |name: &dyn Fn(&Point) -> String| crate::distinct(self.points().map(name)).join(", ");
        let first_of = |schedule: &str| {
            self.shown_points().chain(self.points()).find(|point| point.whole.schedule == schedule)
        };
        let schedules = crate::distinct(self.cases.iter().flat_map(Case::schedules));
        let schedules = schedules
            .into_iter()
            .filter_map(first_of)
            .map(|point| ("schedule".into(), introduced(&point.whole)));
        let mut rows: Vec<(String, String)> = vec![
            ("models".into(), each(&|point| point.whole.model.clone())),
            ("target".into(), each(&|point| point.whole.hardware.target().name.clone())),
        ];
        rows.extend(schedules);
        match self.page.settings.is_empty() {
            // A folder of an earlier version has only the values of its axes.
            true => rows.extend(
                self.axes
                    .iter()
                    .map(|key| (key.clone(), each(&|point| label_text(&point.axes[key])))),
            ),
            false => rows.extend(
                self.page
                    .settings
                    .iter()
                    .map(|setting| (setting.key.clone(), setting.values.clone())),
            ),
        }
        Table::new(["Setting", "Values"], rows.into_iter().map(|(key, values)| vec![key, values]))
            .text_columns(2)
    }

    fn omissions(&self) -> Vec<String> {
        let repeats = self.points().filter_map(|point| {
            let (result, first) = (&point.whole, point.screening.same_as.as_ref()?);
            Some(format!(
                "On {}, {} decodes as {first} does, and is left out.",
                result.model, result.schedule
            ))
        });
        let idle = self.axes.iter().filter_map(|key| {
            let axis = Dimension::Axis(key.clone());
            let schedules =
                crate::distinct(self.shown_points().map(|point| point.whole.schedule.as_str()));
            let is_idle = |name: &&str| {
                self.shown_points()
                    .all(|point| point.whole.schedule != *name || !point.depends_on(&axis))
            };
            let has_several =
                self.points().any(|point| point.axes[key] != self.cases[0].points[0].axes[key]);
            let names = listed(schedules.into_iter().filter(is_idle));
            (has_several && !names.is_empty())
                .then(|| format!("The {} changes nothing for {names}.", naming::noun(&axis)))
        });
        crate::distinct(repeats.chain(idle))
    }
}
