# yaml-language-server: $schema=../schemas/schedule.json
# A list of 8 with leaves, and few path splits in each.
name: fast-list
leaves: [R0, R1, REP, SPC]
list: 8
list_splits: {R1: 2, SPC: 3}   # without this line, it keeps the same paths as bit by bit
