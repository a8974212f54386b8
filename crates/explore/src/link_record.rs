//! What results say of their link.

use specsc_files::InputError;
use specsc_link::{Link, esn0_db};

use crate::{DesignResult, Experiment, Measurement, RunResults};

/// What a frame is, as the decoder's figures count it.
#[derive(Clone, Copy)]
pub(crate) struct Framing {
    pub payload_bits: usize,
    /// The codewords that are decoded, one after another.
    pub segments: usize,
    /// The most cycles that each can take, with all its attempts; 0 where no cycles are counted.
    pub most_cycles: u64,
}

impl Experiment {
    pub(crate) fn framing(&self, design: usize) -> Framing {
        let (payload_bits, segments) = match self.link_of(design) {
            Some(link) => (link.payload_bits(), link.segments()),
            None => (self.graph(design).payload_bits(), 1),
        };
        let point = &self.points[design];
        let attempts = point.retries.as_ref().and_then(|retries| retries.machine.as_ref());
        let most_cycles = point.machine.as_ref().map_or(0, |main| {
            attempts.map_or_else(|| main.upper_bound(), |attempts| attempts.upper_bound(main))
        });
        Framing { payload_bits, segments, most_cycles }
    }

    pub(crate) fn with_link(
        &self,
        design: usize,
        counted: &Measurement,
        mut result: DesignResult,
    ) -> DesignResult {
        let Some(link) = self.link_of(design) else {
            let rate = result.payload_bits as f64 / self.code.n() as f64;
            result.esn0_db = result.ebn0_db.map(|ebn0_db| esn0_db(ebn0_db, rate));
            return result;
        };
        result.link = Some(link.spec().clone()).filter(|spec| !spec.is_plain());
        result.esn0_db = result.ebn0_db.map(|ebn0_db| link.esn0_db(ebn0_db));
        result.probability = result.ebn0_db.and_then(|ebn0_db| link.probability(ebn0_db));
        if link.has_check() {
            let words = counted.frames * link.segments() as u64;
            let passed = self.counters(design, counted).crc_passes;
            result.crc_failures = (words > 0).then(|| words.saturating_sub(passed));
            result.undetected_errors = result.false_accepts;
            result.false_accepts = result.false_accepts.and(Some(0));
        }
        result
    }
}

impl DesignResult {
    /// The channel's quality by the measure that goes beside Eb/N0, with its name. `None` where
    /// Eb/N0 says enough: without a link, unless it was worked out from a rounder Es/N0.
    pub fn other_quality(&self) -> Option<(&'static str, f64)> {
        let is_round = |decibels: f64| (decibels * 100.0).round() / 100.0 == decibels;
        let (ebn0_db, esn0_db) = (self.ebn0_db?, self.esn0_db?);
        let matters = self.link.is_some() || (is_round(esn0_db) && !is_round(ebn0_db));
        self.probability.map(|it| ("probability", it)).or(matters.then_some(("Es/N0", esn0_db)))
    }

    /// Such as `Eb/N0 = 2.5 dB`, with any other measure that applies; `None` for given LLRs.
    pub fn conditions(&self) -> Option<String> {
        let other = self.other_quality().map_or(String::new(), |(name, value)| {
            format!(" ({name} = {value}{})", if self.probability.is_some() { "" } else { " dB" })
        });
        Some(format!("Eb/N0 = {} dB{other}", self.ebn0_db?))
    }
}

impl RunResults {
    /// The link that made them, which gives the same frames again.
    pub fn to_link(&self) -> Result<Link, InputError> {
        let damaged = |cause: String| InputError::new("link", cause);
        let code = self.to_code().ok_or_else(|| damaged("has no code".into()))?;
        let spec = self.results.first().and_then(|first| first.link.as_ref());
        if self.results.iter().any(|result| result.link.as_ref() != spec) {
            return Err(damaged("is not the same in all the results".into()));
        }
        let link = spec.cloned().unwrap_or_default().around(&code);
        link.map_err(|error| damaged(error.to_string().replace("--", "")))
    }

    /// The link in a line; `None` for a plain one.
    pub fn link_summary(&self) -> Option<String> {
        self.results.first()?.link.as_ref()?;
        let link = self.to_link().ok()?;
        Some(match self.llr_file {
            Some(_) => link.coding_summary(),
            None => format!("{}; {}", link.coding_summary(), link.spec().channel_summary()),
        })
    }
}
