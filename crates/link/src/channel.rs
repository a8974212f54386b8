//! The channels, and the measures of their quality.
//!
//! Every channel has one axis, Eb/N0 per payload bit. A binary channel's probability is tied to it,
//! so that runs, sweeps and plots treat all channels alike.

use std::f64::consts::SQRT_2;

use libm::{erfc, exp, log10, pow};
use specsc_files::named_enum;

named_enum! {
    /// How bits become symbols: the Gray maps of TS 38.211.
    #[non_exhaustive]
    Modulation, "modulation" {
        Bpsk = "bpsk",
        Qpsk = "qpsk",
        Qam16 = "16qam",
        Qam64 = "64qam",
    }
}

named_enum! {
    /// What the symbols go through.
    #[derive(Default)]
    #[non_exhaustive]
    ChannelKind, "channel" {
        /// White Gaussian noise.
        #[default]
        Awgn = "awgn",
        /// Each symbol fades by itself, and the receiver knows by how much; then white noise.
        Rayleigh = "rayleigh",
        /// The binary symmetric channel.
        Bsc = "bsc",
        /// The binary erasure channel.
        Bec = "bec",
    }
}

named_enum! {
    /// A measure of how good a channel is. Its name is that of its flag and its key.
    #[non_exhaustive]
    Quality, "measure" {
        /// Eb/N0 a payload bit, in dB.
        Ebn0 = "ebn0",
        /// Es/N0 a symbol, in dB.
        Esn0 = "esn0",
        /// How often a binary channel flips or erases a bit.
        Probability = "probability",
    }
}

/// A converted number of dB has this many decimals, so that it converts back to the one typed.
pub(crate) const DECIMALS: i32 = 4;

impl Modulation {
    /// Bits a symbol.
    pub fn bits(self) -> usize {
        match self {
            Self::Bpsk => 1,
            Self::Qpsk => 2,
            Self::Qam16 => 4,
            Self::Qam64 => 6,
        }
    }
}

impl ChannelKind {
    /// Whether it carries bits, and has a probability in place of noise.
    pub fn is_binary(self) -> bool {
        matches!(self, Self::Bsc | Self::Bec)
    }

    /// That of a wrong hard decision on BPSK, or the erasures that have BPSK's Bhattacharyya
    /// parameter. `esn0` is a ratio.
    pub(crate) fn probability(self, esn0: f64) -> Option<f64> {
        match self {
            Self::Awgn | Self::Rayleigh => None,
            Self::Bsc => Some(four_digits(tail((2.0 * esn0).sqrt()))),
            Self::Bec => Some(four_digits(exp(-esn0))),
        }
    }
}

/// The chance that a standard normal value exceeds `x`.
fn tail(x: f64) -> f64 {
    erfc(x / SQRT_2) / 2.0
}

/// The inverse of [`tail`], by bisection.
pub(crate) fn tail_start(probability: f64) -> f64 {
    let halve = |(low, high): (f64, f64), _| {
        let middle = (low + high) / 2.0;
        if tail(middle) > probability { (middle, high) } else { (low, middle) }
    };
    (0..80).fold((-40.0, 40.0), halve).1
}

pub(crate) fn four_digits(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

pub(crate) fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = pow(10.0, decimals.into());
    // Adding 0 turns -0 into 0.
    (value * scale).round() / scale + 0.0
}

/// Es/N0 where a symbol carries `efficiency` payload bits.
pub fn esn0_db(ebn0_db: f64, efficiency: f64) -> f64 {
    rounded(ebn0_db + 10.0 * log10(efficiency), DECIMALS)
}
