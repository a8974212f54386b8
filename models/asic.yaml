# yaml-language-server: $schema=../schemas/model.json
# For standard cells: the most throughput at the ports for each gate that a search of one key at a time
# found, with fast-ssc on the (1024, 512) 5G code and osu018. At this length its memories are too wide
# and shallow for macros to pay. Ports and merged leaf suit fast-ssc; for exits, start from asic-64.
name: asic
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
ram: {read_cycles: 2, bypass: true, style: distributed}   # on cells, flip-flops
ports: {llrs_per_beat: 4, bits_per_beat: 8}
main:
  pes: 64
  chaining: true
  fused: [combine]
  merged: [g-R1]
  leaf_lanes: 32
  leaf_stages: {16: 1, above: 2}
