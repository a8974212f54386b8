//! The Eb/N0 that a design needs for a frame error rate, and its loss against float.

mod record;
mod search;
mod widths;

use std::collections::HashMap;
use std::io;

use specsc_arch::{Algorithm, Described, Hardware, LlrFormat, Verify};
use specsc_density::Predictor;
use specsc_files::Stop;
use specsc_link::Link;

use self::search::{Crossing, simulated_crossing};
use crate::{Counting, Design, Experiment, Hooks, Interval, Noise};

pub use self::record::{ErrorMethod, Requirement, TargetFer, parse_target_fer};
pub use self::widths::{Narrowest, Widths};

/// A search that cannot expect this many errors at the target is not begun.
const FEWEST_ERRORS: f64 = 25.0;
/// A simulated search starts this far below what SC needs, where errors come quickly.
const HEAD_START_DB: f64 = 1.0;

/// Why a design has no required Eb/N0.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Unmet {
    #[error("{0}")]
    OutOfReach(String),
    /// With [`crate::Stopped`] inside.
    #[error(transparent)]
    Interrupted(#[from] io::Error),
}

/// Finds requirements over one link. Designs that give the same words share one search.
#[non_exhaustive]
pub struct Requirements<'a> {
    link: Link,
    target: TargetFer,
    pub stop: Stop,
    /// Called, from any thread, with the number of frames just simulated.
    pub progress: Option<&'a (dyn Fn(u64) + Sync)>,
    found: HashMap<String, Option<Crossing>>,
}

impl Requirements<'_> {
    /// Equal for two designs that decode every frame to the same word.
    #[doc(hidden)]
    pub fn words_key(hardware: &Hardware, algorithm: &Algorithm) -> String {
        if Predictor::check_algorithm(algorithm).is_ok() {
            return format!("{:?} {}", hardware.precision(), algorithm.leaves_key());
        }
        if let Some(mut attempts) = algorithm.attempts.clone() {
            attempts.ahead = None;
            return format!("{:?} {} {attempts:?}", hardware.precision(), algorithm.leaves_key());
        }
        // Which wrong words a CRC lets through depends on timing.
        let timing = (algorithm.test() == Some(Verify::Crc)).then_some(hardware);
        let (unnamed, metric_bits) = (algorithm.clone().named(""), hardware.metric_bits());
        let rest = serde_json::json!([unnamed, metric_bits, timing]);
        format!("{:?} {rest}", hardware.precision())
    }
}

impl Design {
    /// Its frame error rate over `link`, if density evolution covers both.
    pub fn predictor(&self, link: &Link) -> Result<Predictor, specsc_density::Unsound> {
        Predictor::new(link, self.schedule.algorithm(), self.model.hardware().precision())
    }

    fn in_float(&self) -> Self {
        let mut hardware = self.model.hardware().clone();
        hardware.llr = LlrFormat::Float;
        let model = Described::from_hardware("the model in float", hardware);
        Self { model: model.expect("float suits every model"), ..self.clone() }
    }
}

/// To a thousandth of a dB, which is finer than either method.
fn rounded(decibels: f64) -> f64 {
    (decibels * 1000.0).round() / 1000.0 + 0.0
}

impl Requirements<'_> {
    pub fn new(link: &Link, target: TargetFer) -> Self {
        Self {
            link: link.clone(),
            target,
            stop: Stop::default(),
            progress: None,
            found: HashMap::new(),
        }
    }

    /// The design must be one that an [`Experiment`] over this link takes.
    pub fn of(&mut self, design: &Design) -> Result<Requirement, Unmet> {
        let name = format!("{} on {}", design.schedule.name, design.model.name);
        let method =
            self.method_for(design).map_err(|why| Unmet::OutOfReach(format!("{name}: {why}")))?;
        let float = self.crossing(&design.in_float(), method, None)?;
        let own = self.crossing(design, method, float.map(|float| float.ebn0_db))?;
        let target_fer = self.target.fer;
        let never =
            || format!("{name} reaches a FER of {target_fer:e} at no Eb/N0 from -20 to 40 dB");
        let (own, float) = own.zip(float).ok_or_else(|| Unmet::OutOfReach(never()))?;
        let loss_db = own.ebn0_db - float.ebn0_db;
        let loss_reach = match design.model.llr {
            LlrFormat::Float => 0.0,
            LlrFormat::Fixed(_) => own.reach_db().hypot(float.reach_db()),
        };
        let interval = |low: f64, high: f64| Interval { low: rounded(low), high: rounded(high) };
        Ok(Requirement {
            target_fer,
            required_by: method,
            required_ebn0_db: rounded(own.ebn0_db),
            required_ebn0_db_ci95: interval(own.ci95.low, own.ci95.high),
            loss_db: rounded(loss_db),
            loss_db_ci95: interval(loss_db - loss_reach, loss_db + loss_reach),
        })
    }

    /// How the design's requirement would be found. The error is why it cannot be.
    pub fn method_for(&self, design: &Design) -> Result<ErrorMethod, String> {
        let TargetFer { fer, method, max_frames, .. } = self.target;
        let unsound = design.predictor(&self.link).err();
        match (method, &unsound) {
            (Some(ErrorMethod::Density), Some(unsound)) => Err(unsound.to_string()),
            (Some(ErrorMethod::Density) | None, None) => Ok(ErrorMethod::Density),
            _ if fer * max_frames as f64 >= FEWEST_ERRORS => Ok(ErrorMethod::Simulation),
            _ => Err(format!(
                "to simulate a FER of {fer:e} takes at least {:.1e} frames a point, beyond the limit of {max_frames:e}{}",
                FEWEST_ERRORS / fer,
                unsound.map_or(String::new(), |unsound| format!(", and {unsound}"))
            )),
        }
    }

    fn crossing(
        &mut self,
        design: &Design,
        method: ErrorMethod,
        guess_db: Option<f64>,
    ) -> Result<Option<Crossing>, Unmet> {
        let key = format!(
            "{method} {}",
            Self::words_key(design.model.hardware(), design.schedule.algorithm())
        );
        if let Some(&known) = self.found.get(&key) {
            return Ok(known);
        }
        let found = match (method, design.predictor(&self.link)) {
            (ErrorMethod::Density, Ok(predictor)) => {
                predictor.required_ebn0_db(self.target.fer, guess_db).map(Crossing::exactly)
            }
            _ => self.simulated(design, guess_db)?,
        };
        self.found.insert(key, found);
        Ok(found)
    }

    fn simulated(&self, design: &Design, guess_db: Option<f64>) -> Result<Option<Crossing>, Unmet> {
        let experiment =
            Experiment::new(self.link.code(), "", vec![design.clone()], Counting::ErrorsOnly)
                .and_then(|experiment| experiment.over(self.link.clone()))
                .map_err(|error| Unmet::OutOfReach(error.to_string()))?
                .stopping_on(self.stop.clone());
        let of_sc = || {
            let sc = Predictor::new(&self.link, &Default::default(), LlrFormat::Float.into());
            Some(sc.ok()?.required_ebn0_db(self.target.fer, None)? - HEAD_START_DB)
        };
        let mut hooks = Hooks { progress: self.progress, each_frame: None };
        let mut measure = |ebn0_db: f64, errors: u64, frames: u64| {
            let noise = Noise { ebn0_db, seed: self.target.seed };
            let counted = experiment.measure_until(noise, errors, frames, &mut hooks)?;
            Ok(crate::proportion(counted[0].frame_errors, counted[0].frames))
        };
        Ok(simulated_crossing(self.target, guess_db.or_else(of_sc).unwrap_or(0.0), &mut measure)?)
    }
}
