//! Results by density evolution, and what it warns of.

use rayon::prelude::*;
use specsc_arch::LlrFormat;
use specsc_density::internal::quantized_channel;
use specsc_density::{ErrorFloor, LEAST_FER, Predictor, Unsound};

use crate::{DesignResult, Experiment, Interval, Measurement, Noise, Rate};

/// A run is warned of widths that lose more than this.
const MUCH_LOSS_DB: f64 = 0.25;
/// Where float fails more often than this, no width matters.
const USELESS_FER: f64 = 0.5;
/// On a longer code the warning would take longer than a short run.
const LONGEST_CHECKED: usize = 1 << 15;
/// Of the designs and of the points of a run, so many are looked at.
const MOST_CHECKED: usize = 8;

/// A curve has a point at each multiple of this, or of twice this and so on if it is long.
const CURVE_STEP_DB: f64 = 0.125;
const MOST_CURVE_POINTS: f64 = 32.0;
const LONGEST_CURVE_DB: f64 = 12.0;

/// A design's frame error rate against Eb/N0, down to [`LEAST_FER`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PredictedCurve {
    /// Eb/N0 in dB with the frame error rate, as the design is and in float.
    pub own: Vec<(f64, f64)>,
    pub float: Vec<(f64, f64)>,
    pub floor: Option<ErrorFloor>,
}

impl PredictedCurve {
    /// It starts at `from_db` at the latest.
    pub fn new(predictor: &Predictor, from_db: f64) -> Self {
        let float = predictor.in_float();
        let first_db = float.required_ebn0_db(USELESS_FER, None).unwrap_or(from_db).min(from_db);
        let curve = |predictor: &Predictor| {
            let end = predictor.required_ebn0_db(LEAST_FER, None);
            let last_db = end.unwrap_or(f64::MAX).min(first_db.max(from_db) + LONGEST_CURVE_DB);
            let widening =
                ((last_db - first_db) / CURVE_STEP_DB / MOST_CURVE_POINTS).max(1.0) as u32;
            let step_db = CURVE_STEP_DB * f64::from(widening.next_power_of_two());
            let steps = (first_db / step_db).floor() as i32..=(last_db / step_db).floor() as i32;
            let point =
                |step: i32| (f64::from(step) * step_db, predictor.fer(f64::from(step) * step_db));
            steps.into_par_iter().map(point).filter(|&(_, fer)| fer >= LEAST_FER).collect()
        };
        Self { own: curve(predictor), float: curve(&float), floor: predictor.error_floor() }
    }
}

impl Experiment {
    /// One result for each Eb/N0 and design, in that order, with a predicted frame error rate and
    /// no frames. The experiment counts errors only.
    pub fn predict(&self, ebn0_db: &[f64]) -> Result<Vec<DesignResult>, Unsound> {
        let predictors = self.designs.iter().map(|design| design.predictor(self.link()));
        let predictors = predictors.collect::<Result<Vec<Predictor>, _>>()?;
        let nothing = vec![Measurement::default(); self.designs.len()];
        let at = |&ebn0_db: &f64| {
            let mut results = self.summarize(Some(Noise { ebn0_db, seed: 0 }), &nothing);
            for (result, predictor) in results.iter_mut().zip(&predictors) {
                let value = predictor.fer(ebn0_db);
                result.fer = Some(Rate { value, ci95: Interval { low: value, high: value } });
                (result.frame_errors, result.bit_errors, result.false_accepts) = (None, None, None);
                (result.crc_failures, result.undetected_errors, result.noise) = (None, None, None);
                (result.ber, result.provenance.seed, result.predicted) = (None, None, true);
            }
            results
        };
        let wanted = ebn0_db.par_iter().filter(|_| !self.stop.is_requested());
        Ok(wanted.flat_map_iter(at).collect())
    }

    /// Says which widths round most LLRs to 0, or lose much against float, at these Eb/N0.
    pub fn width_warnings(&self, ebn0_db: &[f64]) -> Vec<String> {
        let mut points = ebn0_db.to_vec();
        points.sort_by(|a, b| b.total_cmp(a));
        let spread: Vec<f64> =
            points.iter().copied().step_by(points.len().div_ceil(MOST_CHECKED).max(1)).collect();
        let (mut seen, mut warnings) = (Vec::new(), Vec::new());
        for design in self.designs.iter().filter(|design| design.model.llr != LlrFormat::Float) {
            let precision = design.model.hardware().precision();
            if seen.contains(&precision) || seen.len() == MOST_CHECKED {
                continue;
            }
            seen.push(precision);
            // A list or a lossy schedule meets the same LLRs, so SC speaks for it.
            let own = design.predictor(self.link());
            let Ok(predictor) =
                own.or_else(|_| Predictor::new(self.link(), &Default::default(), precision))
            else {
                continue;
            };
            let fault = (points.iter().find_map(|&ebn0_db| self.zeros(&predictor, ebn0_db)))
                .or_else(|| spread.iter().find_map(|&ebn0_db| self.loss(&predictor, ebn0_db)));
            warnings.extend(
                fault.map(|fault| format!("on the model `{}`, {fault}", design.model.name)),
            );
        }
        warnings
    }

    fn zeros(&self, predictor: &Predictor, ebn0_db: f64) -> Option<String> {
        let (_, chances) = quantized_channel(self.link(), predictor.precision(), ebn0_db)?;
        let erased = self.link().spec().channel_kind() == specsc_link::ChannelKind::Bec;
        let zeros = chances[chances.len() / 2];
        (zeros > 0.5 && !erased).then(|| {
            format!(
                "{:.0}% of the channel's LLRs round to 0 at Eb/N0 = {ebn0_db} dB, and the decoder \
                 leans to the word of zeros; raise llr.fraction_bits or channel_scale, or --set llr=float",
                100.0 * zeros
            )
        })
    }

    fn loss(&self, predictor: &Predictor, ebn0_db: f64) -> Option<String> {
        if self.code.n() > LONGEST_CHECKED {
            return None;
        }
        let (fer, float) = (predictor.fer(ebn0_db), predictor.in_float());
        if fer < LEAST_FER || float.fer(ebn0_db - MUCH_LOSS_DB) >= fer.min(USELESS_FER) {
            return None;
        }
        let loss_db = ebn0_db - float.required_ebn0_db(fer.min(USELESS_FER), Some(ebn0_db))?;
        Some(format!(
            "SC is predicted to lose {} {loss_db:.1} dB against float at Eb/N0 = {ebn0_db} dB, most of it by {}",
            if fer > USELESS_FER { "over" } else { "about" },
            predictor.worst_impairment(ebn0_db).described()
        ))
    }
}
