//! Files of channel LLRs, streamed a frame at a time.

mod arrays;
mod binary;
mod fit;
mod open;
mod pasted;
mod reading;
mod rows;
mod survey;
mod text;
mod word_layout;
mod words;

use std::path::Path;

use specsc_files::{Input, InputError, named_enum};

pub use reading::{Encoding, LlrForm, LlrReading, Packing};
pub use survey::{Quantization, Survey};

use crate::{file_and_name, reverse_index_bits};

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

/// A format and a sign. [`LlrReading`] can say more.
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
    survey: Survey,
    at_end: Option<AtEnd>,
}

type AtEnd = Box<dyn FnOnce(&Survey) + Send>;

impl LlrReading {
    /// Opens a file of frames of `n` LLRs. `-` is standard input, and `FILE:NAME` one array.
    pub fn open(&self, path: &Path, n: usize) -> Result<LlrReader, InputError> {
        let (file, name) = file_and_name(path);
        Self { name: name.or(self.name.clone()), ..self.clone() }.read(Input::open(&file)?, n)
    }

    pub fn read(&self, input: Input, n: usize) -> Result<LlrReader, InputError> {
        let (origin, scale) = (input.origin().to_string(), self.scale.unwrap_or(1.0));
        if !(1e-30..=1e30).contains(&scale) {
            return Err(InputError::new(
                "--llr-scale",
                "the limits are 1e-30 to 1e30; --negate-llr changes the sign",
            ));
        }
        let code = self.code.clone().filter(|code| code.n() == n);
        // The rows are judged as they are stored.
        let stored = code.as_ref().filter(|_| self.bit_reversed).and_then(|code| {
            let mut mask = code.mask().to_vec();
            reverse_index_bits(&mut mask);
            crate::Code::from_mask(mask).ok()
        });
        let mut notes = Vec::new();
        let frames = open::frames(
            input,
            n,
            &Self { code: stored.or(code.clone()), ..self.clone() },
            &mut notes,
        )?;
        let notes = notes.iter().map(|note| format!("{origin}: {note}")).collect();
        let survey = Survey::new(&origin, code, scale, self.bit_reversed);
        Ok(LlrReader {
            frames,
            origin,
            notes,
            negate: self.negate,
            frames_read: 0,
            survey,
            at_end: None,
        })
    }
}

impl Drop for LlrReader {
    fn drop(&mut self) {
        if let Some(report) = self.at_end.take() {
            report(&self.survey);
        }
    }
}

impl LlrReader {
    /// Opens a file of frames of `n` LLRs; `-` is standard input.
    pub fn open(path: &Path, n: usize, options: LlrOptions) -> Result<Self, InputError> {
        LlrReading::from(options).open(path, n)
    }

    pub fn new(input: Input, n: usize, options: LlrOptions) -> Result<Self, InputError> {
        LlrReading::from(options).read(input, n)
    }

    /// What the frames read so far are like.
    pub fn survey(&mut self) -> &mut Survey {
        &mut self.survey
    }

    /// Calls `report` when the reader is dropped, unless reading has failed.
    pub fn at_end(&mut self, report: impl FnOnce(&Survey) + Send + 'static) {
        self.at_end = Some(Box::new(report));
    }

    /// What was skipped or worked out, for the user to see.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Appends up to `most` frames, fewer only at the end, and returns how many. A file with no
    /// frame is an error. Never yields NaN or −0.
    pub fn read_frames(&mut self, out: &mut Vec<f32>, most: usize) -> Result<usize, InputError> {
        self.append(out, most).inspect_err(|_| self.at_end = None)
    }

    fn append(&mut self, out: &mut Vec<f32>, most: usize) -> Result<usize, InputError> {
        let factor = (if self.negate { -1.0 } else { 1.0 } * self.survey.scale) as f32;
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
            let frame = &mut out[start..];
            self.survey.add_as_stored(frame);
            frame.iter_mut().for_each(|llr| *llr = 0.0 + factor * *llr);
            if self.survey.bit_reversed {
                reverse_index_bits(frame);
            }
            self.survey.add_as_decoded(frame);
            self.frames_read += 1;
        }
        Ok(most)
    }
}
