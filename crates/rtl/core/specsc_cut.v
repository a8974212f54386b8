// A value through STAGES pipeline registers; with none, a wire.
module specsc_cut #(
    parameter WIDTH  = 1,
    parameter STAGES = 0
) (
    /* verilator lint_off UNUSED */
    input  wire             clk,
    input  wire [WIDTH-1:0] in,
    output wire [WIDTH-1:0] out
);
  genvar s;
  generate
    if (STAGES == 0) begin : direct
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
