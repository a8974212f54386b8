# yaml-language-server: $schema=../schemas/model.json
# Small: 16 PEs, and four speculative units as wide.
name: semi-parallel-16
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main:
  pes: 16
  fused: [combine]   # partial sums are updated beside the next operation
speculative:
  units: 4
  pes: 16
  fused: [combine]
