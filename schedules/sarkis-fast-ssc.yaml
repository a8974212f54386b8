# yaml-language-server: $schema=../schemas/schedule.json
# Published: the leaves of Sarkis's Fast-SSC, for the model sarkis.
name: sarkis-fast-ssc
leaves: [R0, R1, REP, SPC]
leaf_limits: {REP: 16}   # a longer repetition node is split
