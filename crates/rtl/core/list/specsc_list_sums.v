// The partial sums of every path.
//
// No word is combined when its node is finished. It is built while the next g reads it, a beat at a
// time: from the last leaf's word, and from the left child's at each level that the leaf finishes.
// It is then kept as the left child's of its own level.
`default_nettype none

module specsc_list_sums #(
    parameter PATHS = @PATHS@,
    parameter LEVELS = @LEVELS@,  // log2 of the longest code
    parameter LANES = @LANES@,  // bits in a word
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter FETCH_CYCLES = @FETCH_CYCLES@,  // until the memories give their data
    parameter READ_CYCLES = @READ_CYCLES@  // until the operands reach the PEs
) (
    input wire clk,
    input wire rst,

    input wire                           inherits,  // see specsc_list_inherited
    input wire [PATHS*$clog2(PATHS)-1:0] origins,

    // The beat that is issued.
    input wire                 keeps,       // it is a g's
    input wire [          3:0] top_level,   // of the finished node
    input wire [BEAT_BITS-1:0] index,       // of a word of that node
    input wire [          3:0] leaf_level,  // see specsc_list_walker
    input wire [   LEVELS-1:0] skips,

    input  wire [PATHS*LANES-1:0] leaf_words,  // after FETCH_CYCLES
    output wire [PATHS*LANES-1:0] words        // after READ_CYCLES
);
  localparam LANE_LEVEL = $clog2(LANES);
  localparam NARROW = LANES - 1;  // bits of all the words that are shorter than LANES

  // ---- The beat on its way
  wire [LEVELS-1:0] passed = ~({LEVELS{1'b1}} << top_level) & {LEVELS{1'b1}} << leaf_level;
  wire [LEVELS-1:0] adds, drops;
  wire [BEAT_BITS-1:0] fetched_index, kept_index;
  wire [3:0] kept_level;
  wire is_kept;
  specsc_cut #(.WIDTH(2 * LEVELS + BEAT_BITS), .STAGES(FETCH_CYCLES)) beside_fetch (
      .clk(clk), .in({passed & ~skips, skips, index}), .out({adds, drops, fetched_index}));
  specsc_cut #(.WIDTH(BEAT_BITS), .STAGES(READ_CYCLES - FETCH_CYCLES)) index_cut (
      .clk(clk), .in(fetched_index), .out(kept_index));
  specsc_cut #(.WIDTH(4), .STAGES(READ_CYCLES)) level_cut (.clk(clk), .in(top_level), .out(kept_level));
  specsc_valid #(.STAGES(READ_CYCLES)) keep_valid (.clk(clk), .rst(rst), .in(keeps), .out(is_kept));

  // ---- The left children: a word of all paths for each level. A narrow one repeats
  wire [LEVELS*PATHS*LANES-1:0] lefts;
  wire [LEVELS*LANES-1:0] is_first_half;  // for each level, by lane
  wire [PATHS*NARROW-1:0] narrow_d, narrow_q;
  specsc_list_inherited #(.PATHS(PATHS), .WIDTH(NARROW)) narrow (
      .clk(clk), .inherits(inherits), .origins(origins), .values_d(narrow_d), .values_q(narrow_q));

  genvar l, p;
  generate
    for (l = 0; l < LANE_LEVEL; l = l + 1) begin : narrow_level
      localparam SIZE = 1 << l;
      assign is_first_half[l*LANES+:LANES] = {LANES / (2 * SIZE) {{SIZE{1'b0}}, {SIZE{1'b1}}}};
      for (p = 0; p < PATHS; p = p + 1) begin : path
        wire [SIZE-1:0] left = narrow_q[p*NARROW+SIZE-1+:SIZE];
        assign narrow_d[p*NARROW+SIZE-1+:SIZE] = is_kept && kept_level == l ? words[p*LANES+:SIZE] : left;
        assign lefts[(l*PATHS+p)*LANES+:LANES] = {LANES / SIZE{left}};
      end
    end
    for (l = LANE_LEVEL; l < LEVELS; l = l + 1) begin : wide_level
      assign is_first_half[l*LANES+:LANES] = {LANES{!fetched_index[l-LANE_LEVEL]}};
    end
  endgenerate

  //@ each list_wide_sums
  specsc_list_wide_sums #(@list_wide_sums) level_@LEVEL@ (
      .clk(clk), .inherits(inherits), .origins(origins), .write(is_kept && kept_level == @LEVEL@),
      .written_index(kept_index), .written(words), .index(index), .words(lefts[@LEVEL@*PATHS*LANES+:PATHS*LANES]));
  //@ end

  // ---- The climb. A right child's word goes into both halves, and a left child's into the first
  reg [PATHS*LANES-1:0] climbed;
  always @* begin : climb
    integer level;
    reg [PATHS*LANES-1:0] first_half;
    climbed = leaf_words;
    for (level = 0; level < LEVELS; level = level + 1) begin
      first_half = {PATHS{is_first_half[level*LANES+:LANES]}};
      climbed = climbed & (first_half | {PATHS * LANES{!drops[level]}})
          ^ lefts[level*PATHS*LANES+:PATHS*LANES] & first_half & {PATHS * LANES{adds[level]}};
    end
  end
  specsc_cut #(.WIDTH(PATHS * LANES), .STAGES(READ_CYCLES - FETCH_CYCLES)) operand_cut (
      .clk(clk), .in(climbed), .out(words));
endmodule

`default_nettype wire
