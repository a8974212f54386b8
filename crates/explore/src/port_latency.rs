//! Latency from the input port to the output port, as results have it.

use serde::{Deserialize, Serialize};

/// From a frame's first beat in to its last beat out, when it does not queue for a slot.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PortLatency {
    pub mean: f64,
    pub min: u64,
    pub p50: u64,
    pub p99: u64,
    /// Absent where fewer than ten frames lie beyond them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub p99_9: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub p99_999: Option<u64>,
    pub max: u64,
    /// No frame at all can take longer.
    pub upper_bound: u64,
    /// The mean when the input never pauses, so that frames queue inside the decoder.
    pub at_full_rate: f64,
}

/// The same in nanoseconds.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PortLatencyNs {
    #[serde(rename = "port_latency_ns")]
    pub mean: f64,
    #[serde(rename = "port_latency_ns_p50")]
    pub p50: f64,
    #[serde(rename = "port_latency_ns_p99")]
    pub p99: f64,
    #[serde(rename = "port_latency_ns_p99_9", default, skip_serializing_if = "Option::is_none")]
    pub p99_9: Option<f64>,
    #[serde(rename = "port_latency_ns_p99_999", default, skip_serializing_if = "Option::is_none")]
    pub p99_999: Option<f64>,
    #[serde(rename = "port_latency_ns_max")]
    pub max: f64,
    #[serde(rename = "port_latency_ns_upper_bound")]
    pub upper_bound: f64,
    #[serde(rename = "port_latency_ns_at_full_rate")]
    pub at_full_rate: f64,
}

impl PortLatency {
    pub(crate) fn in_ns(&self, clock_mhz: f64) -> PortLatencyNs {
        let ns = |cycles: f64| cycles * 1000.0 / clock_mhz;
        let whole = |cycles: u64| ns(cycles as f64);
        PortLatencyNs {
            mean: ns(self.mean),
            p50: whole(self.p50),
            p99: whole(self.p99),
            p99_9: self.p99_9.map(whole),
            p99_999: self.p99_999.map(whole),
            max: whole(self.max),
            upper_bound: whole(self.upper_bound),
            at_full_rate: ns(self.at_full_rate),
        }
    }
}
