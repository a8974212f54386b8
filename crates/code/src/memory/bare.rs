//! Words with nothing around them: files for `$readmemb` and `$readmemh`, and Xilinx's `.coe`.

use specsc_files::{InputError, excerpt};

use super::contents::{Fault, Memory};
use super::tokens::Comments;
use super::word::Word;
use crate::cells::without_comment;

/// Cuts lines into words, and checks that addresses leave no gap.
#[derive(Default)]
pub(crate) struct Scanner {
    comments: Comments,
    next_address: Option<u64>,
}

impl Scanner {
    /// The line without its comments.
    pub(crate) fn code(&mut self, line: &str) -> String {
        let mut code = self.comments.strip(line);
        let kept = without_comment(&code).split("//").next().unwrap_or_default();
        code.truncate(kept.split("--").next().unwrap_or_default().len());
        code
    }

    /// Passes each word of a line's [`Scanner::code`] to `take`.
    pub(crate) fn words(
        &mut self,
        code: &str,
        line: u64,
        radix: u32,
        mut take: impl FnMut(Word),
    ) -> Result<(), String> {
        for cell in cells(code) {
            if let Some(address) = cell.strip_prefix('@').or(cell.strip_suffix(':')) {
                let address = u64::from_str_radix(&address.replace('_', ""), 16).ok();
                if address.is_none() || self.next_address.is_some_and(|next| Some(next) != address)
                {
                    let cause = "is not the address of the next word; a gap or a jump is not read";
                    return Err(format!("`{}` {cause}", excerpt(cell)));
                }
                self.next_address = address;
                continue;
            }
            let kind = if radix == 2 { "binary" } else { "hexadecimal" };
            let word = word_of(cell, line, radix);
            take(word.ok_or_else(|| format!("`{}` is not a {kind} word", excerpt(cell)))?);
            self.next_address = Some(self.next_address.unwrap_or(0).saturating_add(1));
        }
        Ok(())
    }
}

pub(crate) fn cells(code: &str) -> impl Iterator<Item = &str> {
    code.split(|it: char| it.is_whitespace() || ",;[]{}()`".contains(it))
        .filter(|it| !it.is_empty())
}

fn word_of(cell: &str, line: u64, radix: u32) -> Option<Word> {
    let quoted =
        || Word::digits(line, cell.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])?, radix);
    Word::digits(line, cell, radix).or_else(quoted).or_else(|| Word::literal(line, cell))
}

/// Whether a line holds nothing but words and addresses.
pub(crate) fn is_words(code: &str, radix: u32) -> bool {
    cells(code).all(|cell| {
        cell.starts_with('@') || word_of(cell.trim_end_matches(':'), 0, radix).is_some()
    })
}

/// A whole file of words, below any titles.
pub(crate) fn read(origin: &str, text: &str, radix: u32) -> Result<Memory, InputError> {
    let (mut scanner, mut memory) = (Scanner::default(), Memory::default());
    for (line, content) in (1..).zip(text.lines()) {
        let (code, mut outcome) = (scanner.code(content), Ok(()));
        if memory.words.is_empty() && is_title(&code) {
            continue;
        }
        let scanned = scanner.words(&code, line, radix, |word| {
            if outcome.is_ok() {
                outcome = memory.push(word);
            }
        });
        scanned
            .and(outcome.map_err(|it| it.1))
            .map_err(|it| InputError::at_line(origin, line, it))?;
    }
    Ok(memory)
}

/// A line that starts with a name which no word, not even one with unknown bits, could be.
pub(crate) fn is_title(code: &str) -> bool {
    /// A lone cell of this length with one stray letter is a word.
    const LONG_WORD: usize = 12;
    let Some(first) = cells(code).next().map(|cell| cell.trim_matches('"')) else { return false };
    let is_stray = |letter: char| {
        letter.is_alphabetic() && !letter.is_ascii_hexdigit() && !"xXzZ".contains(letter)
    };
    let strays = first.matches(is_stray).count();
    let others = || cells(code).skip(1).map(|cell| cell.trim_matches('"'));
    let is_like_first =
        |cell: &str| cell.len() == first.len() && Word::digits(0, cell, 16).is_some();
    let is_mistyped = strays == 1
        && others().all(is_like_first)
        && (others().nth(1).is_some() || first.len() >= LONG_WORD);
    first.starts_with(char::is_alphabetic) && strays > 0 && !is_mistyped
}

pub(super) fn read_coe(text: &str) -> Result<Memory, Fault> {
    let (mut radix, mut memory, mut in_vector) = (None, Memory::default(), false);
    let mut key = String::new();
    for (line, content) in (1..).zip(text.lines()) {
        let mut rest = content.trim_start();
        // After a `;` comes a comment, unless it is the next keyword.
        while !rest.is_empty() && !rest.starts_with(';') {
            let (statement, after) =
                rest.split_once(';').map_or((rest, None), |(a, b)| (a, Some(b)));
            let mut value = statement;
            if let Some((name, given)) = statement.split_once('=') {
                (key, value) = (name.trim().to_lowercase(), given);
                in_vector = key.ends_with("vector") || key == "coefdata";
            }
            for cell in cells(value) {
                if key.ends_with("radix") {
                    radix = cell.parse().ok().filter(|it| [2, 8, 10, 16].contains(it));
                } else if in_vector {
                    let word = match radix.ok_or((
                        Some(line),
                        "has no radix of 2, 10 or 16 before its words".to_string(),
                    ))? {
                        10 => crate::cells::number(cell).map(|value| Word::number(line, value)),
                        radix => Word::digits(line, cell, radix),
                    };
                    let damaged = || {
                        (
                            Some(line),
                            format!("`{}` is not a word in the file's radix", excerpt(cell)),
                        )
                    };
                    memory.push(word.ok_or_else(damaged)?)?;
                }
            }
            if in_vector && after.is_some() {
                return Ok(memory);
            }
            rest = after.filter(|it| it.contains('=')).unwrap_or_default().trim_start();
        }
    }
    Ok(memory)
}
