// A valid bit through a number of pipeline registers, which a reset clears.
`default_nettype none

module specsc_valid #(
    parameter STAGES = 0  // registers
) (
    input  wire clk,
    input  wire rst,
    input  wire in,
    output wire out   // `in`, STAGES cycles later
);
  generate
    if (STAGES == 0) begin : direct
      wire unused_clock = clk && rst;
      assign out = in;
    end else begin : registered
      reg  [STAGES-1:0] line_q;
      wire [  STAGES:0] line = {line_q, in};
      always @(posedge clk) line_q <= rst ? {STAGES{1'b0}} : line[STAGES-1:0];
      assign out = line[STAGES];
    end
  endgenerate
endmodule

`default_nettype wire
