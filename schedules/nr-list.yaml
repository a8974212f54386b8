# yaml-language-server: $schema=../schemas/schedule.json
# fast-list with leaves that fit one word of fpga-nr.
name: nr-list
leaves: [R0, R1, REP, SPC]
leaf_limits: {R1: 16, SPC: 16}
list: 8
list_splits: {R1: 2, SPC: 3}
