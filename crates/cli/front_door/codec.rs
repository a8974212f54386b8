use std::borrow::Cow;

use specsc_decoder::BLOCK_FRAMES;
use specsc_explore::{Decisions, Payloads};
use specsc_files::InputError;

use super::{Error, Workers};
use crate::args::reverse_frames;
use crate::commands::decode::Decode;
use crate::decoders::{Decoded, Decoders};
use crate::failures::Failures;
use crate::flips::only_decoder;

/// An encoder and its decoder. Frames lie one after another in every slice.
///
/// ```
/// let codec = specsc::Request::new().flag("n", 8).flag("k", 4).codec()?;
/// let payload = [true, false, true, true];
/// let sent = codec.encode(&payload)?;
/// // A positive LLR means 0. The first bit arrives weak and wrong.
/// let mut llrs: Vec<f32> = sent.iter().map(|&bit| if bit { -4.0 } else { 4.0 }).collect();
/// llrs[0] *= -0.25;
/// assert_eq!(codec.decode(&llrs)?.bits, payload);
/// # Ok::<(), specsc::Error>(())
/// ```
pub struct Codec {
    command: Decode,
    decoders: Decoders,
    workers: Workers,
}

impl Codec {
    pub(super) fn new(command: Decode, workers: Workers) -> Result<Self, Error> {
        let decoders = workers.install(|| command.prepare())?;
        Ok(Self { command, decoders, workers })
    }

    /// The bits of a payload: K, less any CRC. Of several sizes of `a`, the largest.
    pub fn payload_bits(&self) -> usize {
        self.decoders.largest_payload()
    }

    /// The bits that a frame sends: N, or E after rate matching.
    pub fn sent_bits(&self) -> usize {
        self.decoders.first().sent_bits()
    }

    pub fn encode(&self, payloads: &[bool]) -> Result<Vec<bool>, Error> {
        if self.decoders.links().count() > 1 {
            return Err(Error::BadInput("--a: takes several sizes only in `decode`".into()));
        }
        whole_frames("payload bits", payloads.len(), self.payload_bits())?;
        let link = self.decoders.first().link();
        let mut sent: Vec<bool> =
            payloads.chunks(self.payload_bits()).flat_map(|payload| link.encode(payload)).collect();
        if self.command.llr.is_bit_reversed() {
            reverse_frames(&mut sent, self.sent_bits()).map_err(|error| Error::of(error.into()))?;
        }
        Ok(sent)
    }

    /// A positive LLR means 0. The first frames are looked over as a file's would be, and anything
    /// odd about their values is a warning, as is a likely cause of failed CRCs.
    pub fn decode(&self, llrs: &[f32]) -> Result<Payloads, Error> {
        Ok(self.decode_with_sizes(Some(llrs))?.0)
    }

    /// Decodes the file that the flag `llr` names, in any form that the command reads.
    pub fn decode_file(&self) -> Result<Payloads, Error> {
        Ok(self.decode_with_sizes(None)?.0)
    }

    /// Decodes `llrs`, or else the file, and also gives each payload's size. Where `a` has several,
    /// zeros fill a payload up to the largest.
    pub fn decode_with_sizes(&self, llrs: Option<&[f32]>) -> Result<(Payloads, Vec<usize>), Error> {
        self.with_llrs(llrs, |llrs| {
            let (llr, mut failures) = (&self.command.llr, Failures::default());
            let Decoded { payloads, sizes } = self.decoders.decode(llrs, &mut failures)?;
            failures.report_cause(&llr.origin(), || self.decoders.suspects(llr));
            Ok((payloads, sizes))
        })
    }

    /// Decodes `llrs`, or else the file, in one pass that also gives each decision's LLR. `flips`
    /// has the positions to flip in each frame; a single set is flipped in all.
    pub fn decode_flipped(
        &self,
        llrs: Option<&[f32]>,
        flips: &[Vec<usize>],
    ) -> Result<Decisions, Error> {
        self.with_llrs(llrs, |llrs| {
            let frames = llrs.len() / self.sent_bits();
            let flips = match flips {
                [same] => &vec![same.clone(); frames],
                each if each.len() == frames => each,
                other => {
                    let cause = format!("has {} sets, for {frames} frames", other.len());
                    return Err(InputError::new("--flips", cause).into());
                }
            };
            Ok(only_decoder(&self.decoders)?.decode_flipped(0, llrs, flips)?)
        })
    }

    /// The length of a row of [`Decisions::llrs`].
    pub fn positions(&self) -> usize {
        self.decoders.first().positions()
    }

    fn with_llrs<T: Send>(
        &self,
        llrs: Option<&[f32]>,
        work: impl FnOnce(&[f32]) -> anyhow::Result<T> + Send,
    ) -> Result<T, Error> {
        match llrs {
            Some(llrs) => check_llrs(llrs, self.sent_bits())?,
            None if self.command.llr.path().is_some() => {}
            None => {
                return Err(Error::BadInput(
                    "--llr: is missing; it names the LLRs to decode".into(),
                ));
            }
        }
        self.workers.install(|| match llrs {
            Some(llrs) => work(&self.look_over(llrs)?),
            None => work(&self.read_file()?),
        })
    }

    fn read_file(&self) -> anyhow::Result<Vec<f32>> {
        let mut llrs = Vec::new();
        if let Some(mut reader) = self.command.llr.open(self.sent_bits())? {
            while reader.read_frames(&mut llrs, BLOCK_FRAMES)? > 0 {}
        }
        Ok(llrs)
    }

    fn look_over<'a>(&self, llrs: &'a [f32]) -> anyhow::Result<Cow<'a, [f32]>> {
        let (llr, width, mut llrs) = (&self.command.llr, self.sent_bits(), Cow::from(llrs));
        if llr.is_bit_reversed() {
            reverse_frames(llrs.to_mut(), width)?;
        }
        llr.look_over(&llrs[..llrs.len().min(BLOCK_FRAMES * width)], width)?;
        Ok(llrs)
    }
}

fn check_llrs(llrs: &[f32], width: usize) -> Result<(), Error> {
    whole_frames("LLRs", llrs.len(), width)?;
    let has_nan = |frame: &[f32]| frame.iter().fold(false, |any, llr| any | llr.is_nan());
    match llrs.chunks(width).position(has_nan) {
        Some(frame) => {
            Err(Error::BadInput(format!("the LLRs: frame {frame}, counted from 0, has a NaN")))
        }
        None => Ok(()),
    }
}

fn whole_frames(what: &str, count: usize, width: usize) -> Result<(), Error> {
    if count.is_multiple_of(width) {
        return Ok(());
    }
    Err(Error::BadInput(format!("{count} {what} are not a whole number of frames of {width}")))
}
