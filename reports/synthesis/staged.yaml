# yaml-language-server: $schema=../../schemas/model.json
# rtl-64 with registers in its leaves, so that the PEs set the clock and side logic has less room.
name: staged
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main:
  pes: 64
  fused: [combine]
  extra_cycles: {REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1}
speculative:
  units: 4
  pes: 64
  fused: [combine]
  extra_cycles: {REP: 1, SPC: 1, REP-2: 1, SPC-2: 1, RPC: 1, PCR: 1, parity: 2}
dispatch_cycles: 1
commit_cycles: 1
