// The partial sums above level CLIMB_LEVEL, which are in memory and are never combined in advance.
//
// Each of these levels keeps the word of its left child, and a beat XORs those that cover its
// positions. So a combine takes no cycle, however long the code. The g that reads a word writes it
// to its level's memory.
`default_nettype none

module specsc_wide_sums #(
    parameter LANES = @LANES@,  // PEs
    parameter CLIMB_LEVEL = @CLIMB_LEVEL@,
    parameter LEVELS = @LEVELS@,  // log2 N
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter DATA_STAGE = @DATA_STAGE@,
    parameter READ_CYCLES = @READ_CYCLES@
) (
    input wire clk,

    // The beat in stage 0, and how the word that it reads came about; see specsc_climb.
    input wire                            writes,       // it is a beat of a g
    input wire [                     3:0] level,        // of that g
    input wire [LEVELS-$clog2(LANES)-1:0] index,        // which LANES bits of the word it reads
    input wire [    LEVELS-1:CLIMB_LEVEL] lefts,
    input wire [    LEVELS-1:CLIMB_LEVEL] zero_rights,
    input wire [                     3:0] leaf_level,   // of the signs that it starts from, or 0

    // In the data stage.
    input  wire [LEVELS-$clog2(LANES)-1:0] data_index,
    input  wire [        4*(LEVELS-2)-1:0] places,      // the flips of that leaf
    output reg  [               LANES-1:0] bits,
    output reg  [                     3:0] takes,       // bit g: group g of the registered word counts

    // In stage READ_CYCLES: the bits that were read, for the memory of the g.
    input wire [LEVELS-$clog2(LANES)-1:0] used_index,
    input wire [               LANES-1:0] used_bits,

    // The signs of the PEs' results, for leaves above CLIMB_LEVEL.
    input wire                 write,
    input wire [          3:0] write_level,
    input wire [BEAT_BITS-1:0] write_beat,
    input wire [    LANES-1:0] new_signs
);
  localparam LANE_BITS = $clog2(LANES);
  localparam PADDING = 32 - (LEVELS - LANE_BITS);

  wire [LEVELS-1:CLIMB_LEVEL] with_left, with_zeros;
  wire [3:0] data_leaf_level, used_level;
  wire is_written;
  specsc_cut #(.WIDTH(2 * (LEVELS - CLIMB_LEVEL) + 4), .STAGES(DATA_STAGE)) to_data (
      .clk(clk), .in({lefts, zero_rights, leaf_level}), .out({with_left, with_zeros, data_leaf_level}));
  specsc_cut #(.WIDTH(5), .STAGES(READ_CYCLES)) to_use (
      .clk(clk), .in({writes, level}), .out({is_written, used_level}));

  // ---- The signs of large leaves. Level l has the rows from its number of words on.
  wire [LANES-1:0] leaf_signs;
  //@ each leaf_signs
  function [31:0] leaf_row(input [3:0] of_level, input [31:0] of_word);
    leaf_row = (32'd1 << of_level >> LANE_BITS) | (of_word & ~(-32'd1 << of_level >> LANE_BITS));
  endfunction
  specsc_memory #(@leaf_signs) leaf_memory (
      .clk(clk), .write(write && write_level > CLIMB_LEVEL && write_level <= @level@), .write_data(new_signs),
      .write_address(leaf_row(write_level, {{32 - BEAT_BITS{1'b0}}, write_beat})),
      .read_address(leaf_row(leaf_level, {{PADDING{1'b0}}, index})), .read_data(leaf_signs));
  //@ else
  wire unused_without_large_leaves = &{write, write_level, write_beat, new_signs};
  assign leaf_signs = 0;
  //@ end

  // ---- The left siblings
  wire [LEVELS*LANES-1:CLIMB_LEVEL*LANES] siblings;
  //@ each sibling
  specsc_memory #(@sibling) sibling_@level@ (
      .clk(clk), .write(is_written && used_level == @level@ + 1), .write_data(used_bits),
      .write_address({{PADDING{1'b0}}, used_index}), .read_address({{PADDING{1'b0}}, index}),
      .read_data(siblings[@level@*LANES+:LANES]));
  //@ end

  // ---- Their sum. The registered word of a large leaf has only its flips, which lie in one part.
  wire [LEVELS-1:0] position = {data_index, {LANE_BITS{1'b0}}};
  always @* begin : combine
    integer l, g;
    reg is_frozen;
    reg [LEVELS-1:0] distance;
    bits = data_leaf_level != 0 ? leaf_signs : {LANES{1'b0}};
    is_frozen = 1'b0;
    for (l = CLIMB_LEVEL; l < LEVELS; l = l + 1) begin
      if (with_left[l] && !position[l]) bits = bits ^ siblings[l*LANES+:LANES];
      if (with_zeros[l] && position[l]) {is_frozen, bits} = {1'b1, {LANES{1'b0}}};
    end
    for (g = 0; g < 4; g = g + 1) begin
      distance = (position ^ {places[g*(LEVELS-2)+:LEVELS-2], 2'b00}) & ~({LEVELS{1'b1}} << data_leaf_level);
      takes[g] = !is_frozen && distance >> CLIMB_LEVEL == 0;
    end
  end
endmodule

`default_nettype wire
