# yaml-language-server: $schema=../schemas/schedule.json
# Spec-SC that drops a candidate that is later than g.
name: spec-sc-abandon
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation: {nodes: all, verify: sign, late: abandon}
