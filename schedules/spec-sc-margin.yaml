# yaml-language-server: $schema=../schemas/schedule.json
# Racing Spec-SC that tolerates a few weak disagreements.
name: spec-sc-margin
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation:
  nodes: all
  verify: margin   # as lossless as sign, and accepts more
  late: race
