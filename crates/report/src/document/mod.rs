//! A report as a folder: `index.html`, its Markdown twin `README.md`, and the files they link to.
//!
//! Every string given to a [`Document`] is plain text, so a user's names need no escaping.

mod html;
mod markdown;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use specsc_files::{InputError, OutputFile, refuse_overwriting};

use crate::chart::{Figure, NARROW, WIDE};

#[derive(Debug, Clone)]
pub struct Document {
    title: String,
    blocks: Vec<Block>,
    attachments: Vec<(String, String)>,
}

#[derive(Debug, Clone)]
enum Block {
    Heading { level: usize, text: String },
    Paragraph(String),
    List(Vec<String>),
    Code(String),
    Table(Table),
    Figure { file: String, caption: String, wide: String, narrow: String },
    Links(Vec<(String, String)>),
}

#[derive(Debug, Clone)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    text_columns: usize,
    summary: Option<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("the report was not written")]
    Refused(#[from] InputError),
    #[error(transparent)]
    Failed(#[from] io::Error),
}

/// `text` on one line, without the characters that XML forbids.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|it: char| it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}'), " ")
}

fn strings<S: Into<String>>(items: impl IntoIterator<Item = S>) -> Vec<String> {
    items.into_iter().map(Into::into).collect()
}

impl Table {
    /// The first column is flush left, and the others, for numbers, flush right.
    pub fn new<S: Into<String>>(
        header: impl IntoIterator<Item = S>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        let rows = rows.into_iter().collect();
        Self { header: strings(header), rows, text_columns: 1, summary: None }
    }

    /// Sets the first `count` columns flush left.
    pub fn text_columns(self, count: usize) -> Self {
        Self { text_columns: count, ..self }
    }

    /// Folds a long table away behind one line.
    pub fn folded(self, summary: impl Into<String>) -> Self {
        Self { summary: Some(summary.into()), ..self }
    }
}

impl Document {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), blocks: Vec::new(), attachments: Vec::new() }
    }

    fn push(&mut self, mut block: Block) -> &mut Self {
        if let Block::Figure { file, .. } = &mut block {
            let stem = file.trim_end_matches(".svg").to_string();
            for number in 2.. {
                if self.figures().all(|(taken, _)| taken != file) {
                    break;
                }
                *file = format!("{stem}-{number}.svg");
            }
        }
        self.blocks.push(block);
        self
    }

    pub fn heading(&mut self, text: impl Into<String>) -> &mut Self {
        self.push(Block::Heading { level: 2, text: text.into() })
    }

    pub fn subheading(&mut self, text: impl Into<String>) -> &mut Self {
        self.push(Block::Heading { level: 3, text: text.into() })
    }

    /// A heading over `parts`, unless all are empty. Of several, each stands under its own title.
    pub(crate) fn section(&mut self, heading: &str, mut parts: Vec<Self>) {
        let several = parts.len() > 1;
        parts.retain(|part| !part.blocks.is_empty());
        if !parts.is_empty() {
            self.heading(heading);
        }
        for Self { title, blocks, .. } in parts {
            let title = several.then_some(Block::Heading { level: 3, text: title });
            for block in title.into_iter().chain(blocks) {
                self.push(block);
            }
        }
    }

    pub fn paragraph(&mut self, text: impl Into<String>) -> &mut Self {
        self.push(Block::Paragraph(text.into()))
    }

    pub fn list<S: Into<String>>(&mut self, items: impl IntoIterator<Item = S>) -> &mut Self {
        match strings(items) {
            items if items.is_empty() => self,
            items => self.push(Block::List(items)),
        }
    }

    pub fn code(&mut self, text: impl Into<String>) -> &mut Self {
        self.push(Block::Code(text.into()))
    }

    pub fn table(&mut self, table: Table) -> &mut Self {
        self.push(Block::Table(table))
    }

    /// Also written as `NAME.svg`. Of the name only ASCII letters and digits are kept, and a number
    /// is added if it is taken.
    pub fn figure(
        &mut self,
        name: &str,
        caption: impl Into<String>,
        figure: &impl Figure,
    ) -> &mut Self {
        let stem = name.replace(|it: char| !it.is_ascii_alphanumeric(), "-").to_lowercase();
        let file = format!("{stem}.svg");
        let (wide, narrow) = (figure.svg(WIDE), figure.svg(NARROW));
        self.push(Block::Figure { file, caption: caption.into(), wide, narrow })
    }

    /// A line of links, each a text and a relative address.
    pub fn links<'a>(&mut self, links: impl IntoIterator<Item = (&'a str, &'a str)>) -> &mut Self {
        self.push(Block::Links(
            links.into_iter().map(|(text, to)| (text.into(), to.into())).collect(),
        ))
    }

    /// Another file for the folder, such as the numbers.
    pub fn attach(&mut self, file: &str, contents: String) -> &mut Self {
        self.attachments.push((file.into(), contents));
        self
    }

    fn figures(&self) -> impl Iterator<Item = (&String, &String)> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Figure { file, wide, .. } => Some((file, wide)),
            _ => None,
        })
    }

    /// The name and contents of each file.
    pub fn files(&self) -> Vec<(String, String)> {
        let figures = self.figures().map(|(file, svg)| (file.clone(), svg.clone()));
        let pages = [
            ("README.md".into(), markdown::render(self)),
            ("index.html".into(), html::render(self)),
        ];
        figures.chain(self.attachments.iter().cloned()).chain(pages).collect()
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

    /// Replaces no file until all are written, and never one of `inputs`. An input that already
    /// holds what would be written to it is left alone.
    pub fn write(&self, folder: &Path, inputs: &[PathBuf]) -> Result<(), WriteError> {
        Self::check_folder(folder)?;
        let mut written = Vec::new();
        for (name, contents) in self.files() {
            let path = folder.join(name);
            if std::fs::read(&path).is_ok_and(|earlier| earlier == contents.as_bytes()) {
                continue;
            }
            refuse_overwriting(&path, inputs)?;
            let mut file = OutputFile::create(&path)?;
            file.write_all(contents.as_bytes())?;
            file.flush()?;
            written.push(file);
        }
        Ok(written.into_iter().try_for_each(OutputFile::commit)?)
    }
}

/// Tells the pages that may be replaced from a user's own.
const MARK: &str = "<!-- Generated by specsc -->";
