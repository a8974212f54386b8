// Walks the tree, given only its leaves, and offers one operation after another.
//
// A leaf is reached by one g, at the level where it parts from the leaf before, and then by f's. The
// table has a word for each leaf of a pass, in order. From bit 0 up, that word is:
//
//   level      4            log2 of the leaf's size
//   kind       3            R0, REP, R1, SPC, REP-2, PCR, SPC-2, RPC. A single bit is R0, or REP if it is free
//   is_fed     1            0: an R0 whose LLRs are not worked out. It is a left child
//   splits     3            how often the paths split at it
//   forced_by  FORCED_BITS  above 0: a single bit that equals bit forced_by - 1 of its path's syndrome
//   skips      LEVELS       the levels at which an R0 right child follows that is not fed, and has no word
`default_nettype none

module specsc_list_walker #(
    parameter LEVELS      = 3,  // log2 of the longest code
    parameter INDEX_BITS  = 1,  // of a leaf's number
    parameter FORCED_BITS = 1
) (
    input wire       clk,
    input wire [3:0] root_level,  // log2 N
    input wire       rewinds,     // goes to the start of a pass; it is ready two cycles later
    input wire       to_list,     // that pass is the list's, and not the first of an adaptive frame
    input wire       takes,       // the operation on offer starts in the next cycle

    output wire [           INDEX_BITS:0] leaf_address,  // whether it is the list's, and then its number
    input  wire [LEVELS+FORCED_BITS+10:0] leaf,          // a cycle later

    // The operation on offer.
    output reg        is_over_q,    // none: the root is finished
    output wire       is_leaf,
    output reg        is_g_q,       // if it is neither, it is an f
    output reg  [3:0] level_q,      // of the node that it reads
    output wire       may_chain,    // the next operation reads its result beat by beat
    output wire       decides,      // it ends with the leaf's word
    output wire [2:0] kind,
    output wire [2:0] splits,

    // The leaf before, which a g or the end of the pass builds its word from.
    output reg [            3:0] last_level_q,
    output reg [            2:0] last_kind_q,
    output reg                   last_is_fed_q,
    output reg [FORCED_BITS-1:0] last_forced_by_q,
    output reg [     LEVELS-1:0] last_skips_q,
    output reg [     LEVELS-1:0] last_offset_q
);
  localparam [2:0] R0 = 3'd0;

  wire [3:0] leaf_level;
  wire is_fed;
  wire [FORCED_BITS-1:0] forced_by;
  wire [LEVELS-1:0] skips;
  assign {skips, forced_by, splits, is_fed, kind, leaf_level} = leaf;

  reg is_list_q;
  reg [INDEX_BITS-1:0] index_q;
  reg [LEVELS-1:0] offset_q;

  // ---- Where the walk is. A single bit is decided by the operation that feeds it
  wire is_parent = level_q == leaf_level + 4'd1;
  assign is_leaf = level_q == leaf_level;
  assign decides = is_fed && (leaf_level == 0 ? is_parent : is_leaf);
  wire leaves = is_fed ? decides : is_parent || level_q == leaf_level + 4'd2;
  wire [LEVELS-1:0] within_leaf = ~({LEVELS{1'b1}} << leaf_level);
  wire is_all_frozen = !is_fed && |(skips & (within_leaf + 1'b1));
  assign may_chain = !(is_parent && kind == R0) && !(leaves && is_all_frozen);
  // Only the root's left child can be passed with no operation at all.
  wire moves = !is_over_q && (takes || (!is_fed && is_parent));

  // ---- The largest node that the leaf finishes
  wire [LEVELS-1:0] last_position = offset_q | skips | within_leaf;
  reg [3:0] finished_level;
  always @* begin : count_trailing_ones
    integer level;
    finished_level = LEVELS[3:0];
    for (level = LEVELS - 1; level >= 0; level = level - 1) if (!last_position[level]) finished_level = level[3:0];
  end

  assign leaf_address = rewinds ? {to_list, {INDEX_BITS{1'b0}}} : {is_list_q, moves && leaves ? index_q + 1'b1 : index_q};

  always @(posedge clk) begin
    {is_list_q, index_q} <= leaf_address;
    if (moves) {is_g_q, level_q} <= {leaves, leaves ? finished_level + 4'd1 : level_q - 4'd1};
    if (moves && leaves) begin
      {is_over_q, offset_q} <= {finished_level == root_level, last_position + 1'b1};
      {last_level_q, last_kind_q, last_is_fed_q} <= {leaf_level, kind, is_fed};
      {last_forced_by_q, last_skips_q, last_offset_q} <= {forced_by, skips, offset_q};
    end
    if (rewinds) {is_over_q, is_g_q, level_q, offset_q} <= {2'b00, root_level, {LEVELS{1'b0}}};
  end
endmodule

`default_nettype wire
