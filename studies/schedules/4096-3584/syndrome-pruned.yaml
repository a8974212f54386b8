# Tuned for the (4096, 3584) code on semi-parallel-64 at 4.5 dB.
name: "syndrome-pruned"
for_code: "be89dd70bcadacbd"
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
exits:
  syndrome: all
