# Tuned for the (4096, 2048) code on semi-parallel-64 at 2.5 dB.
name: "syndrome+tuned"
for_code: "325af78d335d1301"
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation:
  nodes: [12, 27, 52, 85, 88, 89, 91, 98, 100, 154, 156, 157, 166, 203,
    215, 286, 302, 340, 341, 354, 394, 402, 423, 451, 455]
  verify: margin
  late: race
exits: {syndrome: all}
