# yaml-language-server: $schema=../schemas/model.json
# Published: two bits a decision. 1.5N - 2 cycles under sc.
name: two-bit
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main: {pes: full, fused: [combine], merged: [two-bit]}
