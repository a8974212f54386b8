# yaml-language-server: $schema=../schemas/model.json
# Published: Sarkis's Fast-SSC processor.
# Use the schedule sarkis-fast-ssc.
# Sarkis et al., IEEE JSAC 2014. The clock is a placeholder.
name: sarkis
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 7, fraction_bits: 1}
main:
  pes: 256                     # combine is an instruction, so nothing is fused
  merged: [g-R1, g-SPC, REP-SPC]
  extra_cycles:
    SPC: {8: 0, 64: 1, 256: 2, above: 4}   # by the leaf's size
