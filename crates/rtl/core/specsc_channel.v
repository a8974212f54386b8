// One half of the channel's LLRs, for each buffered frame.
`include "specsc_config.vh"
module specsc_channel #(
    parameter HALF = 0
) (
    /* verilator lint_off UNUSED */
    input  wire                                    clk,
    input  wire [`SPECSC_LOAD]                     load,
    input  wire [         `SPECSC_BUFFER_BITS-1:0] buffer,
    input  wire [              `SPECSC_LEVELS-1:0] word,
    output reg  [`SPECSC_PES*`SPECSC_LLR_BITS-1:0] llrs   // in the data stage
);
  /* verilator lint_off WIDTH */
  localparam C = `SPECSC_CHANNEL_BITS;
  localparam W = `SPECSC_LLR_BITS;
  localparam ROWS = (1 << `SPECSC_LEVELS) / (2 * `SPECSC_PES);

  wire [31:0] loaded = load[`SPECSC_LOAD_WORD];
  wire [31:0] to = load[`SPECSC_LOAD_BUFFER] * ROWS | loaded % ROWS, from = buffer * ROWS | word % ROWS;
  wire [`SPECSC_PES*C-1:0] stored;
  specsc_store #(`SPECSC_BUFFERS * ROWS, `SPECSC_PES * C) store (
      clk, load[`SPECSC_LOAD_VALID] && loaded / ROWS == HALF, to, load[`SPECSC_LOAD_LLRS], from, stored);

  integer i;
  always @*
    for (i = 0; i < `SPECSC_PES; i = i + 1) begin
      llrs[i*W+:W-1] = stored[i*C+:C-1];
      llrs[i*W+W-1]  = stored[i*C+C-1];
    end
endmodule
