//! Which unrolled pipelines can be timed, and which have Verilog.

use specsc_arch::{Invalid, LlrFormat};

use super::Pipeline;
use crate::coverage::{no_circuit, only_keys};
use crate::{BoundDesign, Refusal};

/// The most bits in the registers and delay lines of generated hardware.
const MAX_STORED_BITS: u64 = 1 << 24;

/// Keys that have a circuit, or that change nothing in a pipeline.
#[rustfmt::skip]
const MODEL_KEYS: &[&str] = &[
    "name", "clock_mhz", "cost", "target", "technology", "llr", "bits_by_size", "channel_scale",
    "main", "speculative", "dispatch", "dispatch_cycles", "commit_cycles", "flush_cycles",
    "frames_in_flight", "paths", "restart", "ports",
];

impl BoundDesign<'_> {
    /// `logic_per_stage` knows the layers of the eight leaves only.
    pub(crate) fn check_layers(&self) -> Result<(), Invalid> {
        let general = self.graph.tree().general_leaves().next();
        let Some(((_, leaf), _)) = general.zip(self.hardware.main.logic_per_stage) else {
            return Ok(());
        };
        let cause = format!(
            "knows the logic of the eight leaves, and not that of `{}` in the schedule `{}`",
            leaf.name,
            self.graph.algorithm().name
        );
        Err(Invalid::new("main.logic_per_stage", cause))
    }

    pub(crate) fn check_pipeline(&self, pipeline: &Pipeline) -> Result<(), Refusal> {
        self.check_fit().map_err(Refusal::Model)?;
        self.check_schedule(&[]).map_err(Refusal::Schedule)?;
        self.check_pipeline_model(pipeline).map_err(Refusal::Model)
    }

    fn check_pipeline_model(&self, pipeline: &Pipeline) -> Result<(), Invalid> {
        if self.hardware.llr == LlrFormat::Float {
            return self.check_control(MODEL_KEYS);
        }
        only_keys("", self.hardware, MODEL_KEYS)?;
        let cycles: u64 = self.main.program.iter().map(|cost| u64::from(cost.gap)).sum();
        let overlaps = self.main.program.iter().any(|cost| cost.gap < cost.latency);
        if overlaps || cycles != u64::from(pipeline.stage_count()) {
            let what = "operations that overlap, or that end a frame in no time";
            return Err(no_circuit("main.layout", what, "set `logic_per_stage`"));
        }
        if pipeline.stored_bits() <= MAX_STORED_BITS {
            return Ok(());
        }
        let cause = format!(
            "this pipeline has {} stages that hold {} bits, beyond the limit of {MAX_STORED_BITS} for generated hardware; raise `logic_per_stage` or `initiation_interval`, or take a shorter code",
            pipeline.stage_count(),
            pipeline.stored_bits()
        );
        Err(Invalid::new("main.layout", cause))
    }
}
