//! Verilog generation, co-simulation and synthesis of polar decoders.
