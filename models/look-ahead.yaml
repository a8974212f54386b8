# yaml-language-server: $schema=../schemas/model.json
# Published: look-ahead SC, the older "speculation".
# N - 1 cycles under sc.
# It computes both results of each g beside f, so there is nothing to verify.
name: look-ahead
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main: {pes: full, fused: [combine], merged: [look-ahead]}
