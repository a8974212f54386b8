# yaml-language-server: $schema=../../schemas/model.json
# semi-parallel-64, with its clock and the extra cycles of wide operations from logic delays.
name: timed
# The delays are the fit of reports/synthesis.
technology: {logic_delay_ns: 5.6, register_overhead_ns: 0.36, adder_level_ns: 1.6, gate_level_ns: 0.24}
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main: {pes: 64, fused: [combine]}
speculative: {units: 4, pes: 64, fused: [combine]}
