//! Predicted error rates and required Eb/N0, as terminal text.

use specsc_explore::{DesignResult, ErrorMethod, Interval, LEAST_FER, Requirement};

use super::aligned;
use super::number::or_dash;
use crate::wording::distinct;

/// Three digits, or the limit below which a prediction has none.
pub fn predicted_rate(fer: f64) -> String {
    if fer < LEAST_FER { format!("< {LEAST_FER:e}") } else { format!("{fer:.2e}") }
}

/// With the reach of its 95% interval, if it has one.
pub fn decibels(value: f64, ci95: Interval) -> String {
    match (ci95.high - ci95.low) / 2.0 {
        0.0 => format!("{value:.2}"),
        reach => format!("{value:.2} ±{:.2}", reach.max(0.01)),
    }
}

/// One design's curve.
pub(super) fn predicted_table(curve: &[&DesignResult]) -> String {
    let other = curve.iter().find_map(|result| result.other_quality()).map(|(name, _)| name);
    let header =
        other.map_or(vec!["dB", "predicted FER"], |name| vec!["Eb/N0", name, "predicted FER"]);
    let row = |result: &&DesignResult| {
        let quality = other.map(|_| result.probability.or(result.esn0_db));
        let qualities = [result.ebn0_db].into_iter().chain(quality);
        let fer = or_dash(result.fer, |fer| predicted_rate(fer.value));
        qualities.map(|quality| or_dash(quality, |value| value.to_string())).chain([fer]).collect()
    };
    let rows =
        [header.into_iter().map(String::from).collect()].into_iter().chain(curve.iter().map(row));
    let (schedule, model) = (&curve[0].schedule, &curve[0].model);
    format!("\n{schedule} on {model}: predicted by density evolution\n{}", aligned(rows, 0))
}

/// The heading and a row for each design that has a requirement; empty if none has.
pub fn requirement_rows<'a>(
    results: impl IntoIterator<Item = &'a DesignResult>,
) -> Vec<Vec<String>> {
    let row = |result: &DesignResult| {
        let Requirement {
            required_ebn0_db,
            required_ebn0_db_ci95,
            loss_db,
            loss_db_ci95,
            required_by,
            ..
        } = result.requirement?;
        Some(vec![
            result.model.clone(),
            result.schedule.clone(),
            if required_by == ErrorMethod::Density { "predicted" } else { "simulated" }.into(),
            decibels(required_ebn0_db, required_ebn0_db_ci95),
            decibels(loss_db, loss_db_ci95),
        ])
    };
    let mut rows = distinct(results.into_iter().filter_map(row));
    if !rows.is_empty() {
        rows.insert(
            0,
            ["model", "schedule", "found", "Eb/N0, dB", "loss, dB"].map(String::from).into(),
        );
    }
    rows
}

/// Empty without a target.
pub(super) fn requirements(results: &[DesignResult]) -> String {
    let Some(first) = results.iter().find_map(|result| result.requirement) else {
        return String::new();
    };
    format!(
        "\nEb/N0 for a FER of {:e}, and the loss against the same decoder in float:\n{}",
        first.target_fer,
        aligned(requirement_rows(results), 3)
    )
}
