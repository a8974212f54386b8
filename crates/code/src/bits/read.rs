use std::collections::VecDeque;
use std::path::Path;

use specsc_files::{Input, InputError, TextLines, decode_text, excerpt, not_text, tidy_text};

use super::digits::{bit_of, bits_of_cell, bits_of_word, is_title};
use crate::archive::{Array, Opened, Wanted, file_and_name, read_whole};
use crate::cells::{Comma, cells};
use crate::frames::{self, Frames};
use crate::memory::bare::Scanner;
use crate::memory::{MAX_TEXT_BYTES, Syntax};
use crate::npy::{self, Header};

const MAX_ARRAY_BYTES: u64 = 1 << 30;
const MAX_TITLE_LINES: u64 = 100;
/// A wider row, or one of half a frame, is more likely a frame of another code than a piece of one.
const WIDEST_PIECE: usize = 32;

/// Streams the rows of a file of bits.
pub struct BitReader {
    origin: String,
    width: usize,
    /// `None` for a file that was read whole.
    lines: Option<TextLines>,
    /// The rows of an array, in place of lines.
    array: Option<Box<dyn Frames>>,
    scanner: Scanner,
    /// The number of bits in the first line that has any.
    first_line_bits: Option<usize>,
    has_labels: bool,
    /// An array has an axis as long as a frame.
    has_frame_axis: bool,
    bits: VecDeque<bool>,
    rows_read: u64,
    notes: Vec<String>,
}

impl BitReader {
    /// Opens a file of rows of `width` bits. `-` is standard input, and `FILE:NAME` one array.
    pub fn open(path: &Path, width: usize) -> Result<Self, InputError> {
        let (file, name) = file_and_name(path);
        Self::new(Input::open(&file)?, width, name.as_deref())
    }

    pub fn new(input: Input, width: usize, name: Option<&str>) -> Result<Self, InputError> {
        let (origin, head) = (input.origin().to_string(), input.head().to_vec());
        let refuse = |cause: String| InputError::new(&origin, cause);
        let (scanner, bits, notes) = Default::default();
        let mut reader = Self {
            origin: origin.clone(),
            width,
            lines: None,
            array: None,
            scanner,
            first_line_bits: None,
            has_labels: false,
            has_frame_axis: false,
            bits,
            rows_read: 0,
            notes,
        };
        let wanted = Wanted {
            name,
            shape_suits: &|header| frames_are_columns(header, width).is_ok(),
            values_suit: |values| values.iter().all(|&value| bit_of(value).is_ok()),
            usual_names: &["bit", "payload", "msg", "message"],
        };
        let mut input = match wanted.open(input)? {
            Opened::Other(input) => input,
            Opened::Array(array) => {
                let Array { name, header, data, beside, .. } = *array;
                reader.notes.push(format!("{origin}: read `{}`{beside}", excerpt(&name)));
                return reader.with_array(data, header);
            }
        };
        if head.starts_with(npy::MAGIC) {
            let header = Header::read(&mut input).map_err(refuse)?;
            return reader.with_array(input, header);
        } else if head.iter().all(|&byte| byte <= 1) {
            // A byte a bit, as GNU Radio writes them.
            let bytes = read_whole(input, MAX_ARRAY_BYTES)?;
            reader.bits = bytes
                .iter()
                .map(|&byte| bit_of(byte.into()))
                .collect::<Result<_, _>>()
                .map_err(refuse)?;
        } else if let Some(what) = not_text(&head) {
            return Err(refuse(format!("is {what}; save the bits as text or .npy")));
        } else if let Some(syntax) =
            Syntax::of(&tidy_text(&decode_text(&head))).or(name.map(|_| Syntax::Source))
        {
            let text = decode_text(&read_whole(input, MAX_TEXT_BYTES)?);
            for word in syntax.read(&origin, &tidy_text(&text), name, None)?.words {
                let at_line = |cause| InputError::at_line(&origin, word.line, cause);
                reader.bits.extend(bits_of_word(&word, width).map_err(at_line)?);
            }
        } else {
            reader.lines = Some(input.into_lines());
            reader.fill()?;
        }
        Ok(reader)
    }

    fn with_array(mut self, data: Input, header: Header) -> Result<Self, InputError> {
        let are_columns = frames_are_columns(&header, self.width)
            .map_err(|cause| InputError::new(&self.origin, cause))?;
        self.has_frame_axis = header.shape.contains(&(self.width as u64));
        self.array = Some(frames::of_array(data, header, self.width, are_columns)?);
        self.fill().map(|()| self)
    }

    /// What was skipped or worked out, for the user to see.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether the file's own rows are as wide as a frame.
    pub fn has_a_frame_a_row(&self) -> bool {
        self.has_frame_axis || self.first_line_bits == Some(self.width)
    }

    /// The next row, or `None` at the end. A file with no row is an error.
    pub fn next_row(&mut self) -> Result<Option<Vec<bool>>, InputError> {
        self.fill()?;
        let (count, width) = (self.bits.len(), self.width);
        let cause = match (count, self.rows_read) {
            _ if count >= width => {
                self.rows_read += 1;
                return Ok(Some(self.bits.drain(..width).collect()));
            }
            (0, 0) => "has no bits".into(),
            (0, _) => return Ok(None),
            _ => format!("the last frame has {count} of its {width} bits"),
        };
        Err(self
            .lines
            .as_ref()
            .map_or_else(|| InputError::new(&self.origin, &cause), |it| it.error(&cause)))
    }

    fn fill(&mut self) -> Result<(), InputError> {
        if let Some(array) = self.array.as_mut().filter(|_| self.bits.is_empty()) {
            let mut values = Vec::new();
            array.next_frame(&mut values)?;
            let bits: Result<_, _> = values.into_iter().map(|value| bit_of(value.into())).collect();
            self.bits = bits.map_err(|cause| InputError::new(&self.origin, cause))?;
        }
        while self.bits.len() < self.width {
            let Some(lines) = &mut self.lines else { break };
            let Some(line) = lines.next_line()? else { break };
            let number = lines.number();
            self.add_line(&line, number)
                .map_err(|cause| InputError::at_line(&self.origin, number, cause))?;
        }
        Ok(())
    }

    fn add_line(&mut self, line: &str, line_number: u64) -> Result<(), String> {
        let (code, width) = (self.scanner.code(line), self.width);
        let data =
            code.rsplit_once('=').filter(|it| it.1.contains(['[', '{'])).map_or(&*code, |it| it.1);
        let data = data.trim_end().trim_end_matches("...");
        let all = || {
            cells(data, Comma::Separator)
                .filter(|it| !it.starts_with('@') && !it.ends_with("array"))
        };
        if all().next().is_none() {
            return Ok(());
        }
        if self.first_line_bits.is_none() && line_number <= MAX_TITLE_LINES {
            let numbers_the_columns = width > 2 && all().eq((0..width).map(|it| it.to_string()));
            if is_title(all, width) || numbers_the_columns {
                self.has_labels = data.starts_with(',');
                self.notes.push(format!(
                    "{}: line {line_number} is skipped as a heading: `{}`",
                    self.origin,
                    excerpt(line.trim())
                ));
                return Ok(());
            }
        }
        let before = self.bits.len();
        for cell in all().skip(self.has_labels.into()) {
            self.bits.extend(bits_of_cell(cell, width)?);
        }
        let count = self.bits.len() - before;
        if self.first_line_bits.is_none() && count != width {
            self.notes.push(format!("{}: line {line_number} has {count} bits, so every {width} bits are taken as a frame", self.origin));
        }
        let first = *self.first_line_bits.get_or_insert(count);
        // A frame is a line, or is wrapped over short lines, or one line has all frames.
        let is_right = match first {
            _ if first == width => count == width,
            _ if first > width => count.is_multiple_of(width) && self.rows_read == 0,
            _ => {
                before + count <= width
                    && count <= first
                    && first <= WIDEST_PIECE
                    && (first == 1 || 2 * first < width)
            }
        };
        if is_right {
            return Ok(());
        }
        let count = if first > width { first } else { count };
        Err(format!("has {count} bits in a row, but a frame has {width}"))
    }
}

/// Whether a frame runs along an array's first axis; or why the array holds no frames.
fn frames_are_columns(header: &Header, width: usize) -> Result<bool, String> {
    let (shape, width) = (header.shape_text(), width as u64);
    match header.shape[..] {
        [] | [_] if header.count().is_multiple_of(width) => Ok(false),
        [] | [_] => Err(format!("has {} values, but a frame has {width} bits", header.count())),
        [.., last] if last == width => Ok(false),
        [first, ..] if first == width => Ok(true),
        _ => Err(format!("is a {shape} array, but a frame has {width} bits")),
    }
}
