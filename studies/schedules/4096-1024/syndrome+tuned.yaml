# Tuned for the (4096, 1024) code on semi-parallel-64 at 2 dB.
name: "syndrome+tuned"
for_code: "c4cf03be1fa8487f"
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation:
  nodes: [28, 59, 93, 106, 108, 117, 174, 182, 186, 206, 216, 219, 228, 229,
    240, 318, 370, 372, 412, 422, 426, 454, 471, 483]
  verify: margin
  late: race
exits: {syndrome: all}
