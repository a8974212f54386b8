//! The results of a run, with every field. These types are the JSON format.

mod estimates;
mod priced;

use std::ops::{Deref, DerefMut};
use std::path::Path;

use serde::de::Error as _;
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;
use specsc_arch::{Algorithm, Architecture, Described, Hardware};
use specsc_code::{Code, Quantization};
use specsc_cost::{Area, BlockArea};
use specsc_files::InputError;
use specsc_link::LinkSpec;

use crate::results::{code_of, read_saved};
use crate::{
    AttemptResult, CodeRecord, Design, NoiseKind, PointResult, PortLatency, PortLatencyNs,
    Requirement, Results,
};

pub(crate) use priced::Priced;

/// One model, schedule and Eb/N0. It has the fields of its [`PointResult`] too.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self")]
#[non_exhaustive]
pub struct DesignResult {
    #[serde(flatten)]
    pub point: PointResult,
    /// Every key of the model and of the schedule. JSON has them under `provenance`.
    pub hardware: Hardware,
    pub algorithm: Algorithm,
    /// The CRC, the 5G chain and the channel. Absent for a bare code by BPSK through white noise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub link: Option<LinkSpec>,
    /// For a symbol of the modulation.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub esn0_db: Option<f64>,
    /// How often a binary channel flips or erases a bit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub probability: Option<f64>,
    /// The decoded words that failed the link's CRC. Each segment is a word.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub crc_failures: Option<u64>,
    /// The frame errors that passed it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub undetected_errors: Option<u64>,
    /// Under an adaptive schedule: the words that the list decoded again, and their share of all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fallbacks: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fallback_share: Option<f64>,
    /// Under a schedule with `attempts`, or an adaptive one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub attempts: Option<AttemptResult>,
    /// The clock that the design's slowest pipeline stage allows. Like the fields below it, it is
    /// absent where no cycles were counted, and from a result that version 0.1 saved.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub estimated_clock_mhz: Option<f64>,
    /// That stage.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub critical_path: Option<String>,
    /// What gave `clock_mhz`: a key of the model, or a pipeline stage.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clock_set_by: Option<String>,
    /// Whether `specsc rtl` can build it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub has_rtl: Option<bool>,
    /// The target of the estimates: the one that was named, or else the default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    /// `area_gates.total` with its unit, and with RAM apart.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub area: Option<Area>,
    /// The same area by block. Those that have no Verilog say so.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub area_by_block: Vec<BlockArea>,
    /// The set of circuits that it is built from, and priced in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub architecture: Option<Architecture>,
    /// Why the target's measured error says nothing of this design. Absent if it does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub estimate_unchecked: Option<String>,
    /// Coded throughput for each mm² of `area.mm2`: of decoding, and at the ports.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gbps_per_mm2: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub port_gbps_per_mm2: Option<f64>,
    /// At `clock_mhz`, decoding without a pause. Absent on a target that has no energies.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub power_mw: Option<f64>,
    /// Coded throughput that the ports sustain, so with the loading and unloading of frames.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub port_mbps: Option<f64>,
    /// That, for each thousand gates or LUTs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub port_mbps_per_kilogate: Option<f64>,
    /// The latency that one frame in a thousand exceeds. Absent below 10,000 frames.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cycles_p99_9: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub latency_ns_p99_9: Option<f64>,
    /// The latency that one frame in 100,000 exceeds. Absent below a million frames.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cycles_p99_999: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub latency_ns_p99_999: Option<f64>,
    /// The mean cycles between two frames at the ports, from which `port_mbps` comes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub port_interval_cycles: Option<f64>,
    /// Coded throughput that the ports sustain whatever the LLRs are.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub guaranteed_port_mbps: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub port_latency_cycles: Option<PortLatency>,
    #[serde(flatten)]
    pub port_latency_ns: Option<PortLatencyNs>,
    /// How the random LLRs were made, if not from Gaussian values.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub noise: Option<NoiseKind>,
    /// `fer` comes from density evolution, and no frame was decoded.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub predicted: bool,
    /// What the design needs for a target error rate, if one was named.
    #[serde(flatten)]
    pub requirement: Option<Requirement>,
}

/// All the results of one code.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RunResults {
    pub format: u32,
    pub code: CodeRecord,
    /// The information mask in hexadecimal, position 0 in the highest bit.
    pub info_mask_hex: String,
    /// The file that the frames came from, if they were not random.
    pub llr_file: Option<String>,
    pub results: Vec<DesignResult>,
    /// What each fixed-point input did to the LLRs of that file.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub llr_quantization: Vec<Quantization>,
    /// The run was interrupted, so `results` has only the points that were finished.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub partial: bool,
    /// The point that was interrupted, over the frames that it had reached.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unfinished: Vec<DesignResult>,
}

/// A field of [`DesignResult`], and its key under `provenance`.
const IN_PROVENANCE: [(&str, &str); 2] = [("hardware", "model"), ("algorithm", "schedule")];

impl Serialize for DesignResult {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tree =
            Self::serialize(self, serde_json::value::Serializer).map_err(S::Error::custom)?;
        for (field, key) in IN_PROVENANCE {
            let whole = tree.as_object_mut().and_then(|fields| fields.shift_remove(field));
            tree["provenance"][key] = whole.unwrap_or_default();
        }
        tree.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for DesignResult {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut fields = serde_json::Map::deserialize(deserializer)?;
        for (field, key) in IN_PROVENANCE {
            let whole = fields.get("provenance").and_then(|made_by| made_by.get(key)).cloned();
            let missing = || D::Error::custom(format!("missing field `provenance.{key}`"));
            fields.insert(field.into(), whole.ok_or_else(missing)?);
        }
        Self::deserialize(Value::Object(fields)).map_err(D::Error::custom)
    }
}

impl Deref for DesignResult {
    type Target = PointResult;

    fn deref(&self) -> &PointResult {
        &self.point
    }
}

impl DerefMut for DesignResult {
    fn deref_mut(&mut self) -> &mut PointResult {
        &mut self.point
    }
}

impl From<PointResult> for DesignResult {
    fn from(point: PointResult) -> Self {
        Self {
            hardware: point.provenance.model.clone().into(),
            algorithm: point.provenance.schedule.clone().into(),
            point,
            link: None,
            esn0_db: None,
            probability: None,
            crc_failures: None,
            undetected_errors: None,
            fallbacks: None,
            fallback_share: None,
            attempts: None,
            estimated_clock_mhz: None,
            critical_path: None,
            clock_set_by: None,
            has_rtl: None,
            target: None,
            area: None,
            area_by_block: Vec::new(),
            architecture: None,
            estimate_unchecked: None,
            gbps_per_mm2: None,
            port_gbps_per_mm2: None,
            power_mw: None,
            port_mbps: None,
            port_mbps_per_kilogate: None,
            cycles_p99_9: None,
            latency_ns_p99_9: None,
            cycles_p99_999: None,
            latency_ns_p99_999: None,
            port_interval_cycles: None,
            guaranteed_port_mbps: None,
            port_latency_cycles: None,
            port_latency_ns: None,
            noise: None,
            predicted: false,
            requirement: None,
        }
    }
}

impl DesignResult {
    /// The design that made it, under its names.
    pub fn design(&self) -> Result<Design, InputError> {
        let mut hardware = self.hardware.clone();
        hardware.name.clone_from(&self.model);
        let algorithm = self.algorithm.clone().named(&self.schedule);
        Ok(Design {
            model: Described::from_hardware("provenance.model", hardware)?,
            schedule: Described::from_algorithm("provenance.schedule", algorithm)?,
        })
    }
}

impl From<Results> for RunResults {
    fn from(Results { format, code, info_mask_hex, llr_file, results }: Results) -> Self {
        let results = results.into_iter().map(DesignResult::from).collect();
        let (llr_quantization, partial, unfinished) = Default::default();
        Self {
            format,
            code,
            info_mask_hex,
            llr_file,
            results,
            llr_quantization,
            partial,
            unfinished,
        }
    }
}

impl RunResults {
    /// `origin` says where the code came from.
    pub fn new(code: &Code, origin: &str, results: Vec<DesignResult>) -> Self {
        Self { results, ..Results::new(code, origin, Vec::new()).into() }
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
