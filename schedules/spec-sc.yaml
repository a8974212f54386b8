# yaml-language-server: $schema=../schemas/schedule.json
# The paper's Spec-SC: wait for the sign test.
# Every right branch is speculated.
name: spec-sc
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation:
  nodes: all
  verify: sign   # every LLR agrees with the candidate
  late: wait     # the main unit stalls until the verdict
