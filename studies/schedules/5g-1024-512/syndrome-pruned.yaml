# The syndrome exit, without the checks that seldom pay.
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
exits:
  syndrome: [6, 10, 12, 22, 24, 26, 38, 42, 44, 48, 50, 52, 78, 82, 84, 88, 98, 100, 104, 112, 156,
    166, 170, 198, 224]
