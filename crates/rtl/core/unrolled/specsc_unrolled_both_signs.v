// The hard decisions of g for both values of the partial sums. It needs no adder.
`default_nettype none

module specsc_unrolled_both_signs #(
    parameter LANES = 1,  // pairs
    parameter BITS  = 4   // of a magnitude
) (
    input  wire [     LANES-1:0] a_signs,  // from the node's first half
    input  wire [LANES*BITS-1:0] a,
    input  wire [     LANES-1:0] b_signs,  // from its second half
    input  wire [LANES*BITS-1:0] b,
    output wire [     LANES-1:0] if_zero,  // b + a < 0
    output wire [     LANES-1:0] if_one    // b - a < 0
);
  reg [LANES-1:0] a_larger, b_larger, nonzero;
  always @* begin : compare
    integer i;
    for (i = 0; i < LANES; i = i + 1) begin
      a_larger[i] = a[i*BITS+:BITS] > b[i*BITS+:BITS];
      b_larger[i] = !a_larger[i] && a[i*BITS+:BITS] != b[i*BITS+:BITS];
      nonzero[i]  = |b[i*BITS+:BITS];
    end
  end

  // A sum is negative if its larger term is, or if both are and they are not 0.
  assign if_zero = (a_larger & a_signs) | (b_signs & (b_larger | (a_signs & nonzero)));
  assign if_one  = (a_larger & ~a_signs) | (b_signs & (b_larger | (~a_signs & nonzero)));
endmodule

`default_nettype wire
