//! Memory, area and energy estimates of a polar decoder.
