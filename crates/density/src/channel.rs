//! The channels whose LLRs are independent and symmetric, which density evolution needs.

use std::f64::consts::SQRT_2;

use libm::{erfc, exp, exp10, log};
use specsc_link::{CERTAIN, ChannelKind, Link, Modulation};

/// A float's grid has this many steps in a standard deviation of the channel's LLR.
const STEPS_A_DEVIATION: f64 = 5.0;
/// And no step above this, as the wrong tail falls by a factor of e in about two LLR units.
const COARSEST_STEP: f64 = 0.5;

/// Why density evolution cannot predict a design or a link.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("density evolution does not cover {what}: {why}")]
#[non_exhaustive]
pub struct Unsound {
    pub what: String,
    pub why: &'static str,
}

/// How often one position of the mother code is sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sent {
    /// Never, if it is punctured.
    Times(u32),
    /// Never, since it is shortened.
    Known,
}

/// The LLR of a 0 before it is quantized.
#[derive(Debug, Clone, Copy)]
pub enum Received {
    Normal {
        mean: f64,
        variance: f64,
    },
    /// Under Rayleigh fading the density falls exponentially on both sides of 0, at these rates.
    Faded {
        wrong_rate: f64,
        right_rate: f64,
    },
    /// `clean` but for a share of `hit`.
    Binary {
        clean: f64,
        hit: f64,
        share: f64,
    },
}

/// One for each position of the mother code; only one if all are alike.
pub fn positions(link: &Link) -> Result<Vec<Sent>, Unsound> {
    let (channel, modulation) = (link.spec().channel_kind(), link.spec().modulation_in_use());
    let refuse = |what: String, why| Err(Unsound { what, why });
    let is_known = matches!(
        channel,
        ChannelKind::Awgn | ChannelKind::Rayleigh | ChannelKind::Bsc | ChannelKind::Bec
    );
    if !is_known {
        return refuse(format!("the channel {channel}"), "it has no law for its LLRs");
    } else if modulation.bits() > Modulation::Qpsk.bits() {
        return refuse(modulation.to_string(), "the LLRs of one symbol are not independent");
    } else if channel == ChannelKind::Rayleigh && modulation != Modulation::Bpsk {
        return refuse(format!("{modulation} over {channel}"), "two bits share each fade");
    } else if link.rate_matching().is_none() {
        return Ok(vec![Sent::Times(1)]);
    }
    let mut counts = Vec::new();
    link.recover(&vec![1.0; link.sent_bits()], 0, &mut counts);
    let is_repeated = counts.iter().any(|&count| count > 1.0 && count < CERTAIN);
    if is_repeated && channel != ChannelKind::Awgn {
        return refuse(format!("repetition over {channel}"), "it adds repeated LLRs only on awgn");
    }
    let sent = |count: f32| if count < CERTAIN { Sent::Times(count as u32) } else { Sent::Known };
    Ok(counts.into_iter().map(sent).collect())
}

impl Received {
    pub fn new(link: &Link, ebn0_db: f64, sent: Sent) -> Self {
        let certain = f64::from(CERTAIN);
        let times = match sent {
            Sent::Known => return Self::Binary { clean: certain, hit: 0.0, share: 0.0 },
            Sent::Times(0) => return Self::Binary { clean: 0.0, hit: 0.0, share: 0.0 },
            Sent::Times(times) => f64::from(times),
        };
        let rate = link.payload_bits() as f64 / link.sent_bits() as f64;
        let mean = 4.0 * rate * exp10(ebn0_db / 10.0) * times;
        match (link.spec().channel_kind(), link.probability(ebn0_db)) {
            (ChannelKind::Bsc, Some(share)) => {
                let odds = log((1.0 - share) / share).min(certain);
                Self::Binary { clean: odds, hit: -odds, share }
            }
            (_, Some(share)) => Self::Binary { clean: certain, hit: 0.0, share },
            (ChannelKind::Rayleigh, None) => {
                let decay = (0.25 + 1.0 / mean).sqrt();
                Self::Faded { wrong_rate: decay + 0.5, right_rate: 1.0 / mean / (decay + 0.5) }
            }
            (_, None) => Self::Normal { mean, variance: 2.0 * mean },
        }
    }

    /// A step on which min-sum decides as it does in float.
    pub fn fine_step(self) -> f64 {
        match self {
            Self::Normal { variance, .. } => {
                (variance.sqrt() / STEPS_A_DEVIATION).min(COARSEST_STEP)
            }
            // The peak at 0 is sharp.
            Self::Faded { wrong_rate, .. } => 1.0 / wrong_rate / STEPS_A_DEVIATION,
            Self::Binary { clean, .. } if clean > 0.0 && clean < f64::from(CERTAIN) => clean,
            Self::Binary { .. } => 1.0,
        }
    }

    /// The chances of the values `−max..=max`, after rounding to `step` and clipping. `excess` is
    /// a variance that this rounding adds and the decoder's own does not.
    pub fn rounded(self, step: f64, max: i32, excess: f64) -> Vec<f64> {
        let mut chances = vec![0.0; 2 * max as usize + 1];
        if let Self::Binary { clean, hit, share } = self {
            let place = |llr: f64| ((llr / step).round() as i32).clamp(-max, max) + max;
            chances[place(clean) as usize] += 1.0 - share;
            chances[place(hit) as usize] += share;
            return chances;
        }
        let edge = |value: i32| match value {
            _ if value < -max => f64::NEG_INFINITY,
            _ if value == max => f64::INFINITY,
            _ => (f64::from(value) + 0.5) * step,
        };
        let mut lower = self.tails(edge(-max - 1), excess);
        for (value, chance) in (-max..).zip(&mut chances) {
            let upper = self.tails(edge(value), excess);
            // The smaller tail has the digits.
            *chance = if upper[0] < lower[1] { upper[0] - lower[0] } else { lower[1] - upper[1] };
            lower = upper;
        }
        chances
    }

    /// The chances of being below `llr`, and above it.
    fn tails(self, llr: f64, excess: f64) -> [f64; 2] {
        match self {
            Self::Normal { mean, variance } => {
                let distance = (llr - mean) / (variance - excess).sqrt() / SQRT_2;
                [erfc(-distance) / 2.0, erfc(distance) / 2.0]
            }
            Self::Faded { wrong_rate, right_rate } if llr < 0.0 => {
                let below = right_rate / (wrong_rate + right_rate) * exp(wrong_rate * llr);
                [below, 1.0 - below]
            }
            Self::Faded { wrong_rate, right_rate } => {
                let above = wrong_rate / (wrong_rate + right_rate) * exp(-right_rate * llr);
                [1.0 - above, above]
            }
            Self::Binary { .. } => unreachable!("its two values are placed directly"),
        }
    }
}
