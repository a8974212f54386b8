//! From given LLRs to payloads, with no cycles counted.

use std::io;

use rayon::prelude::*;
use specsc_decoder::{BLOCK_FRAMES, Frames, Workspace};
use specsc_files::InputError;

use crate::attempts::FirstPass;
use crate::runner::threads_for;
use crate::statistics::bit_error_rate;
use crate::{DesignResult, Experiment, Measurement, Stopped, proportion};

/// What some frames were decoded to.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Payloads {
    /// One frame after another, those that failed too.
    pub bits: Vec<bool>,
    /// For each frame, whether it passed the link's checks. All do on a link with none.
    pub passed: Vec<bool>,
}

impl Payloads {
    /// Each frame's payload, and whether it passed.
    pub fn frames(&self) -> impl Iterator<Item = (&[bool], bool)> {
        let width = (self.bits.len() / self.passed.len().max(1)).max(1);
        self.bits.chunks(width).zip(self.passed.iter().copied())
    }
}

impl DesignResult {
    /// Takes the errors that were counted against known bits, `width` in a frame.
    pub fn set_errors(&mut self, errors: &Measurement, width: usize) {
        let &Measurement { frames, frame_errors, bit_errors, bit_error_squares, .. } = errors;
        self.frame_errors = Some(frame_errors);
        self.bit_errors = Some(u64::try_from(bit_errors).unwrap_or(u64::MAX));
        self.fer = Some(proportion(frame_errors, frames));
        self.ber = Some(bit_error_rate(bit_errors, bit_error_squares, frames, width as _));
    }
}

impl Experiment {
    /// Refuses a design that [`Experiment::decode`] does not take.
    pub fn check_decodable(&self, design: usize) -> Result<(), InputError> {
        if self.graph(design).crc_segments().is_empty() {
            return Ok(());
        }
        let cause = "puts CRCs of its own into the information bits, and its words depend on \
                     timing; `specsc run --llr FILE --per-frame OUT.csv` gives them";
        Err(InputError::new(
            format!("the schedule `{}`", self.designs[design].schedule.name),
            cause,
        ))
    }

    /// Decodes rows of [`Experiment::sent_bits`] LLRs, none of them NaN, on all threads. It fails
    /// only with [`Stopped`].
    pub fn decode(&self, design: usize, llrs: &[f32]) -> io::Result<Payloads> {
        let (sent, width) = (self.sent_bits(), self.link().payload_bits());
        assert!(llrs.len().is_multiple_of(sent), "a frame is cut short");
        let frames = llrs.len() / sent;
        let mut payloads =
            Payloads { bits: vec![false; frames * width], passed: vec![true; frames] };
        let threads = threads_for(self.groups[self.points[design].group].decoder.workspace_bytes());
        let share = frames.div_ceil(BLOCK_FRAMES * threads).max(1) * BLOCK_FRAMES;
        let outputs =
            payloads.bits.par_chunks_mut(share * width).zip(payloads.passed.par_chunks_mut(share));
        llrs.par_chunks(share * sent).zip(outputs).try_for_each(|(llrs, (bits, passed))| {
            let mut workspaces = Default::default();
            let outputs =
                bits.chunks_mut(BLOCK_FRAMES * width).zip(passed.chunks_mut(BLOCK_FRAMES));
            for (llrs, (bits, passed)) in llrs.chunks(BLOCK_FRAMES * sent).zip(outputs) {
                if self.stop.is_requested() {
                    return Err(Stopped::default());
                }
                self.decode_block(design, llrs, bits, passed, &mut workspaces);
            }
            Ok(())
        })?;
        Ok(payloads)
    }

    fn decode_block(
        &self,
        design: usize,
        received: &[f32],
        bits: &mut [bool],
        passed: &mut [bool],
        workspaces: &mut [Workspace; 2],
    ) {
        let (link, mut payload, mut passing) = (self.link(), Vec::new(), u64::MAX);
        for segment in 0..link.segments() {
            let mut recovered = Vec::new();
            if link.rate_matching().is_some() {
                link.recover(received, segment, &mut recovered);
            }
            let llrs = if recovered.is_empty() { received } else { &recovered };
            let codewords = self.codewords(design, segment, llrs, workspaces);
            if link.has_check() {
                passing &= link.check(segment).passing(&codewords);
            }
            payload.extend(link.payload_lanes(segment, codewords));
        }
        // Eight lanes at a time, as bytes, which the compiler spreads over whole vectors.
        let mut bytes = Vec::with_capacity(payload.len());
        for (lane, (row, passed)) in bits.chunks_mut(payload.len()).zip(passed).enumerate() {
            if lane % 8 == 0 {
                bytes.clear();
                bytes.extend(payload.iter().map(|lanes| (lanes >> lane) as u8));
            }
            row.iter_mut().zip(&bytes).for_each(|(bit, byte)| *bit = byte & 1 << (lane % 8) != 0);
            *passed = passing >> lane & 1 == 1;
        }
    }

    /// The decoder's words for rows of N LLRs, with one bit of each a lane.
    fn codewords(
        &self,
        design: usize,
        segment: usize,
        llrs: &[f32],
        [workspace, retrying]: &mut [Workspace; 2],
    ) -> Vec<u64> {
        let point = &self.points[design];
        let decoded = self.groups[point.group].decoder.decode(Frames::Given(llrs), workspace);
        let first =
            FirstPass { block: 0, segment, llrs, verdicts: decoded.verdicts(point.verdicts) };
        let mut codewords = decoded.codewords().to_vec();
        self.finish_words(design, first, &mut codewords, &mut Default::default(), retrying);
        codewords
    }
}
