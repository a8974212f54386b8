# yaml-language-server: $schema=../schemas/schedule.json
# The eight leaves and no speculation.
# The Spec-SC paper calls this decoder SC.
name: fast-ssc
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
