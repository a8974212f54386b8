//! A result that `--format json` saved, checked well enough to be reported on.

use std::collections::HashSet;
use std::path::Path;

use serde::Deserialize;
use serde_json::Value;
use specsc_explore::{Cycles, RunResults, Timing, parse_ebn0};
use specsc_files::{InputError, read_text};

pub fn read(path: &Path) -> Result<RunResults, InputError> {
    let results = RunResults::read(path)?;
    let damaged = |cause: String| InputError::new(path.display(), cause);
    if results.results.is_empty() {
        return Err(damaged("has no results".into()));
    }
    if results.results.iter().any(|result| result.timing.is_none()) {
        refuse_broken_timing(&read_text(path, u32::MAX.into())?).map_err(damaged)?;
    }
    results.to_link().map_err(|error| damaged(error.to_string()))?;
    let mut points = HashSet::new();
    for (index, result) in results.results.iter().enumerate() {
        let damaged = |cause: String| damaged(format!("results[{index}]: {cause}"));
        result.design().map_err(|error| damaged(format!("{}: {}", error.origin, error.cause)))?;
        let histogram = result.timing.as_ref().map(|timing| &timing.cycles.histogram);
        let counted = histogram.map(|it| it.iter().map(|&(_, frames)| u128::from(frames)).sum());
        if (result.frames == 0) != result.predicted
            || counted.is_some_and(|sum: u128| sum != result.frames.into())
        {
            return Err(damaged("`frames` is 0, or not what `cycles.histogram` adds up to".into()));
        }
        if result.timing.as_ref().is_some_and(|timing| !is_in_order(&timing.cycles)) {
            return Err(damaged("`cycles` has a mean, percentiles or limits out of order".into()));
        }
        if let Some(Err(cause)) = result.ebn0_db.map(|it| parse_ebn0(&it.to_string())) {
            return Err(damaged(format!("`ebn0_db`: {cause}")));
        }
        if result.ebn0_db.is_some() == results.llr_file.is_some() {
            return Err(damaged("needs one of `ebn0_db` and the file's `llr_file`".into()));
        }
        if !points.insert((&result.model, &result.schedule, result.ebn0_db.map(f64::to_bits))) {
            return Err(damaged("repeats the model, schedule and Eb/N0 of an earlier one".into()));
        }
        if result.provenance.code != results.code {
            return Err(damaged("`provenance.code` is not the file's `code`".into()));
        }
    }
    Ok(results)
}

fn is_in_order(cycles: &Cycles) -> bool {
    [cycles.min, cycles.p50, cycles.p99, cycles.max, cycles.upper_bound].is_sorted()
        && (cycles.min as f64..=cycles.max as f64).contains(&cycles.mean.round())
}

/// Timing is optional, so a damaged one would pass for a result of `ber`.
fn refuse_broken_timing(text: &str) -> Result<(), String> {
    let file: Value = serde_json::from_str(text).map_err(|error| error.to_string())?;
    for (index, result) in file["results"].as_array().into_iter().flatten().enumerate() {
        if ["cycles", "main_nodes"].iter().any(|key| result.get(key).is_some()) {
            Timing::deserialize(result).map_err(|error| format!("results[{index}]: {error}"))?;
        }
    }
    Ok(())
}
