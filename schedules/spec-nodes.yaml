# yaml-language-server: $schema=../schemas/schedule.json
# Both exits: the paper's speculative nodes, made lossless.
name: spec-nodes
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
exits:
  syndrome: all   # on side logic
  parity: all     # on a speculative unit
