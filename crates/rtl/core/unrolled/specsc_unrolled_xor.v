// The XOR of two words: the first half of a node's partial sums, or f on signs alone.
`default_nettype none

module specsc_unrolled_xor #(
    parameter LANES = 1  // bits
) (
    input  wire [LANES-1:0] a,
    input  wire [LANES-1:0] b,
    output wire [LANES-1:0] word
);
  assign word = a ^ b;
endmodule

`default_nettype wire
