//! Cycles, utilization and throughput as tables, plots, pages and traces.

pub mod tables;
