//! One page that needs no other file, no script and no network.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{Block, Document, MARK, Table};

pub fn render(document: &Document) -> String {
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
                    @for it in &document.blocks { (block(it)) "\n" }
                }
            }
        }
    };
    page.into_string() + "\n"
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
            Block::Figure { caption, wide, narrow, .. } => figure {
                div.wide { (PreEscaped(wide)) }
                div.narrow { (PreEscaped(narrow)) }
                figcaption { (caption) }
            },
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
            table {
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
