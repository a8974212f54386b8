//! The mother codes that a range of A and E calls for.

use std::collections::{HashMap, HashSet};

use specsc_files::InputError;

use super::sizes::{SHORTEST_PADDED, Sizes};
use super::{NrChannel, build, mother_code, select_bits};
use crate::LinkSpec;

/// What a decoder meets over some payload sizes and lengths.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Survey {
    /// The pairs that the standard allows.
    pub legal_pairs: u64,
    /// The first of those pairs for each mother code, CRC and number of segments.
    pub distinct: Vec<LinkSpec>,
}

impl NrChannel {
    /// Cuts rising `payloads` into short runs that share no mother code with each other, so that
    /// each can have a [`NrChannel::survey`] of its own.
    pub fn unrelated_runs(payloads: &[usize]) -> Vec<&[usize]> {
        // Short payloads are padded to one size, and two segments pad an odd one.
        let padded = |a: usize| a.max(SHORTEST_PADDED).next_multiple_of(2);
        payloads.chunk_by(|&a, &next| padded(a) == padded(next)).collect()
    }

    /// Goes through every pair of an A and an E. If none is legal, the error is the first one's.
    pub fn survey(self, payloads: &[usize], lengths: &[usize]) -> Result<Survey, InputError> {
        let spec =
            |a, e| LinkSpec { nr: Some(self), a: Some(a), e: Some(e), ..LinkSpec::default() };
        let (mut survey, mut codes) = (Survey::default(), HashSet::new());
        for &a in payloads {
            // Further repetition changes nothing, so most lengths need no code built.
            let mut is_legal = HashMap::new();
            for &e in lengths {
                let Ok(sizes) = Sizes::new(self, a, e) else { continue };
                let add = || {
                    let loaded = mother_code(sizes, &select_bits(sizes).1, String::new());
                    let is_new = |code| codes.insert((code, sizes.crc, sizes.segments));
                    let is_new = loaded.map(|it| it.code).map(is_new);
                    survey.distinct.extend((is_new == Some(true)).then(|| spec(a, e)));
                    is_new.is_some()
                };
                let key = (sizes.segments, sizes.n, sizes.e.min(sizes.n));
                let legal = *is_legal.entry(key).or_insert_with(add);
                survey.legal_pairs += u64::from(legal);
            }
        }
        if let (0, [a, ..], [e, ..]) = (survey.legal_pairs, payloads, lengths) {
            build(spec(*a, *e), self, *a, *e)?;
        }
        Ok(survey)
    }
}
