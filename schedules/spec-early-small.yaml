# yaml-language-server: $schema=../schemas/schedule.json
# The checks of spec-early that cost little area.
name: spec-early-small
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
exits:
  early: all
  syndrome: all
  largest: 64   # each doubling doubles the checkers, and larger nodes are seldom clean
