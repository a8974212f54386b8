//! Why given frames fail their CRC. The likely causes are tried on the first frames with plain SC,
//! and one is named only if more pass than would by chance.

mod suspects;
mod trial;

pub use self::suspects::Suspects;
use self::trial::{Change, Finding, GOOD_FIT, Trial, best, misfit_of, syndrome};
use crate::NrChannel;

/// How many of the failing frames are tried again.
const MOST_TRIED: usize = 16;

/// What the first frames say.
#[derive(Debug, Clone)]
pub struct Diagnosis {
    /// Those that are not empty.
    pub frames: usize,
    /// Under plain SC.
    pub failed: usize,
    /// A sentence on what makes them pass, with its flags.
    pub cause: Option<String>,
    /// A sentence on what to check, if most fail and no cause was found.
    pub advice: Option<&'static str>,
}

impl Suspects {
    /// `received` has rows of [`crate::Link::sent_bits`] LLRs. `None` if the link has no check.
    /// The slower searches are made only if `most_fail`, or by default if half of these rows do.
    pub fn diagnose(&self, received: &[f32], most_fail: Option<bool>) -> Option<Diagnosis> {
        self.link.crc()?;
        let rows = received.chunks_exact(self.link.sent_bits());
        let mut failing: Vec<&[f32]> =
            rows.filter(|row| row.iter().any(|&llr| llr != 0.0)).collect();
        let frames = failing.len();
        failing.retain(|frame| syndrome(&self.link, frame) != 0);
        let failed = failing.len();
        // Most candidates of a capture hold only noise, and are weaker than the others.
        let strength = |frame: &[f32]| frame.iter().map(|llr| llr.abs()).sum::<f32>();
        failing.sort_by(|one, other| strength(other).total_cmp(&strength(one)));
        failing.truncate(MOST_TRIED);

        let most_fail = failed > 0 && most_fail.unwrap_or(2 * failed >= frames);
        let judge =
            |trials: Vec<Trial>| best(trials.iter().filter_map(|trial| trial.judge(&failing)));
        let mut finding = judge(self.same_link());
        if finding.is_none() && failed > 0 {
            finding = judge(self.same_cell(&failing));
        }
        if finding.is_none() && most_fail {
            finding = judge(self.other_coding()).or_else(|| judge(self.any_cell(&failing)));
        }
        Some(Diagnosis {
            frames,
            failed,
            advice: (most_fail && finding.is_none()).then(|| self.advice(&failing)),
            cause: finding.map(|finding| sentence(&finding, failing.len(), failed)),
        })
    }

    fn advice(&self, failing: &[&[f32]]) -> &'static str {
        let fits = misfit_of(&self.link, failing).is_some_and(|misfit| misfit < GOOD_FIT / 2.0);
        match (fits, self.link.spec.nr) {
            (true, None) => {
                "They are close to codewords, so check --crc, --systematic and --payload-order"
            }
            (true, Some(_)) => "They are close to codewords, so check --nr, --a and --e",
            (false, None) => "They are too noisy for this decoder, or are words of another code",
            (false, Some(NrChannel::Pbch)) => {
                "They are too noisy for this decoder, or are not in the order in which they were sent"
            }
            (false, Some(_)) => {
                "They are too noisy for this decoder, or their scrambling is not undone: that takes \
                 --cell, and for pucch or a UE's own search space --scrambling-rnti"
            }
        }
    }
}

fn sentence(
    Finding { passed, changes, twin, .. }: &Finding,
    tried: usize,
    failed: usize,
) -> String {
    let which = match (*passed == failed, tried == failed) {
        (true, _) => String::new(),
        (false, true) => format!(" in {passed} of them"),
        (false, false) => format!(" in {passed} of the {tried} that were tried again"),
    };
    let told = |changes: &[Change]| {
        let joined =
            |part: fn(&Change) -> &str| changes.iter().map(part).collect::<Vec<_>>().join(" and ");
        format!("{}: {}", joined(|change| &change.what), joined(|change| &change.advice))
    };
    let other = twin.as_deref().map(|twin| {
        format!(
            ". A wrong sign looks like a wrong last bit of the RNTI, so it also holds {}",
            told(twin)
        )
    });
    format!("The CRC holds{which} {}{}", told(changes), other.unwrap_or_default())
}
