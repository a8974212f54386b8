# yaml-language-server: $schema=../schemas/schedule.json
# Spec-SC that never waits: the main unit races the candidate.
name: spec-sc-race
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation:
  nodes: all
  verify: sign
  late: race     # no frame is slower than under fast-ssc
