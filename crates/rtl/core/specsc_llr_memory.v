// The LLRs of the large levels, in two memories: one for the first half of every node, and one for
// the second. So a beat reads a word from each, and a word always stays in its lanes.
//
// A level of several words a half has the rows from that number of words on. Each smaller level has
// one row, after all of those.
`default_nettype none

module specsc_llr_memory #(
    parameter LANES = @LANES@,  // PEs
    parameter LLR_BITS = @LLR_BITS@,
    parameter STORED_BITS = @STORED_BITS@,  // the widest of these levels' LLRs
    parameter [15:0] LEVELS = @LEVELS@,  // bit l: level l is stored here
    parameter WIDE_ROWS = @WIDE_ROWS@,  // the rows of the levels of several words
    parameter FRAMES = @FRAMES@,
    parameter FRAME_BITS = @FRAME_BITS@,
    parameter BEAT_BITS = @BEAT_BITS@
) (
    input wire clk,

    input wire                      write_a,
    input wire                      write_b,
    input wire [               3:0] write_level,
    input wire [     BEAT_BITS-1:0] write_word,   // its place in the half
    input wire [    FRAME_BITS-1:0] write_frame,
    input wire [LANES*LLR_BITS-1:0] new_a,
    input wire [LANES*LLR_BITS-1:0] new_b,

    input  wire [               3:0] read_level,
    input  wire [     BEAT_BITS-1:0] read_word,
    input  wire [    FRAME_BITS-1:0] read_frame,
    output wire [LANES*LLR_BITS-1:0] a,           // when the memories give their data
    output wire [LANES*LLR_BITS-1:0] b
);
  localparam LANE_BITS = $clog2(LANES);

  function [31:0] llr_row(input [3:0] of_level, input [BEAT_BITS-1:0] of_word, input [FRAME_BITS-1:0] of_frame);
    integer each_level;
    begin
      llr_row = 0;
      for (each_level = 1; each_level < 16; each_level = each_level + 1)
        if (LEVELS[each_level] && of_level == each_level[3:0])
          llr_row = each_level <= LANE_BITS ? WIDE_ROWS + LANE_BITS - each_level
              : 1 << (each_level - LANE_BITS - 1) | {{32 - BEAT_BITS{1'b0}}, of_word} & ~(-1 << (each_level - LANE_BITS - 1));
      if (FRAMES > 1) llr_row = llr_row << FRAME_BITS | {{32 - FRAME_BITS{1'b0}}, of_frame};
    end
  endfunction

  wire [31:0] to = llr_row(write_level, write_word, write_frame);
  wire [31:0] from = llr_row(read_level, read_word, read_frame);
  wire [LANES*STORED_BITS-1:0] narrow_a, narrow_b, stored_a, stored_b;
  specsc_resize #(.LANES(2 * LANES), .IN_BITS(LLR_BITS), .OUT_BITS(STORED_BITS)) narrow (
      .in({new_b, new_a}), .out({narrow_b, narrow_a}));
  specsc_memory #(@half) first_half (
      .clk(clk), .write(write_a), .write_address(to), .write_data(narrow_a),
      .read_address(from), .read_data(stored_a));
  specsc_memory #(@half) second_half (
      .clk(clk), .write(write_b), .write_address(to), .write_data(narrow_b),
      .read_address(from), .read_data(stored_b));
  specsc_resize #(.LANES(2 * LANES), .IN_BITS(STORED_BITS), .OUT_BITS(LLR_BITS)) widen (
      .in({stored_b, stored_a}), .out({b, a}));
endmodule

`default_nettype wire
