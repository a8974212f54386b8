// From two's complement to sign and magnitude. The most negative value is clipped.
`include "specsc_config.vh"
module specsc_magnitudes #(
    parameter LANES = 1
) (
    input  wire [LANES*`SPECSC_CHANNEL_BITS-1:0] in,
    output reg  [LANES*`SPECSC_CHANNEL_BITS-1:0] out
);
  localparam C = `SPECSC_CHANNEL_BITS;

  always @* begin : convert
    integer i, b;
    reg is_below;
    out = in;
    for (i = 0; i < LANES; i = i + 1) begin
      is_below = 1'b0;
      for (b = 0; b < C - 1; b = b + 1) begin
        if (in[i*C+C-1]) out[i*C+b] = in[i*C+b] != is_below || in[i*C+:C-1] == 0;
        is_below = is_below || in[i*C+b];
      end
    end
  end
endmodule
