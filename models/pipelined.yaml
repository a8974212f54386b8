# yaml-language-server: $schema=../schemas/model.json
# Three stages, chained, with the clock from logic delays.
name: pipelined
technology:                    # fitted to 0.18 um synthesis, for N = 4096
  logic_delay_ns: 5.6          # one PE; the period is 5.6 / 3 + 0.36 ns
  register_overhead_ns: 0.36
  adder_level_ns: 1.6          # wide leaves and tests take extra cycles,
  gate_level_ns: 0.24          # and so do wide syndrome checks
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main:
  pes: 64
  pipeline_depth: 3
  chaining: true               # start as soon as the first beats are written
  fused: [combine]
speculative: {units: 2, pes: 64, pipeline_depth: 3, chaining: true, fused: [combine]}
dispatch_cycles: 1             # to start a job
commit_cycles: 1               # to take an accepted word
flush_cycles: 2                # to drop work
