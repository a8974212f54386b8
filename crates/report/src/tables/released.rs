//! The tables, for callers that hold the result types of version 0.1.

use specsc_explore::{DesignResult, PointResult, Results};

use super::{result_columns, run_csv, run_details, run_text};

/// [`run_text`].
pub fn results_text(results: &Results) -> String {
    run_text(&results.clone().into())
}

/// [`run_details`].
pub fn details_text(results: &Results) -> String {
    run_details(&results.clone().into())
}

/// [`result_columns`].
pub fn csv_fields(result: &PointResult) -> Vec<(String, String)> {
    result_columns(&result.clone().into())
}

/// [`run_csv`].
pub fn results_csv(results: &[PointResult]) -> String {
    run_csv(&results.iter().cloned().map(DesignResult::from).collect::<Vec<_>>())
}
