//! The discrete-event simulator of a polar decoder, and its trace checker.
