//! Monte Carlo runs of polar decoder designs, and their statistics.
