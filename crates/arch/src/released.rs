//! The types of version 0.1, which programs build field by field and so cannot grow.
//!
//! Each converts into the type that has every key. The way back leaves the later keys out, so a
//! [`Described`] keeps both: see [`Described::hardware`] and [`Described::algorithm`].

use std::sync::{Arc, LazyLock};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use specsc_files::InputError;
use specsc_files::yaml::Document;

use crate::described::{Whole, keys_of};
use crate::{
    Algorithm, CostTable, Described, Description, Dispatch, Element, ExitNodes, ExtraCycles,
    Hardware, Invalid, Layout, Leaf, LlrFormat, Merge, NodeSet, Operation, Pes, Processor,
    Speculation, Streaming, Table, Technology, Terms, Units, Verify,
};

/// The keys of [`Hardware`] that version 0.1 had.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(from = "Hardware", into = "Hardware")]
pub struct Model {
    pub name: String,
    pub clock_mhz: Option<f64>,
    pub technology: Option<Technology>,
    pub llr: LlrFormat,
    pub main: Unit,
    pub speculative: Vec<Unit>,
    pub dispatch: Dispatch,
    pub dispatch_cycles: u32,
    pub commit_cycles: u32,
    pub flush_cycles: u32,
    pub frames_in_flight: u32,
    pub read_ports: Option<u32>,
    pub streaming: Option<Streaming>,
    pub cost: CostTable,
}

/// The keys of [`Processor`] that version 0.1 had.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(from = "Processor", into = "Processor")]
pub struct Unit {
    pub units: Option<Units>,
    pub pes: Pes,
    pub pipeline_depth: u32,
    pub fused: Vec<Operation>,
    pub extra_cycles: Table<Operation, ExtraCycles>,
    pub chaining: bool,
    pub merged: Vec<Merge>,
    pub layout: Layout,
    pub initiation_interval: Option<u32>,
}

/// The keys of [`Algorithm`] that version 0.1 had.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(from = "Algorithm", into = "Algorithm")]
pub struct Schedule {
    pub name: String,
    pub for_code: Option<String>,
    pub leaves: Vec<Leaf>,
    pub leaf_limits: Table<Leaf, u32>,
    pub speculation: Option<Speculation>,
    pub exits: Exits,
}

/// The keys of [`ExitNodes`] that version 0.1 had.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(from = "ExitNodes", into = "ExitNodes")]
pub struct Exits {
    pub syndrome: NodeSet,
    pub parity: NodeSet,
}

/// Both conversions. Fields that are `later` take their defaults on the way in.
macro_rules! conversions {
    ($released:ident <=> $whole:ident {
        shared: $($shared:ident),*; lists: $($list:ident),*; later: $($later:ident),*;
    }) => {
        impl From<$released> for $whole {
            fn from(released: $released) -> Self {
                Self {
                    $($shared: released.$shared.into(),)*
                    $($list: released.$list.into_iter().map(Into::into).collect(),)*
                    $($later: Default::default(),)*
                }
            }
        }

        impl From<$whole> for $released {
            fn from(whole: $whole) -> Self {
                Self {
                    $($shared: whole.$shared.into(),)*
                    $($list: whole.$list.into_iter().map(Into::into).collect(),)*
                }
            }
        }
    };
}

conversions!(Model <=> Hardware {
    shared: name, clock_mhz, technology, llr, main, dispatch, dispatch_cycles, commit_cycles,
        flush_cycles, frames_in_flight, read_ports, streaming, cost;
    lists: speculative;
    later: cores, bits_by_size, channel_scale, target, paths, restart, ram, ports, programmable;
});

conversions!(Unit <=> Processor {
    shared: units, pes, pipeline_depth, fused, extra_cycles, chaining, merged, layout,
        initiation_interval;
    lists: ;
    later: logic_per_stage, leaf_lanes, leaf_stages;
});

conversions!(Schedule <=> Algorithm {
    shared: name, for_code, leaves, leaf_limits, speculation, exits;
    lists: ;
    later: leaf_sums, custom_leaves, merged, list, list_splits, adaptive, attempts;
});

conversions!(Exits <=> ExitNodes {
    shared: syndrome, parity;
    lists: ;
    later: early, tree_parity, chain, zeros, largest;
});

macro_rules! description {
    ($released:ident, $whole:ident, $get:ident, $make:ident, $alternatives:expr) => {
        impl Description for $released {
            const ALTERNATIVES: &[[&str; 2]] = $alternatives;

            fn name(&self) -> &str {
                &self.name
            }

            fn name_mut(&mut self) -> &mut String {
                &mut self.name
            }

            fn validate(&self) -> Result<(), Invalid> {
                self.$get().validate()
            }

            fn schema() -> Value {
                schemars::schema_for!($whole).to_value()
            }

            fn top_level_keys() -> &'static [String] {
                static KEYS: LazyLock<Vec<String>> = LazyLock::new(keys_of::<$released>);
                &KEYS
            }

            fn read_whole(document: &Document) -> Result<(Self, Option<Whole>), InputError> {
                let whole: $whole = document.parse()?;
                Ok((whole.clone().into(), Some(Whole::$whole(Arc::new(whole)))))
            }

            fn to_whole(&self) -> Option<Whole> {
                Some(Whole::$whole(Arc::new(self.$get())))
            }
        }

        impl $released {
            fn $get(&self) -> $whole {
                self.clone().into()
            }
        }

        impl Described<$released> {
            /// Every key of the file.
            pub fn $get(&self) -> &$whole {
                match self.whole() {
                    Some(Whole::$whole(whole)) => whole,
                    _ => unreachable!("it is read and made with its whole"),
                }
            }

            /// For a value that was made or stored rather than written in a file.
            pub fn $make(origin: &str, whole: $whole) -> Result<Self, InputError> {
                let released = whole.clone().into();
                Self::from_parts(origin, released, Some(Whole::$whole(Arc::new(whole))))
            }
        }
    };
}

description!(
    Model,
    Hardware,
    hardware,
    from_hardware,
    &[["clock_mhz", "technology"], ["technology", "clock_mhz"]]
);
description!(Schedule, Algorithm, algorithm, from_algorithm, &[]);

impl Model {
    /// The speculative pools that have a unit.
    pub fn pools(&self) -> impl Iterator<Item = &Unit> {
        self.speculative.iter().filter(|pool| pool.units != Some(Units::Count(0)))
    }

    /// [`Hardware::stated_clock_mhz`] under a schedule that uses the speculative units. For a model
    /// without a clock, it is the clock of a PE alone: a decoder's own depends on its code and
    /// schedule, and is in its results.
    pub fn effective_clock_mhz(&self) -> f64 {
        let hardware = self.hardware();
        let lone_pe = Terms::from(Element::RegisterNs) + Element::PeNs;
        hardware.stated_clock_mhz(true).unwrap_or_else(|| 1000.0 / hardware.prices().of(lone_pe))
    }

    /// The cycles by which [`Hardware::tree_stages`] exceeds the unit's depth, under a schedule
    /// that uses the speculative units.
    pub fn depth_cycles(
        &self,
        unit: &Unit,
        operation: Operation,
        test: Verify,
        width: usize,
    ) -> u32 {
        let stages = self.hardware().tree_stages(true, operation, test, width);
        stages.saturating_sub(unit.pipeline_depth)
    }
}

impl Unit {
    /// The PE count for a code of length `n`.
    pub fn pes_for(&self, n: usize) -> usize {
        self.pes.for_length(n)
    }

    pub fn fuses(&self, operation: Operation) -> bool {
        self.fused.contains(&operation)
    }

    pub fn merges(&self, merge: Merge) -> bool {
        self.merged.contains(&merge)
    }

    /// What `extra_cycles` adds to `operation` on `size` values.
    pub fn extra_cycles_for(&self, operation: Operation, size: usize) -> u32 {
        Processor::from(self.clone()).extra_cycles_for(operation, size)
    }
}

impl Schedule {
    /// The same leaves, with no speculation and no exits.
    pub fn leaves_alone(&self) -> Self {
        self.algorithm().leaves_alone().into()
    }

    /// The test of right-branch candidates, if any branch is speculated.
    pub fn test(&self) -> Option<Verify> {
        self.speculation.as_ref().and_then(Speculation::test)
    }

    /// Whether any job asks for a speculative unit.
    pub fn needs_speculative_units(&self) -> bool {
        self.algorithm().needs_speculative_units()
    }

    /// YAML with lists in brackets, under a one-line comment.
    pub fn to_yaml(&self, comment: &str) -> String {
        self.algorithm().to_yaml(comment)
    }
}
