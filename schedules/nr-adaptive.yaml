# yaml-language-server: $schema=../schemas/schedule.json
# adaptive with leaves that fit one word of fpga-nr.
name: nr-adaptive
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
leaf_limits: {R1: 16, REP: 16, SPC: 16, REP-2: 16, SPC-2: 16, RPC: 16, PCR: 16}
list: 8
list_splits: {R1: 2, SPC: 3}
adaptive: true
