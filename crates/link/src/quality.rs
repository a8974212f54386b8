//! From one measure of a link's quality to another.

use libm::{log, log10, pow};

use crate::channel::{DECIMALS, four_digits, rounded, tail_start};
use crate::{ChannelKind, Link, Quality, esn0_db};

const LIMIT_DB: f64 = 60.0;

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
