// A valid bit through STAGES registers, which a reset clears.
module specsc_valid #(
    parameter STAGES = 0
) (
    /* verilator lint_off UNUSED */
    input  wire clk,
    input  wire rst,
    input  wire in,
    output wire out
);
  reg  [STAGES:0] line_q;
  wire [STAGES:0] line = line_q >> 1 << 1 | (in ? 1 : 0);
  always @(posedge clk) line_q <= rst ? 0 : line << 1;
  assign out = line[STAGES];
endmodule
