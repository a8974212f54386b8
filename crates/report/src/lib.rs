//! Cycles, utilization and throughput as tables, plots, pages and traces.

pub mod chart;
pub mod document;
#[doc(hidden)]
pub mod internal;
pub mod overview;
pub mod paper;
pub mod tables;
pub mod timeline;
#[doc(hidden)]
pub mod wording;
