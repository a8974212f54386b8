//! Input that is streamed, not held whole.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::text::{HEAD_BYTES, decode_bytes, utf16_of};
use crate::{InputError, tidy_text};

const MAX_LINE_BYTES: usize = 64 << 20;

type Stream = Box<dyn Read + Send>;

/// A file or a pipe whose start can be looked at before it is read.
pub struct Input {
    origin: String,
    bytes: io::Chain<Cursor<Vec<u8>>, Stream>,
}

impl Input {
    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Self, InputError> {
        if path == Path::new("-") {
            return Self::new("standard input", io::stdin());
        }
        let origin = path.display().to_string();
        Self::new(&origin, File::open(path).map_err(|e| InputError::unreadable(&origin, e))?)
    }

    /// `origin` is its name in errors.
    pub fn new(origin: &str, mut source: impl Read + Send + 'static) -> Result<Self, InputError> {
        let mut head = Vec::new();
        let filled = source.by_ref().take(HEAD_BYTES as u64).read_to_end(&mut head);
        filled.map_err(|error| InputError::unreadable(origin, error))?;
        // A terminal would wait for more if it were read again after its end.
        let rest: Stream =
            if head.len() < HEAD_BYTES { Box::new(io::empty()) } else { Box::new(source) };
        Ok(Self { origin: origin.into(), bytes: Cursor::new(head).chain(rest) })
    }

    pub fn origin(&self) -> &str {
        &self.origin
    }

    /// The first few thousand bytes.
    pub fn head(&self) -> &[u8] {
        self.bytes.get_ref().0.get_ref()
    }

    /// Whether [`Input::head`] is all of it.
    pub fn is_all_head(&self) -> bool {
        self.head().len() < HEAD_BYTES
    }

    pub fn into_lines(self) -> TextLines {
        let text: Stream = match utf16_of(self.head()) {
            None => Box::new(self.bytes),
            utf16 => Box::new(DecodeReaderBytesBuilder::new().encoding(utf16).build(self.bytes)),
        };
        let text = BufReader::with_capacity(1 << 16, text);
        TextLines { origin: self.origin, text, number: 0, after_return: false, line: Vec::new() }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer)
    }
}

/// The lines of an [`Input`], decoded as [`crate::decode_text`] and [`tidy_text`] do.
pub struct TextLines {
    origin: String,
    text: BufReader<Stream>,
    number: u64,
    after_return: bool,
    line: Vec<u8>,
}

impl TextLines {
    /// The next line, without its ending.
    pub fn next_line(&mut self) -> Result<Option<String>, InputError> {
        self.line.clear();
        loop {
            let buffer = match self.text.fill_buf() {
                Ok([]) if self.line.is_empty() => return Ok(None),
                Ok([]) => break,
                Ok(buffer) => buffer,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(InputError::unreadable(&self.origin, error)),
            };
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.text.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let length = end.unwrap_or(buffer.len());
            if self.line.len() + length > MAX_LINE_BYTES {
                let cause = format!("is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20);
                return Err(InputError::at_line(&self.origin, self.number + 1, cause));
            }
            self.line.extend_from_slice(&buffer[..length]);
            self.after_return = buffer.get(length) == Some(&b'\r');
            self.text.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                break;
            }
        }
        self.number += 1;
        Ok(Some(tidy_text(&decode_bytes(&self.line)).into_owned()))
    }

    /// The number of the last line read, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// An error at the last line read.
    pub fn error(&self, cause: impl std::fmt::Display) -> InputError {
        self.error_at(self.number, cause)
    }

    pub fn error_at(&self, line: u64, cause: impl std::fmt::Display) -> InputError {
        InputError::at_line(&self.origin, line, cause)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{decode_text, not_text};

    #[test]
    fn streamed_and_whole_text_agree_in_every_encoding_and_line_ending() {
        let long = "7,".repeat(50_000);
        let lines = ["# café", "", &long, "last"];
        for ending in ["\n", "\r\n", "\r"] {
            let text = lines.join(ending);
            let marked = format!("\u{feff}{text}");
            let mut files = vec![text.chars().map(|latin1| latin1 as u8).collect::<Vec<u8>>()];
            for text in [&text, &marked] {
                files.push(text.clone().into_bytes());
                files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
                files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            }
            for bytes in files {
                assert_eq!(not_text(&bytes), None);
                assert!(decode_text(&bytes) == lines.join("\n"));
                let mut streamed = Input::new("x", Cursor::new(bytes)).unwrap().into_lines();
                assert!(std::iter::from_fn(|| streamed.next_line().unwrap()).eq(lines));
            }
        }
    }

    #[test]
    fn an_endless_line_is_refused() {
        let mut lines = Input::new("x", io::repeat(b'1')).unwrap().into_lines();
        let error = lines.next_line().unwrap_err();
        assert_eq!(error.to_string(), "x, line 1: is longer than the limit of 64 MiB");
    }
}
