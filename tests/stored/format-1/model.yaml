clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main: {pes: 4, fused: [combine]}
speculative: {units: 2, pes: 4}
