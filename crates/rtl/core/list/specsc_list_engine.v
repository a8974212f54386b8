// A list decoder without its channel memory and its code. The code is two tables: its leaves, and
// the columns of its check. All paths run one operation at a time, in step, each on a lane.
`default_nettype none

module specsc_list_engine #(
    parameter PATHS = @PATHS@,
    parameter LEVELS = @LEVELS@,  // log2 of the longest code
    parameter LANES = @LANES@,  // PEs of a path
    parameter LLR_BITS = @LLR_BITS@,
    parameter METRIC_BITS = @METRIC_BITS@,
    parameter FLIPS = @FLIPS@,  // the weakest bits of a leaf that can be flipped, and at least 1
    parameter PLACE_BITS = @PLACE_BITS@,  // of a position in a leaf
    parameter BEAT_BITS = @BEAT_BITS@,
    parameter INDEX_BITS = @INDEX_BITS@,  // of a leaf's number
    parameter CHECK_BITS = @CHECK_BITS@,  // of a syndrome, and at least 1
    parameter FORCED_BITS = @FORCED_BITS@,
    parameter FETCH_CYCLES = @FETCH_CYCLES@,  // until the memories give their data
    parameter READ_CYCLES = @READ_CYCLES@  // until the operands reach the PEs
) (
    input wire clk,
    input wire rst,

    input  wire       starts,      // a frame's cycles begin in the next cycle
    input  wire       renews,      // the code has changed; a frame can start three cycles later
    input  wire [3:0] root_level,  // log2 N
    output wire       running,

    // A row of both halves of the channel's LLRs, and FETCH_CYCLES later its values.
    output wire [       BEAT_BITS-1:0] row,
    input  wire [2*LANES*LLR_BITS-1:0] channel,

    // The code; see specsc_list_walker and specsc_list_syndromes.
    output wire [            INDEX_BITS:0] leaf_address,
    input  wire [ LEVELS+FORCED_BITS+10:0] leaf,
    output wire [LEVELS-$clog2(LANES):0] column_address,
    input  wire [    CHECK_BITS*LANES-1:0] columns,
    input  wire [          CHECK_BITS-1:0] expected,

    // The best path's codeword, from its last word to its first, with no gap.
    output wire                 store,
    output wire [BEAT_BITS-1:0] store_beat,
    output wire [    LANES-1:0] store_bits,
    output wire                 store_passes  // its check holds
);
  localparam PATH_BITS = $clog2(PATHS);
  localparam [2:0] R0 = 3'd0, R1 = 3'd2;

  // ---- Control
  wire rewinds, to_list, takes, is_over, is_leaf, is_g, may_chain, decides, last_is_fed;
  wire [3:0] next_level, level, last_level;
  wire [2:0] next_kind, kind, split_count, last_kind, rank, next_rank;
  wire [FORCED_BITS-1:0] last_forced_by;
  wire [LEVELS-1:0] last_skips, last_offset;
  specsc_list_walker #(@list_walker) walker (
      .clk(clk), .root_level(root_level), .rewinds(rewinds), .to_list(to_list), .takes(takes),
      .leaf_address(leaf_address), .leaf(leaf), .is_over_q(is_over), .is_leaf(is_leaf), .is_g_q(is_g),
      .level_q(next_level), .may_chain(may_chain), .decides(decides), .kind(next_kind), .splits(split_count),
      .last_level_q(last_level), .last_kind_q(last_kind), .last_is_fed_q(last_is_fed),
      .last_forced_by_q(last_forced_by), .last_skips_q(last_skips), .last_offset_q(last_offset));

  wire is_list, computes, folds, climbs, stores, is_bit, clears, penalizes, opens, normalizes, splits, inherits, chooses;
  wire [BEAT_BITS-1:0] beat;
  wire [PATHS-1:0] passing;
  specsc_list_sequencer #(@list_sequencer) sequencer (
      .clk(clk), .rst(rst), .starts(starts), .renews(renews), .root_level(root_level), .running_q(running),
      .passes(passing[0]), .rewinds(rewinds), .to_list(to_list), .takes(takes), .is_over(is_over),
      .is_leaf(is_leaf), .is_g(is_g), .level(next_level), .may_chain(may_chain), .decides(decides),
      .kind(next_kind), .split_count(split_count), .last_level(last_level), .is_list_q(is_list),
      .computes(computes), .folds(folds), .climbs(climbs), .stores(stores), .level_q(level), .beat_q(beat),
      .row(row), .kind_q(kind), .is_bit(is_bit), .clears(clears), .penalizes(penalizes), .opens(opens),
      .normalizes(normalizes), .splits(splits), .rank_q(rank), .next_rank(next_rank), .inherits_q(inherits),
      .chooses(chooses));

  // The leaf before the operation that is running.
  reg [3:0] leaf_level_q;
  reg [2:0] leaf_kind_q;
  reg leaf_is_fed_q;
  reg [FORCED_BITS-1:0] forced_by_q;
  reg [LEVELS-1:0] skips_q, leaf_offset_q;
  always @(posedge clk)
    if (takes)
      {leaf_level_q, leaf_kind_q, leaf_is_fed_q, forced_by_q, skips_q, leaf_offset_q} <=
          {last_level, last_kind, last_is_fed, last_forced_by, last_skips, last_offset};
  wire weighs_bits = inherits && leaf_level_q == 0 && leaf_kind_q == R0;
  wire is_single_leaf = !is_list && leaf_level_q != 0;  // specsc_list_first_leaves decides it
  wire [BEAT_BITS-1:0] index = stores ? ~beat : beat;

  // ---- The beat on its way
  wire takes_signs, takes_flips, takes_first_flips, operands_fold;
  wire [3:0] fetched_leaf_level;
  wire [BEAT_BITS-1:0] fetched_index;
  specsc_cut #(.WIDTH(7 + BEAT_BITS), .STAGES(FETCH_CYCLES)) beside_fetch (
      .clk(clk),
      .in({leaf_kind_q[1], leaf_is_fed_q && !is_single_leaf, is_single_leaf && leaf_kind_q != R0 && leaf_kind_q != R1, leaf_level_q, index}),
      .out({takes_signs, takes_flips, takes_first_flips, fetched_leaf_level, fetched_index}));
  specsc_valid #(.STAGES(READ_CYCLES)) fold_valid (.clk(clk), .rst(rst), .in(folds), .out(operands_fold));
  specsc_valid #(.STAGES(READ_CYCLES)) store_valid (.clk(clk), .rst(rst), .in(stores), .out(store));
  wire [BEAT_BITS-1:0] operand_beat, operand_row;
  specsc_cut #(.WIDTH(2 * BEAT_BITS), .STAGES(READ_CYCLES)) beside_operands (
      .clk(clk), .in({beat, row}), .out({operand_beat, operand_row}));

  // ---- LLRs, leaves and paths
  wire [PATHS*PATH_BITS-1:0] origins;
  wire [PATHS*LANES-1:0] words;
  wire [PATHS*2*LANES*LLR_BITS-1:0] operands;
  wire has_bits;
  wire [PATHS*LLR_BITS-1:0] bits;
  specsc_list_llrs #(@list_llrs) llrs (
      .clk(clk), .rst(rst), .computes(computes), .is_g(climbs), .is_root(level == root_level), .level(level),
      .row(row), .inherits(inherits), .origins(origins), .channel(channel), .lefts(words), .operands(operands),
      .has_bits(has_bits), .bits(bits));

  wire [PATHS-1:0] forced_values, first_flips;
  wire [PATHS*METRIC_BITS-1:0] penalties;
  wire [PATHS*2*METRIC_BITS-1:0] costs;
  wire [PATHS*FLIPS*PLACE_BITS-1:0] places;
  specsc_list_leaves #(@list_leaves) leaves (
      .clk(clk), .rst(rst), .folds(operands_fold), .beat(operand_beat), .operands(operands), .level(level),
      .kind(kind), .is_bit(is_bit), .prices(opens || splits), .next_rank(next_rank), .has_bits(has_bits),
      .bits(bits), .weighs_bits(weighs_bits), .bit_values(forced_values), .first_flips(first_flips),
      .penalties(penalties), .costs(costs), .places(places));

  wire [PATHS*FLIPS-1:0] flips;
  wire [PATH_BITS-1:0] best;
  specsc_list_paths #(@list_paths) paths (
      .clk(clk), .kind(kind), .clears(clears), .penalizes(penalizes && is_list), .opens(opens),
      .normalizes(normalizes), .splits(splits), .rank(rank), .chooses(chooses), .weighs_bits(weighs_bits),
      .bit_values(forced_values), .first_flips(first_flips), .penalties(penalties), .costs(costs),
      .passing(passing), .origins_q(origins), .flips_q(flips), .best_q(best), .best_passes_q(store_passes));

  // ---- The word of the last leaf
  wire [PATHS*LANES-1:0] signs, list_words;
  //@ each list_signs
  specsc_list_signs #(@list_signs) sign_memory (
      .clk(clk), .folds(operands_fold), .level(level), .row(operand_row), .operands(operands),
      .leaf_level(leaf_level_q), .index(index), .signs(signs));
  //@ else
  wire unused_without_signs = &operand_row;
  assign signs = 0;
  //@ end
  specsc_list_words #(@list_words) leaf_word (
      .leaf_level(fetched_leaf_level), .takes_signs(takes_signs), .takes_flips(takes_flips), .index(fetched_index),
      .signs(signs), .places(places), .origins(origins), .flips(flips), .words(list_words));

  wire [LANES-1:0] single_flips;
  //@ each list_first_leaves
  specsc_list_first_leaves #(@list_first_leaves) first_leaves (
      .clk(clk), .rst(rst), .folds(operands_fold && !is_list && kind != R1), .kind(kind), .level(level),
      .beat(operand_beat), .operands(operands[2*LANES*LLR_BITS-1:0]), .leaf_level(fetched_leaf_level),
      .takes_signs(takes_signs), .index(fetched_index), .flips(single_flips));
  //@ else
  assign single_flips = 0;
  //@ end
  wire [PATHS*LANES-1:0] leaf_words =
      list_words ^ {{(PATHS - 1) * LANES{1'b0}}, single_flips & {LANES{takes_first_flips}}};

  // ---- Partial sums, CRCs, and the result
  specsc_list_sums #(@list_sums) sums (
      .clk(clk), .rst(rst), .inherits(inherits), .origins(origins), .keeps(computes && climbs),
      .top_level(stores ? level : level - 4'd1), .index(index), .leaf_level(leaf_level_q), .skips(skips_q),
      .leaf_words(leaf_words), .words(words));

  //@ each list_syndromes
  specsc_list_syndromes #(@list_syndromes) syndromes (
      .clk(clk), .rst(rst), .clears(clears), .expected(expected), .inherits(inherits), .origins(origins),
      .checks(climbs && !stores), .is_list(is_list), .index(index), .leaf_level(leaf_level_q),
      .leaf_offset(leaf_offset_q), .forced_by(forced_by_q), .leaf_words(leaf_words),
      .column_address(column_address), .columns(columns), .forced_values(forced_values), .passing(passing));
  //@ else
  wire unused_without_check = &{expected, columns, leaf_offset_q, forced_by_q};
  assign {column_address, forced_values} = 0;
  assign passing = {PATHS{1'b1}};
  //@ end

  specsc_list_crossbar #(.PATHS(PATHS), .READERS(1), .WIDTH(LANES)) best_word (
      .words(words), .sources(best), .chosen(store_bits));
  assign store_beat = operand_beat;
endmodule

`default_nettype wire
