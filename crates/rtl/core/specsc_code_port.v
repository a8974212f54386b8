// Loads a code between frames, 32 bits a beat: the information mask, and then the instructions.
//
// While an image is offered no new frame enters, and it is taken once the frames inside have left.
`default_nettype none

module specsc_code_port #(
    parameter MASK_WORDS       = 1,
    parameter MASK_BITS        = 1,  // of an index of those
    parameter ADDRESS_BITS     = 1,  // of the program
    parameter INSTRUCTION_BITS = 64
) (
    input wire clk,
    input wire rst,

    // The image, as a stream.
    input  wire        valid,
    output wire        ready,
    input  wire [31:0] word,
    input  wire        last,

    output wire may_enter,  // a frame may begin
    input  wire enters,     // its first beat comes in
    input  wire leaves,     // the last beat of one goes out

    // Writes, a cycle after the beat that completes them.
    output reg                         remask_q,
    output reg  [       MASK_BITS-1:0] mask_index_q,
    output wire [                31:0] mask_word,
    output reg                         reprogram_q,
    output reg  [    ADDRESS_BITS-1:0] address_q,
    output wire [INSTRUCTION_BITS-1:0] instruction
);
  localparam PARTS = (INSTRUCTION_BITS + 31) / 32;
  localparam [31:0] LAST_PART = PARTS - 1;

  reg [7:0] frames_inside_q;
  reg [MASK_BITS:0] masked_q;
  reg [1:0] part_q;
  reg [ADDRESS_BITS-1:0] next_address_q;
  reg [32*PARTS-1:0] parts_q;  // the latest words, the last in the top bits
  reg has_code_q;

  wire takes = valid && ready;
  wire is_mask = masked_q != MASK_WORDS[MASK_BITS:0];
  wire completes = takes && !is_mask && part_q == LAST_PART[1:0];
  assign ready = frames_inside_q == 0;
  assign may_enter = has_code_q && !valid;
  assign {mask_word, instruction} = {parts_q[32*PARTS-1-:32], parts_q[INSTRUCTION_BITS-1:0]};

  always @(posedge clk) begin
    frames_inside_q <= frames_inside_q + {7'd0, enters} - {7'd0, leaves};
    {remask_q, mask_index_q} <= {takes && is_mask, masked_q[MASK_BITS-1:0]};
    {reprogram_q, address_q} <= {completes, next_address_q};
    if (takes) begin
      {has_code_q, parts_q} <= {last, word, parts_q[32*PARTS-1:32]};
      if (is_mask) masked_q <= masked_q + 1'b1;
      part_q <= completes || is_mask ? 2'd0 : part_q + 1'b1;
      if (completes) next_address_q <= next_address_q + 1'b1;
    end
    if (rst || (takes && last)) {masked_q, part_q, next_address_q} <= 0;
    if (rst) {frames_inside_q, has_code_q} <= 0;
  end
endmodule

`default_nettype wire
