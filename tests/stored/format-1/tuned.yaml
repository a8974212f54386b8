# Tuned for the (64, 30) code on model at 2.5 dB.
name: "tuned"
for_code: "a61d48b3573f5677"
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation:
  nodes: [0, 1]
  verify: margin
  late: race
exits:
  syndrome: [0, 2, 4, 5]
  parity: [2, 4, 5]
