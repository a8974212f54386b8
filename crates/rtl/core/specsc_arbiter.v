// Gives the datapath to the frame that has asked for longest; on a tie, to the first.
`include "specsc_config.vh"
module specsc_arbiter #(
    parameter FRAMES = 1
) (
    /* verilator lint_off UNUSED */
    input  wire              clk,
    input  wire              rst,
    input  wire [FRAMES-1:0] requests,
    input  wire [FRAMES-1:0] fresh,     // the request is new in this cycle
    input  wire              busy,      // an operation has beats left
    output reg  [FRAMES-1:0] grants
);
  // Bit i * FRAMES + j, for i < j: frame i goes before frame j.
  reg [FRAMES*FRAMES-1:0] before_q, before_d;
  integer i, j;

  always @* begin
    before_d = 0;
    grants = busy ? {FRAMES{1'b0}} : requests;
    for (i = 0; i < FRAMES; i = i + 1)
      for (j = i + 1; j < FRAMES; j = j + 1) begin
        before_d[i*FRAMES+j] = fresh[j] || (!fresh[i] && before_q[i*FRAMES+j]);
        grants[j] = grants[j] && !(requests[i] && before_d[i*FRAMES+j]);
        grants[i] = grants[i] && !(requests[j] && !before_d[i*FRAMES+j]);
      end
  end

  always @(posedge clk) before_q <= before_d;

  `SPECSC_ASSERT((grants & (grants - 1'b1)) == 0, "two frames have the datapath")
endmodule
