//! One other way to take frames that fail, and how much speaks for it.

use std::collections::BTreeMap;

use libm::log2;
use specsc_code::internal::{misfit, plain_sc};

use crate::{Link, NrChannel};

const RNTI_BITS: u32 = 16;
/// Odds against chance, in bits, that settle a cause alone, and that do if the frames fit the code.
const CERTAIN_EVIDENCE: f64 = 16.0;
const LEAST_EVIDENCE: f64 = 4.0;
/// Codewords have less misfit than this, unless the noise is strong.
pub(super) const GOOD_FIT: f64 = 0.5;

#[derive(Clone)]
pub(super) struct Trial {
    pub link: Link,
    pub is_negated: bool,
    /// How to ask for the opposite sign.
    pub negation: Change,
    /// What else differs from the given link, in words, and the flags that say so.
    pub changes: Vec<Change>,
    /// How many trials of its kind there are, any of which might pass by chance.
    pub rivals: usize,
    /// It was chosen for its fit out of so many, which makes a good fit say that much less.
    pub chosen_from: usize,
}

#[derive(Clone)]
pub(super) struct Change {
    pub what: String,
    pub advice: String,
}

/// A trial under which frames pass.
pub(super) struct Finding {
    pub passed: usize,
    pub evidence: f64,
    pub changes: Vec<Change>,
    /// The other sign with another RNTI, where the CRC cannot tell that from `changes`.
    pub twin: Option<Vec<Change>>,
}

/// The tests that a frame fails under plain SC, over all segments.
pub(super) fn syndrome(link: &Link, frame: &[f32]) -> u64 {
    let mother = link.recover_all(frame);
    let of_segment =
        |(segment, llrs)| link.check(segment).syndrome(&plain_sc(link.code(), llrs).word);
    mother.chunks(link.code().n()).enumerate().map(of_segment).fold(0, |all, more| all | more)
}

pub(super) fn misfit_of(link: &Link, frames: &[&[f32]]) -> Option<f64> {
    misfit(link.code(), link.sent_bits(), &frames.concat(), |llrs| link.recover_all(llrs))
}

impl Trial {
    /// The better of what passes with the link's own RNTI, and with any.
    pub(super) fn judge(&self, frames: &[&[f32]]) -> Option<Finding> {
        let sign = if self.is_negated { -1.0 } else { 1.0 };
        let signed = |frame: &&[f32]| frame.iter().map(|llr| sign * llr).collect();
        let frames: Vec<Vec<f32>> = frames.iter().map(signed).collect();
        let syndromes: Vec<u64> = frames.iter().map(|frame| syndrome(&self.link, frame)).collect();
        let free_bits = [0, RNTI_BITS];
        let has_rnti = self.link.spec.nr == Some(NrChannel::Pdcch);
        let free_bits = free_bits.into_iter().filter(|&bits| bits == 0 || has_rnti);
        best(free_bits.filter_map(|bits| self.finding(&frames, &syndromes, bits)))
    }

    /// A frame passes if its syndrome has none but its lowest `free_bits`.
    fn finding(&self, frames: &[Vec<f32>], syndromes: &[u64], free_bits: u32) -> Option<Finding> {
        let (mut passing, mut counts) = (Vec::new(), BTreeMap::<u64, usize>::new());
        for (frame, &syndrome) in frames.iter().zip(syndromes) {
            if syndrome >> free_bits == 0 {
                passing.push(&frame[..]);
                *counts.entry(syndrome).or_default() += 1;
            }
        }
        if passing.is_empty() {
            return None;
        }
        let (link, passed) = (&self.link, passing.len());
        let tested_bits = link.segments() * (link.crc()?.bits() + link.forced(0).len());
        let ways_to_choose: f64 =
            (0..passed).map(|taken| log2((frames.len() - taken) as f64 / (taken + 1) as f64)).sum();
        let evidence = (passed * tested_bits - counts.len() * free_bits as usize) as f64
            - ways_to_choose
            - log2(self.rivals as f64);
        let fits = || misfit_of(link, &passing).is_some_and(|misfit| misfit < GOOD_FIT);
        let is_likely = evidence - log2(self.chosen_from as f64) >= LEAST_EVIDENCE;
        let convinces = evidence >= CERTAIN_EVIDENCE || (is_likely && fits());
        convinces.then(|| Finding {
            passed,
            evidence,
            changes: self.all_changes(self.is_negated, &counts),
            twin: self.twin(passing[0], &counts),
        })
    }

    /// `counts` says how many frames have each syndrome.
    fn all_changes(&self, is_negated: bool, counts: &BTreeMap<u64, usize>) -> Vec<Change> {
        let sign = is_negated.then(|| self.negation.clone());
        let given = self.link.spec.rnti.unwrap_or(0);
        let rntis = has_other_rnti(counts).then(|| other_rntis(given, counts.clone()));
        self.changes.iter().cloned().chain(sign).chain(rntis).collect()
    }

    /// The opposite sign adds the word of all ones, which flips only the last information bit.
    /// In pdcch the RNTI's last bit masks that one.
    fn twin(&self, frame: &[f32], counts: &BTreeMap<u64, usize>) -> Option<Vec<Change>> {
        let is_in_doubt = self.link.spec.nr == Some(NrChannel::Pdcch)
            && (self.is_negated || has_other_rnti(counts));
        let opposite: Vec<f32> = frame.iter().map(|llr| -llr).collect();
        let flips_last_bit = syndrome(&self.link, frame) ^ syndrome(&self.link, &opposite) == 1;
        let flipped = counts.iter().map(|(&syndrome, &count)| (syndrome ^ 1, count)).collect();
        (is_in_doubt && flips_last_bit).then(|| self.all_changes(!self.is_negated, &flipped))
    }
}

fn has_other_rnti(counts: &BTreeMap<u64, usize>) -> bool {
    counts.keys().any(|&syndrome| syndrome != 0)
}

pub(super) fn best(findings: impl Iterator<Item = Finding>) -> Option<Finding> {
    findings.reduce(|best, next| if next.evidence > best.evidence { next } else { best })
}

/// The RNTI masks the CRC's end, so a syndrome is how it differs from the `given` one.
fn other_rntis(given: u16, counts: BTreeMap<u64, usize>) -> Change {
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let rntis: Vec<String> =
        counts.iter().map(|&(syndrome, _)| format!("{:#06x}", given ^ syndrome as u16)).collect();
    Change {
        what: format!("under RNTI {}", rntis.join(" or ")),
        advice: format!("give --rnti {}", rntis[0]),
    }
}
