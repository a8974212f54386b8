//! Results as terminal text, JSON and CSV.

mod csv;
mod details;
mod json;
pub mod number;
mod text;

pub use csv::{csv_fields, csv_text, results_csv};
pub use details::details_text;
pub use json::json_text;
pub use text::{aligned, results_text, wrapped};
