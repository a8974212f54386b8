// The SPC leaf of `g-SPC`. It works on the PEs' results as they come, a word of consecutive
// positions in each beat, so the leaf's LLRs are not read again.
`default_nettype none

module specsc_merged_leaf #(
    parameter LANES = 4,         // of the tree: the PEs, or fewer if every leaf is smaller
    parameter LLR_BITS = 6,
    parameter LEVEL = 2,         // log2 of the largest leaf's size
    parameter PLACE_BITS = 1,    // log2 N, less 2
    parameter BEAT_BITS = 1,
    parameter TREE_STAGES = 0,   // registers in the tree
    parameter [127:0] CUTS = 0,  // byte l: those behind its layer l
    parameter END_STAGES = 0     // registers behind the accumulator
) (
    input wire                      clk,
    input wire [LANES*LLR_BITS-1:0] llrs,
    input wire [               3:0] level,     // log2 of this leaf's size
    input wire [     BEAT_BITS-1:0] beat,
    input wire                      is_first,  // the leaf's first beat

    // After the last beat has passed all the registers; see specsc_leaves.
    output wire [             3:0] flip_groups,
    output wire [4*PLACE_BITS-1:0] flip_places
);
  localparam M = LLR_BITS - 1;  // bits of a magnitude
  localparam LANE_BITS = $clog2(LANES);

  // ---- The weakest LLR of this beat
  reg [LANES-1:0] used;
  always @* begin : mask
    integer i;
    for (i = 0; i < LANES; i = i + 1) used[i] = i < 2 || {28'd0, level} >= $clog2(i + 1);
  end

  wire parity, unused_tied, folded_is_first, folded_is_pair;
  wire [M-1:0] weakest;
  wire [LANE_BITS-1:0] lane;
  wire [BEAT_BITS-1:0] folded_beat;
  specsc_minimum_tree #(.LANES(LANES), .GROUPS(1), .LLR_BITS(LLR_BITS), .CUTS(CUTS)) tree (
      .clk(clk), .llrs(llrs), .used(used), .parities(parity), .weakest(weakest), .indices(lane),
      .tied(unused_tied));
  specsc_cut #(.WIDTH(BEAT_BITS + 2), .STAGES(TREE_STAGES)) beside_tree (
      .clk(clk), .in({beat, is_first, level == 4'd1}), .out({folded_beat, folded_is_first, folded_is_pair}));
  wire [BEAT_BITS+LANE_BITS-1:0] position = {folded_beat, lane};
  wire unused_position_bits = &position;

  // ---- The weakest so far. On a tie the earlier beat wins.
  reg parity_q;
  reg [M-1:0] weakest_q;
  reg [LEVEL-1:0] position_q;
  wire replaces = folded_is_first || weakest < weakest_q;
  wire parity_d = parity ^ (!folded_is_first && parity_q);
  wire [LEVEL-1:0] position_d = replaces ? position[LEVEL-1:0] : position_q;
  always @(posedge clk) {parity_q, weakest_q, position_q} <= {parity_d, replaces ? weakest : weakest_q, position_d};

  // ---- The flip. A word of two bits repeats in the other two groups.
  wire is_odd, is_pair;
  wire [LEVEL-1:0] flipped;
  specsc_cut #(.WIDTH(LEVEL + 2), .STAGES(END_STAGES)) end_cut (
      .clk(clk), .in({parity_d, folded_is_pair, position_d}), .out({is_odd, is_pair, flipped}));
  wire [PLACE_BITS+1:0] wide = {{PLACE_BITS + 2 - LEVEL{1'b0}}, flipped};
  assign flip_groups = !is_odd ? 4'd0 : (is_pair ? 4'b0101 : 4'b0001) << wide[1:0];
  assign flip_places = {4{wide[PLACE_BITS+1:2]}};
endmodule

`default_nettype wire
