//! Which kind of file this is, and the reader for it.

use specsc_files::{Input, InputError, decode_text, not_text, tidy_text};

use super::word_layout::MAX_LLR_BITS;
use super::words::{self, Unsigned, Words};
use super::{LlrForm, LlrReading, arrays, binary, text};
use crate::archive::{Opened, read_whole};
use crate::frames::{self, Frames};
use crate::memory::{MAX_TEXT_BYTES, Syntax};
use crate::npy;

pub(super) fn frames(
    input: Input,
    n: usize,
    reading: &LlrReading,
    notes: &mut Vec<String>,
) -> Result<Box<dyn Frames>, InputError> {
    if is_blank(&input, reading.form) {
        return Err(InputError::new(input.origin(), "has no frame"));
    }
    if reading.bits.is_some_and(|bits| !(2..=MAX_LLR_BITS).contains(&bits)) {
        return Err(InputError::new("--llr-bits", format!("the limits are 2 to {MAX_LLR_BITS}")));
    }
    if reading.bit_reversed && !n.is_power_of_two() {
        return Err(InputError::new(
            "--llr-bit-reversed",
            format!("needs frames of a power of two, not of {n}"),
        ));
    }
    let origin = input.origin().to_string();
    let refuse = |cause: String| InputError::new(&origin, cause);
    let mut stored_bits = None;
    let frames = match arrays::open(input, n, reading)? {
        Opened::Array(array) => arrays::frames(*array, n, reading, notes)?,
        Opened::Other(input) => {
            match form_of(&input, reading.form).map_err(refuse)?.raw_element() {
                Some(element) => {
                    if element.is_unsigned() && reading.encoding.is_none() {
                        return Err(refuse(
                            "holds unsigned bytes, but an LLR has a sign; give --llr-encoding"
                                .into(),
                        ));
                    }
                    notes
                        .extend(reading.form.is_none().then(|| "read as raw 32-bit floats".into()));
                    stored_bits = Some(8 * element.size);
                    frames::of_raw(input, n, element)
                }
                None if input.head().starts_with(npy::MAGIC)
                    || reading.form == Some(LlrForm::Npy) =>
                {
                    binary::npy_frames(input, n, reading)?
                }
                None => match from_text(input, n, reading, notes)? {
                    (frames, true) => return Ok(frames),
                    (frames, false) => frames,
                },
            }
        }
    };
    match (reading.encoding, reading.bits.or(stored_bits), reading.packing) {
        (_, _, Some(_)) => Err(refuse(
            "holds numbers, and --llr-packing is for binary and hexadecimal words".into(),
        )),
        (Some(encoding), Some(bits), _) => {
            Ok(Box::new(Unsigned { origin, frames, encoding, bits }))
        }
        (None, _, _) if reading.bits.is_none() => Ok(frames),
        _ => Err(refuse(
            "holds numbers; to take them as words, give both --llr-encoding and --llr-bits".into(),
        )),
    }
}

/// Raw numbers may have the bytes of spaces and line ends.
fn is_blank(input: &Input, form: Option<LlrForm>) -> bool {
    let is_raw = form.and_then(LlrForm::raw_element).is_some();
    let has_only_spaces =
        || input.is_all_head() && tidy_text(&decode_text(input.head())).trim().is_empty();
    input.head().is_empty() || (!is_raw && has_only_spaces())
}

/// The frames, and whether they were words, to which the encoding has been applied.
fn from_text(
    input: Input,
    n: usize,
    reading: &LlrReading,
    notes: &mut Vec<String>,
) -> Result<(Box<dyn Frames>, bool), InputError> {
    let origin = input.origin().to_string();
    let syntax = Syntax::of(&tidy_text(&decode_text(input.head())));
    let syntax = syntax.filter(|it| {
        *it != Syntax::Source
            || !matches!(reading.form, Some(LlrForm::Text | LlrForm::Stream | LlrForm::Columns))
    });
    if let Some(syntax) = syntax.or(reading.name.as_ref().map(|_| Syntax::Source)) {
        let text = decode_text(&read_whole(input, MAX_TEXT_BYTES)?);
        let memory = syntax.read(&origin, &tidy_text(&text), reading.name.as_deref(), None)?;
        let are_words = memory.words.iter().any(|word| word.width() > 0);
        let source = words::from_memory(memory, notes);
        let frames = match are_words {
            true => Words::new(&origin, source, n, reading, notes)?,
            false => Words::of_numbers(&origin, source, n),
        };
        return Ok((Box::new(frames), are_words));
    }
    let radix = match reading.form {
        Some(LlrForm::Bin) => Some(2),
        Some(LlrForm::Hex) => Some(16),
        Some(_) => None,
        None => words::radix_of(input.head(), input.is_all_head(), reading.skip_lines),
    };
    let mut lines = input.into_lines();
    for _ in 0..reading.skip_lines {
        if lines.next_line()?.is_none() {
            break;
        }
    }
    Ok(match radix {
        Some(radix) => (
            Box::new(Words::new(&origin, words::from_lines(lines, radix), n, reading, notes)?),
            true,
        ),
        None => (Box::new(text::Text::new(lines, n, reading, notes)?), false),
    })
}

fn form_of(input: &Input, given: Option<LlrForm>) -> Result<LlrForm, String> {
    let head = input.head();
    if head.starts_with(npy::MAGIC) {
        return match given {
            None | Some(LlrForm::Npy | LlrForm::Columns) => Ok(LlrForm::Npy),
            Some(other) => Err(format!("is a .npy file, but --llr-format says {other}")),
        };
    }
    // A short run of floats may have no byte that text lacks, but then it has few digits.
    let is_digits = |byte: &&u8| b"0123456789.,;- \t\r\n\0".contains(byte);
    let digits = head.iter().filter(is_digits).count();
    let is_text = not_text(head).is_none() && (2 * digits > head.len() || head.is_ascii());
    let is_floats = !is_text && binary::looks_like_floats(head);
    let is_raw = |form: LlrForm| form.raw_element().is_some();
    let has_digit = head.iter().any(u8::is_ascii_digit);
    match (given, not_text(head)) {
        (Some(form), Some(what)) if !is_raw(form) && form != LlrForm::Npy => {
            Err(format!("is {what}, not text"))
        }
        (Some(form), None)
            if is_raw(form) && is_text && digits == head.len() && digits >= 16 && has_digit =>
        {
            Err(format!("is text, but --llr-format says {form}"))
        }
        (Some(form), _) => Ok(form),
        (None, _) if is_floats => Ok(LlrForm::F32),
        (None, None) if is_text || has_digit => Ok(LlrForm::Text),
        (None, Some(what)) if what.contains("gzip") => Err(format!(
            "is {what}, as from Octave's `save -z`; unpack it with `gzip -dc`, into a file or into \
             `--llr -`"
        )),
        (None, what) => Err(format!(
            "is {}. If it is raw numbers, name their type: --llr-format int8, uint8, int16, int32, \
             int16-be, int32-be or f64, or --llr-format f32. Else save the LLRs as text or .npy",
            what.unwrap_or("binary data")
        )),
    }
}
