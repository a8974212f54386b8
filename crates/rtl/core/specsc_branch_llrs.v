// One operand of the first level of a speculative unit's job.
//
// A RAM has one read port, and the main unit uses it. So each operand has a copy of the second half
// of every speculated node, written together with the original. A child of several words has the
// rows from that number of words on. Each smaller child has one row, after all of those.
`default_nettype none

module specsc_branch_llrs #(
    parameter IS_B = 0,  // 1: it is the operand from the child's second half
    parameter MAIN_LANES = @MAIN_LANES@,  // the main unit's PEs
    parameter LANES = @LANES@,  // the speculative unit's
    parameter LEVELS = @LEVELS@,  // log2 N
    parameter CHANNEL_BITS = @CHANNEL_BITS@,
    parameter LLR_BITS = @LLR_BITS@,
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter BUFFER_BITS = @BUFFER_BITS@,
    parameter DATA_STAGE = @DATA_STAGE@
) (
    input wire clk,

    // The channel's LLRs; see specsc_channel.
    input wire [              BUFFER_BITS-1:0] buffer,
    input wire                                 load,
    input wire [              BUFFER_BITS-1:0] load_buffer,
    input wire [LEVELS-$clog2(MAIN_LANES)-1:0] load_word,
    input wire [  MAIN_LANES*CHANNEL_BITS-1:0] load_llrs,

    // The main unit's results; see specsc_datapath.
    input wire                           write,
    input wire [                    3:0] write_level,
    input wire [          BEAT_BITS-1:0] write_beat,
    input wire                           write_second_half,
    input wire [MAIN_LANES*LLR_BITS-1:0] results,

    input  wire [               3:0] level,  // the child's
    input  wire [     BEAT_BITS-1:0] word,   // of each half of the child, in stage 0
    output reg  [LANES*LLR_BITS-1:0] llrs    // in the data stage
);
  localparam LANE_BITS = $clog2(MAIN_LANES);

  // The position in the child. A parent of one word has the child in its upper lanes.
  wire [31:0] size = 32'd1 << level;
  wire [31:0] position = {{32 - BEAT_BITS{1'b0}}, word} * LANES | (IS_B ? size >> 1 : 0);
  wire [LANE_BITS-1:0] lane;
  specsc_cut #(.WIDTH(LANE_BITS), .STAGES(DATA_STAGE)) beside_memory (
      .clk(clk), .in(position[LANE_BITS-1:0] | size[LANE_BITS-1:0]), .out(lane));

  // ---- The children of inner nodes
  wire [MAIN_LANES*LLR_BITS-1:0] of_inner_node, of_root;
  //@ each inner
  localparam [15:0] CHILD_LEVELS = @child_levels@;
  function [31:0] copy_row(input [3:0] of_level, input [31:0] of_word);
    integer each_level;
    begin
      copy_row = 0;
      for (each_level = 1; each_level < 16; each_level = each_level + 1)
        if (CHILD_LEVELS[each_level] && of_level == each_level[3:0])
          copy_row = each_level < LANE_BITS ? @wide_rows@ + LANE_BITS - 1 - each_level : 1 << (each_level - LANE_BITS) | of_word & ~(-1 << (each_level - LANE_BITS));
    end
  endfunction

  wire [3:0] written = write_level - 1'b1;
  specsc_memory #(@inner) inner (
      .clk(clk), .write(write && CHILD_LEVELS[written] && (written < LANE_BITS[3:0] || write_second_half)),
      .write_address(copy_row(written, {{32 - BEAT_BITS{1'b0}}, write_beat})), .write_data(results),
      .read_address(copy_row(level, position >> LANE_BITS)), .read_data(of_inner_node));
  //@ else
  wire unused_without_inner_nodes = &{write, write_level, write_beat, write_second_half, results};
  assign of_inner_node = 0;
  //@ end

  // ---- The root's child
  //@ each channel
  specsc_channel #(@channel) channel (
      .clk(clk), .load(load), .load_buffer(load_buffer), .load_word(load_word), .load_llrs(load_llrs),
      .buffer(buffer), .word(position >> LANE_BITS), .llrs(of_root));
  //@ else
  wire unused_without_root = &{buffer, load, load_buffer, load_word, load_llrs};
  assign of_root = 0;
  //@ end

  always @* begin : shift
    integer i;
    reg [MAIN_LANES*LLR_BITS-1:0] row;
    row = level == LEVELS - 1 ? of_root : of_inner_node;
    for (i = LANE_BITS - 1; i >= 0; i = i - 1) if (lane[i]) row = row >> (LLR_BITS << i);
    llrs = row[LANES*LLR_BITS-1:0];
  end
endmodule

`default_nettype wire
