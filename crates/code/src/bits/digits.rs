//! The ways to write bits in a cell, and telling a damaged row of them from a heading.

use specsc_files::excerpt;

use crate::cells::{is_meant_as_number, number};
use crate::memory::Word;

pub(super) fn bit_of(value: f64) -> Result<bool, String> {
    if value == 0.0 || value == 1.0 {
        Ok(value == 1.0)
    } else {
        Err(format!("has the value {value}, but a bit is 0 or 1"))
    }
}

pub(super) fn bits_of_cell(cell: &str, width: usize) -> Result<Vec<bool>, String> {
    let truth = || ["false", "true"].iter().position(|word| cell.eq_ignore_ascii_case(word));
    if cell.bytes().all(|byte| matches!(byte, b'0' | b'1' | b'_')) {
        return Ok(cell.bytes().filter(|&byte| byte != b'_').map(|byte| byte == b'1').collect());
    }
    if let Some(word) = Word::literal(0, cell) {
        return bits_of_word(&word, width);
    }
    let value = number::<f64>(cell).or_else(|| truth().map(|bit| bit as f64));
    let not_bits = || {
        format!(
            "`{}` is not made of the digits 0 and 1; write 0x before a hexadecimal word",
            excerpt(cell)
        )
    };
    value.and_then(|value| bit_of(value).ok()).map(|bit| vec![bit]).ok_or_else(not_bits)
}

/// The bits as they are written, less the zeros that pad a frame to whole hexadecimal digits.
pub(super) fn bits_of_word(word: &Word, width: usize) -> Result<Vec<bool>, String> {
    let Some(bits) = word.bits() else {
        return Ok(vec![bit_of(word.to_number().unwrap_or(f64::NAN))?]);
    };
    let padding = if bits.len() == width.next_multiple_of(4) { bits.len() - width } else { 0 };
    Ok(bits[if bits[..padding].contains(&true) { 0 } else { padding }..].into())
}

/// A first frame with a typing error in it must be refused, not skipped.
pub(super) fn is_title<'a, I: Iterator<Item = &'a str>>(
    cells: impl Fn() -> I,
    width: usize,
) -> bool {
    let Some(first) = cells().next() else { return false };
    let starts_as_bits = is_meant_as_number(first)
        || bits_of_cell(first, width).is_ok()
        || first.chars().all(|letter| letter.is_ascii_hexdigit() || letter == 'x')
        || first == "fail";
    let letters = || cells().flat_map(str::chars).filter(|letter| letter.is_alphanumeric());
    let mostly_digits =
        2 * letters().filter(|letter| matches!(letter, '0' | '1')).count() > letters().count();
    let readable = cells().filter(|cell| bits_of_cell(cell, width).is_ok()).count();
    // Names such as `u0` and `b10` start alike, and titles such as `Run 101` are short.
    let is_long = 2 * letters().count() > width;
    let is_numbered_name =
        |cell: &str| cell.starts_with(char::is_alphabetic) && cell.ends_with(char::is_numeric);
    let names_columns = cells().count() > 1 && cells().all(is_numbered_name);
    let is_damaged = is_long && !names_columns && (mostly_digits || 2 * readable > cells().count());
    let is_like_a_bit = |letter: &char| "01OoIl".contains(*letter);
    let is_mistyped = letters().count() == width
        && !names_columns
        && 4 * letters().filter(is_like_a_bit).count() >= 3 * width;
    !starts_as_bits && !is_damaged && !is_mistyped
}
