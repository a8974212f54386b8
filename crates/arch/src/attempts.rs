//! The keys of a schedule that decodes a frame several times.

use std::hash::{Hash, Hasher};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_files::named_enum;
use specsc_files::yaml::{count, number, optional_count};

use crate::values::is_default;
use crate::{Algorithm, Invalid, Verify};

const MAX_COUNT: u32 = 1024;
const MAX_ORDER: u32 = 8;
const DEFAULT_ORDER: u32 = 2;
const DEFAULT_ALPHA: f64 = 0.3;
const DEFAULT_NOISE: f64 = 0.7;
const DEFAULT_SEED: u32 = 1;

named_enum! {
    /// What a further attempt does differently.
    #[non_exhaustive]
    AttemptKind, "kind of attempt" {
        /// Flips one of the least reliable decisions of the first pass.
        Flip = "flip",
        /// Flips up to `order` decisions, chosen by the dynamic metric.
        DynamicFlip = "dynamic-flip",
        /// Adds seeded noise to the channel LLRs.
        Perturb = "perturb",
        /// Decodes under an automorphism of the code.
        Ensemble = "ensemble",
        /// Nothing that is modelled: `run --attempt-counts` says how many attempts each frame takes.
        Given = "given",
    }
}

named_enum! {
    /// Where attempts run beside the main unit's, before it is known that they are needed.
    #[non_exhaustive]
    Ahead, "place" {
        /// On the speculative units.
        Units = "units",
        /// In the slots of `frames_in_flight`, which share the main unit's PEs.
        Slots = "slots",
        /// On the other cores.
        Cores = "cores",
    }
}

/// What a kind of attempt needs from the hardware, which also gives its timing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum AttemptNeeds {
    /// A sorter, which ranks the first pass's decisions.
    Ranking,
    /// A sorter, which ranks those of later attempts too.
    RepeatedRanking,
    /// A source of noise, and a memory for the changed LLRs.
    Noise,
    /// A permutation network, a memory for the permuted LLRs, and a metric of likelihood.
    Permutations,
    Nothing,
}

impl AttemptKind {
    pub fn needs(self) -> AttemptNeeds {
        match self {
            Self::Flip => AttemptNeeds::Ranking,
            Self::DynamicFlip => AttemptNeeds::RepeatedRanking,
            Self::Perturb => AttemptNeeds::Noise,
            Self::Ensemble => AttemptNeeds::Permutations,
            Self::Given => AttemptNeeds::Nothing,
        }
    }
}

impl AttemptNeeds {
    pub fn ranks(self) -> bool {
        matches!(self, Self::Ranking | Self::RepeatedRanking)
    }

    pub fn changes_llrs(self) -> bool {
        matches!(self, Self::Noise | Self::Permutations)
    }
}

/// Further attempts at a frame whose word fails its CRC.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Attempts {
    pub kind: AttemptKind,
    /// The most attempts after the first pass. An ensemble counts its first pass too.
    #[serde(deserialize_with = "count")]
    pub count: u32,
    /// For `dynamic-flip`: the most decisions that one attempt flips. Default: 2.
    #[serde(default, deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub order: Option<u32>,
    /// For `dynamic-flip`: the parameter of its metric. Default: 0.3.
    #[serde(default, skip_serializing_if = "is_default")]
    #[schemars(with = "Option<f64>")]
    alpha: Option<Real>,
    /// For `perturb`: the standard deviation of what is added to a channel LLR. Default: 0.7.
    #[serde(default, skip_serializing_if = "is_default")]
    #[schemars(with = "Option<f64>")]
    noise: Option<Real>,
    /// For `perturb` and `ensemble`: chooses the noise or the automorphisms. Default: 1.
    #[serde(default, deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub seed: Option<u32>,
    /// Where attempts run ahead. Default: nowhere, so they follow one another on the main unit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ahead: Option<Ahead>,
}

/// A number that is compared by its bits, as schedules are keys of maps.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(transparent)]
struct Real(#[serde(deserialize_with = "number")] f64);

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl Eq for Real {}

impl Hash for Real {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

impl Attempts {
    /// With every other key at its default.
    pub fn new(kind: AttemptKind, count: u32) -> Self {
        Self { kind, count, order: None, alpha: None, noise: None, seed: None, ahead: None }
    }

    /// The most attempts that follow the first pass.
    pub fn most_further(&self) -> u32 {
        self.count - u32::from(self.kind == AttemptKind::Ensemble)
    }

    /// The most decisions that one attempt flips.
    pub fn most_flips(&self) -> u32 {
        match self.kind.needs() {
            AttemptNeeds::RepeatedRanking => self.order.unwrap_or(DEFAULT_ORDER),
            needs => needs.ranks().into(),
        }
    }

    pub fn alpha(&self) -> f64 {
        self.alpha.map_or(DEFAULT_ALPHA, |alpha| alpha.0)
    }

    pub fn noise(&self) -> f64 {
        self.noise.map_or(DEFAULT_NOISE, |noise| noise.0)
    }

    pub fn seed_in_use(&self) -> u64 {
        self.seed.unwrap_or(DEFAULT_SEED).into()
    }
}

impl Algorithm {
    /// Whether a frame can take more than one pass: with `attempts`, or `adaptive`.
    pub fn has_attempts(&self) -> bool {
        self.adaptive || self.attempts.is_some()
    }

    pub(crate) fn validate_attempts(&self) -> Result<(), Invalid> {
        let Some(attempts) = &self.attempts else { return Ok(()) };
        Invalid::unless_within("attempts.count", attempts.count, 1..=MAX_COUNT)?;
        Invalid::unless_within("attempts.order", attempts.order.unwrap_or(1), 1..=MAX_ORDER)?;
        Invalid::unless_within("attempts.alpha", attempts.alpha(), 0.01..=100.0)?;
        Invalid::unless_within("attempts.noise", attempts.noise(), 0.001..=1000.0)?;
        if self.list.is_some() {
            let cause = "an attempt follows one path, so it does not go with `list`";
            return Err(Invalid::new("attempts", cause));
        }
        if self.test() == Some(Verify::Crc) {
            let cause = "`crc` is lossy, and an attempt runs only a lossless schedule";
            return Err(Invalid::new("speculation.verify", cause));
        }
        if attempts.ahead == Some(Ahead::Units) && self.needs_speculative_units() {
            let cause = "the speculative units run either attempts or this schedule's jobs; leave \
                         out `speculation` and `exits.parity`, or `ahead`";
            return Err(Invalid::new("attempts.ahead", cause));
        }
        Ok(())
    }
}
