//! The keys of a study that shape its page.

use std::path::Path;

use specsc_files::InputError;
use specsc_link::Quality;

use super::axes::Axes;
use super::file::StudyFile;
use super::link::Conditions;
use super::plots::Names;
use super::points::CodeCases;
use super::{Reader, items, synthesis};
use crate::plan::Plan;
use crate::presentation::{Dimension, Presentation, Synthesized};

impl Reader<'_> {
    pub(super) fn presentation(
        &mut self,
        path: &Path,
        file: &StudyFile,
        axes: &Axes<'_>,
        plan: &Plan,
        codes: &[CodeCases],
        conditions: &[Conditions],
    ) -> Result<Presentation, InputError> {
        let noise = match crate::distinct(conditions.iter().map(Conditions::quality))[..] {
            [Quality::Esn0] => Dimension::Esn0,
            [Quality::Probability] => Dimension::Probability,
            _ => Dimension::Ebn0,
        };
        let names = Names::new(self.document, plan, &noise);
        Ok(Presentation {
            file: Some(path.display().to_string()),
            description: file.description.clone(),
            about: file.about.as_deref().map(|key| names.about(key)).transpose()?,
            settings: axes.settings(),
            plots: names.plots(items(&file.plots))?,
            compare: names.compare(&file.compare)?,
            synthesized: self.synthesized(items(&file.synthesis), plan, codes)?,
            noise,
        })
    }

    fn synthesized(
        &mut self,
        references: &[String],
        plan: &Plan,
        codes: &[CodeCases],
    ) -> Result<Vec<Synthesized>, InputError> {
        let codes: Vec<_> = codes.iter().map(|cases| &cases.code.code).collect();
        let mut all = Vec::new();
        for (index, reference) in references.iter().enumerate() {
            let before = all.len();
            for path in synthesis::files_at(&self.folder.join(reference)) {
                let built = synthesis::read(&path, plan, &codes).map_err(|error| {
                    self.document.error_at(&format!("synthesis.{index}"), error)
                })?;
                all.extend((!built.places.is_empty()).then_some(built));
                self.inputs.push(path);
            }
            if all.len() == before {
                self.warnings.push(format!(
                    "nothing in `{reference}` has the code, model, schedule and target of a point, \
                     so it is not drawn"
                ));
            }
        }
        Ok(all)
    }
}
