//! A user's own count of attempts for each frame, from a text file.

use std::path::Path;

use specsc_files::{Input, InputError, excerpt, not_text, parse_count, same_name};

/// As many as a schedule can allow: the first pass, and 1024 more.
const MOST_ATTEMPTS: u64 = 1025;
/// The column that is read of a table with several.
const COLUMN: &str = "attempts";

/// Reads one column or one row of whole numbers, or the column `attempts` of a table with a header.
/// Each counts the first pass too.
pub fn read_attempt_counts(path: &Path) -> Result<Vec<u32>, InputError> {
    let input = Input::open(path)?;
    let origin = input.origin().to_string();
    if let Some(what) = not_text(input.head()) {
        return Err(InputError::new(
            origin,
            format!("is {what}; the counts are read as text, one a line"),
        ));
    }
    let (mut lines, mut counts) = (input.into_lines(), Vec::new());
    let (mut column, mut rows) = (None, 0);
    while let Some(line) = lines.next_line()? {
        let cells = cells(&line);
        if cells.iter().all(|cell| cell.is_empty()) || line.trim_start().starts_with("sep=") {
            continue;
        }
        let is_header =
            rows == 0 && column.is_none() && cells.iter().all(|cell| cell.parse::<f64>().is_err());
        if is_header {
            let named = cells.iter().position(|cell| same_name(cell, COLUMN));
            let unnamed =
                || lines.error(format!("has several columns, and none is named `{COLUMN}`"));
            column = Some(named.or((cells.len() == 1).then_some(0)).ok_or_else(unnamed)?);
            continue;
        }
        rows += 1;
        let wanted = match column {
            Some(column) => vec![cells.get(column).copied().unwrap_or_default()],
            None => cells,
        };
        if rows > 1 && counts.len() + wanted.len() > rows {
            let cause = format!(
                "there are several rows and columns; give one count a line, or a header with `{COLUMN}`"
            );
            return Err(lines.error(cause));
        }
        for cell in wanted {
            let count = parse_count(cell).ok().filter(|count| (1..=MOST_ATTEMPTS).contains(count));
            let cause = || {
                format!(
                    "`{}` is not a count from 1 to {MOST_ATTEMPTS}; the first pass counts as one",
                    excerpt(cell)
                )
            };
            counts.push(count.ok_or_else(|| lines.error(cause()))? as u32);
        }
    }
    if counts.is_empty() {
        return Err(InputError::new(origin, "has no counts"));
    }
    Ok(counts)
}

/// Without comments, quotes, brackets and empty cells at the end.
fn cells(line: &str) -> Vec<&str> {
    let line = line.split(['#', '%']).next().unwrap_or_default();
    let cells: Vec<&str> = match line.trim().contains([',', ';', '\t']) || line.starts_with('\t') {
        true => line.split([',', ';', '\t']).collect(),
        false => line.split_whitespace().collect(),
    };
    let mut bare: Vec<&str> =
        cells.iter().map(|cell| cell.trim_matches([' ', '"', '\'', '[', ']'])).collect();
    bare.truncate(bare.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    bare
}
