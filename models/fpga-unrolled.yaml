# yaml-language-server: $schema=../schemas/model.json
# An unrolled pipeline for an FPGA: a frame in every cycle.
# Its Verilog has streams as wide as a frame. The clock is estimated.
name: fpga-unrolled
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main:
  pes: full
  layout: unrolled
  logic_per_stage: 16          # levels of logic between two registers, or: all
  initiation_interval: 1       # cycles between two frames; more saves registers
