//! The channels, and the measures of their quality.
//!
//! Every channel has one axis, Eb/N0 per payload bit. A binary channel's probability is tied to it,
//! so that runs, sweeps and plots treat all channels alike.

use std::f64::consts::SQRT_2;

use libm::{erfc, exp, log, log10, pow};
use specsc_files::named_enum;

use crate::Link;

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
            Self::Bsc => Some(tail((2.0 * esn0).sqrt())),
            Self::Bec => Some(exp(-esn0)),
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

/// Drops the last digits, so that a number which is converted and converted back is the one typed.
fn tidy(value: f64) -> f64 {
    format!("{value:.9e}").parse().unwrap_or(value)
}

impl Link {
    /// Payload bits a symbol.
    fn efficiency(&self) -> f64 {
        let rate = self.payload_bits() as f64 / self.sent_bits as f64;
        rate * self.spec.modulation_in_use().bits() as f64
    }

    /// As a ratio.
    pub(crate) fn esn0(&self, ebn0_db: f64) -> f64 {
        self.efficiency() * pow(10.0, ebn0_db / 10.0)
    }

    /// Es/N0 a symbol, at an Eb/N0 a payload bit.
    pub fn esn0_db(&self, ebn0_db: f64) -> f64 {
        ((ebn0_db + 10.0 * log10(self.efficiency())) * 1e9).round() / 1e9 + 0.0
    }

    /// The inverse of [`Link::esn0_db`].
    pub fn ebn0_db(&self, esn0_db: f64) -> f64 {
        esn0_db - 10.0 * log10(self.efficiency())
    }

    /// How often a binary channel flips or erases a bit; `None` for the other channels.
    pub fn probability(&self, ebn0_db: f64) -> Option<f64> {
        self.spec.channel_kind().probability(self.esn0(ebn0_db)).map(tidy)
    }

    /// The inverse of [`Link::probability`]. The error is the cause.
    pub fn ebn0_db_at_probability(&self, probability: f64) -> Result<f64, String> {
        /// Here both probabilities are too small for an `f64`.
        const CLEAN_ESN0: f64 = 1000.0;
        let channel = self.spec.channel_kind();
        let (limit, esn0) = match channel {
            ChannelKind::Bsc => (0.5, tail_start(probability).powi(2) / 2.0),
            ChannelKind::Bec => (1.0, -log(probability)),
            _ => return Err("belongs to the channels bsc and bec; give --channel too".into()),
        };
        if !(0.0..limit).contains(&probability) {
            return Err(format!("is {probability}; {channel} takes from 0 to less than {limit}"));
        }
        Ok(self.ebn0_db(10.0 * log10(if probability == 0.0 { CLEAN_ESN0 } else { esn0 })))
    }
}
