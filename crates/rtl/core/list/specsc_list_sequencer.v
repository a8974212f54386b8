// Runs the walker's operations on all lanes at once: the beats of each, its wait, and its splits.
//
// After the root, `close` takes the last leaf into the CRCs, and `store` sends the best path's word
// out. An adaptive frame whose first pass fails goes from `close` to the list's pass.
//
//   a leaf of two beats that splits twice, with SPLIT_CYCLES = 2:
//   folds       - - _ _ _ _ _ _ _ _
//   opens       _ _ _ _ - _ _ _ _ _
//   splits      _ _ _ _ _ _ - _ - _
//   inherits_q  _ _ _ _ _ _ _ _ _ -     beside the first beat of the next operation
`default_nettype none

module specsc_list_sequencer #(
    parameter LEVELS = 3,  // log2 of the longest code
    parameter LANES = 4,  // PEs of a path
    parameter LEAF_LANES = 8,  // LLRs in a beat of a leaf's trees
    parameter BEAT_BITS = 1,
    parameter WAIT_BITS = 8,  // at least 8, and more than BEAT_BITS
    parameter SPLIT_CYCLES = 1,
    parameter LEAST_STAGES = 0,  // 1: the metrics grow a cycle before their least is subtracted
    parameter IS_ADAPTIVE = 0,
    parameter CLOSING_WAIT = 2,  // cycles from the last beat of `close` until the best path is known
    // The cycles after an operation's last beat. Each row has a byte for each level. The rows are the
    // eight kinds of leaf, f, g, a chained f, a chained g, and the CRC of a first pass.
    parameter [13*128-1:0] WAITS = 0
) (
    input wire clk,
    input wire rst,

    input  wire       starts,      // a frame's cycles begin in the next cycle
    input  wire       renews,      // the code has changed
    input  wire [3:0] root_level,  // log2 N
    output reg        running_q,
    input  wire       passes,      // the CRC of the first pass holds

    // See specsc_list_walker.
    output wire       rewinds,
    output wire       to_list,
    output wire       takes,
    input  wire       is_over,
    input  wire       is_leaf,
    input  wire       is_g,
    input  wire [3:0] level,
    input  wire       may_chain,
    input  wire       decides,
    input  wire [2:0] kind,
    input  wire [2:0] split_count,
    input  wire [3:0] last_level,

    // The beat that is issued.
    output reg                  is_list_q,  // it is not of a first pass
    output wire                 computes,   // f or g
    output wire                 folds,      // a leaf
    output wire                 climbs,     // it needs a finished word: g, `close` or `store`
    output wire                 stores,
    output reg  [          3:0] level_q,
    output reg  [BEAT_BITS-1:0] beat_q,
    output wire [BEAT_BITS-1:0] row,        // of the node's LLRs

    // The leaf or the bit in hand.
    output reg  [2:0] kind_q,
    output wire       is_bit,
    output wire       clears,      // a pass begins in the next cycle
    output wire       penalizes,   // the paths pay for the leaf's best word
    output wire       opens,       // they take that word
    output wire       normalizes,  // and the least metric is subtracted
    output wire       splits,      // the last cycle of a split
    output reg  [2:0] rank_q,      // among the weakest bits: the one that this split flips,
    output wire [2:0] next_rank,   // and the next split
    output reg        inherits_q,  // the leaf ended in the last cycle
    output wire       chooses      // the best path is taken
);
  localparam [2:0] F = 3'd0, G = 3'd1, LEAF = 3'd2, CLOSE = 3'd3, STORE = 3'd4;
  localparam [2:0] R1 = 3'd2, SPC = 3'd3;
  localparam [3:0] CRC_ROW = 4'd12;
  localparam SORT_BITS = $clog2(SPLIT_CYCLES + 1);
  localparam [31:0] LAST_SORT_CYCLE = SPLIT_CYCLES - 1;

  reg [2:0] operation_q, splits_left_q;
  reg is_issuing_q, is_waiting_q, is_splitting_q, is_narrow_q, decides_q;
  reg [BEAT_BITS-1:0] last_beat_q;
  reg [WAIT_BITS-1:0] wait_q;
  reg [SORT_BITS-1:0] sort_cycle_q;

  // The last beat of a node of this level, at 2^beat_level values a beat.
  function [BEAT_BITS-1:0] last_beat(input [3:0] node_level, input integer beat_level);
    integer b;
    for (b = 0; b < BEAT_BITS; b = b + 1) last_beat[b] = {28'd0, node_level} > b + beat_level;
  endfunction

  function [WAIT_BITS-1:0] wait_of(input [3:0] table_row, input [3:0] node_level);
    integer r, l;
    begin
      wait_of = 0;
      for (r = 0; r <= CRC_ROW; r = r + 1)
        for (l = 1; l <= LEVELS; l = l + 1)
          if ({table_row, node_level} == {r[3:0], l[3:0]}) wait_of[7:0] = WAITS[8*(16*r+l)+:8];
    end
  endfunction

  // ---- The end of an operation, and what follows it
  wire is_last_beat = is_issuing_q && beat_q == last_beat_q;
  wire has_waited = is_waiting_q ? wait_q == 1 : is_last_beat && wait_q == 0;
  wire will_split = decides_q && splits_left_q != 0;
  assign splits = is_splitting_q && sort_cycle_q == LAST_SORT_CYCLE[SORT_BITS-1:0];
  wire ends = (has_waited && !will_split) || (splits && splits_left_q == 1);

  assign chooses = has_waited && operation_q == CLOSE;
  wire falls_back = chooses && !is_list_q && !passes;
  wire will_store = chooses && !falls_back;
  assign clears = starts || falls_back;
  wire is_of_tree = operation_q < CLOSE;
  assign takes = clears || (ends && is_of_tree);
  wire awaits_frame = rst || renews || will_store;
  assign rewinds = awaits_frame || (takes && is_over);
  assign to_list = IS_ADAPTIVE == 0 || !awaits_frame;

  // ---- The operation that is taken. An R1 that splits searches for its weakest bits, as SPC does
  wire is_searched = kind == R1 && split_count != 0;
  wire is_narrow = is_leaf && (kind != R1 || is_searched);
  wire [3:0] wait_row = is_leaf ? {1'b0, is_searched ? SPC : kind} : {2'b10, may_chain, is_g};
  wire [BEAT_BITS-1:0] last_closing_beat = last_beat(last_level, $clog2(LANES));
  // A first pass is judged in the time that the model gives to a CRC of N bits.
  wire [BEAT_BITS-1:0] spare_beats = last_beat(root_level, $clog2(2 * LANES));
  wire [WAIT_BITS-1:0] judging_wait = wait_of(CRC_ROW, root_level)
      + {{WAIT_BITS - BEAT_BITS{1'b0}}, spare_beats} - {{WAIT_BITS - BEAT_BITS{1'b0}}, last_closing_beat};

  always @(posedge clk) begin
    if (is_issuing_q) beat_q <= beat_q + 1'b1;
    if (is_last_beat) {is_issuing_q, is_waiting_q} <= {1'b0, wait_q != 0};
    if (is_waiting_q) {is_waiting_q, wait_q} <= {wait_q != 1, wait_q - 1'b1};
    if (has_waited) is_splitting_q <= will_split;
    sort_cycle_q <= is_splitting_q && !splits ? sort_cycle_q + 1'b1 : {SORT_BITS{1'b0}};
    if (splits) {is_splitting_q, splits_left_q} <= {splits_left_q != 1, splits_left_q - 3'd1};
    if (opens || splits) rank_q <= next_rank;
    inherits_q <= ends && decides_q;

    if (takes || will_store) {is_issuing_q, is_narrow_q, decides_q, beat_q} <= {3'b100, {BEAT_BITS{1'b0}}};
    if (will_store) begin
      {operation_q, wait_q} <= {STORE, {WAIT_BITS{1'b0}}};
      last_beat_q <= last_beat(root_level, $clog2(LANES));
    end else if (takes && is_over) begin
      {operation_q, level_q, last_beat_q} <= {CLOSE, root_level, last_closing_beat};
      wait_q <= is_list_q ? CLOSING_WAIT[WAIT_BITS-1:0] : judging_wait;
    end else if (takes) begin
      {operation_q, level_q} <= {is_leaf ? LEAF : is_g ? G : F, level};
      {kind_q, is_narrow_q, decides_q, splits_left_q} <= {kind, is_narrow, decides, split_count};
      last_beat_q <= is_narrow ? last_beat(level, $clog2(LEAF_LANES)) : last_beat(level, $clog2(2 * LANES));
      wait_q <= wait_of(wait_row, level);
    end

    if (clears) is_list_q <= IS_ADAPTIVE == 0 || falls_back;
    running_q <= starts || (running_q && !(stores && is_last_beat));
    if (rst) {running_q, is_issuing_q, is_waiting_q, is_splitting_q, inherits_q} <= 0;
  end

  assign computes = is_issuing_q && operation_q <= G;
  assign folds = is_issuing_q && operation_q == LEAF;
  assign climbs = is_issuing_q && operation_q != F && operation_q != LEAF;
  assign stores = is_issuing_q && operation_q == STORE;
  assign row = is_narrow_q ? beat_q >> $clog2(2 * LANES / LEAF_LANES) : beat_q;

  assign is_bit = operation_q != LEAF;
  assign opens = has_waited && decides_q;
  assign normalizes = has_waited && will_split;
  assign penalizes = is_narrow_q && is_waiting_q && wait_q == 1 + LEAST_STAGES;
  assign next_rank = is_splitting_q ? rank_q + 3'd1 : {2'b00, kind_q == SPC};

  specsc_assert #(.MESSAGE("a frame starts while another is decoded")) is_free (
      .clk(clk), .rst(rst), .holds(!(starts && running_q)));
endmodule

`default_nettype wire
