//! From a payload to sent bits, and back.

use specsc_code::{Code, polar_transform};
use specsc_compiler::CrcSegment;

use crate::check::PlacedCrc;
use crate::nr::RateMatching;
use crate::nr::broadcast::PayloadScrambling;
use crate::{CERTAIN, Check, Crc, Forced, LinkSpec, systematic};

/// Everything between the payload and the decoder of one mother code. A frame is one payload, sent
/// as one or two segments, each a codeword of that code.
#[derive(Debug, Clone, PartialEq)]
pub struct Link {
    pub(crate) spec: LinkSpec,
    pub(crate) code: Code,
    /// In the order in which they are worked out.
    pub(crate) crcs: Vec<PlacedCrc>,
    pub(crate) segments: Vec<Segment>,
    /// For each bit that a segment sends, its position in the codeword.
    pub(crate) sent_from: Vec<u32>,
    pub(crate) shortened: Vec<u32>,
    pub(crate) rate_matching: Option<RateMatching>,
    /// One more than the segments send, if two of them share an odd number.
    pub(crate) sent_bits: usize,
    /// What is added to the sent bits of given frames, if anything. Random frames need none.
    pub(crate) scrambling: Vec<bool>,
    pub(crate) broadcast: Option<PayloadScrambling>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Segment {
    /// Where each of its payload bits lies.
    pub payload: Vec<u32>,
    pub forced: Vec<Forced>,
    pub check: Check,
}

pub(crate) fn information_positions(code: &Code) -> impl Iterator<Item = u32> {
    (0..).zip(code.mask()).filter(|(_, info)| **info).map(|(at, _)| at)
}

impl Link {
    /// Every information bit is payload, and the codeword goes as it is, by BPSK through white noise.
    pub fn plain(code: &Code) -> Self {
        Self::unmatched(LinkSpec::default(), code)
    }

    /// Without rate matching. The code has room for the CRC of `spec`.
    pub(crate) fn unmatched(spec: LinkSpec, code: &Code) -> Self {
        Self::in_order(spec, code, information_positions(code).collect())
    }

    /// The same, with the payload and then the CRC at the positions `info`.
    pub(crate) fn in_order(spec: LinkSpec, code: &Code, info: Vec<u32>) -> Self {
        let crc = spec.crc.map(|crc| PlacedCrc::at_end_of(info.clone(), crc));
        let check = Check::new(code.n(), crc.as_ref(), &[], spec.systematic);
        let payload = crc.as_ref().map_or(info, |crc| crc.covered.clone());
        Self {
            spec,
            code: code.clone(),
            crcs: Vec::from_iter(crc),
            segments: vec![Segment { payload, forced: Vec::new(), check }],
            sent_from: (0..code.n() as u32).collect(),
            shortened: Vec::new(),
            rate_matching: None,
            sent_bits: code.n(),
            scrambling: Vec::new(),
            broadcast: None,
        }
    }

    /// With the CRCs that a schedule puts into right branches, which take the place of payload.
    /// `None` if the link has its own use for the information bits.
    pub fn with_branch_crcs(&self, branches: &[CrcSegment]) -> Option<Self> {
        if !branches.is_empty() && (self.has_check() || self.spec.systematic) {
            return None;
        }
        let (mut link, mut taken) = (self.clone(), vec![false; self.code.n()]);
        for CrcSegment { crc, covered, check, .. } in branches.iter().cloned() {
            check.iter().for_each(|&at| taken[at as usize] = true);
            let crc = Crc::of(crc.polynomial().into());
            link.crcs.push(PlacedCrc { crc, covered, check, offset: 0 });
        }
        link.segments[0].payload.retain(|&at| !taken[at as usize]);
        Some(link)
    }

    /// What builds it again.
    pub fn spec(&self) -> &LinkSpec {
        &self.spec
    }

    /// Whether it is [`Link::plain`].
    pub fn is_plain(&self) -> bool {
        self.spec.is_plain()
    }

    /// The mother code, which the decoder sees.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// A, over all segments.
    pub fn payload_bits(&self) -> usize {
        self.segments.iter().map(|segment| segment.payload.len()).sum()
    }

    /// E, over all segments.
    pub fn sent_bits(&self) -> usize {
        self.sent_bits
    }

    pub fn segments(&self) -> usize {
        self.segments.len()
    }

    /// `None` outside 5G NR.
    pub fn rate_matching(&self) -> Option<RateMatching> {
        self.rate_matching
    }

    /// The CRC that the receiver checks.
    pub fn crc(&self) -> Option<Crc> {
        self.has_check().then(|| self.crcs[0].crc)
    }

    /// Whether the receiver can tell a failure.
    pub fn has_check(&self) -> bool {
        self.spec.nr.is_some() || self.spec.crc.is_some()
    }

    /// Without a CRC, every word passes it.
    pub fn check(&self, segment: usize) -> &Check {
        &self.segments[segment].check
    }

    /// By rising position.
    pub fn forced(&self, segment: usize) -> &[Forced] {
        &self.segments[segment].forced
    }

    /// The bits to send for a payload of [`Link::payload_bits`].
    pub fn encode(&self, payload: &[bool]) -> Vec<bool> {
        assert_eq!(payload.len(), self.payload_bits(), "the payload has another length");
        let mut payload: Vec<u64> = payload.iter().map(|&bit| bit.into()).collect();
        self.broadcast.inspect(|scrambling| scrambling.toggle(&mut payload));
        let (mut payload, mut sent) = (payload.iter(), Vec::with_capacity(self.sent_bits));
        for segment in &self.segments {
            let mut word = vec![0; self.code.n()];
            for (&at, &bit) in segment.payload.iter().zip(&mut payload) {
                word[at as usize] = bit;
            }
            self.complete(segment, &mut word);
            sent.extend(self.sent_from.iter().map(|&at| word[at as usize] & 1 == 1));
        }
        sent.resize(self.sent_bits, false);
        sent.iter_mut().zip(&self.scrambling).for_each(|(bit, flip)| *bit ^= flip);
        sent
    }

    /// Turns a word that has its payload in place, and zeros where it is frozen, into a codeword.
    pub(crate) fn complete(&self, segment: &Segment, word: &mut [u64]) {
        segment.forced.iter().for_each(|forced| word[forced.position as usize] = 0);
        for PlacedCrc { crc, covered, check, offset } in &self.crcs {
            let remainder = crc.remainder(covered.iter().map(|&at| word[at as usize]));
            for (bit, (&at, lanes)) in check.iter().zip(remainder).rev().enumerate() {
                word[at as usize] = lanes ^ (offset >> bit & 1).wrapping_neg();
            }
        }
        for Forced { position, sum_of } in &segment.forced {
            word[*position as usize] = sum_of.iter().fold(0, |sum, &at| sum ^ word[at as usize]);
        }
        if self.spec.systematic {
            systematic::complete(word, self.code.mask());
        } else {
            polar_transform(word);
        }
    }

    /// For each row of [`Link::sent_bits`] LLRs in `received`, appends the N LLRs of one segment to
    /// `mother`: 0 if punctured, [`CERTAIN`] if shortened, and the sum if repeated.
    pub fn recover(&self, received: &[f32], segment: usize, mother: &mut Vec<f32>) {
        assert!(received.len().is_multiple_of(self.sent_bits), "a frame is cut short");
        if self.rate_matching.is_none() {
            return mother.extend_from_slice(received);
        }
        for row in received.chunks_exact(self.sent_bits) {
            let start = mother.len();
            mother.resize(start + self.code.n(), 0.0);
            let llrs = &mut mother[start..];
            // Clipped first, as opposite infinities would sum to NaN.
            for (&at, place) in self.sent_from.iter().zip(segment * self.sent_from.len()..) {
                let llr = row[place].clamp(-CERTAIN, CERTAIN);
                llrs[at as usize] +=
                    if self.scrambling.get(place) == Some(&true) { -llr } else { llr };
            }
            llrs.iter_mut().for_each(|llr| *llr = llr.clamp(-CERTAIN, CERTAIN));
            self.shortened.iter().for_each(|&at| llrs[at as usize] = CERTAIN);
        }
    }

    /// The payload in the decoder's codeword for each segment, or `None` if a check fails.
    pub fn payload(&self, codewords: &[impl AsRef<[bool]>]) -> Option<Vec<bool>> {
        let mut words = self.segments.iter().zip(codewords);
        let passes = words.all(|(segment, word)| segment.check.passes(word.as_ref()));
        passes.then(|| self.unchecked_payload(codewords))
    }

    /// One segment's part of the payloads, from its codewords, with one bit of each word a lane.
    pub fn payload_lanes(&self, segment: usize, mut codewords: Vec<u64>) -> Vec<u64> {
        if !self.spec.systematic {
            polar_transform(&mut codewords);
        }
        let positions = self.segments[segment].payload.iter();
        let mut payload: Vec<u64> = positions.map(|&at| codewords[at as usize]).collect();
        self.broadcast.inspect(|scrambling| scrambling.toggle(&mut payload));
        payload
    }

    /// The same as [`Link::payload`], whatever the checks say.
    pub fn unchecked_payload(&self, codewords: &[impl AsRef<[bool]>]) -> Vec<bool> {
        assert_eq!(codewords.len(), self.segments(), "each segment has a codeword");
        let mut payload = Vec::with_capacity(self.payload_bits());
        for (segment, codeword) in self.segments.iter().zip(codewords) {
            let mut word = codeword.as_ref().to_vec();
            if !self.spec.systematic {
                polar_transform(&mut word);
            }
            payload.extend(segment.payload.iter().map(|&at| word[at as usize]));
        }
        let Some(scrambling) = self.broadcast else { return payload };
        let mut lanes: Vec<u64> = payload.into_iter().map(u64::from).collect();
        scrambling.toggle(&mut lanes);
        lanes.into_iter().map(|lanes| lanes & 1 == 1).collect()
    }
}
