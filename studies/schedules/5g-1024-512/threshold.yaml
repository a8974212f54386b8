# Tuned for the (1024, 512) code on semi-parallel-64 at 2.5 dB.
name: "threshold"
for_code: "5b0ba4377220fc87"
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation:
  nodes: [6, 10, 12, 13, 21, 22, 24, 25, 26, 27, 38, 42, 43, 44,
    45, 49, 50, 51, 52, 53, 55, 77, 78, 82, 84, 85, 88, 89,
    91, 98, 100, 101, 104, 105, 107, 111, 112, 156, 157, 166, 170, 183,
    198, 209, 211, 215, 224, 225]
  verify: sign
  late: wait
