# The syndrome exit, with CRCs on the branches where they do best. Lossy.
leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation: {nodes: [14], verify: crc, polynomial: CRC11, late: race}
exits: {syndrome: all}
