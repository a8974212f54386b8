# yaml-language-server: $schema=../schemas/model.json
# fpga-64 with N/2 PEs, for short codes: only the channel is in RAM.
name: fpga-parallel
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
ram: {read_cycles: 2, bypass: true}
ports: {llrs_per_beat: 32, bits_per_beat: 32}
main:
  pes: full
  fused: [combine]
  leaf_lanes: 64
  leaf_stages: {16: 1, above: 3}
  extra_cycles:
    syndrome: {64: 1, above: 2}
    parity: {16: 4, above: 2}   # with leaf_stages, 5 at every size
commit_cycles: 1
flush_cycles: 1
