//! The leaves beyond the eight of Fast-SSC, and the list that names both kinds.

use std::borrow::Cow;
use std::fmt;
use std::ops::Deref;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer, Serialize};
use specsc_files::yaml::from_scalar;
use specsc_files::{named_enum, unknown_name};

use crate::{Leaf, Table};

named_enum! {
    /// A family of leaves, tried in this order after the eight.
    #[non_exhaustive]
    LeafFamily, "leaf" {
        /// Generalized parity check: a power of two of frozen bits, then information bits.
        GPc = "G-PC",
        /// Generalized repetition: frozen bits, then a source that is R1, G-PC or RPC.
        GRep = "G-REP",
        /// The SR leaves that end in 00010111 and have no other information bit.
        TypeV = "Type-V",
        /// Sequence repetition: R0 and REP left children, down to a source as in G-REP.
        Sr = "SR",
    }
}

/// What `leaves` and `leaf_limits` can name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum LeafName {
    Basic(Leaf),
    Family(LeafFamily),
}

impl LeafName {
    fn all() -> impl Iterator<Item = &'static str> {
        Leaf::ALL.iter().map(|it| it.name()).chain(LeafFamily::ALL.iter().map(|it| it.name()))
    }
}

impl From<Leaf> for LeafName {
    fn from(leaf: Leaf) -> Self {
        Self::Basic(leaf)
    }
}

impl fmt::Display for LeafName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Basic(leaf) => leaf.fmt(f),
            Self::Family(family) => family.fmt(f),
        }
    }
}

impl std::str::FromStr for LeafName {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let known = text.parse().map(Self::Basic).or_else(|_| text.parse().map(Self::Family));
        known.map_err(|_| unknown_name("leaf", text, &Self::all().collect::<Vec<_>>()))
    }
}

impl<'de> Deserialize<'de> for LeafName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        from_scalar(deserializer, "one leaf name", str::parse)
    }
}

impl JsonSchema for LeafName {
    fn schema_name() -> Cow<'static, str> {
        "LeafName".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"anyOf": [
            generator.subschema_for::<Leaf>(),
            generator.subschema_for::<LeafFamily>()
        ]})
    }
}

/// A schedule's `leaves`. As a slice, it is those of the eight.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(from = "Vec<LeafName>", into = "Vec<LeafName>")]
#[schemars(inline)]
pub struct LeafSet {
    basic: Vec<Leaf>,
    families: Vec<LeafFamily>,
}

impl LeafSet {
    pub fn families(&self) -> &[LeafFamily] {
        &self.families
    }

    pub fn names(&self) -> impl Iterator<Item = LeafName> {
        let families = self.families.iter().copied().map(LeafName::Family);
        self.basic.iter().copied().map(LeafName::Basic).chain(families)
    }
}

impl Deref for LeafSet {
    type Target = [Leaf];

    fn deref(&self) -> &[Leaf] {
        &self.basic
    }
}

impl From<Vec<LeafName>> for LeafSet {
    fn from(names: Vec<LeafName>) -> Self {
        let mut set = Self::default();
        for name in names {
            match name {
                LeafName::Basic(leaf) => set.basic.push(leaf),
                LeafName::Family(family) => set.families.push(family),
            }
        }
        set
    }
}

impl From<LeafSet> for Vec<LeafName> {
    fn from(set: LeafSet) -> Self {
        set.names().collect()
    }
}

impl From<Vec<Leaf>> for LeafSet {
    fn from(basic: Vec<Leaf>) -> Self {
        Self { basic, families: Vec::new() }
    }
}

impl From<&[Leaf]> for LeafSet {
    fn from(basic: &[Leaf]) -> Self {
        basic.to_vec().into()
    }
}

impl From<LeafSet> for Vec<Leaf> {
    fn from(set: LeafSet) -> Self {
        set.basic
    }
}

impl From<Table<Leaf, u32>> for Table<LeafName, u32> {
    fn from(table: Table<Leaf, u32>) -> Self {
        Self(table.0.into_iter().map(|(leaf, size)| (leaf.into(), size)).collect())
    }
}

impl From<Table<LeafName, u32>> for Table<Leaf, u32> {
    fn from(table: Table<LeafName, u32>) -> Self {
        let basic = table.0.into_iter().filter_map(|(name, size)| match name {
            LeafName::Basic(leaf) => Some((leaf, size)),
            LeafName::Family(_) => None,
        });
        Self(basic.collect())
    }
}
