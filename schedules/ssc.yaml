# yaml-language-server: $schema=../schemas/schedule.json
# Simplified SC: all-frozen and all-information nodes are leaves.
name: ssc
leaves: [R0, R1]
