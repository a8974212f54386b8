use specsc_decoder::BLOCK_FRAMES;
use specsc_explore::{Experiment, Payloads};

use super::{Error, Workers};
use crate::commands::decode::Decode;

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
    experiment: Experiment,
    workers: Workers,
}

impl Codec {
    pub(super) fn new(command: Decode, workers: Workers) -> Result<Self, Error> {
        let experiment = workers.install(|| command.prepare())?;
        command.llr.are_for(&experiment);
        Ok(Self { command, experiment, workers })
    }

    /// The bits of a payload: K, less any CRC.
    pub fn payload_bits(&self) -> usize {
        self.experiment.link().payload_bits()
    }

    /// The bits that a frame sends: N, or E after rate matching.
    pub fn sent_bits(&self) -> usize {
        self.experiment.sent_bits()
    }

    pub fn encode(&self, payloads: &[bool]) -> Result<Vec<bool>, Error> {
        whole_frames("payload bits", payloads.len(), self.payload_bits())?;
        let link = self.experiment.link();
        Ok(payloads.chunks(self.payload_bits()).flat_map(|payload| link.encode(payload)).collect())
    }

    /// A positive LLR means 0. The first frames are looked over as a file's would be, and anything
    /// odd about their values is a warning.
    pub fn decode(&self, llrs: &[f32]) -> Result<Payloads, Error> {
        let width = self.sent_bits();
        whole_frames("LLRs", llrs.len(), width)?;
        let has_nan = |frame: &[f32]| frame.iter().fold(false, |any, llr| any | llr.is_nan());
        if let Some(frame) = llrs.chunks(width).position(has_nan) {
            return Err(Error::BadInput(format!(
                "the LLRs: frame {frame}, counted from 0, has a NaN"
            )));
        }
        self.workers.install(|| {
            self.command.llr.look_over(&llrs[..llrs.len().min(BLOCK_FRAMES * width)], width)?;
            Ok(self.experiment.decode(0, llrs)?)
        })
    }

    /// Decodes the file that the flag `llr` names, in any form that the command reads.
    pub fn decode_file(&self) -> Result<Payloads, Error> {
        let missing = || Error::BadInput("--llr: is missing; it names the LLRs to decode".into());
        let payloads = self.workers.install(|| {
            let Some(mut reader) = self.command.llr.open(self.sent_bits())? else {
                return Ok(None);
            };
            let mut llrs = Vec::new();
            while reader.read_frames(&mut llrs, BLOCK_FRAMES)? > 0 {}
            Ok(Some(self.experiment.decode(0, &llrs)?))
        });
        payloads?.ok_or_else(missing)
    }
}

fn whole_frames(what: &str, count: usize, width: usize) -> Result<(), Error> {
    if count.is_multiple_of(width) {
        return Ok(());
    }
    Err(Error::BadInput(format!("{count} {what} are not a whole number of frames of {width}")))
}
