# Tuned for the (4096, 1024) code on semi-parallel-64 at 2 dB.
name: "syndrome-pruned"
for_code: "c4cf03be1fa8487f"
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
exits:
  syndrome: all
