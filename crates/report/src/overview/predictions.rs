//! Error rates beyond the reach of simulation: predicted curves, floors and required Eb/N0.

use specsc_explore::{DesignResult, ErrorFloor, PredictedCurve, Predictor, RunResults};

use super::view::model_dash;
use crate::chart::{Axis, Dash, Marker, Palette, Plot, Series, Style};
use crate::document::{Document, Table};
use crate::tables::error_rates::{decibels, requirement_rows};
use crate::tables::number::error_rate;
use crate::wording::{distinct, listed};

/// More curves than these would only hide each other.
const MOST_CURVES: usize = 6;

/// Designs of one model with the same leaves, which density evolution covers.
struct Family<'a> {
    results: Vec<&'a DesignResult>,
    predictor: Predictor,
}

impl Family<'_> {
    fn label(&self) -> String {
        let schedules = distinct(self.results.iter().map(|result| result.schedule.as_str()));
        let others = if schedules.len() > 2 { " and others with its leaves" } else { "" };
        let named = if others.is_empty() { &schedules[..] } else { &schedules[..1] };
        format!("{}{others} on {}", listed(named.iter().copied()), self.results[0].model)
    }
}

fn families<'a>(run: &RunResults, results: &[&'a DesignResult]) -> Vec<Family<'a>> {
    let Ok(link) = run.to_link() else { return Vec::new() };
    let covered = results.iter().copied().filter(|result| {
        result.ebn0_db.is_some() && Predictor::check_algorithm(&result.algorithm).is_ok()
    });
    let key = |result: &DesignResult| (result.model.clone(), result.algorithm.leaves_key());
    let family = |wanted: (String, String)| {
        let results: Vec<_> = covered.clone().filter(|result| key(result) == wanted).collect();
        let predictor =
            Predictor::new(&link, &results[0].algorithm, results[0].hardware.precision());
        Some(Family { results, predictor: predictor.ok()? })
    };
    distinct(covered.clone().map(key)).into_iter().filter_map(family).take(MOST_CURVES).collect()
}

fn floor_sentence(label: &str, floor: ErrorFloor) -> String {
    format!(
        "With {label} there is an error floor from {} dB: the FER is {} there, and {} in float. Its main cause is {}.",
        floor.ebn0_db,
        error_rate(floor.fer),
        error_rate(floor.float_fer),
        floor.cause.described()
    )
}

/// A sentence for the design that needs the least Eb/N0, if there was a target.
pub fn requirement_sentence(run: &RunResults) -> Option<String> {
    let with_one = run.results.iter().filter_map(|result| Some((result, result.requirement?)));
    let (result, needed) =
        with_one.min_by(|a, b| a.1.required_ebn0_db.total_cmp(&b.1.required_ebn0_db))?;
    Some(format!(
        "For a FER of {:e}, {} on {} needs Eb/N0 = {} dB, of which {} dB is its loss against float.",
        needed.target_fer,
        result.schedule,
        result.model,
        decibels(needed.required_ebn0_db, needed.required_ebn0_db_ci95),
        decibels(needed.loss_db, needed.loss_db_ci95),
    ))
}

pub fn requirements(page: &mut Document, run: &RunResults) {
    let mut rows = requirement_rows(&run.results).into_iter();
    if let Some((header, sentence)) = rows.next().zip(requirement_sentence(run)) {
        page.paragraph(sentence).table(Table::new(header, rows).text_columns(3));
    }
}

pub fn curves(page: &mut Document, run: &RunResults, results: &[&DesignResult], palette: &Palette) {
    let families = families(run, results);
    let models = distinct(families.iter().map(|family| &family.results[0].model));
    let mut plot = Plot::new(Axis::linear("Eb/N0 (dB)"), Axis::log10("Frame error rate"));
    let (mut floors, mut simulated) = (Vec::new(), Vec::new());
    for (place, family) in families.iter().enumerate() {
        let first = family.results[0];
        let lowest_db =
            family.results.iter().filter_map(|result| result.ebn0_db).fold(f64::MAX, f64::min);
        let PredictedCurve { own, float, floor, .. } =
            PredictedCurve::new(&family.predictor, lowest_db);
        let model = models.iter().position(|&model| *model == first.model).unwrap_or(0);
        let style = palette.style(&first.schedule).dash(model_dash(model));
        if place == 0 && float != own {
            plot.add(Series::new("in float", Style::NEUTRAL.dash(Dash::Dotted), float));
        }
        plot.add(Series::new(family.label(), style, []));
        plot.add(Series::new("", style.marker(Marker::None), own));
        let counted = family
            .results
            .iter()
            .filter(|result| result.schedule == first.schedule && !result.predicted);
        let points = counted.filter_map(|result| Some((result.ebn0_db?, result.fer?.value)));
        simulated.push(Series::new("", style.dash(Dash::None), points));
        floors.extend(floor.map(|floor| (family.label(), floor)));
    }
    let plot = plot.with(simulated);
    if plot.is_empty() {
        return;
    }
    // Families with other leaves mostly share one floor.
    floors.dedup_by(|a, b| (a.1.cause, a.1.ebn0_db) == (b.1.cause, b.1.ebn0_db));
    match &floors[..] {
        [] => page.paragraph("Density evolution finds no error floor above a FER of 1e-15."),
        _ => page.list(floors.iter().map(|(label, floor)| floor_sentence(label, *floor))),
    };
    let caption = "Frame error rate. The lines are predicted by density evolution, and any markers are simulated.";
    page.figure("fer-predicted", caption, &plot);
}
