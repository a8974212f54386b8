//! A report as a folder: `index.html`, its Markdown twin `README.md`, and the files they link to.
//!
//! Every string given to a [`Document`] is plain text, so a user's names need no escaping.

mod folder;
mod html;
pub(crate) mod latex;
mod markdown;

pub(crate) use crate::chart::lettering::printable;
use crate::chart::{Export, Figure, FigureFormat, NARROW, WIDE};

pub use folder::WriteError;

/// The longest name of a file, without its ending.
const MAX_STEM: usize = 120;

#[derive(Debug, Clone)]
pub struct Document {
    title: String,
    blocks: Vec<Block>,
    attachments: Vec<(String, String)>,
    export: Export,
}

#[derive(Debug, Clone)]
enum Block {
    Heading {
        level: usize,
        text: String,
    },
    Paragraph(String),
    List(Vec<String>),
    Code(String),
    Table(Table),
    Figure(Drawn),
    Links(Vec<(String, String)>),
    /// Names of files in the folder.
    Files(Vec<String>),
    /// The end of the opening.
    Contents,
}

#[derive(Debug, Clone)]
struct Drawn {
    stem: String,
    caption: String,
    /// For the page. A figure that takes half its width is only ever narrow.
    wide: Option<String>,
    narrow: String,
    files: Vec<(FigureFormat, Vec<u8>)>,
}

#[derive(Debug, Clone)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    text_columns: usize,
    summary: Option<String>,
}

/// Lower-case ASCII words with dashes between them.
fn slug(text: &str) -> String {
    let words = text.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(MAX_STEM).collect()
}

/// `wanted`, with a number after it if it is taken.
fn unused_name<'a>(wanted: &str, taken: impl Iterator<Item = &'a String> + Clone) -> String {
    let numbered = (2..).map(|number| format!("{wanted}-{number}"));
    let mut names = [wanted.to_string()].into_iter().chain(numbered);
    let is_free = |name: &String| taken.clone().all(|it| !it.eq_ignore_ascii_case(name));
    names.find(is_free).expect("numbers do not run out")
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
        Self::exporting(title, Export::default())
    }

    /// A document whose figures are written as `export` says. One for print has its tables written
    /// as LaTeX too.
    pub fn exporting(title: impl Into<String>, export: Export) -> Self {
        Self { title: title.into(), blocks: Vec::new(), attachments: Vec::new(), export }
    }

    /// An empty part for [`Document::section`].
    pub(crate) fn part(&self, title: &str) -> Self {
        Self::exporting(title, self.export.clone())
    }

    fn push(&mut self, mut block: Block) -> &mut Self {
        if let Block::Figure(Drawn { stem, .. }) = &mut block {
            *stem = unused_name(stem, self.figures().map(|figure| &figure.stem));
        }
        self.blocks.push(block);
        self
    }

    pub fn heading(&mut self, text: impl Into<String>) -> &mut Self {
        self.push(Block::Heading { level: 2, text: text.into() })
    }

    /// Ends the opening, so a heading must come next. Each heading from there on is in a list of
    /// contents, and on the page its section is folded away.
    pub fn contents(&mut self) -> &mut Self {
        self.push(Block::Contents)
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
        self.keyed_figure(&stem, caption, figure)
    }

    /// [`Document::figure`] for a name with a YAML key in it: dots and underscores are kept too.
    pub fn keyed_figure(
        &mut self,
        name: &str,
        caption: impl Into<String>,
        figure: &impl Figure,
    ) -> &mut Self {
        self.draw(name, caption.into(), figure, Some(figure.svg(WIDE)))
    }

    /// [`Document::keyed_figure`] at half the page's width, beside the next or the last such one.
    pub fn small_figure(
        &mut self,
        name: &str,
        caption: impl Into<String>,
        figure: &impl Figure,
    ) -> &mut Self {
        self.draw(name, caption.into(), figure, None)
    }

    fn draw(
        &mut self,
        name: &str,
        caption: String,
        figure: &impl Figure,
        wide: Option<String>,
    ) -> &mut Self {
        let name = name.replace(|it: char| !it.is_ascii_alphanumeric() && !"._".contains(it), "-");
        let stem = name.trim_start_matches('.').chars().take(MAX_STEM).collect();
        let others = self.export.formats.iter().copied().filter(|&it| it != FigureFormat::Svg);
        let files = ([FigureFormat::Svg].into_iter().chain(others))
            .filter_map(|format| Some((format, self.export.file(figure, format)?)))
            .collect();
        self.push(Block::Figure(Drawn { stem, caption, wide, narrow: figure.svg(NARROW), files }))
    }

    /// Names files that are written beside the page. Only the HTML links to them, because the
    /// Markdown is often published without them.
    pub fn files_beside<S: Into<String>>(
        &mut self,
        names: impl IntoIterator<Item = S>,
    ) -> &mut Self {
        self.push(Block::Files(strings(names)))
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

    fn figures(&self) -> impl Iterator<Item = &Drawn> + Clone {
        self.blocks.iter().filter_map(|block| match block {
            Block::Figure(figure) => Some(figure),
            _ => None,
        })
    }

    /// The opening, and then each section that is listed in the contents: its heading, and the rest.
    fn outline(&self) -> (&[Block], Vec<(&str, &[Block])>) {
        let end = self.blocks.iter().position(|block| matches!(block, Block::Contents));
        let (opening, rest) = self.blocks.split_at(end.unwrap_or(self.blocks.len()));
        let sections = rest.chunk_by(|_, next| !matches!(next, Block::Heading { level: 2, .. }));
        let headed = sections.filter_map(|blocks| match blocks {
            [Block::Heading { text, .. }, rest @ ..] => Some((text.as_str(), rest)),
            _ => None,
        });
        (opening, headed.collect())
    }
}

/// Tells the pages that may be replaced from a user's own.
const MARK: &str = "<!-- Generated by specsc -->";
