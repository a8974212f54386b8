//! What a run reports. [`crate::DesignResult`] adds the fields that came after these.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use specsc_arch::{Model, Schedule};
use specsc_code::Code;
use specsc_cost::{AreaGates, MemoryBits};
use specsc_files::{InputError, read_text};
use specsc_sim::{CheckCounts, StreamResult};

const MAX_FILE_BYTES: u64 = 1 << 30;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    pub code: CodeRecord,
    /// The information mask in hexadecimal, position 0 in the highest bit.
    pub info_mask_hex: String,
    /// The file that the frames came from, if they were not random.
    pub llr_file: Option<String>,
    pub results: Vec<PointResult>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct CodeRecord {
    pub n: usize,
    pub k: usize,
    /// The construction, or the file.
    pub origin: String,
    pub fingerprint: String,
}

/// One model, schedule and Eb/N0. Error counts are `None` for the user's own LLRs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PointResult {
    pub model: String,
    pub schedule: String,
    pub ebn0_db: Option<f64>,
    pub frames: u64,
    /// K less any CRC bits.
    pub payload_bits: usize,
    pub frame_errors: Option<u64>,
    pub bit_errors: Option<u64>,
    pub fer: Option<Rate>,
    pub ber: Option<Rate>,
    /// Frames in which an accepted word differed from the decoder's own.
    pub mismatched_frames: u64,
    /// Those of them in which a CRC's word was not the one sent either.
    pub false_accepts: Option<u64>,
    /// False for verification by CRC.
    pub lossless: bool,
    /// False for `verify: ideal`, which is a bound.
    pub buildable: bool,
    /// Absent from `specsc ber`.
    #[serde(flatten)]
    pub timing: Option<Timing>,
    pub provenance: Provenance,
}

/// All that made a result.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Provenance {
    pub version: String,
    pub seed: Option<u64>,
    pub code: CodeRecord,
    pub model: Model,
    pub schedule: Schedule,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    pub main_nodes: MainNodes,
    pub cycles: Cycles,
    /// Mean cycles between two finished frames: less than `cycles` if several are in flight.
    pub interval_cycles: f64,
    pub clock_mhz: f64,
    #[serde(flatten)]
    pub latency_ns: Latency,
    pub throughput_mbps: Throughput,
    pub speedup: Speedup,
    /// The PEs that the schedule needs built.
    pub pes: PerUnit<u64>,
    /// Work over PEs × cycles.
    pub utilization: PerUnit<f64>,
    /// The share of the work that was dropped, rejected or too late.
    pub wasted_work: PerUnit<f64>,
    pub speculative_units: SpeculativeUse,
    pub success: Success,
    /// Mean cycles of a frame; they add up to `cycles.mean`.
    pub cycles_by_cause: CycleCauses,
    /// The same by log2 of the node's size.
    pub cycles_by_level: Vec<f64>,
    pub memory_bits: MemoryBits,
    /// An estimate, as are the next two.
    pub area_gates: AreaGates,
    pub energy_pj_per_bit: f64,
    /// Coded throughput over area.
    pub mbps_per_kilogate: f64,
    pub streaming: Option<StreamResult>,
    /// One for each exit and each speculated branch.
    pub checks: Vec<CheckResult>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Rate {
    pub value: f64,
    pub ci95: Interval,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct MainNodes {
    pub mean: f64,
    /// All nodes of the tree.
    pub tree: usize,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Cycles {
    pub mean: f64,
    pub mean_ci95: Interval,
    pub min: u64,
    pub p50: u64,
    pub p99: u64,
    pub max: u64,
    /// No frame at all can take longer.
    pub upper_bound: u64,
    /// Cycles, and how many frames took them.
    pub histogram: Vec<(u64, u64)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Latency {
    #[serde(rename = "latency_ns")]
    pub mean: f64,
    #[serde(rename = "latency_ns_min")]
    pub min: f64,
    #[serde(rename = "latency_ns_p50")]
    pub p50: f64,
    #[serde(rename = "latency_ns_p99")]
    pub p99: f64,
    #[serde(rename = "latency_ns_max")]
    pub max: f64,
    #[serde(rename = "latency_ns_upper_bound")]
    pub upper_bound: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Throughput {
    pub coded: f64,
    /// Payload bits.
    pub info: f64,
}

/// That schedule's mean cycles on the same model, over this one's. `None` if it cannot run there.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Speedup {
    pub over_sc: Option<f64>,
    pub over_fast_ssc: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct PerUnit<T> {
    pub main: T,
    pub speculative: T,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct SpeculativeUse {
    pub mean_in_use: f64,
    /// Each pool's peak, summed.
    pub peak_in_use: u32,
    /// Jobs of a frame that got a unit, and that got none.
    pub jobs: f64,
    pub skipped_jobs: f64,
    /// Cycles for which a frame's jobs waited for a read port.
    pub port_wait_cycles: f64,
}

/// The share of verdicts that accepted; `None` where there were none.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Success {
    pub speculation: Option<f64>,
    pub syndrome: Option<f64>,
    pub parity: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct CycleCauses {
    pub useful: f64,
    pub dropped: f64,
    pub pipeline_fill: f64,
    pub waiting_for_candidate: f64,
    pub verifying: f64,
    pub control: f64,
    pub waiting_for_port: f64,
    pub other_frames: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CheckResult {
    /// `verify`, `syndrome` or `parity`.
    pub check: String,
    /// The heap id of the node, which for `verify` is the parent; then its N and K.
    pub node: u32,
    pub n: usize,
    pub k: u32,
    /// Over the frames in which the main unit started the node.
    #[serde(flatten)]
    pub counts: CheckCounts,
    /// Over all frames, whether or not the node was reached.
    pub would_accept: u64,
}

impl CycleCauses {
    /// In the order of `specsc_sim::Cause::ALL`.
    pub fn to_array(self) -> [f64; 8] {
        let Self {
            useful,
            dropped,
            pipeline_fill,
            waiting_for_candidate,
            verifying,
            control,
            waiting_for_port,
            other_frames,
        } = self;
        [
            useful,
            dropped,
            pipeline_fill,
            waiting_for_candidate,
            verifying,
            control,
            waiting_for_port,
            other_frames,
        ]
    }
}

impl CodeRecord {
    pub(crate) fn new(code: &Code, origin: &str) -> Self {
        Self { n: code.n(), k: code.k(), origin: origin.into(), fingerprint: code.fingerprint() }
    }
}

impl Results {
    pub const FORMAT: u32 = 1;

    pub fn new(code: &Code, origin: &str, results: Vec<PointResult>) -> Self {
        let digit = |bits: &[bool]| {
            let value = (0..4)
                .fold(0, |value, place| value << 1 | u32::from(bits.get(place) == Some(&true)));
            char::from_digit(value, 16).unwrap_or('0')
        };
        let info_mask_hex = code.mask().chunks(4).map(digit).collect();
        Self {
            format: Self::FORMAT,
            code: CodeRecord::new(code, origin),
            info_mask_hex,
            llr_file: None,
            results,
        }
    }

    /// Reads what `--format json` wrote.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        read_saved(path, Self::to_code)
    }

    /// The code, unless its record has been damaged.
    pub fn to_code(&self) -> Option<Code> {
        code_of(&self.code, &self.info_mask_hex)
    }
}

pub(crate) fn read_saved<T: DeserializeOwned>(
    path: &Path,
    to_code: fn(&T) -> Option<Code>,
) -> Result<T, InputError> {
    #[derive(Deserialize)]
    struct Header {
        format: u32,
    }
    let text = read_text(path, MAX_FILE_BYTES)?;
    let unreadable = |error: serde_json::Error| {
        InputError::at_line(
            path.display(),
            error.line().max(1) as u64,
            format!("is not a specsc result: {error}"),
        )
    };
    let Header { format } = serde_json::from_str(&text).map_err(unreadable)?;
    if format != Results::FORMAT {
        let cause = format!(
            "has format {format}, and this version of specsc reads format {}",
            Results::FORMAT
        );
        return Err(InputError::new(path.display(), cause));
    }
    let results: T = serde_json::from_str(&text).map_err(unreadable)?;
    match to_code(&results) {
        Some(_) => Ok(results),
        None => Err(InputError::new(
            path.display(),
            "`info_mask_hex` is not the code that `code` describes",
        )),
    }
}

pub(crate) fn code_of(record: &CodeRecord, info_mask_hex: &str) -> Option<Code> {
    let digits: Vec<u32> =
        info_mask_hex.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let bits =
        digits.into_iter().flat_map(|digit| (0..4).rev().map(move |place| digit >> place & 1 == 1));
    let code = Code::from_mask(bits.take(record.n).collect()).ok()?;
    (CodeRecord::new(&code, &record.origin) == *record).then_some(code)
}
