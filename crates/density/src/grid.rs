//! The whole numbers on which the laws live.
//!
//! A fixed-point decoder's own steps are the grid, so nothing is approximated. Min-sum does not care
//! for scale, so float is a fine grid, and so is a format with more steps than would be quick.

use std::array::from_fn;

use specsc_arch::{FixedPoint, LlrFormat, Precision};
use specsc_code::MAX_LENGTH;
use specsc_link::Link;

use crate::channel::{Received, Sent};
use crate::law::Law;

const LEVELS: usize = MAX_LENGTH.ilog2() as usize + 1;
/// No law goes beyond this LLR, as a value this wrong is far rarer than 10⁻¹⁵.
const REACH_LLR: f64 = 64.0;
/// But a law may have at least this many steps on each side, and at most that many.
const FEWEST_STEPS: f64 = 128.0;
const MOST_STEPS: f64 = 2048.0;
/// Up to this many, a format keeps its own steps however fine they are.
const MOST_EXACT_STEPS: f64 = 512.0;
/// A coarser grid keeps this many steps in the narrowest node.
const STEPS_OF_THE_NARROWEST: f64 = 8.0;
/// A sum inside a leaf does not saturate. Its law ends at this many times the largest M.
const LEAF_HEADROOM: f64 = 8.0;

/// What fixed point does to an LLR, in the order in which it meets them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Impairment {
    Rounding,
    ChannelClipping,
    Saturation,
    NarrowNodes,
}

#[derive(Debug)]
pub struct Grid {
    step: f64,
    /// The variance that rounding to `step` adds beyond the decoder's own rounding.
    excess: f64,
    channel_max: i32,
    inner_max: [i32; LEVELS],
    is_sign: [bool; LEVELS],
    leaf_max: i32,
}

fn own_step(precision: Precision, widths: FixedPoint) -> f64 {
    1.0 / libm::scalbn(precision.channel_scale().into(), widths.fraction_bits as i32)
}

/// The LLR that one step of a fixed-point channel stands for, and the chances of its values from
/// the most wrong to the most right. `None` in float, and for a channel of more than 12 bits. The
/// link is one that density evolution covers.
pub fn quantized_channel(
    link: &Link,
    precision: Precision,
    ebn0_db: f64,
) -> Option<(f64, Vec<f64>)> {
    let LlrFormat::Fixed(widths) = precision.format() else { return None };
    let (step, max) = (own_step(precision, widths), widths.channel_max());
    let received = Received::new(link, ebn0_db, Sent::Times(1));
    (f64::from(max) < MOST_STEPS).then(|| (step, received.rounded(step, max, 0.0)))
}

impl Grid {
    /// With the impairments up to `last`. `received` is a position that is sent once.
    pub fn new(precision: Precision, last: Impairment, received: Received) -> Self {
        let fine = received.fine_step();
        let LlrFormat::Fixed(widths) = precision.format() else {
            return Self::of(fine, 0.0, f64::INFINITY, [f64::INFINITY; LEVELS]);
        };
        let own = own_step(precision, widths);
        let clip = |max: i32, from: Impairment| {
            if last >= from { f64::from(max) * own } else { f64::INFINITY }
        };
        let channel = clip(widths.channel_max(), Impairment::ChannelClipping);
        let widest = clip(widths.internal_max(), Impairment::Saturation);
        let inner: [f64; LEVELS] = from_fn(|level| {
            let max = precision.inner_max(level as u8).unwrap_or(i32::MAX);
            widest.min(clip(max, Impairment::NarrowNodes))
        });
        let reach = widest.min(REACH_LLR);
        let narrowest = inner.iter().copied().fold(channel, f64::min);
        let wanted = fine.min(narrowest / STEPS_OF_THE_NARROWEST).max(reach / MOST_STEPS);
        let step = if reach / own <= MOST_EXACT_STEPS || wanted <= own {
            own
        } else {
            // A value that many LLRs have stays on the grid.
            let common = match received {
                Received::Binary { clean, .. } => {
                    ((clean / own).round().max(1.0) * own).min(channel)
                }
                _ => channel,
            };
            if common < REACH_LLR { common / (common / wanted).ceil() } else { wanted }
        };
        let is_sign = from_fn(|level| {
            last >= Impairment::NarrowNodes && precision.inner_bits(level as u8) == 1
        });
        Self { is_sign, ..Self::of(step, own, channel, inner) }
    }

    /// The limits are LLRs.
    fn of(step: f64, own_step: f64, channel: f64, inner: [f64; LEVELS]) -> Self {
        let reach = (REACH_LLR / step).clamp(FEWEST_STEPS, MOST_STEPS);
        let steps = |llr: f64| (llr / step).clamp(1.0, reach).round() as i32;
        let widest = inner.iter().copied().fold(channel, f64::max);
        Self {
            step,
            excess: (step * step - own_step * own_step).max(0.0) / 12.0,
            channel_max: steps(channel),
            inner_max: inner.map(steps),
            is_sign: [false; LEVELS],
            leaf_max: steps((LEAF_HEADROOM * widest).max(FEWEST_STEPS * step)),
        }
    }

    pub fn channel(&self, received: Received) -> Law {
        // Where the noise is narrower than a step, no correction of its variance makes sense.
        let excess = if self.step <= received.fine_step() { self.excess } else { 0.0 };
        Law::new(-self.channel_max, received.rounded(self.step, self.channel_max, excess))
    }

    /// In the width of a node of size `2^level`.
    pub fn stored(&self, law: Law, level: u8) -> Law {
        let level = usize::from(level);
        if self.is_sign[level] { law.sign() } else { law.saturated(self.inner_max[level]) }
    }

    pub fn within_a_leaf(&self, law: Law) -> Law {
        law.saturated(self.leaf_max)
    }
}
