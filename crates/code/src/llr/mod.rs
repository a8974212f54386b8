//! Files of channel LLRs, one frame a row.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use specsc_files::InputError;

use crate::named::named_enum;

named_enum! {
    /// How an LLR file is stored.
    LlrFormat, "LLR format" {
        /// One frame a row.
        Text = "text",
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

/// Streams the frames of an LLR file.
pub struct LlrReader {
    lines: io::Lines<BufReader<Box<dyn Read + Send>>>,
    origin: String,
    n: usize,
    line: u64,
    sign: f32,
}

impl LlrReader {
    /// Opens a file of frames of `n` LLRs; `-` is standard input.
    pub fn open(path: &Path, n: usize, options: LlrOptions) -> Result<Self, InputError> {
        let origin = path.display().to_string();
        let source: Box<dyn Read + Send> = if origin == "-" {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path).map_err(|error| InputError::new(&origin, error))?)
        };
        let sign = if options.negate { -1.0 } else { 1.0 };
        Ok(Self { lines: BufReader::new(source).lines(), origin, n, line: 0, sign })
    }

    /// Appends up to `most` frames, fewer only at the end, and returns how many. Never yields NaN.
    pub fn read_frames(&mut self, out: &mut Vec<f32>, most: usize) -> Result<usize, InputError> {
        let start = out.len();
        for line in self.lines.by_ref().take(most) {
            self.line += 1;
            let refuse = |cause: String| InputError::at_line(&self.origin, self.line, cause);
            let (line, before) = (line.map_err(|error| refuse(error.to_string()))?, out.len());
            for word in line.split([',', ' ', '\t']).filter(|word| !word.is_empty()) {
                let value = word.parse::<f32>().ok().filter(|value| !value.is_nan());
                out.push(self.sign * value.ok_or_else(|| refuse(format!("`{word}` is no LLR")))?);
            }
            if out.len() - before != self.n {
                return Err(refuse(format!("has {} values, not {}", out.len() - before, self.n)));
            }
        }
        if self.line == 0 {
            return Err(InputError::new(&self.origin, "has no frame"));
        }
        Ok((out.len() - start) / self.n)
    }
}
