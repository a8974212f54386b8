// Hard decisions. An LLR of 0 gives 0, whatever its sign.
`default_nettype none

module specsc_unrolled_hard #(
    parameter LANES = 1,  // LLRs
    parameter BITS  = 4   // of a magnitude
) (
    input  wire [     LANES-1:0] signs,
    input  wire [LANES*BITS-1:0] magnitudes,
    output reg  [     LANES-1:0] word
);
  always @* begin : decide
    integer i;
    for (i = 0; i < LANES; i = i + 1) word[i] = signs[i] && |magnitudes[i*BITS+:BITS];
  end
endmodule

`default_nettype wire
