//! Markdown as repository pages show it.

use super::{Block, Document, Drawn, MARK, Table, printable};

pub fn render(document: &Document) -> String {
    let written = |it: &Block| match it {
        Block::Contents => contents(document),
        _ => block(it),
    };
    let blocks: String = document.blocks.iter().map(|it| format!("\n{}\n", written(it))).collect();
    format!("{MARK}\n\n# {}\n{blocks}", escaped(&document.title))
}

fn contents(document: &Document) -> String {
    // As repository hosts make a heading's address.
    let address = |heading: &str| {
        let kept = heading.chars().filter(|it| it.is_alphanumeric() || " -_".contains(*it));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    let items = (document.outline().1.into_iter())
        .map(|(heading, _)| format!("- [{}](#{})", escaped(heading), address(heading)));
    format!("## Contents\n\n{}", joined(items, "\n"))
}

/// `text` as it must be written inside a line to stay text.
fn escaped(text: &str) -> String {
    let mut written = String::new();
    for letter in printable(text).trim().chars() {
        match letter {
            '<' => written += "&lt;",
            '>' => written += "&gt;",
            '&' => written += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' => {
                written.extend(['\\', letter]);
            }
            _ => written.push(letter),
        }
    }
    written
}

/// The same at the start of a line, where a dash or a number could begin a list.
fn line(text: &str) -> String {
    let text = escaped(text);
    let (digits, rest) = text.split_at(text.find(|it: char| !it.is_ascii_digit()).unwrap_or(0));
    let is_marker = match digits {
        "" => rest.starts_with(['-', '+', '=']),
        _ => rest.starts_with(". ") || rest.starts_with(") "),
    };
    if is_marker { format!("{digits}\\{rest}") } else { text }
}

fn joined(parts: impl Iterator<Item = String>, between: &str) -> String {
    parts.collect::<Vec<_>>().join(between)
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading { level, text } => format!("{} {}", "#".repeat(*level), escaped(text)),
        Block::Paragraph(text) => line(text),
        Block::List(items) => joined(items.iter().map(|item| format!("- {}", line(item))), "\n"),
        Block::Code(text) => {
            let longest_run = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest_run.max(2) + 1);
            format!("{fence}text\n{}\n{fence}", text.trim_end())
        }
        Block::Table(it @ Table { summary: Some(summary), .. }) => {
            let summary = maud::html! { summary { (printable(summary)) } }.into_string();
            format!("<details>{summary}\n\n{}\n\n</details>", table(it))
        }
        Block::Table(it) => table(it),
        Block::Figure(Drawn { stem, caption, .. }) => {
            let name = escaped(&stem.replace('-', " "));
            format!("![Figure: {name}]({stem}.svg)\n\n*{}*", escaped(caption))
        }
        Block::Files(names) => format!("Files: {}.", escaped(&names.join(", "))),
        Block::Contents => String::new(),
        Block::Links(links) => {
            joined(links.iter().map(|(text, to)| format!("[{}]({to})", escaped(text))), " · ")
        }
    }
}

fn table(table: &Table) -> String {
    let row =
        |cells: &Vec<String>| format!("| {} |", joined(cells.iter().map(|it| escaped(it)), " | "));
    let rule =
        (0..table.header.len()).map(|at| if at < table.text_columns { ":--|" } else { "--:|" });
    let top = [row(&table.header), format!("|{}", rule.collect::<String>())];
    joined(top.into_iter().chain(table.rows.iter().map(row)), "\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_look_like_markup_stay_text() {
        assert_eq!(line("<script> a|b *c*\n# d"), r"&lt;script&gt; a\|b \*c\* \# d");
        assert_eq!(line("- wins"), r"\- wins");
        assert_eq!(line("1. wins"), r"1\. wins");
        assert_eq!(line("1.5 dB"), "1.5 dB");
        assert_eq!(block(&Block::Code("a ``` b".into())), "````text\na ``` b\n````");
    }
}
