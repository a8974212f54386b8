# yaml-language-server: $schema=../schemas/model.json
# For an FPGA: block RAM, AXI4-Stream ports, one small speculative unit.
name: fpga-64
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
ram: {read_cycles: 2, bypass: true}   # nodes of up to 128 LLRs stay in registers
ports: {llrs_per_beat: 16, bits_per_beat: 8}
main:
  pes: 64
  chaining: true
  fused: [combine]
  leaf_lanes: 32
  leaf_stages: {16: 1, above: 3}
  extra_cycles:
    syndrome: {64: 1, above: 2}
    verify: 1
    parity: {16: 3, above: 1}   # with leaf_stages, 4 at every size
speculative:
  units: 1
  pes: 16
  chaining: true
  fused: [combine]
  leaf_lanes: 16
  leaf_stages: {16: 1, above: 3}
dispatch_cycles: 1
commit_cycles: 1
flush_cycles: 1
