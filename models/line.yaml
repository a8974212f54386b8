# yaml-language-server: $schema=../schemas/model.json
# Published: the line SC decoder.
# N/2 PEs, and 2N - 2 cycles under sc.
name: line
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main: {pes: full, fused: [combine]}
