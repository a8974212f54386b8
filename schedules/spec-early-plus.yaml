# yaml-language-server: $schema=../schemas/schedule.json
# spec-early with every further idea that saves cycles.
# It has no Verilog.
name: spec-early-plus
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR, G-PC, G-REP, Type-V, SR]
merged: [idle-look-ahead]   # narrow nodes work out both results of g beside f
exits:
  early: all
  syndrome: all
  tree_parity: all
  chain: 4      # clean right children are checked in one step
  zeros: fill   # a lone zero takes the bit that its parity asks for
