main: {pes: 4}
clock_mhz: 100
