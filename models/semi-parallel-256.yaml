# yaml-language-server: $schema=../schemas/model.json
# Wide: 256 PEs, and four speculative units as wide.
name: semi-parallel-256
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main:
  pes: 256
  fused: [combine]   # partial sums are updated beside the next operation
speculative:
  units: 4
  pes: 256
  fused: [combine]
