// A shift register that shows every one of its stages.
`default_nettype none

module specsc_taps #(
    parameter WIDTH = 1,  // bits of the value
    parameter DEPTH = 0   // registers
) (
    input  wire                       clk,
    input  wire [          WIDTH-1:0] in,
    output wire [(DEPTH+1)*WIDTH-1:0] taps  // word s is `in`, s cycles later
);
  generate
    if (DEPTH == 0) begin : direct
      wire unused_clock = clk;
      assign taps = in;
    end else begin : registered
      reg [DEPTH*WIDTH-1:0] line_q;
      always @(posedge clk) line_q <= taps[DEPTH*WIDTH-1:0];
      assign taps = {line_q, in};
    end
  endgenerate
endmodule

`default_nettype wire
