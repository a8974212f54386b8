//! Files of channel LLRs, streamed a frame at a time.

mod arrays;
mod binary;
mod columns;
pub(crate) mod fit;
mod layout;
mod open;
mod pasted;
mod reading;
mod rows;
mod square;
mod survey;
mod text;
mod word_layout;
mod words;

use std::path::Path;

use specsc_files::{Input, InputError};

pub use reading::{Encoding, LlrForm, LlrFormat, LlrOptions, LlrReading, Packing};
pub use survey::{Quantization, Survey};

use self::fit::Recovery;
use self::square::Square;
use crate::frames::Frames;
use crate::{file_and_name, reverse_index_bits};

/// Streams the frames of an LLR file.
pub struct LlrReader {
    frames: Box<dyn Frames>,
    origin: String,
    notes: Vec<String>,
    negate: bool,
    frames_read: u64,
    survey: Survey,
    at_end: Option<AtEnd>,
    matching: Option<Matching>,
}

/// The two lengths of a rate-matched frame.
#[derive(Clone, Copy)]
struct Matching {
    sent: usize,
    recovered: usize,
}

impl Matching {
    /// The readers call a frame's length N, but here it is E.
    fn reword(this: Option<Self>, error: InputError) -> InputError {
        let Some(Self { sent, recovered }) = this else { return error };
        let cause = error.cause.replace(&format!("N = {sent}"), &format!("E = {sent}"));
        if cause == error.cause {
            return error;
        }
        let hint = format!(
            "After rate recovery a frame has the mother length, {recovered}; for that give --llr-recovered"
        );
        InputError { cause: format!("{cause}. {hint}"), ..error }
    }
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
        let matching =
            self.recovery.as_ref().map(|recovery| Matching { sent: n, recovered: recovery.length });
        let matching = matching.filter(|matching| matching.recovered != n);
        let mut notes = Vec::new();
        let frames = open::frames(
            input,
            n,
            &Self { code: stored.or(code.clone()), ..self.clone() },
            &mut notes,
        )
        .map_err(|error| Matching::reword(matching, error))?;
        let notes = notes.iter().map(|note| format!("{origin}: {note}")).collect();
        let unmatched = code.clone().map(|code| Recovery::new(code, 1, <[f32]>::to_vec));
        let mut survey = Survey::new(&origin, code, scale, self.bit_reversed);
        let is_by_columns = self.form == Some(LlrForm::Columns);
        survey.square = Square::new(self.recovery.clone().or(unmatched), n, is_by_columns);
        Ok(LlrReader {
            frames,
            origin,
            notes,
            negate: self.negate,
            frames_read: 0,
            survey,
            at_end: None,
            matching,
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
        let count = self.append(out, most).inspect_err(|_| self.at_end = None);
        count.map_err(|error| Matching::reword(self.matching, error))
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
            self.survey.square.add(frame);
            if self.survey.bit_reversed {
                reverse_index_bits(frame);
            }
            self.survey.add_as_decoded(frame);
            self.frames_read += 1;
        }
        Ok(most)
    }
}
