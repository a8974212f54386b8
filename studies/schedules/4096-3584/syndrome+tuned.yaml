# Tuned for the (4096, 3584) code on semi-parallel-64 at 4.5 dB.
name: "syndrome+tuned"
for_code: "be89dd70bcadacbd"
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation:
  nodes: [16, 17, 39, 66, 95, 139, 291]
  verify: margin
  late: race
exits: {syndrome: all}
