# yaml-language-server: $schema=../schemas/model.json
# For standard cells: SRAM macros, which are quick enough to feed the PEs directly.
name: asic-64
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
ram: {read_cycles: 1, bypass: true}
ports: {llrs_per_beat: 32, bits_per_beat: 16}
main:
  pes: 64
  chaining: true
  fused: [combine]
  leaf_lanes: 32
  leaf_stages: {16: 1, above: 2}
  extra_cycles:
    syndrome: {32: 0, 128: 1, above: 2}
    parity: {16: 2, above: 1}   # with leaf_stages, 3 at every size
speculative:
  units: 1
  pes: 16
  chaining: true
  fused: [combine]
  leaf_lanes: 16
  leaf_stages: {16: 1, above: 2}
dispatch_cycles: 1
commit_cycles: 1
flush_cycles: 1
