//! Numbers in a line of text, as spreadsheets and programming languages write them.

use std::str::FromStr;

use specsc_files::excerpt;

/// What spreadsheets and data frames write in place of a number.
const MISSING: [&str; 11] =
    ["nan", "na", "n/a", "null", "none", "#n/a", "#num!", "#div/0!", "#value!", "#name?", "#ref!"];

/// Separates cells whatever a comma means.
fn is_gap(character: char) -> bool {
    matches!(
        character,
        ' ' | '\t'
            | '\x0c'
            | '\n'
            | ';'
            | '|'
            | '['
            | ']'
            | '{'
            | '}'
            | '('
            | ')'
            | '\''
            | '"'
            | '`'
    )
}

fn is_gap_or_comma(character: char) -> bool {
    character == ',' || is_gap(character)
}

fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// The line up to a `#`, `%` or `//` that begins a word.
pub(crate) fn without_comment(line: &str) -> &str {
    if !['#', '%', '/'].iter().any(|&mark| line.contains(mark)) {
        return line;
    }
    let begins_comment = |&at: &usize| {
        let (before, rest) = line.split_at(at);
        before.chars().next_back().is_none_or(is_gap_or_comma)
            && (!rest.starts_with('/') || rest.starts_with("//"))
            && !rest.split(is_gap_or_comma).next().is_some_and(is_missing)
    };
    let start = line.match_indices(['#', '%', '/']).map(|(at, _)| at).find(begins_comment);
    &line[..start.unwrap_or(line.len())]
}

/// What a comma between two digits is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Comma {
    Separator,
    /// A separator, but a decimal comma inside double quotes.
    DecimalIfQuoted,
    Decimal,
}

impl Comma {
    /// Commas are decimal if there is no decimal point, and something else separates the cells.
    pub(crate) fn of(text: &str) -> Self {
        if text.contains('.') {
            return Self::Separator;
        }
        let words = || text.split(is_gap).filter(|word| !word.is_empty());
        if words().nth(1).is_some() && words().all(could_be_one_number) {
            Self::Decimal
        } else {
            Self::DecimalIfQuoted
        }
    }
}

fn could_be_one_number(word: &str) -> bool {
    word.split_once(',').is_none_or(|(whole, fraction)| {
        !whole.is_empty()
            && fraction.starts_with(|c: char| c.is_ascii_digit())
            && !fraction.contains(',')
    })
}

/// The cells of a line that are not empty.
pub(crate) fn cells(line: &str, comma: Comma) -> impl Iterator<Item = &str> {
    line.split('"').enumerate().flat_map(move |(index, part)| {
        let quoted = index % 2 == 1;
        let decimal = comma == Comma::Decimal
            || (comma == Comma::DecimalIfQuoted && quoted && could_be_one_number(part));
        part.split(move |c| is_gap(c) || (c == ',' && !decimal)).filter(|cell| !cell.is_empty())
    })
}

/// A cell's value, which may be infinite but is never NaN.
pub(crate) fn number<T: FromStr + Copy + Into<f64>>(cell: &str) -> Option<T> {
    let plain = |character| match character {
        ',' => '.',
        '–' => '-',
        full_width @ '＋'..='９' => char::from((full_width as u32 - '＋' as u32) as u8 + b'+'),
        other => other,
    };
    let respelled = || cell.chars().map(plain).collect::<String>().replace('∞', "inf").parse().ok();
    cell.parse().ok().or_else(respelled).filter(|&value: &T| !value.into().is_nan())
}

/// Refuses `(1.5)`, which is a negative number to a spreadsheet and a positive one to a program.
pub(crate) fn check_no_accounting(line: &str) -> Result<(), String> {
    let mut enclosed = line.split('(').skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
    match enclosed.find(|inside| number::<f64>(inside.trim()).is_some()) {
        Some(inside) => Err(format!(
            "`({})` may be negative; write it with a sign and no brackets",
            excerpt(inside)
        )),
        None => Ok(()),
    }
}

/// Whether a cell is a number or was meant as one. A line of those is damaged data, not a title.
pub(crate) fn is_meant_as_number(cell: &str) -> bool {
    let digits = cell.bytes().filter(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-')).count();
    let mostly_digits = !cell.starts_with(char::is_alphabetic)
        && cell.contains(|c: char| c.is_ascii_digit())
        && 2 * digits > cell.len();
    mostly_digits || is_missing(cell.trim_start_matches('-')) || number::<f64>(cell).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comma_is_decimal_only_where_something_else_separates() {
        let values = |line: &str| -> Vec<f64> {
            let line = without_comment(line);
            cells(line, Comma::of(line)).map(|cell| number(cell).unwrap()).collect()
        };
        for line in ["1,5;-2;3", "1,5\t-2\t3", "1,5 -2 3", "\"1,5\",-2,3", "[1.5, -2, 3]; % 4"] {
            assert_eq!(values(line), [1.5, -2.0, 3.0], "{line}");
        }
        for line in ["1,5,2", "1, 5, 2", "1,5, 2", "\"1,5,2\"", "1,5,2;", "1 ,5 ,2 # 7"] {
            assert_eq!(values(line), [1.0, 5.0, 2.0], "{line}");
        }
    }
}
