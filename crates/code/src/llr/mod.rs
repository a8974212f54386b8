//! Files of channel LLRs, streamed a frame at a time.

mod binary;
mod text;

use std::path::Path;

use specsc_files::{Input, InputError, named_enum, not_text};

use crate::npy;

named_enum! {
    /// How an LLR file is stored.
    LlrFormat, "LLR format" {
        /// One frame a row, or one value a line.
        Text = "text",
        /// A NumPy array whose last axis is N.
        Npy = "npy",
        /// Little-endian 32-bit floats and nothing else, as GNU Radio writes them.
        F32 = "f32",
    }
}

/// What the user said about an LLR file.
#[derive(Debug, Clone, Copy, Default)]
pub struct LlrOptions {
    /// `None` works it out from the file.
    pub format: Option<LlrFormat>,
    /// The file's LLRs are positive for a 1.
    pub negate: bool,
}

trait Frames: Send {
    /// Appends N values, or returns false at the end.
    fn next_frame(&mut self, out: &mut Vec<f32>) -> Result<bool, InputError>;
}

/// Streams the frames of an LLR file.
pub struct LlrReader {
    frames: Box<dyn Frames>,
    origin: String,
    notes: Vec<String>,
    negate: bool,
    frames_read: u64,
}

impl LlrReader {
    /// Opens a file of frames of `n` LLRs; `-` is standard input.
    pub fn open(path: &Path, n: usize, options: LlrOptions) -> Result<Self, InputError> {
        Self::new(Input::open(path)?, n, options)
    }

    pub fn new(input: Input, n: usize, options: LlrOptions) -> Result<Self, InputError> {
        let origin = input.origin().to_string();
        let format = format_of(&input, options.format).map_err(|e| InputError::new(&origin, e))?;
        let mut notes = Vec::new();
        let frames: Box<dyn Frames> = match format {
            LlrFormat::Text => Box::new(text::Rows::new(input, n, &mut notes)?),
            LlrFormat::Npy => binary::npy_frames(input, n)?,
            LlrFormat::F32 => binary::raw_frames(input, n),
        };
        if format == LlrFormat::F32 && options.format.is_none() {
            notes.push("read as raw 32-bit floats".into());
        }
        let notes = notes.iter().map(|note| format!("{origin}: {note}")).collect();
        Ok(Self { frames, origin, notes, negate: options.negate, frames_read: 0 })
    }

    /// What was skipped or worked out, for the user to see.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Appends up to `most` frames, fewer only at the end, and returns how many. A file with no
    /// frame is an error. Never yields NaN or −0.
    pub fn read_frames(&mut self, out: &mut Vec<f32>, most: usize) -> Result<usize, InputError> {
        for count in 0..most {
            let start = out.len();
            if !self.frames.next_frame(out).inspect_err(|_| out.truncate(start))? {
                return match self.frames_read {
                    0 => Err(InputError::new(&self.origin, "has no frame")),
                    _ => Ok(count),
                };
            }
            if let Some(position) = out[start..].iter().position(|llr| llr.is_nan()) {
                out.truncate(start);
                let frame = self.frames_read;
                let cause = format!("value {position} of frame {frame} (both from 0) is NaN");
                return Err(InputError::new(&self.origin, cause));
            }
            for llr in &mut out[start..] {
                *llr = if self.negate { 0.0 - *llr } else { 0.0 + *llr };
            }
            self.frames_read += 1;
        }
        Ok(most)
    }
}

fn format_of(input: &Input, given: Option<LlrFormat>) -> Result<LlrFormat, String> {
    let head = input.head();
    if head.starts_with(npy::MAGIC) {
        return match given {
            None | Some(LlrFormat::Npy) => Ok(LlrFormat::Npy),
            Some(other) => Err(format!("is a .npy file, but --llr-format says {other}")),
        };
    }
    // A short run of floats may have no byte that text lacks, but then it has few digits.
    let is_digits = |byte: &&u8| b"0123456789.,;- \t\r\n\0".contains(byte);
    let digits = head.iter().filter(is_digits).count();
    let is_text = not_text(head).is_none() && (2 * digits > head.len() || head.is_ascii());
    let is_floats = !is_text && binary::looks_like_floats(head);
    match (given, not_text(head)) {
        (Some(LlrFormat::Text), Some(what)) => Err(format!("is {what}, not text")),
        (Some(LlrFormat::F32), None) if is_text && digits == head.len() && digits >= 16 => {
            Err("is text, but --llr-format says f32".into())
        }
        (Some(format), _) => Ok(format),
        (None, _) if is_floats => Ok(LlrFormat::F32),
        (None, None) => Ok(LlrFormat::Text),
        (None, Some(what)) => Err(format!(
            "is {what}; save the LLRs as text or .npy, or give --llr-format f32 if they really \
             are little-endian 32-bit floats"
        )),
    }
}
