# Tuned for the (4096, 2048) code on semi-parallel-64 at 2.5 dB.
name: "syndrome-pruned"
for_code: "325af78d335d1301"
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
exits:
  syndrome: all
