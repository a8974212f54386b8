# yaml-language-server: $schema=../schemas/schedule.json
# Fast-SSC with the later leaves and merged operations.
# The rival without checks. It has no Verilog.
name: modern-ssc
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR, G-PC, G-REP, Type-V, SR]
custom_leaves:
  - {name: REP-SPC, pattern: "00010111", cycles: 1, decode: sc}
merged: [g-R1, g-SPC, f-REP]
