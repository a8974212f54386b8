# yaml-language-server: $schema=../schemas/schedule.json
# Published: Sarkis's leaves, for the model sarkis.
name: sarkis-fast-ssc
leaves: [R0, R1, REP, SPC]
leaf_limits: {REP: 16}   # a longer repetition node is split
