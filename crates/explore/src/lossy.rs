//! Schedules that verify by CRC. A wrong word that is taken changes every later value, and whether
//! it is taken depends on timing. So such a frame is decoded again with that word in place, and
//! timed again, until no further wrong word is taken.

use specsc_code::polar_transform;
use specsc_compiler::{CheckId, Graph};
use specsc_decoder::{Frames, Verdicts, reference};
use specsc_sim::Outcome;

use crate::Experiment;

pub(crate) struct Settled {
    pub verdicts: Verdicts,
    /// The frames in which a wrong word was taken.
    pub changed: Vec<ChangedFrame>,
}

pub(crate) struct ChangedFrame {
    pub lane: usize,
    pub word: Vec<bool>,
    /// Payload bit errors with the wrong word and without it; 0 for the user's own LLRs.
    pub bit_errors: u32,
    pub lossless_bit_errors: u32,
    /// Whether a word that was taken differs from the one sent, too.
    pub false_accept: bool,
    /// The checks whose wrong word was taken.
    forced: Vec<CheckId>,
}

impl ChangedFrame {
    /// `false_accept`, against a block's codewords.
    pub fn took_other_than(&self, graph: &Graph, sent: &[u64]) -> bool {
        let sent: Vec<bool> = sent.iter().map(|lanes| lanes >> self.lane & 1 == 1).collect();
        any_branch_differs(graph, &self.forced, &self.word, &sent)
    }
}

/// `None` for a design without CRCs.
pub(crate) fn settle(
    experiment: &Experiment,
    design: usize,
    frames: Frames<'_>,
    lossless: &Verdicts,
) -> Option<Settled> {
    let graph = experiment.graph(design);
    let machine =
        experiment.points[design].machine.as_ref().filter(|_| !graph.crc_segments().is_empty())?;
    let (precision, n) =
        (experiment.designs[design].model.hardware().precision(), experiment.code.n());
    let first_wrong_word = |verdicts: &Verdicts, forced: &[CheckId]| {
        let trace = machine.trace(verdicts, 1);
        let taken = trace.frames[0].spans.iter().filter(|span| span.outcome == Outcome::Taken);
        let checks = taken.filter_map(|span| Some((span.end, graph.op(span.op).kind.check()?)));
        checks
            .filter(|(_, check)| {
                verdicts.wrong[*check as usize] & 1 == 1 && !forced.contains(check)
            })
            .min()
            .map(|(_, check)| check)
    };
    let mut settled = Settled { verdicts: lossless.clone(), changed: Vec::new() };
    let suspects = lossless.wrong.iter().fold(0, |all, lanes| all | lanes);
    for lane in (0..experiment.frame_count(frames)).filter(|lane| suspects >> lane & 1 == 1) {
        let of_lane = |masks: &[u64]| masks.iter().map(|lanes| lanes >> lane & 1).collect();
        let alone =
            Verdicts { accepted: of_lane(&lossless.accepted), wrong: of_lane(&lossless.wrong) };
        let Some(first) = first_wrong_word(&alone, &[]) else { continue };
        let (sent, llrs) = match frames {
            Frames::Random { channel, block, .. } => {
                let sent = channel.frame(block * 64 + lane as u64);
                let llrs = sent.llrs.clone();
                (Some((channel, sent)), llrs)
            }
            Frames::Given(llrs) => (None, llrs[lane * n..][..n].to_vec()),
        };
        let mut forced = vec![first];
        let (word, verdicts) = loop {
            let (word, verdicts) = reference::decode_frame_in(graph, precision, &llrs, &forced);
            match first_wrong_word(&verdicts, &forced) {
                Some(next) => forced.push(next),
                None => break (word, verdicts),
            }
        };
        for (lanes, accepted) in settled.verdicts.accepted.iter_mut().zip(verdicts.accepted) {
            *lanes = *lanes & !(1 << lane) | (accepted & 1) << lane;
        }
        let errors = |word: &[bool]| {
            sent.as_ref().map_or(0, |(channel, sent)| channel.bit_errors(sent, word))
        };
        let arithmetic = reference::Arithmetic::of(precision);
        let lossless_word = arithmetic.decode(graph.tree(), 0, &arithmetic.quantize(&llrs));
        settled.changed.push(ChangedFrame {
            lane,
            bit_errors: errors(&word),
            lossless_bit_errors: errors(&lossless_word),
            false_accept: sent
                .as_ref()
                .is_some_and(|(_, sent)| any_branch_differs(graph, &forced, &word, &sent.codeword)),
            word,
            forced,
        });
    }
    Some(settled)
}

/// Whether two codewords carry different bits in the right branch of any of `checks`.
fn any_branch_differs(graph: &Graph, checks: &[CheckId], a: &[bool], b: &[bool]) -> bool {
    let mut differs: Vec<bool> = a.iter().zip(b).map(|(a, b)| a != b).collect();
    polar_transform(&mut differs);
    checks.iter().any(|&check| {
        let parent = &differs[graph.tree()[graph.checks()[check as usize].node].positions()];
        parent[parent.len() / 2..].contains(&true)
    })
}

/// The lanes in which an accepted word differs from the decoder's own. Under a lossless schedule any
/// wrong word that a check would accept counts, even if it came too late.
pub(crate) fn mismatched(settled: Option<&Settled>, lossless: &Verdicts) -> u64 {
    match settled {
        Some(settled) => settled.changed.iter().fold(0, |all, frame| all | 1 << frame.lane),
        None => lossless.wrong.iter().fold(0, |all, lanes| all | lanes),
    }
}
