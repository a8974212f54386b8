# yaml-language-server: $schema=../../schemas/schedule.json
# adaptive, with spec-early as its first pass.
name: adaptive-early
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
exits: {early: all, syndrome: all, tree_parity: all}
list: 8
list_splits: {R1: 2, SPC: 3}
adaptive: true
