# yaml-language-server: $schema=../schemas/model.json
# Published: two bits, overlapped with the next operation.
# N - 1 cycles under sc.
name: overlapped
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main: {pes: full, fused: [combine], merged: [two-bit, overlap]}
