# yaml-language-server: $schema=../schemas/model.json
# Published: an unrolled pipeline.
# Hardware for every operation, and no checks.
name: unrolled
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main:
  pes: full
  layout: unrolled
  initiation_interval: 1       # cycles between two frames; more saves registers
