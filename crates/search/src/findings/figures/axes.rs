//! The axes of a study's figure, chosen to suit its values.

use serde_json::Value;
use specsc_explore::DesignResult;
use specsc_report::chart::Axis;

use crate::findings::{Point, naming};
use crate::presentation::{Dimension, PlotPlan, Scale, Variable, label_text};
use crate::quantity::{Quantity, capitalized};

/// A key with at most this many values has a tick at each.
const MAX_OWN_TICKS: usize = 12;

/// The x axis, and where a point lies on it.
pub(super) struct Across<'a> {
    pub axis: Axis,
    variable: &'a Variable,
    /// The values in order, unless they are numbers.
    names: Vec<Value>,
}

impl<'a> Across<'a> {
    pub fn new(plot: &'a PlotPlan, points: &[&Point], area_unit: &str) -> Self {
        let (variable, scale) = (&plot.x, plot.style.x_scale);
        let label = plot.style.x_label.clone().unwrap_or_else(|| heading(variable, area_unit));
        let dimension = match variable {
            Variable::Dimension(dimension) => dimension,
            Variable::Quantity(quantity) => {
                let axis = measured(quantity, label, scale, points, 8.0, false);
                return Self { axis, variable, names: Vec::new() };
            }
        };
        let names = crate::distinct(points.iter().map(|point| point.value(dimension)));
        let Some(mut numbers) = names.iter().map(Value::as_f64).collect::<Option<Vec<f64>>>()
        else {
            return Self {
                axis: Axis::named(label, names.iter().map(label_text).collect()),
                variable,
                names,
            };
        };
        numbers.sort_by(f64::total_cmp);
        let are_whole = numbers.iter().all(|it| it.fract() == 0.0);
        let are_powers =
            are_whole && numbers.iter().all(|&it| it > 0.0 && (it as u64).is_power_of_two());
        let is_wide = numbers.len() > 2 && numbers[numbers.len() - 1] >= 8.0 * numbers[0];
        let axis = match scale {
            Some(Scale::Log) | None if are_powers && (is_wide || scale.is_some()) => {
                Axis::log2(label)
            }
            Some(Scale::Log) => Axis::log10(label),
            _ if are_whole => Axis::linear(label).whole(),
            _ => Axis::linear(label),
        };
        numbers.retain(|&it| it > 0.0 || scale != Some(Scale::Log));
        let axis = if numbers.len() <= MAX_OWN_TICKS { axis.ticks_at(numbers) } else { axis };
        Self { axis, variable, names: Vec::new() }
    }

    /// `result` is the point's own, or what synthesis made of it.
    pub fn place(&self, point: &Point, result: &DesignResult) -> Option<f64> {
        match self.variable {
            Variable::Quantity(quantity) => quantity.of(result),
            Variable::Dimension(dimension) if self.names.is_empty() => {
                point.value(dimension).as_f64()
            }
            Variable::Dimension(dimension) => {
                self.names.iter().position(|it| *it == point.value(dimension)).map(|it| it as f64)
            }
        }
    }
}

pub(super) fn upward(plot: &PlotPlan, points: &[&Point], area_unit: &str) -> Axis {
    let label = plot.style.y_label.clone().unwrap_or_else(|| plot.y.heading(area_unit));
    measured(&plot.y, label, plot.style.y_scale, points, 30.0, true)
}

/// Logarithmic, unless asked otherwise, for an error rate or values more than `widest` times apart.
fn measured(
    quantity: &Quantity,
    label: String,
    scale: Option<Scale>,
    points: &[&Point],
    widest: f64,
    from_zero: bool,
) -> Axis {
    let values = points.iter().filter_map(|point| quantity.of(&point.whole));
    let (least, most) = values.fold((f64::MAX, f64::MIN), |(lo, hi), it| (lo.min(it), hi.max(it)));
    let is_share = label.ends_with("(%)");
    let suits_log = quantity.is_error_rate() || !is_share && least > 0.0 && most > widest * least;
    match scale.map_or(suits_log, |scale| scale == Scale::Log) {
        true => Axis::log10(label),
        false if from_zero => Axis::from_zero(label),
        false => Axis::linear(label),
    }
}

pub(super) fn heading(variable: &Variable, area_unit: &str) -> String {
    match variable {
        Variable::Quantity(quantity) => quantity.heading(area_unit),
        Variable::Dimension(noise @ (Dimension::Ebn0 | Dimension::Esn0)) => {
            format!("{} (dB)", noise.noun())
        }
        Variable::Dimension(dimension) => capitalized(&naming::noun(dimension)),
    }
}
