//! The keys of list decoding.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_files::named_enum;
use specsc_files::yaml::{count, optional_count};

use crate::values::is_default;
use crate::{Algorithm, Hardware, Invalid, Leaf, LlrFormat, Verify};

/// The most paths that a list can have.
pub const MAX_LIST: u32 = 32;
const MAX_CYCLES: u32 = 1000;

named_enum! {
    /// The circuit that keeps the L best of 2L paths.
    #[derive(Default)]
    Sorter, "sorter" {
        /// Compares every pair of metrics.
        #[default]
        Full = "full",
        /// Needs the L old metrics in order, so it sorts once more after each run of frozen bits.
        Pruned = "pruned",
    }
}

/// The hardware that only a list decoder has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Paths {
    /// The width of a fixed-point path metric, which has no sign. Default: `internal_bits` + 2.
    #[serde(deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub metric_bits: Option<u32>,
    pub sorter: Sorter,
    /// Cycles of one sort, and so the sorter's pipeline stages.
    #[serde(deserialize_with = "count")]
    pub sort_cycles: u32,
    /// Cycles to copy the surviving paths after a split. With 0 it is done in the sort's last.
    #[serde(deserialize_with = "count")]
    pub copy_cycles: u32,
}

impl Default for Paths {
    fn default() -> Self {
        Self { metric_bits: None, sorter: Sorter::Full, sort_cycles: 1, copy_cycles: 0 }
    }
}

impl Paths {
    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        Invalid::unless_within("paths.metric_bits", self.metric_bits.unwrap_or(2), 2..=48)?;
        Invalid::unless_within("paths.sort_cycles", self.sort_cycles, 1..=MAX_CYCLES)?;
        Invalid::unless_within("paths.copy_cycles", self.copy_cycles, 0..=MAX_CYCLES)
    }
}

impl Hardware {
    /// The width of a path metric, or `None` where it is an f32.
    pub fn metric_bits(&self) -> Option<u32> {
        match self.llr {
            LlrFormat::Float => None,
            LlrFormat::Fixed(llr) => Some(self.paths.metric_bits.unwrap_or(llr.internal_bits + 2)),
        }
    }
}

impl Leaf {
    /// The leaves that a list decodes at once. It splits any other into these.
    pub const OF_A_LIST: &[Self] = &[Self::R0, Self::R1, Self::Rep, Self::Spc];
}

impl Algorithm {
    /// The size of the list that decodes every frame. An adaptive schedule starts without one.
    pub fn list_from_the_start(&self) -> Option<u32> {
        self.list.filter(|_| !self.adaptive)
    }

    /// Whether it tries nothing that could finish a node early.
    pub fn has_leaves_alone(&self) -> bool {
        self.test().is_none() && is_default(&self.exits)
    }

    /// The list that an adaptive schedule falls back to.
    pub fn fallback(&self) -> Option<Self> {
        self.adaptive.then(|| Self { adaptive: false, merged: Vec::new(), ..self.leaves_alone() })
    }

    pub(crate) fn validate_list(&self) -> Result<(), Invalid> {
        let has_choices = |leaf: &&Leaf| matches!(leaf, Leaf::R1 | Leaf::Spc);
        if let Some(leaf) = self.list_splits.0.keys().find(|leaf| !has_choices(leaf)) {
            let cause = "only R1 and SPC split a path more than once";
            return Err(Invalid::new(format!("list_splits.{leaf}"), cause));
        }
        let Some(size) = self.list else {
            let needs_list = |key| Err(Invalid::new(key, "needs `list`, the number of paths"));
            return match (self.adaptive, self.list_splits.0.is_empty()) {
                (true, _) => needs_list("adaptive"),
                (false, false) => needs_list("list_splits"),
                (false, true) => Ok(()),
            };
        };
        Invalid::unless_within("list", size, 1..=MAX_LIST)?;
        if self.test() == Some(Verify::Crc) {
            let cause = "`crc` is lossy, and only a lossless decoder can run in front of a list";
            return Err(Invalid::new("speculation.verify", cause));
        }
        if !self.adaptive && !self.has_leaves_alone() {
            let cause = "speculation and exits follow one path, so they can only run in front of \
                         a list: add `adaptive: true` (--set adaptive=true)";
            return Err(Invalid::new("list", cause));
        }
        if !self.adaptive && !self.merged.is_empty() {
            let cause = "has no timing rule for a list; leave it out, or add `adaptive: true`";
            return Err(Invalid::new("merged", cause));
        }
        Ok(())
    }
}
