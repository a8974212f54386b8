# yaml-language-server: $schema=../schemas/model.json
# fpga-nr for standard cells: wider, with fewer stages. Use nr-list or nr-adaptive.
name: asic-nr
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
ram: {read_cycles: 1}
ports: {nr: true, llrs_per_beat: 1, bits_per_beat: 16}
main:
  pes: 32                  # of each path
  chaining: true
  fused: [combine]
  leaf_lanes: 16
  leaf_stages: 2
  extra_cycles: {crc: 2}   # the verdict of a first pass
paths: {sort_cycles: 2}
