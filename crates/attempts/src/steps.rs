//! The unit in which a decoder counts: in fixed point, the least step of an LLR.

use specsc_arch::{LlrFormat, Precision};

/// Where a float channel LLR is clipped, as the decoders do.
const FLOAT_LIMIT: f64 = (1u128 << 106) as f64;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Steps {
    pub are_whole: bool,
    channel_scale: f32,
    fraction_scale: f64,
    channel_max: f64,
}

impl Steps {
    pub fn of(precision: Precision) -> Self {
        let channel_scale = precision.channel_scale();
        match precision.format() {
            LlrFormat::Float => Self {
                are_whole: false,
                channel_scale,
                fraction_scale: 1.0,
                channel_max: FLOAT_LIMIT,
            },
            LlrFormat::Fixed(widths) => Self {
                are_whole: true,
                channel_scale,
                fraction_scale: f64::from(1 << widths.fraction_bits),
                channel_max: widths.channel_max().into(),
            },
        }
    }

    /// A channel LLR as the decoder takes it in. This runs for every LLR of every attempt, so it
    /// does in a few instructions what the plain decoder's `quantize` does.
    #[inline]
    pub fn quantize(self, llr: f32) -> f64 {
        let scaled = f64::from(llr * self.channel_scale) * self.fraction_scale;
        self.whole(scaled.min(self.channel_max).max(-self.channel_max))
    }

    /// Any LLR as a number of steps.
    #[inline]
    pub fn round(self, llr: f64) -> f64 {
        self.whole(llr * self.in_one_llr())
    }

    #[inline]
    pub fn to_llr(self, steps: f64) -> f64 {
        steps / self.in_one_llr()
    }

    fn in_one_llr(self) -> f64 {
        f64::from(self.channel_scale) * self.fraction_scale
    }

    /// Halves go away from zero.
    #[inline]
    fn whole(self, steps: f64) -> f64 {
        if self.are_whole {
            (steps + 0.5f64.next_down().copysign(steps)) as i64 as f64
        } else {
            steps
        }
    }
}
