# Tuned for the (1024, 512) code on semi-parallel-64 at 2.5 dB.
name: "syndrome-pruned"
for_code: "5b0ba4377220fc87"
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
exits:
  syndrome: [6, 18, 20, 21, 22, 24, 25, 26, 27, 38, 42, 43, 44, 48,
    50, 51, 52, 55, 77, 78, 82, 84, 88, 91, 98, 100, 104, 111,
    112, 156, 157, 166, 170, 198, 209, 224]
