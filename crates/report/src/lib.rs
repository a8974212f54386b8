//! Cycles, utilization and throughput as tables, plots, pages and traces.

pub mod chart;
pub mod document;
pub mod overview;
pub mod paper;
pub mod tables;
pub mod timeline;
mod wording;
