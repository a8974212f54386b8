//! What the values of an LLR file say about whether it was read as it was meant.

use serde::{Deserialize, Serialize};

use super::fit::{SAMPLE_VALUES, misfit_if_bit_reversed, plain_misfit};
use super::square::Square;
use crate::Code;

/// From here up a value stands for a bit that is known, as infinity does.
const KNOWN: f32 = 1e9;
/// Shares at which the quantizer, more than the channel, decides what the decoder sees.
const MANY_CLIPPED: f64 = 1.0 / 3.0;
const MANY_ZEROED: f64 = 0.2;
/// A usual mean magnitude, as a share of the quantizer's range.
const USUAL_MEAN: f64 = 0.6;

/// What a fixed-point model's input does to a file's LLRs. Infinite ones are left out.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Quantization {
    pub channel_bits: u32,
    pub fraction_bits: u32,
    /// The share that is above the largest channel LLR.
    pub clipped: f64,
    /// The share that is not 0, but is rounded to it.
    pub rounded_to_zero: f64,
}

struct Quantizer {
    channel_bits: u32,
    fraction_bits: u32,
    clipped: u64,
    zeroed: u64,
    /// Frames that are not empty, but are once they are rounded.
    emptied: Empty,
}

/// Frames in which every value is 0, as in a slot where nothing was sent.
#[derive(Default)]
struct Empty {
    count: u64,
    first: u64,
}

impl Empty {
    fn add(&mut self, frame: u64) {
        self.first = if self.count == 0 { frame } else { self.first };
        self.count += 1;
    }

    fn warning(&self, frames: u64, when: &str) -> Option<String> {
        let Self { count, first } = *self;
        (count > 0).then(|| {
            format!(
                "every value is 0{when} in {count} of {frames} frames, first in frame {first} \
                 (counted from 0). Such a frame says nothing: its word of zeros is no payload"
            )
        })
    }
}

impl Quantizer {
    fn step(&self) -> f64 {
        0.5f64.powi(self.fraction_bits as i32)
    }

    fn largest(&self) -> f64 {
        (2f64.powi(self.channel_bits as i32 - 1) - 1.0) * self.step()
    }
}

/// Counts over the frames read so far.
#[derive(Default)]
pub struct Survey {
    origin: String,
    code: Option<Code>,
    pub(super) scale: f64,
    pub(super) bit_reversed: bool,
    /// Of the values as they are in the file.
    values: u64,
    negative: u64,
    bits: u64,
    zeros: u64,
    /// In the even and in the odd places: 0, or the −1 of an extended sign.
    fillers: [u64; 2],
    /// Of the values as they are decoded.
    frames: u64,
    empty: Empty,
    finite: u64,
    magnitude: f64,
    quantizers: Vec<Quantizer>,
    sample: Vec<f32>,
    pub(super) square: Square,
}

fn count(values: &[f32], test: impl Fn(f32) -> bool) -> u64 {
    values.iter().map(|&value| u32::from(test(value))).sum::<u32>().into()
}

impl Survey {
    pub(super) fn new(origin: &str, code: Option<Code>, scale: f64, bit_reversed: bool) -> Self {
        Self { origin: origin.into(), code, scale, bit_reversed, ..Self::default() }
    }

    /// Counts for one more quantizer, from the next frame on.
    pub fn watch(&mut self, channel_bits: u32, fraction_bits: u32) {
        let is_same =
            |it: &Quantizer| (it.channel_bits, it.fraction_bits) == (channel_bits, fraction_bits);
        if !self.quantizers.iter().any(is_same) {
            self.quantizers.push(Quantizer {
                channel_bits,
                fraction_bits,
                clipped: 0,
                zeroed: 0,
                emptied: Empty::default(),
            });
        }
    }

    pub(super) fn add_as_stored(&mut self, frame: &[f32]) {
        // One ordinary frame answers every question that these counts are for.
        let is_settled =
            self.negative > 0 && self.fillers.iter().all(|&fillers| fillers < self.values / 2);
        self.values += frame.len() as u64;
        if is_settled {
            return;
        }
        self.negative += count(frame, |value| value < 0.0);
        self.bits += count(frame, |value| value == 0.0 || value == 1.0);
        self.zeros += count(frame, |value| value == 0.0);
        for (place, &value) in frame.iter().enumerate() {
            self.fillers[place % 2] += u64::from(value == 0.0 || value == -1.0);
        }
    }

    pub(super) fn add_as_decoded(&mut self, frame: &[f32]) {
        if self.sample.len() < SAMPLE_VALUES {
            self.sample.extend(frame);
            let sizes = frame.iter().map(|value| value.abs()).filter(|&size| size < KNOWN);
            self.magnitude += sizes.map(f64::from).sum::<f64>();
        }
        let index = self.frames;
        self.frames += 1;
        let is_empty = frame.iter().all(|&value| value == 0.0);
        if is_empty {
            self.empty.add(index);
        }
        if self.quantizers.is_empty() {
            return;
        }
        self.finite += count(frame, |value| value.abs() < KNOWN);
        for quantizer in &mut self.quantizers {
            let half_step = (quantizer.step() / 2.0) as f32;
            let too_large = quantizer.largest() as f32 + half_step;
            quantizer.clipped +=
                count(frame, |value| (value.abs() >= too_large) & (value.abs() < KNOWN));
            quantizer.zeroed += count(frame, |value| (value != 0.0) & (value.abs() < half_step));
            if !is_empty && frame.iter().all(|value| value.abs() < half_step) {
                quantizer.emptied.add(index);
            }
        }
    }

    /// The first frames, as they are decoded.
    #[doc(hidden)]
    pub fn sample(&self) -> &[f32] {
        &self.sample
    }

    /// One for each quantizer that is watched.
    pub fn quantization(&self) -> Vec<Quantization> {
        let share = |count: u64| count as f64 / self.finite.max(1) as f64;
        let of = |it: &Quantizer| Quantization {
            channel_bits: it.channel_bits,
            fraction_bits: it.fraction_bits,
            clipped: share(it.clipped),
            rounded_to_zero: share(it.zeroed),
        };
        self.quantizers.iter().map(of).collect()
    }

    /// The notes and the warnings for the user, each starting with the file's name.
    pub fn remarks(&self) -> (Vec<String>, Vec<String>) {
        let (mut notes, mut warnings) = (Vec::new(), Vec::from_iter(self.not_llrs()));
        // A file of nothing but zeros has its warning already.
        warnings.extend(self.empty.warning(self.frames, "").filter(|_| self.zeros < self.values));
        let other_axis = self.square.warning(self.frames, &self.sample, self.bit_reversed);
        let is_explained = other_axis.is_some();
        warnings.extend(other_axis);
        for (quantizer, shares) in self.quantizers.iter().zip(self.quantization()) {
            let when = format!(" in steps of {}", quantizer.step());
            warnings.extend(quantizer.emptied.warning(self.frames, &when));
            let told = format!(
                "{} channel bits in steps of {} clip {:.1} % of the LLRs at ±{}, and round {:.1} % to 0",
                quantizer.channel_bits,
                quantizer.step(),
                100.0 * shares.clipped,
                quantizer.largest(),
                100.0 * shares.rounded_to_zero
            );
            match shares.clipped > MANY_CLIPPED || shares.rounded_to_zero > MANY_ZEROED {
                true => warnings.push(format!(
                    "{told}, which changes cycles and errors; {}",
                    self.advice(quantizer)
                )),
                false => notes.push(told),
            }
        }
        if let Some(code) = &self.code {
            let fits =
                plain_misfit(code, &self.sample).zip(misfit_if_bit_reversed(code, &self.sample));
            let has_evidence = self.sample.len() / code.n() * (code.n() - code.k()) >= 48;
            match fits.filter(|_| has_evidence && !is_explained) {
                Some((given, reversed)) if given > 0.25 && reversed < given / 3.0 => warnings.push(format!(
                    "the frames fit the code far better in bit-reversed order; {} --llr-bit-reversed",
                    if self.bit_reversed { "leave out" } else { "give" }
                )),
                Some((given, _)) if given > 0.8 => notes.push(
                    "the first frames fit the code hardly better than noise does; if they should \
                     decode, check the code and how the file is read"
                        .into(),
                ),
                _ => {}
            }
        }
        let named =
            |lines: Vec<String>| lines.iter().map(|it| format!("{}: {it}", self.origin)).collect();
        if self.values == 0 { Default::default() } else { (named(notes), named(warnings)) }
    }

    fn not_llrs(&self) -> Option<String> {
        let is_half_empty = self.fillers.iter().any(|&fillers| fillers >= self.values / 2)
            && self.zeros > 0
            && self.values >= 4;
        let cause = if self.zeros == self.values {
            "every value is 0, so the frames say nothing"
        } else if self.bits == self.values {
            "the values are only 0 and 1, so they look like bits, not LLRs: both decode as 0. For \
             hard decisions write 1 for a 0 and -1 for a 1"
        } else if is_half_empty {
            "every second value is 0 (or −1), as in complex samples or in numbers wider than \
             they were read as; keep the real parts, or check --llr-format"
        } else if self.negative == 0 {
            "no value is negative, which is right only for the all-zero word without errors. For \
             unsigned words give --llr-encoding and --llr-bits, and --llr-format bin or hex if \
             they are not decimal"
        } else {
            return None;
        };
        Some(cause.into())
    }

    fn advice(&self, quantizer: &Quantizer) -> String {
        let counted = count(&self.sample, |value| value.abs() < KNOWN) as f64;
        let power = (USUAL_MEAN * quantizer.largest() * counted / self.magnitude).log2().round();
        let scale = self.scale * power.exp2();
        match 1.0 / scale {
            _ if !scale.is_normal() || power == 0.0 => {
                "--llr-scale multiplies the file's values".into()
            }
            inverse if inverse > 1.0 && inverse.fract() == 0.0 => {
                format!(
                    "if the file is in other units, --llr-scale 1/{inverse} would fit the range"
                )
            }
            _ => format!("if the file is in other units, --llr-scale {scale} would fit the range"),
        }
    }
}
