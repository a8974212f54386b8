//! One page that needs no other file and no network, and reads whole without its script.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{Block, Document, Drawn, MARK, Table};

/// A shorter table is taken in at a glance.
const FEWEST_ROWS_SORTED: usize = 5;

pub fn render(document: &Document) -> String {
    let (opening, sections) = document.outline();
    let page = html! {
        (DOCTYPE) (PreEscaped(MARK))
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                title { (document.title) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                main {
                    h1 { (document.title) }
                    @if !sections.is_empty() {
                        nav aria-label="Contents" {
                            "Contents: "
                            @for (number, (heading, _)) in (1..).zip(&sections) {
                                @if number > 1 { " · " }
                                a href={ "#section-" (number) } { (heading) }
                            }
                        }
                    }
                    (blocks(opening))
                    // A link to something inside a folded section opens it.
                    @for (number, (heading, rest)) in (1..).zip(&sections) {
                        details.section {
                            summary { h2 { (heading) } }
                            div id={ "section-" (number) } { (blocks(rest)) }
                        }
                    }
                }
                script { (PreEscaped(include_str!("sort.js"))) }
            }
        }
    };
    page.into_string() + "\n"
}

fn blocks(blocks: &[Block]) -> Markup {
    let is_small = |block: &Block| matches!(block, Block::Figure(Drawn { wide: None, .. }));
    html! {
        @for run in blocks.chunk_by(|a, b| is_small(a) == is_small(b)) {
            @let each = html! { @for it in run { (block(it)) "\n" } };
            @if is_small(&run[0]) { div.abreast { (each) } } @else { (each) }
        }
    }
}

fn block(block: &Block) -> Markup {
    html! {
        @match block {
            Block::Heading { level: 2, text } => h2 { (text) },
            Block::Heading { text, .. } => h3 { (text) },
            Block::Paragraph(text) => p { (text) },
            Block::List(items) => ul { @for item in items { li { (item) } } },
            Block::Code(text) => pre { code { (text) } },
            Block::Table(it @ Table { summary: Some(line), .. }) => details { summary { (line) } (table(it)) },
            Block::Table(it) => (table(it)),
            Block::Figure(Drawn { caption, wide, narrow, .. }) => figure {
                @if let Some(wide) = wide { div.wide { (PreEscaped(wide)) } }
                div.narrow { (PreEscaped(narrow)) }
                figcaption { (caption) }
            },
            Block::Files(names) => p {
                "Files: "
                @for (index, name) in names.iter().enumerate() {
                    @if index > 0 { ", " }
                    a href=(name) { (name) }
                }
                "."
            },
            Block::Contents => {},
            Block::Links(links) => p {
                @for (index, (text, address)) in links.iter().enumerate() {
                    @if index > 0 { " · " }
                    a href=(address) { (text) }
                }
            },
        }
    }
}

/// Whether a cell has a word that must be broken for a table to fit a page.
fn is_long(cell: &str) -> bool {
    cell.split(' ').any(|word| word.chars().count() > 28)
}

fn table(table: &Table) -> Markup {
    let cells =
        |row| <[String]>::iter(row).enumerate().map(|(at, it)| (at < table.text_columns, it));
    html! {
        div.table tabindex="0" {
            table.sortable[table.rows.len() >= FEWEST_ROWS_SORTED] {
                thead { tr { @for (is_text, cell) in cells(&table.header) { th.text[is_text].long[is_long(cell)] { (cell) } } } }
                tbody {
                    @for row in &table.rows {
                        tr { @for (is_text, cell) in cells(row) { td.text[is_text].long[is_long(cell)] { (cell) } } }
                    }
                }
            }
        }
    }
}
