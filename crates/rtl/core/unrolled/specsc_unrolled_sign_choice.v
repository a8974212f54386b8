// Chooses between the hard decisions of specsc_unrolled_both_signs.
`default_nettype none

module specsc_unrolled_sign_choice #(
    parameter LANES = 1  // bits
) (
    input  wire [LANES-1:0] if_zero,
    input  wire [LANES-1:0] if_one,
    input  wire [LANES-1:0] left,     // the left child's partial sums
    output wire [LANES-1:0] word
);
  assign word = (left & if_one) | (~left & if_zero);
endmodule

`default_nettype wire
