// A CRC for each path, or any linear check: each 1 of a leaf's word adds a column to the path's
// syndrome, which must end as 0. A parity-check bit is one bit of the syndrome so far.
//
// A leaf is taken in while the g after it is issued, so it costs no cycle.
`default_nettype none

module specsc_list_syndromes #(
    parameter PATHS        = 2,
    parameter LEVELS       = 3,  // log2 of the longest code
    parameter LANES        = 4,  // bits in a word
    parameter BEAT_BITS    = 1,
    parameter CHECK_BITS   = 1,  // of a syndrome
    parameter FORCED_BITS  = 1,
    parameter OF_MESSAGE   = 0,  // 1: the columns are for `u`, and only a repeating leaf has several words
    parameter FETCH_CYCLES = 1,  // until the words come
    parameter READ_CYCLES  = 1   // until they are added
) (
    input wire clk,
    input wire rst,

    input wire                           clears,    // a pass begins
    input wire [         CHECK_BITS-1:0] expected,  // what the columns of a right word add up to
    input wire                           inherits,  // see specsc_list_inherited
    input wire [PATHS*$clog2(PATHS)-1:0] origins,

    // The beat that is issued, and the last leaf; see specsc_list_walker.
    input wire                   checks,
    input wire                   is_list,
    input wire [  BEAT_BITS-1:0] index,        // of a word of the finished node
    input wire [            3:0] leaf_level,
    input wire [     LEVELS-1:0] leaf_offset,
    input wire [FORCED_BITS-1:0] forced_by,
    input wire [PATHS*LANES-1:0] leaf_words,   // after FETCH_CYCLES

    // Whether it is the list's pass, and then a word of the code. A cycle later come LANES bits for
    // each bit of the syndrome.
    output wire [LEVELS-$clog2(LANES):0] column_address,
    input  wire [  CHECK_BITS*LANES-1:0] columns,

    output reg [PATHS-1:0] forced_values,
    output reg [PATHS-1:0] passing
);
  localparam LANE_LEVEL = $clog2(LANES);
  localparam ROW_BITS = LEVELS - LANE_LEVEL;

  // ---- The lanes of this beat that are the leaf's own, and not repeats
  wire [LEVELS-1:0] above_leaf = {LEVELS{1'b1}} << leaf_level;
  reg [LANES-1:0] covered;
  always @* begin : cover_leaf
    integer i;
    for (i = 0; i < LANES; i = i + 1)
      covered[i] = ((i[LANE_LEVEL-1:0] ^ leaf_offset[LANE_LEVEL-1:0]) & above_leaf[LANE_LEVEL-1:0]) == 0;
  end
  wire is_new = checks && (index[ROW_BITS-1:0] & above_leaf[LEVELS-1:LANE_LEVEL]) == 0;

  wire counts;
  wire [LANES-1:0] fetched_covered;
  wire [PATHS*LANES-1:0] own_ones, ones;
  specsc_valid #(.STAGES(READ_CYCLES)) valid (.clk(clk), .rst(rst), .in(is_new), .out(counts));
  specsc_cut #(.WIDTH(LANES), .STAGES(FETCH_CYCLES)) cover_cut (.clk(clk), .in(covered), .out(fetched_covered));
  specsc_cut #(.WIDTH(PATHS * LANES), .STAGES(READ_CYCLES - FETCH_CYCLES)) word_cut (
      .clk(clk), .in(own_ones & {PATHS{fetched_covered}}), .out(ones));
  specsc_cut #(.WIDTH(ROW_BITS + 1), .STAGES(READ_CYCLES - 1)) address_cut (
      .clk(clk), .in({is_list, leaf_offset[LEVELS-1:LANE_LEVEL] | index[ROW_BITS-1:0]}), .out(column_address));
  wire unused_index = &index;

  genvar p;
  generate
    for (p = 0; p < PATHS; p = p + 1) begin : lane
      if (OF_MESSAGE) begin : transformed
        specsc_transform #(.SIZE(LANES)) transform (
            .in(leaf_words[p*LANES+:LANES] & fetched_covered), .out(own_ones[p*LANES+:LANES]));
      end else begin : direct
        assign own_ones[p*LANES+:LANES] = leaf_words[p*LANES+:LANES];
      end
    end
  endgenerate

  // ---- The syndromes
  reg  [PATHS*CHECK_BITS-1:0] syndromes_d;
  wire [PATHS*CHECK_BITS-1:0] syndromes_q;
  specsc_list_inherited #(.PATHS(PATHS), .WIDTH(CHECK_BITS)) registers (
      .clk(clk), .inherits(inherits), .origins(origins), .values_d(syndromes_d), .values_q(syndromes_q));

  always @* begin : add_columns
    integer path, b;
    for (path = 0; path < PATHS; path = path + 1)
      for (b = 0; b < CHECK_BITS; b = b + 1)
        syndromes_d[path*CHECK_BITS+b] = clears ? expected[b]
            : syndromes_q[path*CHECK_BITS+b] ^ (counts && ^(ones[path*LANES+:LANES] & columns[b*LANES+:LANES]));
  end

  wire [CHECK_BITS:0] forcing = {{CHECK_BITS{1'b0}}, 1'b1} << forced_by;
  wire unused_not_forced = forcing[0];
  always @* begin : read_syndromes
    integer path;
    for (path = 0; path < PATHS; path = path + 1) begin
      forced_values[path] = |(syndromes_q[path*CHECK_BITS+:CHECK_BITS] & forcing[CHECK_BITS:1]);
      passing[path] = syndromes_q[path*CHECK_BITS+:CHECK_BITS] == 0;
    end
  end
endmodule

`default_nettype wire
