// A value through a number of pipeline registers; with none, a wire.
`default_nettype none

module specsc_cut #(
    parameter WIDTH  = 1,  // bits of the value
    parameter STAGES = 0   // registers
) (
    input  wire             clk,
    input  wire [WIDTH-1:0] in,
    output wire [WIDTH-1:0] out   // `in`, STAGES cycles later
);
  genvar s;
  generate
    if (STAGES == 0) begin : direct
      wire unused_clock = clk;
      assign out = in;
    end else begin : registered
      for (s = 0; s < STAGES; s = s + 1) begin : stage
        reg [WIDTH-1:0] value_q;
        if (s == 0) begin : first
          always @(posedge clk) value_q <= in;
        end else begin : later
          always @(posedge clk) value_q <= stage[s-1].value_q;
        end
      end
      assign out = stage[STAGES-1].value_q;
    end
  endgenerate
endmodule

`default_nettype wire
