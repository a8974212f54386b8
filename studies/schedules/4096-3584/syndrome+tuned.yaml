# Tuned for the (4096, 3584) code on semi-parallel-64 at 4.5 dB.
name: "syndrome+tuned"
for_code: "be89dd70bcadacbd"
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation:
  nodes: [16, 17, 39, 66, 95, 139, 291]
  verify: margin
  late: race
exits:
  syndrome: [2, 4, 9, 18, 20, 34, 36, 40, 66, 68, 69, 72, 80, 95,
    96, 132, 134, 136, 138, 139, 144, 160, 192, 266, 268, 274, 276, 280,
    290, 291, 292, 295, 320, 384, 534, 538, 560, 584, 642]
