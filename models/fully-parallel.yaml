# yaml-language-server: $schema=../schemas/model.json
# N/2 PEs, and four speculative units as wide.
# Every operation is one cycle.
name: fully-parallel
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main:
  pes: full
  fused: [combine]   # partial sums are updated beside the next operation
speculative:
  units: 4
  pes: full
  fused: [combine]
