//! The hardware.

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize, Serializer};
use specsc_files::named_enum;
use specsc_files::yaml::{count, number, optional_count, optional_number};

use crate::processor::one;
use crate::values::{is_default, one_or_many, one_or_none};
use crate::{
    BitsBySize, CostOverrides, LlrFormat, NamedTarget, Operation, Paths, Ports, Processor,
    Programmable, RamKeys, Technology, Units, Verify,
};

named_enum! {
    /// What happens to a speculative job when no unit is free.
    #[derive(Default)]
    Dispatch, "dispatch policy" {
        /// The job is not run.
        #[default]
        Skip = "skip",
        /// The job waits its turn.
        Queue = "queue",
        /// The job replaces the one least likely to be in time, if it is likelier itself.
        Preempt = "preempt",
    }
}

named_enum! {
    #[derive(Default)]
    Arrivals, "arrival process" {
        /// Frames are evenly spaced.
        #[default]
        Periodic = "periodic",
        /// The gaps between frames are exponential.
        Poisson = "poisson",
    }
}

/// A decoder's hardware.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename = "Model", deny_unknown_fields)]
#[non_exhaustive]
pub struct Hardware {
    /// The name in results. Default: the file's name.
    #[serde(default)]
    pub name: String,
    /// The clock. Without this or `technology`, or on a `target`, it is estimated.
    #[serde(default, deserialize_with = "optional_number", skip_serializing_if = "is_default")]
    pub clock_mhz: Option<f64>,
    /// Logic delays, from which the clock follows.
    #[serde(default, skip_serializing_if = "is_default")]
    pub technology: Option<Technology>,
    /// `float` (f32), or fixed-point widths.
    #[serde(default)]
    pub llr: LlrFormat,
    /// In fixed point: narrower LLRs for nodes up to a size, such as {64: 5, 8: 4}. 1 bit is a sign.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bits_by_size: BitsBySize,
    /// In fixed point: a channel LLR is multiplied by this before it is rounded. Default: 1.
    #[serde(default, deserialize_with = "optional_number", skip_serializing_if = "is_default")]
    pub channel_scale: Option<f64>,
    /// The unit that walks the tree.
    pub main: Processor,
    /// One pool of speculative units, or a list of unlike pools.
    #[serde(default, deserialize_with = "one_or_many", serialize_with = "as_one_or_many")]
    #[serde(skip_serializing_if = "is_default")]
    #[schemars(schema_with = "pools_schema")]
    pub speculative: Vec<Processor>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub dispatch: Dispatch,
    /// Cycles to start a speculative job.
    #[serde(default, deserialize_with = "count", skip_serializing_if = "is_default")]
    pub dispatch_cycles: u32,
    /// Cycles to take an accepted word.
    #[serde(default, deserialize_with = "count", skip_serializing_if = "is_default")]
    pub commit_cycles: u32,
    /// Cycles for which the main unit stalls after its work is dropped.
    #[serde(default, deserialize_with = "count", skip_serializing_if = "is_default")]
    pub flush_cycles: u32,
    /// Frames that share the units, each with its own memory.
    #[serde(default = "one", deserialize_with = "count")]
    pub frames_in_flight: u32,
    /// Like decoders that take the frames in turn, behind one pair of ports. Default: 1.
    #[serde(default, deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub cores: Option<u32>,
    /// Read ports of the main unit's LLR memory. Default: as many as are needed.
    #[serde(default, deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub read_ports: Option<u32>,
    /// Synchronous RAM for the LLRs and partial sums. Default: flip-flops, read in no time.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ram: Option<RamKeys>,
    /// AXI4-Stream ports. Default: a frame is loaded, decoded, and handed over as one word.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ports: Option<Ports>,
    /// Take any code of the same length at run time.
    #[serde(default, skip_serializing_if = "is_default")]
    pub programmable: Option<Programmable>,
    /// The path metrics and the sorter, for a schedule with a `list`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub paths: Paths,
    /// Keep the first pass's word, so that an attempt starts at its first flip and not at the root.
    #[serde(default, skip_serializing_if = "is_default")]
    pub restart: bool,
    /// Frames arriving at a line rate.
    #[serde(default, deserialize_with = "one_or_none", skip_serializing_if = "is_default")]
    pub streaming: Option<Streaming>,
    /// Entries of the target to replace.
    #[serde(default, skip_serializing_if = "CostOverrides::is_empty")]
    pub cost: CostOverrides,
    /// The cells or the FPGA that it is built on. Its estimated clock replaces the stated one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub target: Option<NamedTarget>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Streaming {
    /// Coded bits offered, in Mbit/s.
    #[serde(deserialize_with = "number")]
    pub line_rate_mbps: f64,
    /// Bits that the input bus carries each cycle. Default: a whole frame at once.
    #[serde(default, deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub bus_bits: Option<u32>,
    /// Frames that can wait, besides those being decoded.
    #[serde(deserialize_with = "count")]
    pub buffer_frames: u32,
    #[serde(default)]
    pub arrivals: Arrivals,
    /// The share of dropped frames for which the needed buffer is reported.
    #[serde(default = "default_target_loss", deserialize_with = "number")]
    pub target_loss: f64,
}

fn default_target_loss() -> f64 {
    1e-3
}

fn as_one_or_many<S: Serializer>(pools: &[Processor], serializer: S) -> Result<S::Ok, S::Error> {
    match pools {
        [only] => only.serialize(serializer),
        many => many.serialize(serializer),
    }
}

fn pools_schema(generator: &mut SchemaGenerator) -> Schema {
    let unit = generator.subschema_for::<Processor>();
    json_schema!({"anyOf": [unit, {"type": "array", "items": unit}]})
}

impl Hardware {
    /// `cores`, or 1 without that key.
    pub fn cores(&self) -> u32 {
        self.cores.unwrap_or(1)
    }

    /// The speculative pools that have a unit.
    pub fn pools(&self) -> impl Iterator<Item = &Processor> {
        self.speculative.iter().filter(|pool| pool.units != Some(Units::Count(0)))
    }

    /// The fewest pipeline stages of any unit that is built: `technology` gives it the clock.
    /// Speculative units are built only for a schedule that `has_jobs` for them.
    pub fn shallowest_depth(&self, has_jobs: bool) -> u32 {
        let built = self.pools().filter(|_| has_jobs);
        built.fold(self.main.pipeline_depth, |depth, pool| depth.min(pool.pipeline_depth))
    }

    /// `clock_mhz`, or what `technology` allows the built unit with the shortest pipeline.
    /// A target replaces both.
    pub fn stated_clock_mhz(&self, has_jobs: bool) -> Option<f64> {
        if self.target.is_some() {
            return None;
        }
        let depth = self.shallowest_depth(has_jobs);
        self.clock_mhz.or(self.technology.map(|technology| 1000.0 / technology.period_ns(depth)))
    }

    /// The pipeline stages that `technology` needs for the trees that reduce one beat of `width`
    /// values. `test` matters to `verify` only.
    pub fn tree_stages(
        &self,
        has_jobs: bool,
        operation: Operation,
        test: Verify,
        width: usize,
    ) -> u32 {
        let Some(technology) = self.technology else { return 0 };
        let stage_ns = technology.logic_delay_ns / f64::from(self.shallowest_depth(has_jobs));
        // The allowance keeps a delay of exactly so many stages from rounding up.
        (technology.tree_delay_ns(operation, test, width) / stage_ns - 1e-9).ceil() as u32
    }
}
