# yaml-language-server: $schema=../schemas/schedule.json
# Spec-SC that gives up on a candidate that is not ready when g is.
name: spec-sc-abandon
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation: {nodes: all, verify: sign, late: abandon}
