//! The files of a document, and writing them.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use specsc_files::internal::{Unrecorded, Written};
use specsc_files::{InputError, OutputFile, refuse_overwriting};

use super::{Block, Document, MARK, html, latex, markdown, slug, unused_name};
use crate::chart::FigureFormat;

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("the report was not written")]
    Refused(#[from] InputError),
    #[error(transparent)]
    Failed(#[from] io::Error),
}

impl Document {
    /// The name and contents of each file of text. PDF and PNG figures are left out.
    pub fn files(&self) -> Vec<(String, String)> {
        let text = |(name, bytes)| Some((name, String::from_utf8(bytes).ok()?));
        self.all_files().into_iter().filter_map(text).collect()
    }

    fn all_files(&self) -> Vec<(String, Vec<u8>)> {
        let figures = self.figures().flat_map(|figure| {
            let name = |ending| format!("{}.{ending}", figure.stem);
            figure.files.iter().map(move |(format, bytes)| (name(format.ending()), bytes.clone()))
        });
        let pages = [
            ("README.md".into(), markdown::render(self)),
            ("index.html".into(), html::render(self)),
        ];
        let texts = self.latex_tables().into_iter().chain(self.attachments.clone()).chain(pages);
        figures.chain(texts.map(|(name, text)| (name, text.into()))).collect()
    }

    /// Each is named after its heading, or `table-summary` before the first.
    fn latex_tables(&self) -> Vec<(String, String)> {
        let mut taken: Vec<String> = self.figures().map(|figure| figure.stem.clone()).collect();
        let (mut heading, mut tables) = ("summary".to_string(), Vec::new());
        for block in self.blocks.iter().filter(|_| self.export.is_for_print()) {
            match block {
                Block::Heading { level: 2, text } => heading = slug(text),
                Block::Table(table) => {
                    let stem = unused_name(&format!("table-{heading}"), taken.iter());
                    tables.push((format!("{stem}.tex"), latex::table(table)));
                    taken.push(stem);
                }
                _ => {}
            }
        }
        tables
    }

    /// Refuses a folder that a report must not go into. Call it before a long run.
    pub fn check_folder(folder: &Path) -> Result<(), InputError> {
        if folder.exists() && !folder.is_dir() {
            return Err(InputError::new(folder.display(), "is a file; --out takes a folder"));
        }
        for page in ["README.md", "index.html"].map(|name| folder.join(name)) {
            let is_ours = |page: &[u8]| page.windows(MARK.len()).any(|it| it == MARK.as_bytes());
            if std::fs::read(&page).is_ok_and(|page| !is_ours(&page)) {
                let cause =
                    "was not written by specsc, so it is not overwritten; choose another folder";
                return Err(InputError::new(page.display(), cause));
            }
        }
        Ok(())
    }

    /// [`Document::replace`], for a caller with no user to tell.
    pub fn write(&self, folder: &Path, inputs: &[PathBuf]) -> Result<(), WriteError> {
        self.replace(folder, inputs).map(drop)
    }

    /// Replaces no file until all are written, and never one of `inputs`. An input that already
    /// holds what would be written to it is left alone. Figures that an earlier page had, and this
    /// one lacks, are removed. Of each file that was edited a copy is kept, and a line returned.
    pub fn replace(&self, folder: &Path, inputs: &[PathBuf]) -> Result<Vec<String>, WriteError> {
        Self::check_folder(folder)?;
        let (files, mut staged) = (self.all_files(), Vec::new());
        for (name, contents) in &files {
            let path = folder.join(name);
            if std::fs::read(&path).is_ok_and(|earlier| earlier == *contents) {
                continue;
            }
            refuse_overwriting(&path, inputs)?;
            let mut file = OutputFile::create(&path)?;
            file.write_all(contents)?;
            file.flush()?;
            staged.push(file);
        }
        let mut written = Written::read(folder);
        let former = self.former_figures(folder, &written);
        let names: Vec<&str> =
            files.iter().map(|(name, _)| name).chain(&former).map(String::as_str).collect();
        let commit = || {
            staged.into_iter().try_for_each(OutputFile::commit)?;
            former.iter().try_for_each(|name| std::fs::remove_file(folder.join(name)))
        };
        Ok(written.replace(&names, |_| Unrecorded::Replace, commit)?)
    }

    /// In every format. Each figure is written as SVG, which tells it from other files.
    fn former_figures(&self, folder: &Path, written: &Written) -> Vec<String> {
        let stems = written.names().filter_map(|name| name.strip_suffix(".svg"));
        let is_current =
            |stem: &&str| self.figures().any(|figure| figure.stem.eq_ignore_ascii_case(stem));
        let former: Vec<&str> = stems.filter(|stem| !is_current(stem)).collect();
        let is_former = |name: &&str| {
            name.rsplit_once('.').is_some_and(|(stem, ending)| {
                former.contains(&stem) && ending.parse::<FigureFormat>().is_ok()
            })
        };
        written
            .names()
            .filter(is_former)
            .filter(|name| folder.join(name).is_file())
            .map(String::from)
            .collect()
    }
}
