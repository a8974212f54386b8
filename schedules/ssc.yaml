# yaml-language-server: $schema=../schemas/schedule.json
# Simplified SC: rate-0 and rate-1 nodes are leaves.
name: ssc
leaves: [R0, R1]
