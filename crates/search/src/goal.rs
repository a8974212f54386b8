//! What makes one point better than another.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_explore::DesignResult;
use specsc_files::named_enum;

named_enum! {
    /// A column of `results.csv` that a study can optimize or constrain.
    Measure, "measure" {
        InfoThroughput = "throughput_mbps_info",
        CodedThroughput = "throughput_mbps_coded",
        ThroughputPerArea = "mbps_per_kilogate",
        MeanLatency = "latency_ns",
        P99Latency = "latency_ns_p99",
        MaxLatency = "latency_ns_max",
        LatencyBound = "latency_ns_upper_bound",
        MeanCycles = "cycles_mean",
        P99Cycles = "cycles_p99",
        MaxCycles = "cycles_max",
        CyclesBound = "cycles_upper_bound",
        Area = "area_gates_total",
        Memory = "memory_bits_total",
        Pes = "pes_total",
        Energy = "energy_pj_per_bit",
        Clock = "clock_mhz",
        MainUtilization = "utilization_main",
        SpeculativeUtilization = "utilization_speculative",
        Fer = "fer",
        Ber = "ber",
        SustainedThroughput = "streaming_sustained_mbps",
        DroppedShare = "streaming_dropped_share",
    }
}

impl Measure {
    /// `None` for a measure of streaming on a model without it.
    pub(crate) fn of(self, result: &DesignResult) -> Option<f64> {
        let timing = result.timing.as_ref()?;
        Some(match self {
            Self::InfoThroughput => timing.throughput_mbps.info,
            Self::CodedThroughput => timing.throughput_mbps.coded,
            Self::ThroughputPerArea => timing.mbps_per_kilogate,
            Self::MeanLatency => timing.latency_ns.mean,
            Self::P99Latency => timing.latency_ns.p99,
            Self::MaxLatency => timing.latency_ns.max,
            Self::LatencyBound => timing.latency_ns.upper_bound,
            Self::MeanCycles => timing.cycles.mean,
            Self::P99Cycles => timing.cycles.p99 as f64,
            Self::MaxCycles => timing.cycles.max as f64,
            Self::CyclesBound => timing.cycles.upper_bound as f64,
            Self::Area => timing.area_gates.total,
            Self::Memory => timing.memory_bits.total as f64,
            Self::Pes => (timing.pes.main + timing.pes.speculative) as f64,
            Self::Energy => timing.energy_pj_per_bit,
            Self::Clock => timing.clock_mhz,
            Self::MainUtilization => timing.utilization.main,
            Self::SpeculativeUtilization => timing.utilization.speculative,
            Self::Fer => result.fer?.value,
            Self::Ber => result.ber?.value,
            Self::SustainedThroughput => timing.streaming.as_ref()?.sustained_mbps,
            Self::DroppedShare => timing.streaming.as_ref()?.dropped_share,
        })
    }

    pub(crate) fn needs_streaming(self) -> bool {
        matches!(self, Self::SustainedThroughput | Self::DroppedShare)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Objective {
    Maximize(Measure),
    Minimize(Measure),
}

impl Default for Objective {
    fn default() -> Self {
        Self::Maximize(Measure::InfoThroughput)
    }
}

impl Objective {
    pub fn measure(self) -> Measure {
        let (Self::Maximize(measure) | Self::Minimize(measure)) = self;
        measure
    }

    /// Lower is better.
    pub fn cost(self, result: &DesignResult) -> Option<f64> {
        match self {
            Self::Maximize(measure) => measure.of(result).map(|value| -value),
            Self::Minimize(measure) => measure.of(result),
        }
    }
}

/// Both ends are allowed values.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "limits such as {max: 1e6}")]
pub(crate) struct Limits {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Goal {
    pub objective: Objective,
    pub constraints: Vec<(Measure, Limits)>,
    pub allow_lossy: bool,
}

impl Goal {
    /// Whether the point may be on a front, or the best.
    pub fn admits(&self, result: &DesignResult) -> bool {
        result.buildable && (result.lossless || self.allow_lossy)
    }

    pub fn is_met_by(&self, result: &DesignResult) -> bool {
        self.constraints.iter().all(|(measure, Limits { min, max })| {
            measure.of(result).is_some_and(|value| {
                min.is_none_or(|min| value >= min) && max.is_none_or(|max| value <= max)
            })
        })
    }
}
