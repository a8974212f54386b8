//! Finding the Eb/N0 of a frame error rate by simulation.
//!
//! Rough points lead from where errors are many towards the target. Then two points, one on each
//! side and about a factor of e apart, are measured in full, and the logarithm of the error rate is
//! interpolated between them. The interval is where their lower and their upper limits cross the
//! target, which holds although both points have the same noise.

use std::io;

use libm::log;

use super::TargetFer;
use crate::{Interval, Rate};

const ROUGH_ERRORS: u64 = 32;
/// The fall of ln FER in a dB that is assumed until two points show it, and the least that is believed.
const USUAL_SLOPE: f64 = 4.0;
const LEAST_SLOPE: f64 = 0.5;
const LONGEST_STEP_DB: f64 = 1.0;
const SHORTEST_STEP_DB: f64 = 0.02;
const LOWEST_DB: f64 = -20.0;
const HIGHEST_DB: f64 = 40.0;
/// A rough point this near the target, in ln FER, is near enough.
const NEAR: f64 = 0.7;
const MOST_ROUGH_POINTS: usize = 100;
/// A full point ends early once it is surely this many times below the target.
const FAR_BELOW: f64 = 4.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Crossing {
    pub ebn0_db: f64,
    pub ci95: Interval,
}

/// The frame error rate at an Eb/N0, from so many errors or at most so many frames.
pub(super) type Measure<'a> = dyn FnMut(f64, u64, u64) -> io::Result<Rate> + 'a;

#[derive(Clone, Copy)]
struct Point {
    ebn0_db: f64,
    fer: Rate,
}

impl Crossing {
    pub fn exactly(ebn0_db: f64) -> Self {
        Self { ebn0_db, ci95: Interval { low: ebn0_db, high: ebn0_db } }
    }

    pub fn reach_db(self) -> f64 {
        (self.ci95.high - self.ci95.low) / 2.0
    }
}

impl Point {
    /// With no error, about half of one.
    fn log_fer(self) -> f64 {
        const ERRORS_AT_THE_LIMIT: f64 = 3.84;
        log(self.fer.value.max(self.fer.ci95.high / ERRORS_AT_THE_LIMIT / 2.0))
    }
}

/// `None` if the rate is not crossed within the limits of Eb/N0.
pub(super) fn simulated_crossing(
    target: TargetFer,
    start_db: f64,
    measure: &mut Measure<'_>,
) -> io::Result<Option<Crossing>> {
    let mut point = |ebn0_db: f64, errors: u64, times_below: f64| -> io::Result<Option<Point>> {
        let ebn0_db = (ebn0_db * 100.0).round() / 100.0;
        if !(LOWEST_DB..=HIGHEST_DB).contains(&ebn0_db) {
            return Ok(None);
        }
        let frames = ((errors as f64 * times_below / target.fer) as u64).min(target.max_frames);
        Ok(Some(Point { ebn0_db, fer: measure(ebn0_db, errors, frames)? }))
    };
    let (mut ebn0_db, mut slope, mut previous) = (start_db, USUAL_SLOPE, None::<Point>);
    for _ in 0..MOST_ROUGH_POINTS {
        let Some(here) = point(ebn0_db, ROUGH_ERRORS, 1.0)? else { return Ok(None) };
        if let Some(last) = previous {
            let seen = (last.log_fer() - here.log_fer()) / (here.ebn0_db - last.ebn0_db);
            slope = if seen.is_finite() { seen.max(LEAST_SLOPE) } else { slope };
        }
        let excess = here.log_fer() - log(target.fer);
        // The first step is long enough to show the slope.
        let is_near = excess.abs() < NEAR;
        let excess = if is_near && previous.is_none() { -2.0 * NEAR } else { excess };
        ebn0_db += (excess / slope).clamp(-LONGEST_STEP_DB, LONGEST_STEP_DB);
        if is_near && previous.is_some() {
            break;
        }
        previous = Some(here);
    }

    let spacing = (1.0 / slope).clamp(SHORTEST_STEP_DB, LONGEST_STEP_DB);
    let mut full = |ebn0_db: f64| point(ebn0_db, target.min_errors, FAR_BELOW);
    let Some(mut near) = full(ebn0_db - spacing / 2.0)? else { return Ok(None) };
    let is_above = |point: Point| point.fer.value > target.fer;
    let step = if is_above(near) { spacing } else { -spacing };
    while let Some(far) = full(near.ebn0_db + step)? {
        if is_above(far) != is_above(near) {
            return Ok(Some(between(near, far, target.fer)));
        }
        near = far;
    }
    Ok(None)
}

fn between(first: Point, second: Point, target_fer: f64) -> Crossing {
    let fall = first.log_fer() - second.log_fer();
    let share = ((first.log_fer() - log(target_fer)) / fall).clamp(0.0, 1.0);
    let span_db = second.ebn0_db - first.ebn0_db;
    let ebn0_db = first.ebn0_db + share * span_db;
    let above = |point: Point| log(point.fer.ci95.high) - point.log_fer();
    let reach = (above(first) * (1.0 - share) + above(second) * share) * (span_db / fall).abs();
    Crossing { ebn0_db, ci95: Interval { low: ebn0_db - reach, high: ebn0_db + reach } }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proportion;

    /// Counts that follow `curve` without any noise.
    fn crossing(curve: fn(f64) -> f64, fer: f64, start_db: f64) -> Option<Crossing> {
        let mut measure = |ebn0_db: f64, errors: u64, frames: u64| {
            let rate = curve(ebn0_db).min(1.0);
            let frames = frames.min((errors as f64 / rate) as u64);
            Ok(proportion((rate * frames as f64).round() as u64, frames))
        };
        simulated_crossing(TargetFer::new(fer), start_db, &mut measure).unwrap()
    }

    #[test]
    fn it_finds_a_steep_and_a_shallow_curve_from_either_side() {
        for start_db in [-5.0, 2.0, 3.0, 9.0] {
            // A decade in each 0.5 dB, so 256 errors give ±0.1225 / 4.6 dB.
            let found = crossing(|db| 10f64.powf(2.0 - 2.0 * db), 1e-4, start_db).unwrap();
            assert!((found.ebn0_db - 3.0).abs() < 0.002, "{found:?}");
            assert!((found.reach_db() - 0.0266).abs() < 0.002, "{found:?}");
            let steep = crossing(|db| 10f64.powf(30.0 - 20.0 * db), 1e-3, start_db).unwrap();
            assert!((steep.ebn0_db - 1.65).abs() < 0.01, "{steep:?}");
            let shallow = crossing(|db| 10f64.powf(-db / 10.0), 1e-2, start_db).unwrap();
            assert!((shallow.ebn0_db - 20.0).abs() < 0.02, "{shallow:?}");
        }
    }

    #[test]
    fn a_floor_above_the_target_has_no_crossing() {
        assert_eq!(crossing(|db| 0.01 + 10f64.powf(-db), 1e-3, 0.0), None);
    }
}
