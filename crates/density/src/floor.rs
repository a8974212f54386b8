//! Where a fixed-point curve leaves the float one, and why.

use specsc_arch::LlrFormat;

use crate::{Impairment, LEAST_FER, Predictor};

/// A floor starts where clipping makes the error rate this many times what rounding alone gives.
const TIMES_WORSE: f64 = 10.0;
const STEP_DB: f64 = 0.25;
/// It is looked for from the Eb/N0 at which float has this error rate, for at most so many steps.
const HIGHEST_FER: f64 = 0.1;
const MOST_STEPS: u32 = 80;

/// The first Eb/N0, in quarters of a dB, at which clipped LLRs make nine errors in ten.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ErrorFloor {
    pub ebn0_db: f64,
    pub fer: f64,
    pub float_fer: f64,
    /// The one that multiplies the error rate most.
    pub cause: Impairment,
}

impl Impairment {
    /// What happens, and the key of the model that cures it.
    pub fn described(self) -> &'static str {
        match self {
            Self::Rounding => "the rounding of the channel's LLRs (llr.fraction_bits)",
            Self::ChannelClipping => {
                "the clipping of the channel's LLRs (llr.channel_bits, or a smaller channel_scale)"
            }
            Self::Saturation => {
                "the saturation of g (llr.internal_bits, or a smaller channel_scale)"
            }
            Self::NarrowNodes => "the saturation of the narrow nodes (bits_by_size)",
        }
    }
}

impl Predictor {
    /// `None` if there is none above [`LEAST_FER`].
    pub fn error_floor(&self) -> Option<ErrorFloor> {
        if self.precision().format() == LlrFormat::Float {
            return None;
        }
        let first = (self.in_float().required_ebn0_db(HIGHEST_FER, None)? / STEP_DB).ceil();
        let points = (0..MOST_STEPS).map(|step| (first + f64::from(step)) * STEP_DB + 0.0);
        let (ebn0_db, fer) = points
            .map(|ebn0_db| (ebn0_db, self.fer(ebn0_db)))
            .take_while(|&(_, fer)| fer >= LEAST_FER)
            .find(|&(ebn0_db, fer)| {
                fer > TIMES_WORSE * self.fer_with(ebn0_db, Impairment::Rounding)
            })?;
        let (float_fer, cause) = (self.in_float().fer(ebn0_db), self.worst_impairment(ebn0_db));
        Some(ErrorFloor { ebn0_db, fer, float_fer, cause })
    }

    /// The one that multiplies the error rate most, when each is added to those before it.
    pub fn worst_impairment(&self, ebn0_db: f64) -> Impairment {
        use Impairment::{ChannelClipping, NarrowNodes, Rounding, Saturation};
        let mut before = self.in_float().fer(ebn0_db);
        let factors = [Rounding, ChannelClipping, Saturation, NarrowNodes].map(|impairment| {
            let after = self.fer_with(ebn0_db, impairment);
            (impairment, after / std::mem::replace(&mut before, after).max(f64::MIN_POSITIVE))
        });
        factors.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(Rounding, |worst| worst.0)
    }
}
