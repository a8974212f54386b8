# yaml-language-server: $schema=../schemas/model.json
# fpga-64 with more register stages, which four frames keep full.
name: fpga-interleaved
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
frames_in_flight: 4
ram: {read_cycles: 3, above: 0, bypass: true}   # every LLR is in RAM
ports: {llrs_per_beat: 16, bits_per_beat: 16}
main:
  pes: 64
  pipeline_depth: 2
  chaining: true
  fused: [combine]
  leaf_lanes: 32
  leaf_stages: 2
  extra_cycles: {syndrome: 1}
commit_cycles: 1
flush_cycles: 1
