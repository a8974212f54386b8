//! Monte Carlo runs of polar decoder designs, and their statistics.
//!
//! An [`Experiment`] is a code with some [`Design`]s. Running it gives a [`Measurement`] for each,
//! which can be stored and added to others, and those become [`RunResults`].

mod attempt_counts;
mod attempt_result;
mod attempts;
mod block;
mod checked;
mod counted;
mod design;
mod design_result;
mod direct_noise;
mod ebn0;
mod experiment;
mod flipped;
mod link_record;
mod linked;
mod listed;
mod lossy;
mod measurement;
mod occupancy;
mod payloads;
mod port_latency;
mod port_result;
mod predicted;
mod published;
mod published_lists;
mod required;
mod results;
mod runner;
mod statistics;
mod stopped;
mod summarize;
mod traced;
pub mod tune;

pub use attempt_counts::read_attempt_counts;
pub use attempt_result::AttemptResult;
pub use design::{Design, Noise};
pub use design_result::{DesignResult, RunResults};
pub use direct_noise::NoiseKind;
pub use ebn0::{MAX_EBN0_POINTS, parse_ebn0, parse_probabilities};
pub use experiment::{Counting, Experiment};
pub use flipped::Decisions;
pub use measurement::{Counters, Measurement};
pub use payloads::Payloads;
pub use port_latency::{PortLatency, PortLatencyNs};
pub use predicted::PredictedCurve;
pub use published::sarkis::{TreeSize, validate_trees};
pub use published::{Validation, validate};
pub use required::{
    ErrorMethod, Narrowest, Requirement, Requirements, TargetFer, Unmet, Widths, parse_target_fer,
};
pub use results::{
    CheckResult, CodeRecord, CycleCauses, Cycles, Interval, Latency, MainNodes, PerUnit,
    PointResult, Provenance, Rate, Results, SpeculativeUse, Speedup, Success, Throughput, Timing,
};
pub use runner::{FrameRecord, Hooks};
pub use specsc_density::{
    ErrorFloor, Impairment, LEAST_FER, Predictor, Unsound, construct_by_density,
};
pub use statistics::proportion;
pub use stopped::Stopped;
