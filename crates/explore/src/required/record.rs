//! What is asked about an error rate, and what results say of it.

use serde::{Deserialize, Serialize};
use specsc_density::LEAST_FER;
use specsc_files::{excerpt, named_enum};

use crate::Interval;

const HIGHEST_FER: f64 = 0.5;

named_enum! {
    /// How an error rate is found.
    #[non_exhaustive]
    ErrorMethod, "method" {
        /// Random frames are decoded.
        Simulation = "simulation",
        /// Density evolution predicts it.
        Density = "density",
    }
}

/// A frame error rate to be reached.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TargetFer {
    pub fer: f64,
    /// With none, density evolution where it is sound, and else simulation.
    pub method: Option<ErrorMethod>,
    /// A simulated search ends on two points, each with this many errors or that many frames.
    pub min_errors: u64,
    pub max_frames: u64,
    pub seed: u64,
}

impl TargetFer {
    /// With the limits and the seed that `specsc ber` has by default.
    pub fn new(fer: f64) -> Self {
        Self { fer, method: None, min_errors: 256, max_frames: 10_000_000, seed: 1 }
    }
}

/// Reads a rate such as `1e-9`.
pub fn parse_target_fer(text: &str) -> Result<f64, String> {
    let fer = text.trim().parse().ok().filter(|fer| (LEAST_FER..=HIGHEST_FER).contains(fer));
    fer.ok_or_else(|| {
        format!("`{}` is not a frame error rate from {LEAST_FER:e} to {HIGHEST_FER}", excerpt(text))
    })
}

/// What a design needs for a frame error rate. A prediction has no sampling error, so its
/// intervals are single points.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Requirement {
    pub target_fer: f64,
    pub required_by: ErrorMethod,
    pub required_ebn0_db: f64,
    pub required_ebn0_db_ci95: Interval,
    /// Against the same decoder in float.
    pub loss_db: f64,
    pub loss_db_ci95: Interval,
}
