# yaml-language-server: $schema=../schemas/schedule.json
# Racing speculation, with both exits on every unit.
name: spec-all
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation:
  nodes: all
  verify: margin
  late: race
  exits: [syndrome, parity]   # inside the speculative units
exits: {syndrome: all, parity: all}
