# yaml-language-server: $schema=../schemas/model.json
# fpga-64 with two frames in flight, which fill each other's bubbles.
name: fpga-interleaved
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
frames_in_flight: 2
ram: {read_cycles: 2, bypass: true}
ports: {llrs_per_beat: 16, bits_per_beat: 8}
main:
  pes: 64
  chaining: true
  fused: [combine]
  leaf_lanes: 32
  leaf_stages: 3   # frames cannot share the quicker tree of small leaves
  extra_cycles:
    syndrome: {64: 1, above: 2}
    parity: 1
commit_cycles: 1
flush_cycles: 1
