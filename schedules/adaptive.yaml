# yaml-language-server: $schema=../schemas/schedule.json
# Fast-SSC first, and the list of fast-list only when the CRC fails.
name: adaptive
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
list: 8
list_splits: {R1: 2, SPC: 3}
adaptive: true
