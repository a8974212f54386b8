//! Cycles, utilization and throughput as tables, plots, pages and traces.
