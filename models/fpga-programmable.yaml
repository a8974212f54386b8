# yaml-language-server: $schema=../schemas/model.json
# fpga-64 for any code of one length, loaded between frames.
name: fpga-programmable
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
ram: {read_cycles: 2, bypass: true}   # nodes of up to 128 LLRs stay in registers
ports: {llrs_per_beat: 16, bits_per_beat: 8}
programmable: {instructions: 512}     # `specsc image` writes a code
main:
  pes: 64
  chaining: true
  fused: [combine]
  leaf_lanes: 32
  leaf_stages: {16: 1, above: 3}
