// Turns LLRs from two's complement into sign and magnitude. The most negative value is clipped.
`default_nettype none

module specsc_magnitudes #(
    parameter LANES = 1,  // LLRs
    parameter BITS  = 2   // of each
) (
    input  wire [LANES*BITS-1:0] in,
    output reg  [LANES*BITS-1:0] out  // the sign is the top bit of each
);
  // Negating flips every bit above the lowest one that is set.
  always @* begin : convert
    integer lane, b;
    reg has_lower_bit;
    out = in;
    for (lane = 0; lane < LANES; lane = lane + 1) begin
      has_lower_bit = 1'b0;
      for (b = 0; b < BITS - 1; b = b + 1) begin
        if (in[lane*BITS+BITS-1])
          out[lane*BITS+b] = in[lane*BITS+b] != has_lower_bit || in[lane*BITS+:BITS-1] == 0;
        has_lower_bit = has_lower_bit || in[lane*BITS+b];
      end
    end
  end
endmodule

`default_nettype wire
