# yaml-language-server: $schema=../schemas/model.json
# For a list or an adaptive schedule on an FPGA: narrow lanes, and a pipelined sorter.
name: fpga-list
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
ram: {read_cycles: 2}
ports: {llrs_per_beat: 16, bits_per_beat: 8}
main:
  pes: 16                  # of each path
  chaining: true
  fused: [combine]
  leaf_lanes: 8
  leaf_stages: 3
  extra_cycles: {crc: 3}   # the verdict of a first pass
paths: {sort_cycles: 3}
