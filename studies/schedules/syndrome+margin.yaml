# yaml-language-server: $schema=../../schemas/schedule.json
# The syndrome exit, with every right branch raced under the margin test.
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation: {nodes: all, verify: margin, late: race}
exits: {syndrome: all}
