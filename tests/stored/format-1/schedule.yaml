leaves: [R0, R1, REP, SPC]
speculation: {nodes: all, verify: sign, late: race}
exits: {syndrome: all, parity: all}
