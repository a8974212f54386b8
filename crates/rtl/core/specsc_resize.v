// Changes the width of LLRs in sign and magnitude. Their values must fit both widths.
`default_nettype none

module specsc_resize #(
    parameter LANES    = 1,  // LLRs
    parameter IN_BITS  = 2,  // of each. An LLR of one bit is a sign, and has the magnitude 1
    parameter OUT_BITS = 2
) (
    input  wire [ LANES*IN_BITS-1:0] in,
    output reg  [LANES*OUT_BITS-1:0] out
);
  localparam SHARED = (IN_BITS < OUT_BITS ? IN_BITS : OUT_BITS) - 1;  // bits of the magnitude

  always @* begin : copy
    integer lane, b;
    out = 0;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      if (IN_BITS == 1) out[lane*OUT_BITS] = 1'b1;
      for (b = 0; b < SHARED; b = b + 1) out[lane*OUT_BITS+b] = in[lane*IN_BITS+b];
      out[(lane+1)*OUT_BITS-1] = in[(lane+1)*IN_BITS-1];
    end
  end
endmodule

`default_nettype wire
