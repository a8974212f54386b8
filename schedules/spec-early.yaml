# yaml-language-server: $schema=../schemas/schedule.json
# Check each child beside the f or g that feeds it.
# Needs no speculative unit.
name: spec-early
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
exits:
  early: all         # from the parent's signs and comparisons
  syndrome: all      # where a node cannot be checked early
  tree_parity: all   # on the idle comparator tree of the SPC leaves
