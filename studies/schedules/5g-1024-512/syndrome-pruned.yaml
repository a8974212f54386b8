# Tuned for the (1024, 512) code on semi-parallel-64 at 2.5 dB.
name: "syndrome-pruned"
for_code: "5b0ba4377220fc87"
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
exits:
  syndrome: all
