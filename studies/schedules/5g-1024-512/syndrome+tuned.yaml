# Tuned for the (1024, 512) code on semi-parallel-64 at 2.5 dB.
name: "syndrome+tuned"
for_code: "5b0ba4377220fc87"
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation:
  nodes: [20, 21, 24, 25, 38, 55, 98]
  verify: margin
  late: race
exits:
  syndrome: [6, 10, 12, 13, 18, 20, 22, 24, 25, 26, 38, 42, 44, 48,
    50, 52, 55, 78, 82, 84, 88, 91, 98, 100, 104, 112, 156, 157,
    166, 170, 198, 209, 224]
