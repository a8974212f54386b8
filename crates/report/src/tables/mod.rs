//! Results as terminal text, JSON and CSV.

pub(crate) mod blocks;
mod csv;
mod details;
pub(crate) mod error_rates;
mod json;
pub mod number;
mod released;
mod summary;
mod text;
mod verdict;

pub use csv::{csv_text, result_columns, run_csv};
pub use details::run_details;
pub use json::json_text;
pub use released::{csv_fields, details_text, results_csv, results_text};
pub use text::{aligned, run_text, wrapped};
