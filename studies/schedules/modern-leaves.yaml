# yaml-language-server: $schema=../../schemas/schedule.json
# modern-ssc without its merges, which cost more clock than they save cycles.
name: modern-leaves
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR, G-PC, G-REP, Type-V, SR]
custom_leaves:
  - {name: REP-SPC, pattern: "00010111", cycles: 2, decode: sc}
