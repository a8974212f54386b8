//! `--expect`: counting errors against the user's own bits.

use std::path::Path;

use specsc_code::BitReader;
use specsc_explore::Measurement;
use specsc_files::InputError;
use specsc_link::Link;

use crate::args::{LlrArgs, reverse_frames};
use crate::terminal::tell;

/// So many frames are checked for a wrong sign.
const SIGN_FRAMES: u64 = 64;

pub struct Expected<'a> {
    link: &'a Link,
    origin: String,
    reader: BitReader,
    /// The file has the sent bits, not the payloads.
    has_sent_bits: bool,
    /// They are in the order of the LLRs, which is bit-reversed.
    is_bit_reversed: bool,
    row: Vec<bool>,
    frames: u64,
    is_negated: bool,
    /// Of the first frames' comparisons: all, and those in which every sent bit is wrong.
    compared: u64,
    inverted: u64,
}

impl<'a> Expected<'a> {
    pub fn open(path: &Path, link: &'a Link, llr: &LlrArgs) -> Result<Self, InputError> {
        if path == "-" && llr.path() == Some(path) {
            return Err(InputError::new("--expect", "cannot share standard input with --llr"));
        }
        let may_be_sent =
            link.sent_bits() != link.payload_bits() && specsc_code::file_and_name(path).0.is_file();
        let as_width =
            |width| BitReader::open(path, width).ok().filter(BitReader::has_a_frame_a_row);
        let sent = (may_be_sent && as_width(link.payload_bits()).is_none())
            .then(|| as_width(link.sent_bits()))
            .flatten();
        let (has_sent_bits, origin) = (sent.is_some(), path.display().to_string());
        let reader = sent.map_or_else(|| BitReader::open(path, link.payload_bits()), Ok)?;
        tell("note", reader.notes());
        tell(
            "note",
            has_sent_bits
                .then(|| format!("{origin}: has the sent bits, so errors are counted in those")),
        );
        let is_bit_reversed = has_sent_bits && llr.is_bit_reversed();
        Ok(Self {
            link,
            origin,
            reader,
            has_sent_bits,
            is_bit_reversed,
            row: Vec::new(),
            frames: 0,
            is_negated: llr.is_negated(),
            compared: 0,
            inverted: 0,
        })
    }

    /// The number of bits in a frame that errors are counted in.
    pub fn width(&self) -> usize {
        if self.has_sent_bits { self.link.sent_bits() } else { self.link.payload_bits() }
    }

    /// Adds the errors of frame number `frame` to `errors`, and says whether it is wrong. Frames
    /// come in order, each any number of times.
    pub fn compare(
        &mut self,
        frame: u64,
        payload: &[bool],
        passed: bool,
        errors: &mut Measurement,
    ) -> Result<bool, InputError> {
        if frame == self.frames {
            let too_few =
                || InputError::new(&self.origin, format!("has {frame} frames, but --llr has more"));
            self.row = self.reader.next_row()?.ok_or_else(too_few)?;
            self.frames += 1;
            if self.is_bit_reversed {
                reverse_frames(&mut self.row, self.link.sent_bits())?;
            }
        }
        let sent = self.has_sent_bits.then(|| self.link.encode(payload));
        let pairs = sent.as_deref().unwrap_or(payload).iter().zip(&self.row);
        let wrong = pairs.filter(|(ours, theirs)| ours != theirs).count() as u128;
        // With a CRC, the search for a cause names the sign.
        if frame < SIGN_FRAMES && !self.link.has_check() {
            self.compared += 1;
            self.inverted += u64::from(wrong > 0 && self.is_inverse(payload));
        }
        errors.frames += 1;
        errors.frame_errors += u64::from(wrong > 0 || !passed);
        errors.bit_errors += wrong;
        errors.bit_error_squares += wrong * wrong;
        Ok(wrong > 0 || !passed)
    }

    /// The inverse of a codeword is one too, so LLRs of the wrong sign decode to it.
    fn is_inverse(&self, payload: &[bool]) -> bool {
        let encoded = (!self.has_sent_bits).then(|| self.link.encode(&self.row));
        let theirs = encoded.as_deref().unwrap_or(&self.row);
        self.link.encode(payload).iter().zip(theirs).all(|(ours, theirs)| ours != theirs)
    }

    /// The same for a frame's codewords, one segment after another.
    pub fn compare_codeword(
        &mut self,
        frame: u64,
        codeword: &[bool],
        errors: &mut Measurement,
    ) -> Result<bool, InputError> {
        let words: Vec<&[bool]> = codeword.chunks(self.link.code().n()).collect();
        let passing = self.link.payload(&words);
        let passed = passing.is_some();
        self.compare(
            frame,
            &passing.unwrap_or_else(|| self.link.unchecked_payload(&words)),
            passed,
            errors,
        )
    }

    pub fn finish(&mut self) -> Result<(), InputError> {
        let verb = if self.is_negated { "leave out" } else { "give" };
        let sign = (2 * self.inverted > self.compared).then(|| {
            format!(
                "{}: most frames decode to the inverse of the expected codeword, as LLRs of the \
                 opposite sign do; {verb} --negate-llr",
                self.origin
            )
        });
        tell("warning", sign);
        let too_many = format!("has more frames than the {} of --llr", self.frames);
        self.reader.next_row()?.map_or(Ok(()), |_| Err(InputError::new(&self.origin, too_many)))
    }
}
