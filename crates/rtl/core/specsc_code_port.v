// Loads a code between frames: the information mask, then the instructions, 32 bits a beat.
`include "specsc_config.vh"
module specsc_code_port (
    input wire clk,
    input wire rst,

    input  wire        valid,
    output wire        ready,
    input  wire [31:0] word,
    input  wire        last,

    output wire may_enter,  // a frame
    input  wire enters,
    input  wire leaves,

    output reg [`SPECSC_PROGRAM] reprogram,
    output reg [`SPECSC_MASK]    remask
);
  /* verilator lint_off WIDTH */
  /* verilator lint_off UNUSED */
  localparam MASK_WORDS = ((1 << `SPECSC_LEVELS) + 31) / 32;
  localparam PARTS = (`SPECSC_INSTRUCTION_BITS + 31) / 32;

  reg [7:0] inside_q;
  reg [$clog2(MASK_WORDS):0] masked_q;
  reg [2:0] part_q;
  reg [`SPECSC_PC] address_q;
  reg [32*PARTS-1:0] parts_q;
  reg has_code_q;

  wire takes = valid && ready, is_mask = masked_q != MASK_WORDS;
  wire completes = takes && !is_mask && part_q == PARTS - 1;
  wire [32*PARTS-1:0] parts = {word, parts_q} >> 32;
  assign ready = inside_q == 0;
  assign may_enter = has_code_q && !valid;

  always @(posedge clk) begin
    inside_q <= inside_q + enters - leaves;
    {remask[`SPECSC_MASK_VALID], remask[`SPECSC_MASK_WORD]} <= {takes && is_mask, word};
    remask[`SPECSC_MASK_INDEX] <= masked_q;
    {reprogram[`SPECSC_PROGRAM_VALID], reprogram[`SPECSC_PROGRAM_ADDRESS]} <= {completes, address_q};
    reprogram[`SPECSC_PROGRAM_WORD] <= parts;
    if (takes) begin
      {has_code_q, parts_q} <= {last, parts};
      masked_q <= masked_q + is_mask;
      part_q <= completes || is_mask ? 0 : part_q + 1'b1;
      address_q <= address_q + completes;
    end
    if (rst || (takes && last)) {masked_q, part_q, address_q} <= 0;
    if (rst) {inside_q, has_code_q} <= 0;
  end
endmodule
