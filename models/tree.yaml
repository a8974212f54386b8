# yaml-language-server: $schema=../schemas/model.json
# Published: the tree SC decoder.
# N - 1 PEs, and 2N - 2 cycles under sc.
name: tree
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main:
  pes: full
  layout: tree                 # each level has its own PEs
  fused: [combine]
