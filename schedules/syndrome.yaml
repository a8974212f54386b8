# yaml-language-server: $schema=../schemas/schedule.json
# Finish a node whose hard decisions are a codeword.
# Needs no speculative unit.
name: syndrome
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
exits:
  syndrome: all
