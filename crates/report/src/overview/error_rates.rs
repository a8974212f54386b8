//! Frame and bit error rates.

use specsc_explore::{DesignResult, Rate, RunResults};

use super::predictions;
use super::view::model_dash;
use crate::chart::{Axis, Palette, Plot, Series};
use crate::document::{Document, Table};
use crate::tables::error_rates::predicted_rate;
use crate::tables::number::{error_rate, or_dash};
use crate::wording::{counted, distinct, listed};

/// Designs with the very same errors at every Eb/N0, as lossless ones with the same leaves have.
struct Curve<'a> {
    model: &'a str,
    schedules: Vec<&'a str>,
    points: Vec<&'a DesignResult>,
}

impl Curve<'_> {
    fn label(&self) -> String {
        format!("{} on {}", listed(self.schedules.iter().copied()), self.model)
    }
}

fn curves<'a>(mut results: Vec<&'a DesignResult>) -> Vec<Curve<'a>> {
    results.retain(|it| it.fer.is_some() && it.ebn0_db.is_some());
    let errors = |points: &[&DesignResult]| -> Vec<_> {
        points.iter().map(|it| (it.ebn0_db, it.frames, it.fer, it.bit_errors)).collect()
    };
    let mut curves: Vec<Curve<'a>> = Vec::new();
    for (model, schedule) in distinct(results.iter().map(|it| (&*it.model, &*it.schedule))) {
        let own = results.iter().filter(|it| it.model == model && it.schedule == schedule);
        let mut points: Vec<&DesignResult> = own.copied().collect();
        points.sort_by(|a, b| a.ebn0_db.unwrap_or(0.0).total_cmp(&b.ebn0_db.unwrap_or(0.0)));
        match curves
            .iter_mut()
            .find(|it| it.model == model && errors(&it.points) == errors(&points))
        {
            Some(alike) => alike.schedules.push(schedule),
            None => curves.push(Curve { model, schedules: vec![schedule], points }),
        }
    }
    curves
}

fn interval(rate: Rate) -> String {
    format!("{} to {}", error_rate(rate.ci95.low), error_rate(rate.ci95.high))
}

/// The answer of a run that counted no cycles.
pub fn sentences(results: &RunResults) -> Vec<String> {
    let sentence = |curve: &Curve<'_>| {
        let last = curve.points.last()?;
        if last.predicted {
            let (label, fer) = (curve.label(), predicted_rate(last.fer?.value));
            return Some(format!(
                "With {label}, the predicted FER at {} dB is {fer}.",
                last.ebn0_db?
            ));
        }
        Some(format!(
            "With {}, the FER at {} dB is {} (95% interval {}): {} in {}.",
            curve.label(),
            last.ebn0_db?,
            error_rate(last.fer?.value),
            interval(last.fer?),
            counted(last.frame_errors?, "error"),
            counted(last.frames, "frame"),
        ))
    };
    let curves = curves(results.results.iter().collect());
    let no_cycles = "This result counts no cycles; one from specsc run does.".to_string();
    let required = predictions::requirement_sentence(results);
    required.into_iter().chain(curves.iter().filter_map(sentence)).chain([no_cycles]).collect()
}

pub fn section(
    page: &mut Document,
    run: &RunResults,
    results: Vec<&DesignResult>,
    palette: &Palette,
) {
    let mut curves = curves(results.clone());
    if curves.is_empty() {
        return;
    }
    page.heading("Error rates");
    predictions::requirements(page, run);
    predictions::curves(page, run, &results, palette);
    curves.retain(|curve| !curve.points[0].predicted);
    if curves.is_empty() {
        return;
    }
    if curves.iter().flat_map(|curve| &curve.points).all(|it| it.frame_errors == Some(0)) {
        page.paragraph("No frame failed, so there are only upper limits.");
    }
    let models = distinct(curves.iter().map(|curve| curve.model));
    let fer: fn(&DesignResult) -> Option<Rate> = |it| it.fer;
    for (name, label, rate) in
        [("fer", "Frame error rate", fer), ("ber", "Bit error rate", |it| it.ber)]
    {
        let mut plot = Plot::new(Axis::linear("Eb/N0 (dB)"), Axis::log10(label));
        for curve in &curves {
            let model = models.iter().position(|&it| it == curve.model).unwrap_or(0);
            let style = palette.style(curve.schedules[0]).dash(model_dash(model));
            let rates = curve.points.iter().filter_map(|it| Some((it.ebn0_db?, rate(it)?)));
            let series =
                Series::new(curve.label(), style, rates.clone().map(|(x, it)| (x, it.value)));
            plot.add(series.with_intervals(rates.map(|(x, it)| (x, it.ci95.low, it.ci95.high))));
        }
        if !plot.is_empty() {
            let caption = format!(
                "{label}, with 95% intervals. A point with no errors is not drawn, and a line may hide one that is nearly the same."
            );
            page.figure(name, caption, &plot);
        }
    }
    let cells = |it: &&DesignResult| {
        vec![
            or_dash(it.ebn0_db, |ebn0_db| ebn0_db.to_string()),
            it.frames.to_string(),
            or_dash(it.frame_errors, |errors| errors.to_string()),
            or_dash(it.fer, |rate| error_rate(rate.value)),
            or_dash(it.fer, interval),
            or_dash(it.ber, |rate| error_rate(rate.value)),
            or_dash(it.ber, interval),
        ]
    };
    for curve in &curves {
        let header =
            ["Eb/N0 (dB)", "Frames", "Frame errors", "FER", "95% interval", "BER", "95% interval"];
        page.table(Table::new(header, curve.points.iter().map(cells)).folded(curve.label()));
    }
}
