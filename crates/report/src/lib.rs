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

/// The notice that must go with every copy of the font in PDF and PNG figures.
pub const FONT_LICENSE: &str = include_str!("../FONT-LICENSE");
