# yaml-language-server: $schema=../schemas/model.json
# semi-parallel-64 with its long control paths registered.
# `specsc rtl` and `specsc cosim` build it by default.
name: rtl-64
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main:
  pes: 64
  fused: [combine]
speculative:
  units: 4
  pes: 64
  fused: [combine]
dispatch_cycles: 1   # a job's first instruction is registered in its unit
commit_cycles: 1     # a verdict is registered before its word is taken
