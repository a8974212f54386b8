//! The algorithm.

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};
use specsc_files::named_enum;
use specsc_files::yaml::optional_count;

use crate::values::{Count, is_default, one_or_none};
use crate::{Attempts, CustomLeaf, Invalid, LeafName, LeafSet, Merge, NodeSet, Table};

/// Of a G-REP or SR leaf.
const DEFAULT_SUMS: u32 = 64;

named_enum! {
    /// A node that is decoded in one operation. A node is the first of these that matches.
    Leaf, "leaf" {
        R0 = "R0", R1 = "R1", Rep = "REP", Spc = "SPC",
        Rep2 = "REP-2" | "Type-I", Spc2 = "SPC-2" | "Type-III",
        Rpc = "RPC" | "Type-IV", Pcr = "PCR" | "Type-II",
    }
}

named_enum! {
    /// Several operations that a schedule does as one.
    #[non_exhaustive]
    MergedStep, "merge" {
        /// `g`, an R1 right child and `combine`.
        GR1 = "g-R1",
        /// `g`, an SPC right child and `combine`, plus SPC's extra cycles.
        GSpc = "g-SPC",
        /// `f` and a REP left child, plus REP's extra cycles.
        FRep = "f-REP",
        /// Where a node leaves three PEs for each pair, `f` also computes both results of `g`.
        IdleLookAhead = "idle-look-ahead",
    }
}

named_enum! {
    /// The test that a right-branch candidate has to pass.
    #[derive(Default)]
    Verify, "test" {
        /// Every LLR agrees with the candidate.
        #[default]
        Sign = "sign",
        /// The few LLRs that disagree are outweighed by the weakest that agrees.
        Margin = "margin",
        /// The d smallest agreements sum to more than 0.
        Distance = "distance",
        /// The candidate is what the decoder would return. A bound, not buildable.
        Ideal = "ideal",
        /// The branch's own CRC holds. Lossy, and needs no `g`.
        Crc = "crc",
    }
}

named_enum! {
    /// What the main unit does about a candidate that is not yet verified.
    #[derive(Default)]
    Late, "policy" {
        /// Stall until the verdict.
        #[default]
        Wait = "wait",
        /// Cancel a job that is not done; otherwise stall until the verdict.
        Abandon = "abandon",
        /// Decode the right child meanwhile.
        Race = "race",
    }
}

named_enum! {
    /// A way to finish a whole inner node at once.
    Exit, "exit" { Syndrome = "syndrome", Parity = "parity" }
}

named_enum! {
    /// What an exit does about an LLR of 0.
    #[derive(Default)]
    Zeros, "treatment of zeros" {
        /// It rejects.
        #[default]
        Reject = "reject",
        /// A parity group may hold one zero, whose bit makes the group even.
        Fill = "fill",
    }
}

named_enum! {
    /// The polynomials of 3GPP TS 38.212, section 5.1.
    Crc, "polynomial" { Crc6 = "CRC6", Crc11 = "CRC11", Crc16 = "CRC16" }
}

impl Leaf {
    /// The leaves of Fast-SSC, the baseline of every speed-up.
    pub const FAST_SSC: &[Self] =
        &[Self::R0, Self::R1, Self::Rep, Self::Spc, Self::Rep2, Self::Spc2, Self::Rpc, Self::Pcr];
}

impl Crc {
    /// The number of check bits.
    pub fn bits(self) -> usize {
        self.polynomial().ilog2() as usize
    }

    /// Bit i is the coefficient of D^i.
    pub fn polynomial(self) -> u32 {
        match self {
            Self::Crc6 => 0x61,
            Self::Crc11 => 0xe21,
            Self::Crc16 => 0x1_1021,
        }
    }
}

/// A decoding algorithm.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename = "Schedule", deny_unknown_fields)]
#[non_exhaustive]
pub struct Algorithm {
    /// The name in results. Default: the file's name.
    #[serde(default)]
    pub name: String,
    /// The fingerprint of the only code that this schedule may run on.
    #[serde(default, skip_serializing_if = "is_default")]
    pub for_code: Option<String>,
    /// The leaves in use; `[]` is plain SC.
    pub leaves: LeafSet,
    /// The largest size of a leaf, by kind. A larger node is split.
    #[serde(default, deserialize_with = "sizes", skip_serializing_if = "is_default")]
    #[schemars(extend("propertyNames" = {"$ref": "#/$defs/LeafName"}))]
    pub leaf_limits: Table<LeafName, u32>,
    /// The most sums that a G-REP or SR leaf keeps: its source's size times its sequences. Default 64.
    #[serde(default, deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub leaf_sums: Option<u32>,
    /// Leaves defined by their frozen pattern. They are tried first, in this order.
    #[serde(default, skip_serializing_if = "is_default")]
    pub custom_leaves: Vec<CustomLeaf>,
    /// Operations that are done as one, besides those that the model's units merge.
    #[serde(default, skip_serializing_if = "is_default")]
    pub merged: Vec<MergedStep>,
    /// Right-branch speculation.
    #[serde(default, deserialize_with = "one_or_none", skip_serializing_if = "is_default")]
    pub speculation: Option<Speculation>,
    #[serde(default, deserialize_with = "exits", skip_serializing_if = "is_default")]
    pub exits: ExitNodes,
    /// List decoding: the number of paths, 1 to 32.
    #[serde(default, deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub list: Option<u32>,
    /// The most path splits in an R1 or an SPC leaf. Default: as many as lose nothing.
    #[serde(default, deserialize_with = "sizes", skip_serializing_if = "is_default")]
    pub list_splits: Table<Leaf, u32>,
    /// Decode with one path first, and with the list only if the CRC fails.
    #[serde(default, skip_serializing_if = "is_default")]
    pub adaptive: bool,
    /// Flips, perturbation or an ensemble: further passes of this schedule at the same frame.
    #[serde(default, deserialize_with = "one_or_none", skip_serializing_if = "is_default")]
    pub attempts: Option<Attempts>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Speculation {
    /// The parents whose right child is speculated. Default: all.
    #[serde(default = "all_nodes")]
    pub nodes: NodeSet,
    #[serde(default)]
    pub verify: Verify,
    #[serde(default)]
    pub late: Late,
    /// With `verify: crc`: the CRC that each speculated branch carries.
    #[serde(default, skip_serializing_if = "is_default")]
    pub polynomial: Option<Crc>,
    /// Exits that a speculative unit tries at every inner node of its branch.
    #[serde(default, skip_serializing_if = "is_default")]
    pub exits: Vec<Exit>,
}

/// The nodes at which each exit is tried.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename = "Exits", default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ExitNodes {
    #[serde(skip_serializing_if = "is_default")]
    pub syndrome: NodeSet,
    #[serde(skip_serializing_if = "is_default")]
    pub parity: NodeSet,
    /// Children, leaves too, whose syndrome check starts with the `f` or `g` that feeds them.
    #[serde(skip_serializing_if = "is_default")]
    pub early: NodeSet,
    /// Inner nodes whose parity search runs on the idle comparator tree of the main unit.
    #[serde(skip_serializing_if = "is_default")]
    pub tree_parity: NodeSet,
    /// The most right children whose early checks are made in one step. Default: one.
    #[serde(deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub chain: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub zeros: Zeros,
    /// The largest node that `all` stands for. Each size that is checked needs its own checker.
    #[serde(deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub largest: Option<u32>,
}

fn all_nodes() -> NodeSet {
    NodeSet::All
}

fn sizes<'de, D: Deserializer<'de>, K>(deserializer: D) -> Result<Table<K, u32>, D::Error>
where
    K: Deserialize<'de> + Ord + std::fmt::Display,
{
    let table = Table::<K, Count>::deserialize(deserializer)?;
    Ok(Table(table.0.into_iter().map(|(leaf, size)| (leaf, size.0)).collect()))
}

fn exits<'de, D: Deserializer<'de>>(deserializer: D) -> Result<ExitNodes, D::Error> {
    one_or_none(deserializer).map(Option::unwrap_or_default)
}

impl ExitNodes {
    /// Whether a check starts with an `f` or a `g`, and not with its node.
    pub fn has_riders(&self) -> bool {
        !self.early.is_empty() || !self.tree_parity.is_empty()
    }
}

impl Speculation {
    pub(crate) fn test(&self) -> Option<Verify> {
        (!self.nodes.is_empty()).then_some(self.verify)
    }
}

impl Algorithm {
    /// These leaves, with no speculation and no exits.
    pub fn with_leaves(leaves: &[Leaf]) -> Self {
        Self { leaves: leaves.into(), ..Self::default() }
    }

    /// The same under another name.
    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The same leaves, with no speculation and no exits.
    pub fn leaves_alone(&self) -> Self {
        Self { speculation: None, exits: ExitNodes::default(), ..self.clone() }
    }

    /// The test of right-branch candidates, if any branch is speculated.
    pub fn test(&self) -> Option<Verify> {
        self.speculation.as_ref().and_then(Speculation::test)
    }

    /// Whether it asks for a merge that a model's unit could have too.
    pub fn merges(&self, merge: Merge) -> bool {
        self.merged.iter().any(|step| step.name() == merge.name())
    }

    /// `leaf_sums`, or its default.
    pub fn most_sums(&self) -> u32 {
        self.leaf_sums.unwrap_or(DEFAULT_SUMS)
    }

    /// Equal for two schedules that decode by the same leaves.
    pub fn leaves_key(&self) -> String {
        let mut leaves: Vec<LeafName> = self.leaves.names().collect();
        leaves.sort();
        format!("{:?}", (leaves, &self.leaf_limits, self.most_sums(), &self.custom_leaves))
    }

    /// Whether any job asks for a speculative unit.
    pub fn needs_speculative_units(&self) -> bool {
        self.test().is_some() || !self.exits.parity.is_empty()
    }

    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        self.validate_attempts()?;
        self.validate_list()?;
        CustomLeaf::validate_all(&self.custom_leaves)?;
        Invalid::unless_within("leaf_sums", self.most_sums(), 1..=1 << 20)?;
        for (leaf, &size) in &self.leaf_limits.0 {
            if !size.is_power_of_two() {
                return Err(Invalid::new(
                    format!("leaf_limits.{leaf}"),
                    format!("{size} is not a power of two"),
                ));
            }
        }
        crate::ram::power_of_two("exits.largest", self.exits.largest, 1)?;
        if self.exits.chain == Some(0) {
            return Err(Invalid::new("exits.chain", "must be at least 1, which is no chain"));
        }
        let Some(speculation) = &self.speculation else { return Ok(()) };
        match (speculation.verify, speculation.polynomial, &speculation.nodes) {
            (Verify::Crc, None, _) => Err(Invalid::new(
                "speculation.verify",
                "`crc` needs `polynomial`: CRC6, CRC11 or CRC16",
            )),
            (Verify::Crc, _, NodeSet::All) => Err(Invalid::new(
                "speculation.nodes",
                "a CRC spends information bits, so list its nodes",
            )),
            (Verify::Crc, ..) | (_, None, _) => Ok(()),
            (_, Some(_), _) => Err(Invalid::new("speculation.polynomial", "needs `verify: crc`")),
        }
    }
}
