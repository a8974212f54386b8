//! The one table of a run: every model and schedule at one Eb/N0.

use specsc_explore::{DesignResult, Timing};

use super::number::{error_rate, or_dash, percent, rounded};
use super::text::aligned;

/// Two lines of heading that are read as one, and a cell for each result.
struct Column {
    heading: [String; 2],
    cells: Vec<String>,
}

/// Whether the results differ in something.
pub(super) fn vary<T: PartialEq>(
    results: &[DesignResult],
    of: impl Fn(&DesignResult) -> T,
) -> bool {
    results.iter().any(|result| of(result) != of(&results[0]))
}

/// A result's name among these: its schedule, and its model where there are several.
pub(super) fn label(results: &[DesignResult], result: &DesignResult) -> String {
    if vary(results, |it| it.model.clone()) {
        format!("{} on {}", result.schedule, result.model)
    } else {
        result.schedule.clone()
    }
}

pub(super) fn table(results: &[DesignResult]) -> String {
    let column = |top: &str, bottom: &str, cell: &dyn Fn(&DesignResult, &Timing) -> String| {
        let cells = results.iter().filter_map(|it| Some(cell(it, it.timing.as_ref()?)));
        Column { heading: [top.into(), bottom.into()], cells: cells.collect() }
    };
    let mut columns = Vec::new();
    if vary(results, |it| it.model.clone()) {
        columns.push(column("", "model", &|result, _| result.model.clone()));
    }
    columns.push(column("", "schedule", &|result, _| result.schedule.clone()));
    let names = columns.len();
    // Where fabrics are mixed, each area has its unit beside it.
    let is_mixed = vary(results, DesignResult::fabric);
    let unit = if is_mixed { "unit" } else { results[0].fabric().kilo_unit() };
    let area = |result: &DesignResult, timing: &Timing| {
        let area = rounded(timing.area_gates.total / 1000.0);
        if is_mixed { format!("{area} {}s", result.fabric().kilo_unit()) } else { area }
    };
    let area_unit = if is_mixed { String::new() } else { format!("{unit}s") };
    columns.extend([
        column("mean", "cycles", &|_, timing| mean_cycles(timing)),
        column("p99", "cycles", &|_, timing| timing.cycles.p99.to_string()),
        column("PE", "use", &|_, timing| percent(timing.utilization.main)),
        column("", "MHz", &|_, timing| rounded(timing.clock_mhz)),
        column("mean", "ns", &|_, timing| rounded(timing.latency_ns.mean)),
        column("coded", "Mb/s", &|_, timing| rounded(timing.throughput_mbps.coded)),
        column("area,", &area_unit, &area),
    ]);
    let areas = || results.iter().filter_map(|result| result.area.as_ref());
    if areas().any(|area| area.ram > 0.0) {
        let ram =
            |result: &DesignResult| or_dash(result.area.as_ref(), |it| rounded(it.ram / 1000.0));
        columns.push(column("of which", "RAM", &|result, _| ram(result)));
    }
    if areas().any(|area| area.block_rams > 0) {
        let blocks =
            |result: &DesignResult| or_dash(result.area.as_ref(), |it| it.block_rams.to_string());
        columns.push(column("block", "RAMs", &|result, _| blocks(result)));
    }
    let per_area = format!("per {unit}");
    columns.push(column("coded Mb/s", &per_area, &|_, timing| rounded(timing.mbps_per_kilogate)));
    if vary(results, |it| it.fer.map(|fer| fer.value)) {
        columns
            .push(column("", "FER", &|result, _| or_dash(result.fer, |it| error_rate(it.value))));
    }
    let headings = (0..2).map(|line| columns.iter().map(|it| it.heading[line].clone()).collect());
    let row = |row: usize| columns.iter().map(|column| column.cells[row].clone()).collect();
    aligned(headings.chain((0..columns[0].cells.len()).map(row)), names)
}

/// With the reach of its 95% interval.
fn mean_cycles(timing: &Timing) -> String {
    let (mean, reach) = (timing.cycles.mean, timing.cycles.mean_ci95.high - timing.cycles.mean);
    match reach {
        0.95.. => format!("{} ±{reach:.0}", rounded(mean)),
        _ if reach > 0.0 => format!("{} ±{reach:.1}", rounded(mean)),
        _ => rounded(mean),
    }
}

/// What sets each clock, with the designs that it does so for unless that is all of them.
pub(super) fn clock_setters(results: &[DesignResult]) -> Option<String> {
    let mut setters: Vec<(&str, Vec<String>)> = Vec::new();
    for result in results {
        let (setter, name) = (result.clock_set_by.as_deref()?, label(results, result));
        match setters.iter_mut().find(|(known, _)| *known == setter) {
            Some((_, names)) => names.push(name),
            None => setters.push((setter, vec![name])),
        }
    }
    // The commonest goes last, as "the others".
    setters.sort_by_key(|(_, names)| names.len());
    let ((commonest, its_names), rest) = setters.split_last()?;
    let named =
        |(setter, names): &(&str, Vec<String>)| format!("{setter} ({}); ", names.join(", "));
    let others = match &its_names[..] {
        _ if rest.is_empty() => String::new(),
        [only] => format!(" ({only})"),
        _ => " (the others)".into(),
    };
    Some(format!("Clock set by {}{commonest}{others}.", rest.iter().map(named).collect::<String>()))
}
