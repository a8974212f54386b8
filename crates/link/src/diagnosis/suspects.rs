//! The usual reasons why frames fail, each as a set of trials.

use specsc_code::CodeSpec;
use specsc_code::internal::plain_sc;

use super::trial::{Change, Trial};
use crate::framing::CELLS;
use crate::{Crc, Framing, Link, LinkSpec, NrChannel};

/// How far from the given A others are tried.
const PAYLOAD_REACH: usize = 140;
/// Scrambling sequences are ranked on this many frames, and the best few on each are tried.
const PROBES: usize = 2;
const SHORTLIST: usize = 3;

/// How frames were taken.
#[derive(Debug, Clone)]
pub struct Suspects {
    /// With `framing` applied.
    pub link: Link,
    pub framing: Framing,
    /// Their signs have been changed on request.
    pub is_negated: bool,
}

impl Suspects {
    /// With the signs as they are, and inverted.
    fn trials(&self, link: Link, change: Option<Change>, rivals: usize) -> [Trial; 2] {
        let changes = Vec::from_iter(change);
        let verb = if self.is_negated { "leave out" } else { "give" };
        let (what, advice) = ("with the opposite sign".into(), format!("{verb} --negate-llr"));
        let (negation, rivals) = (Change { what, advice }, 2 * rivals);
        let plain = Trial { link, is_negated: false, negation, changes, rivals, chosen_from: 1 };
        let negated = Trial { is_negated: true, ..plain.clone() };
        [plain, negated]
    }

    /// Only the sign or the RNTI is wrong.
    pub(super) fn same_link(&self) -> Vec<Trial> {
        self.trials(self.link.clone(), None, 1).into()
    }

    /// Another size of payload, or without `--nr` another CRC or place of the payload.
    pub(super) fn other_coding(&self) -> Vec<Trial> {
        let (given, code) = (&self.link.spec, self.link.code());
        let mut others: Vec<(Link, Change)> = Vec::new();
        if let (Some(channel), Some(a)) = (given.nr, given.a) {
            for size in
                channel.payloads().filter(|&size| (1..=PAYLOAD_REACH).contains(&size.abs_diff(a)))
            {
                let loaded = LinkSpec { a: Some(size), ..given.clone() }.load(&CodeSpec::default());
                let link = loaded.and_then(|(code, link)| link.framed(&self.framing, &code)).ok();
                let (what, advice) =
                    (format!("with {size} payload bits"), format!("give --a {size}"));
                others.extend(link.map(|link| (link, Change { what, advice })));
            }
        } else {
            let mut add = |spec: LinkSpec, what: String, advice: String| {
                others.extend(spec.around(code).ok().map(|link| (link, Change { what, advice })));
            };
            let (kind, verb) = if given.systematic { ("non-", "leave out") } else { ("", "give") };
            let toggled = LinkSpec { systematic: !given.systematic, ..given.clone() };
            add(toggled, format!("as {kind}systematic words"), format!("{verb} --systematic"));
            for crc in Crc::all_named().filter(|&crc| Some(crc) != given.crc) {
                let spec = LinkSpec { crc: Some(crc), ..given.clone() };
                add(spec, format!("with {crc}"), format!("give --crc {crc}"));
            }
        }
        others.retain(|(link, _)| link.sent_bits() == self.link.sent_bits());
        let rivals = others.len();
        others
            .into_iter()
            .flat_map(|(link, change)| self.trials(link, Some(change), rivals))
            .collect()
    }

    /// No scrambling, or another sequence of the given cell.
    pub(super) fn same_cell(&self, frames: &[&[f32]]) -> Vec<Trial> {
        let Some(cell) = self.framing.cell else { return Vec::new() };
        let flag = if self.link.is_downlink_broadcast() { "--ssb-index" } else { "--cell" };
        let change =
            Change { what: "without descrambling".into(), advice: format!("leave out {flag}") };
        let mut trials = self.best_sequences(self.sequences_of(cell), frames);
        trials.extend(self.trials(self.scrambled_by(Vec::new()), Some(change), 1));
        trials
    }

    pub(super) fn any_cell(&self, frames: &[&[f32]]) -> Vec<Trial> {
        self.best_sequences((0..CELLS).flat_map(|cell| self.sequences_of(cell)).collect(), frames)
    }

    /// The ways in which a cell may scramble this channel. An uplink's RNTI cannot be guessed.
    fn sequences_of(&self, cell: u16) -> Vec<Framing> {
        let of_cell = Framing { cell: Some(cell), ..self.framing };
        let mut all = match self.link.spec.nr {
            _ if self.framing.recovered => Vec::new(),
            Some(NrChannel::Pdcch) => [None, self.link.spec.rnti, of_cell.scrambling_rnti]
                .map(|scrambling_rnti| Framing { scrambling_rnti, ..of_cell })
                .into(),
            Some(NrChannel::Pbch) if self.link.is_downlink_broadcast() => (0..of_cell
                .scrambled_blocks())
                .map(|index| Framing { ssb_index: Some(index), ..of_cell })
                .collect(),
            Some(NrChannel::Pbch) => vec![of_cell],
            _ => Vec::from_iter(of_cell.scrambling_rnti.map(|_| of_cell)),
        };
        all.sort_by_key(|framing| framing.scrambling_rnti);
        all.dedup();
        all
    }

    fn scrambled_by(&self, scrambling: Vec<bool>) -> Link {
        Link { scrambling, ..self.link.clone() }
    }

    /// Those under which SC overrules least in the first frames.
    fn best_sequences(&self, candidates: Vec<Framing>, frames: &[&[f32]]) -> Vec<Trial> {
        let mut link = self.link.clone();
        let mut shortlist = Vec::new();
        for frame in frames.iter().take(PROBES) {
            let overruled = |framing: &Framing| {
                link.scrambling = framing.scrambling(&self.link);
                plain_sc(link.code(), &link.recover_all(frame)[..link.code().n()]).overruled
            };
            let scores: Vec<f64> = candidates.iter().map(overruled).collect();
            let mut ranked: Vec<usize> = (0..candidates.len()).collect();
            ranked.sort_by(|&one, &other| scores[one].total_cmp(&scores[other]));
            shortlist.extend(ranked.into_iter().take(SHORTLIST));
        }
        shortlist.sort_unstable();
        shortlist.dedup();
        let rivals = shortlist.len();
        let of_candidate = |index: usize| {
            let framing = &candidates[index];
            let link = self.scrambled_by(framing.scrambling(&self.link));
            // The ranking never looks at the CRC, so only the shortlist can pass it by chance.
            let trials = self.trials(link, Some(self.descrambling(framing)), rivals);
            trials.map(|trial| Trial { chosen_from: candidates.len() / rivals, ..trial })
        };
        shortlist.into_iter().flat_map(of_candidate).collect()
    }

    fn descrambling(&self, framing: &Framing) -> Change {
        let mut advice = format!("give --cell {}", framing.cell.unwrap_or(0));
        advice.extend(framing.ssb_index.map(|index| format!(" --ssb-index {index}")));
        match (framing.scrambling_rnti, self.framing.scrambling_rnti) {
            (Some(rnti), _) => advice += &format!(" --scrambling-rnti {rnti:#06x}"),
            (None, Some(_)) => advice += " without --scrambling-rnti",
            (None, None) => {}
        }
        Change { what: "once their scrambling is undone".into(), advice }
    }
}
