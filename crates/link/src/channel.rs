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

const LIMIT_DB: f64 = 60.0;
/// A converted number of dB has this many decimals, so that it converts back to the one typed.
const DECIMALS: i32 = 4;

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

fn four_digits(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = pow(10.0, decimals.into());
    // Adding 0 turns -0 into 0.
    (value * scale).round() / scale + 0.0
}

/// Es/N0 where a symbol carries `efficiency` payload bits.
pub fn esn0_db(ebn0_db: f64, efficiency: f64) -> f64 {
    rounded(ebn0_db + 10.0 * log10(efficiency), DECIMALS)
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
        esn0_db(ebn0_db, self.efficiency())
    }

    /// How often a binary channel flips or erases a bit; `None` for the other channels.
    pub fn probability(&self, ebn0_db: f64) -> Option<f64> {
        self.spec.channel_kind().probability(self.esn0(ebn0_db))
    }

    /// The Eb/N0 at which `quality` has this value. The error is the cause.
    pub fn ebn0_db(&self, quality: Quality, value: f64) -> Result<f64, String> {
        let ebn0_db = match quality {
            Quality::Ebn0 => value,
            Quality::Esn0 => rounded(value - 10.0 * log10(self.efficiency()), DECIMALS),
            Quality::Probability => self.ebn0_db_at_probability(value)?,
        };
        if ebn0_db.abs() <= LIMIT_DB {
            return Ok(ebn0_db);
        }
        Err(format!("{value} is an Eb/N0 of {ebn0_db} dB, and the limits are ±{LIMIT_DB}"))
    }

    fn ebn0_db_at_probability(&self, probability: f64) -> Result<f64, String> {
        let channel = self.spec.channel_kind();
        let (limit, esn0) = match channel {
            ChannelKind::Bsc => (0.5, tail_start(probability).powi(2) / 2.0),
            ChannelKind::Bec => (1.0, -log(probability)),
            _ => return Err(format!("belongs to the channels bsc and bec, and this is {channel}")),
        };
        if !(0.0..limit).contains(&probability) {
            return Err(format!("is {probability}; {channel} takes from 0 to less than {limit}"));
        }
        let exact = (10.0 * log10(esn0 / self.efficiency())).min(LIMIT_DB);
        let mut shorter = (DECIMALS..12).map(|decimals| rounded(exact, decimals));
        let gives_it = |&ebn0_db: &f64| self.probability(ebn0_db) == Some(four_digits(probability));
        Ok(shorter.find(gives_it).unwrap_or(exact))
    }
}
