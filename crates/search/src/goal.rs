//! What makes one point better than another.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_explore::{DesignResult, TargetFer};
use specsc_files::named_enum;

named_enum! {
    /// A column of `results.csv` that a study can optimize or constrain.
    Measure, "measure" {
        InfoThroughput = "throughput_mbps_info",
        CodedThroughput = "throughput_mbps_coded",
        ThroughputPerArea = "mbps_per_kilogate",
        PortThroughput = "port_mbps",
        PortThroughputPerArea = "port_mbps_per_kilogate",
        MeanLatency = "latency_ns",
        P99Latency = "latency_ns_p99",
        ThousandthLatency = "latency_ns_p99_9",
        HundredThousandthLatency = "latency_ns_p99_999",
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
        EstimatedClock = "estimated_clock_mhz",
        LogicArea = "area_logic",
        RamArea = "area_ram",
        BlockRams = "area_block_rams",
        Power = "power_mw",
        HasRtl = "has_rtl",
        RequiredEbn0 = "required_ebn0_db",
        Loss = "loss_db",
        GuaranteedPortThroughput = "guaranteed_port_mbps",
        PortLatency = "port_latency_ns",
        P99PortLatency = "port_latency_ns_p99",
        ThousandthPortLatency = "port_latency_ns_p99_9",
        HundredThousandthPortLatency = "port_latency_ns_p99_999",
        MaxPortLatency = "port_latency_ns_max",
        PortLatencyBound = "port_latency_ns_upper_bound",
        FullRatePortLatency = "port_latency_ns_at_full_rate",
        PortCycles = "port_latency_cycles_mean",
        P99PortCycles = "port_latency_cycles_p99",
        MaxPortCycles = "port_latency_cycles_max",
        PortCyclesBound = "port_latency_cycles_upper_bound",
        BufferNeeded = "streaming_buffer_needed",
    }
}

impl Measure {
    /// `None` where the design lacks it, as a model without streaming lacks those measures. True
    /// is 1, and false 0.
    pub(crate) fn of(self, result: &DesignResult) -> Option<f64> {
        let timing = result.timing.as_ref()?;
        Some(match self {
            Self::InfoThroughput => timing.throughput_mbps.info,
            Self::CodedThroughput => timing.throughput_mbps.coded,
            Self::ThroughputPerArea => timing.mbps_per_kilogate,
            Self::PortThroughput => result.port_mbps?,
            Self::PortThroughputPerArea => result.port_mbps_per_kilogate?,
            Self::MeanLatency => timing.latency_ns.mean,
            Self::P99Latency => timing.latency_ns.p99,
            Self::ThousandthLatency => result.latency_ns_p99_9?,
            Self::HundredThousandthLatency => result.latency_ns_p99_999?,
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
            Self::EstimatedClock => result.estimated_clock_mhz?,
            Self::LogicArea => result.area.as_ref()?.logic,
            Self::RamArea => result.area.as_ref()?.ram,
            Self::BlockRams => result.area.as_ref()?.block_rams as f64,
            Self::Power => result.power_mw?,
            Self::RequiredEbn0 => result.requirement?.required_ebn0_db,
            Self::Loss => result.requirement?.loss_db,
            Self::GuaranteedPortThroughput => result.guaranteed_port_mbps?,
            Self::PortLatency => result.port_latency_ns?.mean,
            Self::P99PortLatency => result.port_latency_ns?.p99,
            Self::ThousandthPortLatency => result.port_latency_ns?.p99_9?,
            Self::HundredThousandthPortLatency => result.port_latency_ns?.p99_999?,
            Self::MaxPortLatency => result.port_latency_ns?.max,
            Self::PortLatencyBound => result.port_latency_ns?.upper_bound,
            Self::FullRatePortLatency => result.port_latency_ns?.at_full_rate,
            Self::PortCycles => result.port_latency_cycles?.mean,
            Self::P99PortCycles => result.port_latency_cycles?.p99 as f64,
            Self::MaxPortCycles => result.port_latency_cycles?.max as f64,
            Self::PortCyclesBound => result.port_latency_cycles?.upper_bound as f64,
            Self::BufferNeeded => timing.streaming.as_ref()?.buffer_needed?.into(),
            Self::HasRtl => u8::from(result.has_rtl?).into(),
        })
    }

    pub(crate) fn is_at_the_ports(self) -> bool {
        matches!(
            self,
            Self::PortThroughput | Self::PortThroughputPerArea | Self::GuaranteedPortThroughput
        )
    }

    pub(crate) fn needs_target_fer(self) -> bool {
        matches!(self, Self::RequiredEbn0 | Self::Loss)
    }

    pub(crate) fn needs_streaming(self) -> bool {
        matches!(self, Self::SustainedThroughput | Self::DroppedShare | Self::BufferNeeded)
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

impl Limits {
    pub fn exactly(value: f64) -> Self {
        Self { min: Some(value), max: Some(value) }
    }

    /// The limit that `value` is beyond, if any.
    pub fn broken_by(self, value: f64) -> Option<f64> {
        self.min.filter(|&min| value < min).or(self.max.filter(|&max| value > max))
    }

    /// What is wrong with them, if anything.
    pub fn fault(self) -> Option<&'static str> {
        match (self.min, self.max) {
            (None, None) => Some("needs `min` or `max`"),
            (min, max) if min.iter().chain(&max).any(|it| !it.is_finite()) => {
                Some("needs finite limits")
            }
            (Some(min), Some(max)) if min > max => Some("`min` is above `max`"),
            _ => None,
        }
    }
}

/// A constraint that a design does not keep.
pub(crate) struct Miss {
    pub measure: Measure,
    /// The design's value and the limit, unless the design has no such measure.
    pub beyond: Option<(f64, f64)>,
}

impl Miss {
    /// As a share of the limit.
    pub fn size(&self) -> f64 {
        match self.beyond {
            None => f64::INFINITY,
            Some((value, 0.0)) => value.abs(),
            Some((value, limit)) => (value / limit - 1.0).abs(),
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Goal {
    pub objective: Objective,
    pub constraints: Vec<(Measure, Limits)>,
    pub allow_lossy: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub target_fer: Option<TargetFer>,
}

impl Goal {
    /// Whether the point may be on a front, or the best.
    pub fn admits(&self, result: &DesignResult) -> bool {
        result.buildable && (result.lossless || self.allow_lossy)
    }

    pub fn is_met_by(&self, result: &DesignResult) -> bool {
        self.misses(result).next().is_none()
    }

    pub fn misses(&self, result: &DesignResult) -> impl Iterator<Item = Miss> {
        self.constraints.iter().filter_map(|&(measure, limits)| match measure.of(result) {
            None => Some(Miss { measure, beyond: None }),
            Some(value) => Some(Miss { measure, beyond: Some((value, limits.broken_by(value)?)) }),
        })
    }

    /// The objective's measure, and those that are limited.
    pub fn measures(&self) -> impl Iterator<Item = Measure> {
        self.constraints.iter().map(|(measure, _)| *measure).chain([self.objective.measure()])
    }

    /// Lower is better, entry by entry: admitted, nearest to keeping the constraints, best by the
    /// objective, and then smallest, quickest and fastest.
    pub fn rank(&self, result: &DesignResult) -> [f64; 7] {
        let sizes = || self.misses(result).map(|miss| miss.size());
        let of = |measure: Measure| measure.of(result).unwrap_or(f64::INFINITY);
        [
            u8::from(!self.admits(result)).into(),
            sizes().fold(0.0, f64::max),
            sizes().fold(0.0, |sum, size| sum + size),
            self.objective.cost(result).unwrap_or(f64::INFINITY),
            of(Measure::Area),
            of(Measure::MeanLatency),
            -of(Measure::InfoThroughput),
        ]
    }

    /// Whether the design could be the best point.
    pub fn qualifies(&self, result: &DesignResult) -> bool {
        self.admits(result) && self.is_met_by(result) && self.objective.cost(result).is_some()
    }
}
