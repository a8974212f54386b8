//! Writing a finished study into its folder, with nothing of the user's lost.

use std::io::Write;
use std::path::Path;

use specsc_files::internal::{Unrecorded, Written};
use specsc_files::{InputError, OutputFile, refuse_overwriting};
use specsc_report::document::Document;

use super::{Findings, winner};
use crate::Study;

/// What a finished study writes in its folder, besides figures and the winners' files.
pub(crate) const OUTPUTS: [&str; 4] = ["results.csv", "results.json", "README.md", "index.html"];

impl Study {
    /// Refuses a study that reads a file of the best point in `folder`, which its results replace.
    pub fn check_winners_are_no_inputs(&self, folder: &Path) -> Result<(), InputError> {
        let cause = "is an input of this study, and the sweep would write its best point there; \
                     copy it to another name, and give the study that";
        winner::all_names().try_for_each(|name| {
            refuse_overwriting(&folder.join(name), &self.inputs)
                .map_err(|error| InputError { cause: cause.into(), ..error })
        })
    }
}

impl Findings {
    /// [`Findings::replace`], for a caller with no user to tell.
    pub fn write(&self, folder: &Path) -> anyhow::Result<()> {
        self.replace(folder).map(drop)
    }

    /// Writes the results, the winners' files and the page. No file is replaced until all are
    /// written. Returns a warning for each edited file, of which a copy is kept, and each empty plot.
    pub fn replace(&self, folder: &Path) -> anyhow::Result<Vec<String>> {
        Document::check_folder(folder)?;
        let results = [("results.json".into(), self.json()), ("results.csv".into(), self.csv())];
        let (mut staged, mut names) = (Vec::new(), Vec::new());
        for (name, contents) in results.into_iter().chain(self.winner_files(folder)?) {
            let mut file = OutputFile::create(&folder.join(&name))?;
            file.write_all(contents.as_bytes())?;
            file.flush()?;
            staged.push(file);
            names.push(name);
        }
        let mut warnings = self.report().replace(folder, &[])?;
        let former = self.former_winners(folder);
        let names: Vec<&str> = names.iter().chain(&former).map(String::as_str).collect();
        let commit = || {
            staged.into_iter().try_for_each(OutputFile::commit)?;
            former.iter().try_for_each(|name| std::fs::remove_file(folder.join(name)))
        };
        // The winners' files are there to be edited, so an earlier version's are kept too.
        let unrecorded = |name: &str| {
            if OUTPUTS.contains(&name) { Unrecorded::Replace } else { Unrecorded::Keep }
        };
        warnings.extend(Written::read(folder).replace(&names, unrecorded, commit)?);
        let empty = self
            .page
            .plots
            .iter()
            .filter(|plot| self.draw(plot, self.shown_points().collect()).is_empty());
        warnings.extend(
            empty.map(|plot| {
                format!("the plot `{}` has no point to draw, and so no file", plot.name)
            }),
        );
        Ok(warnings)
    }
}
