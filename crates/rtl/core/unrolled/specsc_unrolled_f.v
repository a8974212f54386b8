// f on pairs of LLRs. Here and in every layer, a zero may have either sign.
`default_nettype none

module specsc_unrolled_f #(
    parameter LANES    = 1,  // pairs
    parameter BITS     = 4,  // of a magnitude
    parameter OUT_BITS = 4   // of a result's magnitude, which saturates; at most BITS
) (
    input  wire [         LANES-1:0] a_signs,    // from the node's first half
    input  wire [    LANES*BITS-1:0] a,
    input  wire [         LANES-1:0] b_signs,    // from its second half
    input  wire [    LANES*BITS-1:0] b,
    output wire [         LANES-1:0] signs,
    output reg  [LANES*OUT_BITS-1:0] magnitudes
);
  // Saturating first gives the same minimum from a narrower comparator.
  function [OUT_BITS-1:0] saturated(input [BITS-1:0] magnitude);
    saturated = magnitude[OUT_BITS-1:0] | {OUT_BITS{|(magnitude >> OUT_BITS)}};
  endfunction

  assign signs = a_signs ^ b_signs;
  always @* begin : minimum
    integer i;
    reg [OUT_BITS-1:0] x, y;
    for (i = 0; i < LANES; i = i + 1) begin
      x = saturated(a[i*BITS+:BITS]);
      y = saturated(b[i*BITS+:BITS]);
      magnitudes[i*OUT_BITS+:OUT_BITS] = y < x ? y : x;
    end
  end
endmodule

`default_nettype wire
