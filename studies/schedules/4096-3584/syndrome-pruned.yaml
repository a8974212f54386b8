# The syndrome exit, without the checks that seldom pay.
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
exits:
  syndrome: [2, 4, 18, 20, 34, 36, 40, 66, 68, 72, 80, 96, 132, 134, 136, 138, 144, 160, 192, 266,
    268, 274, 276, 280, 290, 292, 320, 384, 534, 538, 560, 584, 642]
