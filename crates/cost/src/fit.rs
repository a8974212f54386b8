//! Finds the prices under which estimates come closest to measurements.
//!
//! It is least squares on the logarithm of each estimate over its measurement, in the logarithms of
//! the prices, so errors are relative and prices stay positive. A weak pull towards the starting
//! prices settles those that the measurements cannot tell apart.

use specsc_arch::{Element, Prices, Terms};

/// Doubling a price costs as much as an error of this share of a doubling in one measurement. A
/// weaker pull fits better, but predicts other designs' clocks worse.
const PULL: f64 = 0.18;
/// A period is the largest of several stages. The fit begins with a soft largest, to which slower
/// stages count more, so that it does not stick with the stages that were slowest at the start.
const SHARPNESS: [f64; 4] = [10.0, 30.0, 100.0, 1000.0];
const MAX_STEPS: usize = 40;

/// A measurement of the largest of some sums.
#[derive(Debug, Clone)]
pub struct Observation {
    sums: Vec<Vec<(Element, f64)>>,
    measured: f64,
    weight: f64,
}

impl Observation {
    pub fn largest_of(sums: impl IntoIterator<Item = Terms>, measured: f64) -> Self {
        Self {
            sums: sums.into_iter().map(|sum| sum.iter().collect()).collect(),
            measured,
            weight: 1.0,
        }
    }

    /// With its error counted so many times.
    #[must_use]
    pub fn weighted(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Its error, and the error's slope in the logarithm of each price.
    fn error(&self, prices: &[f64], sharpness: f64) -> Option<(f64, Vec<f64>)> {
        let cost = |&(element, count): &(Element, f64)| count * prices[element as usize];
        let values: Vec<f64> = self.sums.iter().map(|sum| sum.iter().map(cost).sum()).collect();
        let largest = Some(values.iter().copied().fold(0.0, f64::max)).filter(|&it| it > 0.0)?;
        let shares: Vec<f64> =
            values.iter().map(|value| libm::pow(value / largest, sharpness)).collect();
        let (all, mut slopes) = (shares.iter().sum::<f64>(), vec![0.0; prices.len()]);
        for ((sum, value), share) in self.sums.iter().zip(values).zip(shares) {
            for term in sum.iter().filter(|_| share > 0.0) {
                slopes[term.0 as usize] += self.weight * share / all * cost(term) / value;
            }
        }
        Some((self.weight * libm::log(largest / self.measured), slopes))
    }
}

/// The fitted price of each element that `observations` count, but for those that are `given` or
/// that start at 0.
pub fn fit(observations: &[Observation], start: &Prices, given: &[Element]) -> Vec<(Element, f64)> {
    let is_counted =
        |element| observations.iter().flat_map(|it| it.sums.concat()).any(|it| it.0 == element);
    let is_free = |&element: &Element| {
        !given.contains(&element)
            && !element.is_setting()
            && start.of(element) > 0.0
            && is_counted(element)
    };
    let free: Vec<Element> = Element::ALL.iter().copied().filter(is_free).collect();
    // `logs` are those of each free price over its start.
    let prices_at = |logs: &[f64]| {
        let mut prices: Vec<f64> = Element::ALL.iter().map(|&element| start.of(element)).collect();
        free.iter()
            .zip(logs)
            .for_each(|(&element, log)| prices[element as usize] *= libm::exp(*log));
        prices
    };
    // Each error with its slopes. The pull is towards the mean, so a change of all prices by one
    // factor, as from one process to another, is free.
    let rows_at = |logs: &[f64], sharpness: f64| {
        let prices = prices_at(logs);
        let of_free = |(error, slopes): (f64, Vec<f64>)| {
            (error, free.iter().map(|&it| slopes[it as usize]).collect())
        };
        let mut rows: Vec<Row> = observations
            .iter()
            .filter_map(|it| it.error(&prices, sharpness))
            .map(of_free)
            .collect();
        let (count, mean) = (logs.len(), logs.iter().sum::<f64>() / logs.len() as f64);
        rows.extend(logs.iter().enumerate().map(|(own, log)| {
            let slope = |other| PULL * (f64::from(own == other) - 1.0 / count as f64);
            (PULL * (log - mean), (0..count).map(slope).collect())
        }));
        rows
    };
    let loss = |rows: &[Row]| rows.iter().map(|(error, _)| error * error).sum::<f64>();

    // Levenberg-Marquardt.
    let mut logs = vec![0.0; free.len()];
    for sharpness in SHARPNESS {
        let (mut rows, mut damping) = (rows_at(&logs, sharpness), 0.1);
        for _ in 0..MAX_STEPS {
            let trial: Vec<f64> =
                logs.iter().zip(step(&rows, damping)).map(|(log, by)| log + by).collect();
            let trial_rows = rows_at(&trial, sharpness);
            let gain = 1.0 - loss(&trial_rows) / loss(&rows);
            if gain > 0.0 {
                (logs, rows, damping) = (trial, trial_rows, damping / 4.0);
            } else {
                damping *= 8.0;
            }
            if gain.abs() < 1e-7 {
                break;
            }
        }
    }
    let prices = prices_at(&logs);
    free.iter().map(|&element| (element, prices[element as usize])).collect()
}

type Row = (f64, Vec<f64>);

/// Solves the damped normal equations, which are positive definite and so need no pivoting.
fn step(rows: &[Row], damping: f64) -> Vec<f64> {
    let count = rows.last().map_or(0, |(_, slopes)| slopes.len());
    let mut system = vec![vec![0.0; count + 1]; count];
    for (error, slopes) in rows {
        for (equation, slope) in system.iter_mut().zip(slopes).filter(|(_, slope)| **slope != 0.0) {
            equation.iter_mut().zip(slopes).for_each(|(sum, other)| *sum += slope * other);
            equation[count] -= slope * error;
        }
    }
    (0..count).for_each(|index| system[index][index] += damping);
    for pivot in 0..count {
        let known = system[pivot].clone();
        for (_, equation) in system.iter_mut().enumerate().filter(|(index, _)| *index != pivot) {
            let factor = equation[pivot] / known[pivot];
            equation.iter_mut().zip(&known).for_each(|(value, by)| *value -= factor * by);
        }
    }
    system.iter().enumerate().map(|(index, equation)| equation[count] / equation[index]).collect()
}

#[cfg(test)]
mod tests {
    use specsc_arch::{CostOverrides, Target};

    use super::*;

    #[test]
    fn it_recovers_the_delays_that_made_the_periods_from_a_start_ten_times_too_slow() {
        let truth =
            [(Element::RegisterNs, 0.03), (Element::PeNs, 0.2), (Element::XorLevelNs, 0.02)];
        let price = |element| truth.iter().find(|it| it.0 == element).map_or(0.0, |it| it.1);
        let design = |index: u32| {
            let stages =
                [Element::PeNs * f64::from(index % 3), Element::XorLevelNs * f64::from(index)];
            let stages = stages.map(|stage| stage + Element::RegisterNs);
            let period = stages.iter().map(|stage| stage.priced(price)).fold(0.0, f64::max);
            Observation::largest_of(stages, period)
        };
        let start = Prices::new(Target::default_target(), &CostOverrides::default());
        let found = fit(&(0..24).map(design).collect::<Vec<_>>(), &start, &[]);
        assert_eq!(found.len(), 3);
        for (element, found) in found {
            assert!((found / price(element) - 1.0).abs() < 0.02, "{element:?}: {found}");
        }
    }
}
