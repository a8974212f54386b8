//! Synthesis with Yosys and OpenSTA.
